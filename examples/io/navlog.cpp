#include "io/navlog.hpp"

#include "io/failure.hpp"
#include "io/scenario_limits.hpp"
#include "io/section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

namespace io {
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

toml::array weather_of(const Field& fix) {
  toml::array rows;
  double below = lowest_feet - 1;
  for (const Field& row : fix.items("wind_data", "level", most_weather_rows)) {
    const double altitude = row["altitude"].number(lowest_feet, highest_feet);
    if (altitude <= std::exchange(below, altitude))
      row["altitude"].refuse("must be above that of the row before");
    toml::table line{{"altitude", with_unit(altitude, "ft")},
                     {"wind_from", with_unit(row["wind_dir"].number(0, 360), "deg")},
                     {"wind_speed", with_unit(row["wind_spd"].number(0, 500), "kt")},
                     {"temperature", with_unit(row["oat"].number(-150, 100), "C")}};
    line.is_inline(true);
    rows.push_back(std::move(line));
  }
  return rows;
}

es::geo::Position position_of(const Field& place) {
  return {place["pos_lat"].number(-90, 90) * es::units::degree,
          place["pos_long"].number(-180, 360) * es::units::degree};
}

toml::table placed(toml::table waypoint, const Field& place) {
  waypoint.insert("latitude", with_unit(place["pos_lat"].number(-90, 90), "deg"));
  waypoint.insert("longitude", with_unit(place["pos_long"].number(-180, 360), "deg"));
  return waypoint;
}

}  // namespace

std::string with_unit(double value, std::string_view unit) {
  return fmt::format("{} {}", value, unit);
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

toml::array Navlog::levels(std::size_t index) const {
  Levels offered{filed_[index]};
  if (!is_as_filed_) {
    // In the cruise a fix lists the levels of the leg that leaves it, and otherwise of that which
    // ends there.
    const Field& fix = fixes_[index];
    offered = valid_levels(index > 0 && is_cruise(fix) ? fixes_[index - 1] : fix, fix);
    offered.insert(filed_.begin(), filed_.end());
    if (offered.size() > most_levels_offered)
      fix.refuse(fmt::format("its levels are over the limit of {}", most_levels_offered));
  }
  toml::array list;
  for (const double level : offered) list.push_back(with_unit(level, "ft"));
  return list;
}

/// The keys of a fix. A filed step up begins there, and no sooner.
toml::table Navlog::step(std::size_t index) const {
  if (!is_as_filed_ || index + 1 == filed_.size() || filed_[index + 1] <= filed_[index]) return {};
  return toml::table{{"max_altitude", with_unit(filed_[index], "ft")}, {"phase", "cruise"}};
}

/// Our own climb and descent end elsewhere, so the plan's tops get no name.
toml::table Navlog::way_to(std::size_t index) const {
  const std::string& ident = fixes_[index]["ident"].text();
  toml::table way{{"distance", with_unit(miles_to(fixes_[index]), "nmi")}};
  if (ident != "TOC" && ident != "TOD") way.insert("name", printable(ident));
  return way;
}

toml::array Navlog::stretches() const {
  toml::array all;
  for (std::size_t i = 0; i < fixes_.size(); ++i) {
    const Field& fix = fixes_[i];
    toml::table stretch = way_to(i);
    stretch.insert("track", with_unit(fix["track_true"].number(0, 360), "deg"));
    stretch.insert("levels", levels(i));
    if (const toml::table keys = step(i); !keys.empty()) stretch.insert("fix", keys);
    if (miles_to(fix) > 0 || fix.has("wind_data")) stretch.insert("weather", weather_of(fix));
    all.push_back(std::move(stretch));
  }
  return all;
}

toml::array Navlog::waypoints() const {
  toml::array all;
  toml::table start = placed({}, origin_);
  if (origin_.has("icao_code")) start.insert("name", printable(origin_["icao_code"].text()));
  all.push_back(std::move(start));
  for (std::size_t i = 0; i < fixes_.size(); ++i) {
    toml::table waypoint = placed(way_to(i), fixes_[i]);
    waypoint.insert("levels", levels(i));
    for (const auto& [key, value] : step(i)) waypoint.insert(key, value);
    all.push_back(std::move(waypoint));
  }
  return all;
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

}  // namespace io
