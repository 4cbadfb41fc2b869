#include "input/navlog.hpp"

#include "failure.hpp"
#include "input/scenario_limits.hpp"
#include "input/section.hpp"
#include "output/output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

namespace tool {
namespace {

/// ft
using Levels = std::set<double>;

constexpr double lowest_feet = -16'000;
constexpr double highest_feet = 100'000;

bool is_cruise(const Field& fix) {
  const std::string stage = lower_case(fix["stage"].text());
  if (stage != "clb" && stage != "crz" && stage != "dsc")
    fix["stage"].refuse("must be CLB, CRZ or DSC");
  return stage == "crz";
}

double miles_to(const Field& fix) { return fix["distance"].number(0, 21'600); }

/// Our own climb and descent end elsewhere, so the plan's tops get no name.
std::string name_line(const Field& fix) {
  const std::string& ident = fix["ident"].text();
  return ident == "TOC" || ident == "TOD" ? "" : "name = " + toml_string(ident) + "\n";
}

std::vector<Field> fixes_of(const Field& plan) {
  if (!plan.has("navlog"))
    plan["navlog"].refuse(
        R"(missing; turn on "Detailed Navlog" in SimBrief's options, and generate the plan again)");
  return plan.items("navlog", "fix", most_stretches);
}

/// Those of a list, or else of the semicircular rule on the leg to `fix`.
Levels valid_levels(const Field& lister, const Field& fix) {
  Levels levels;
  if (!lister.has("fir_valid_levels")) {
    const double track = fix[fix.has("track_mag") ? "track_mag" : "track_true"].number(0, 360);
    const auto direction =
        std::fmod(track, 360) < 180 ? es::Direction::eastbound : es::Direction::westbound;
    for (const double level : es::cruise_levels(direction, 0, es::flight_level(510)))
      levels.insert(std::round(level / es::units::ft));
    return levels;
  }
  std::istringstream list(lister["fir_valid_levels"].text());
  for (std::string level; std::getline(list >> std::ws, level, ',');)
    levels.insert(lister["fir_valid_levels"].part(level, 0, highest_feet));
  return levels;
}

std::string weather_of(const Field& fix) {
  std::string rows;
  double below = lowest_feet - 1;
  for (const Field& row : fix.items("wind_data", "level", most_weather_rows)) {
    const double altitude = row["altitude"].number(lowest_feet, highest_feet);
    if (altitude <= std::exchange(below, altitude))
      row["altitude"].refuse("must be above that of the row before");
    rows += fmt::format(
        R"(  {{altitude = "{} ft", wind_from = "{} deg", wind_speed = "{} kt", temperature = "{} C"}},)"
        "\n",
        altitude, row["wind_dir"].number(0, 360), row["wind_spd"].number(0, 500),
        row["oat"].number(-150, 100));
  }
  return "weather = [\n" + rows + "]\n";
}

es::geo::Position position_of(const Field& place) {
  return {place["pos_lat"].number(-90, 90) * es::units::degree,
          place["pos_long"].number(-180, 360) * es::units::degree};
}

std::string position_lines(const Field& place) {
  return fmt::format("latitude = \"{} deg\"\nlongitude = \"{} deg\"\n",
                     place["pos_lat"].number(-90, 90), place["pos_long"].number(-180, 360));
}

}  // namespace

/// JSON's strings are TOML's too.
std::string toml_string(std::string_view text) {
  return nlohmann::json(printable(text))
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Navlog::Navlog(const Field& plan, bool is_as_filed)
    : origin_(plan["origin"]), fixes_(fixes_of(plan)), is_as_filed_(is_as_filed) {
  // The TOC ends the climb at the first level.
  for (std::size_t i = 0; i < fixes_.size(); ++i) {
    const double altitude = fixes_[i]["altitude_feet"].number(lowest_feet, highest_feet);
    if (is_cruise(fixes_[i]) || fixes_[i]["ident"].text() == "TOC") filed_.resize(i + 1, altitude);
  }
  if (filed_.empty()) fixes_.back().refuse("no fix up to this last one has the stage CRZ");
  filed_.resize(fixes_.size(), double{filed_.back()});
  if (Levels(filed_.begin(), filed_.end()).size() > most_levels_offered)
    fixes_.back().refuse("there are too many cruise levels");
}

std::string Navlog::levels(std::size_t leg) const {
  Levels offered{filed_[leg]};
  if (!is_as_filed_) {
    // In the cruise a fix lists the levels of the leg that leaves it, and otherwise of that which
    // ends there.
    const Field& fix = fixes_[leg];
    offered = valid_levels(leg > 0 && is_cruise(fix) ? fixes_[leg - 1] : fix, fix);
    offered.insert(filed_.begin(), filed_.end());
    if (offered.size() > most_levels_offered)
      fix.refuse(fmt::format("its levels are over the limit of {}", most_levels_offered));
  }
  return fmt::format("levels = [\"{} ft\"]\n", fmt::join(offered, " ft\", \""));
}

/// A filed step up begins at its fix, and no sooner.
std::string Navlog::step(std::size_t leg, std::string_view prefix) const {
  if (!is_as_filed_ || leg + 1 == filed_.size() || filed_[leg + 1] <= filed_[leg]) return "";
  return fmt::format("{0}max_altitude = \"{1} ft\"\n{0}phase = \"cruise\"\n", prefix, filed_[leg]);
}

std::string Navlog::stretches() const {
  std::string text;
  for (std::size_t i = 0; i < fixes_.size(); ++i) {
    const Field& fix = fixes_[i];
    text += fmt::format("\n[[stretches]]\n{}distance = \"{} nmi\"\ntrack = \"{} deg\"\n{}{}",
                        name_line(fix), miles_to(fix), fix["track_true"].number(0, 360), levels(i),
                        step(i, "fix."));
    if (miles_to(fix) > 0 || fix.has("wind_data")) text += weather_of(fix);
  }
  return text;
}

std::string Navlog::waypoints() const {
  std::string text = "\n[[waypoints]]\n" + position_lines(origin_);
  if (origin_.has("icao_code")) text += "name = " + toml_string(origin_["icao_code"].text()) + "\n";
  for (std::size_t i = 0; i < fixes_.size(); ++i) {
    text += fmt::format("\n[[waypoints]]\n{}{}distance = \"{} nmi\"\n{}{}", name_line(fixes_[i]),
                        position_lines(fixes_[i]), miles_to(fixes_[i]), levels(i), step(i, ""));
  }
  return text;
}

std::vector<es::geo::Waypoint> Navlog::track() const {
  std::vector<es::geo::Waypoint> all{{.position = position_of(origin_)}};
  for (const Field& fix : fixes_)
    all.push_back({.position = position_of(fix), .distance = miles_to(fix) * es::units::nmi});
  return all;
}

double Navlog::middle_level() const {
  std::vector<double> ends;
  for (const Field& fix : fixes_) ends.push_back((ends.empty() ? 0 : ends.back()) + miles_to(fix));
  const auto middle = std::ranges::lower_bound(ends, ends.back() / 2) - ends.begin();
  return filed_[static_cast<std::size_t>(middle)] * es::units::ft;
}

}  // namespace tool
