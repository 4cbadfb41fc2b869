#include "input/simbrief.hpp"

#include "failure.hpp"
#include "input/navlog.hpp"

#include <econspeed/fleet/synonyms.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace tool {
namespace {

/// kt. NaN unless the profile is a fixed indicated airspeed: "290IAS", "290 KIAS" or "IAS290".
double ias_of(const Field& profile) {
  std::string letters = lower_case(profile.text());
  std::string digits = letters;
  std::erase_if(letters, [](char c) { return c == ' ' || (c >= '0' && c <= '9'); });
  std::erase_if(digits, [](char c) { return c < '0' || c > '9'; });
  const bool is_ias =
      std::ranges::count(Keys{"ias", "kias", "cas", "kcas", "kt", "kts"}, letters) > 0;
  return is_ias && !digits.empty() ? profile.part(digits, 30, 660) : std::nan("");
}

/// NaN unless the profile is a fixed Mach number: "M80", "M.785" or "M0.78".
double mach_of(const Field& profile) {
  std::string digits = lower_case(profile.text());
  std::erase(digits, ' ');
  if (!digits.starts_with('m')) return std::nan("");
  digits.erase(0, digits.find_first_not_of("0.", 1));
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos)
    return std::nan("");
  return profile.part("0." + digits, 0.1, 0.999);
}

class PlanReader {
 public:
  PlanReader(const Field& plan, const Flags& flags) : plan_(plan), flags_(flags) {
    const Field units = plan["params"]["units"];
    const std::string word = lower_case(units.text());
    if (word != "kgs" && word != "lbs") units.refuse("must be kgs or lbs");
    is_metric_ = word == "kgs";
  }

  Briefing read() {
    const Navlog navlog(plan_, flags_.contains("as_filed"));
    const std::string start = aircraft() + departure() + weather() + load();
    const std::string speed = cost_index(navlog);
    briefing_.scenario = fmt::format(
        "version = 1\nname = {}\n{}{}start_phase = \"takeoff\"\nstart_altitude = \"{} ft\"\n"
        "end_phase = \"landing\"\nend_altitude = \"{} ft\"\n",
        toml_string((flags_.contains("aircraft") ? flags_.at("aircraft")
                                                 : plan_["aircraft"]["icaocode"].text()) +
                    ", " + airport("origin") + " to " + airport("destination")),
        start, speed, plan_["origin"]["elevation"].number(-2000, 20'000),
        plan_["destination"]["elevation"].number(-2000, 20'000));
    briefing_.scenario += flags_.contains("weather") ? navlog.waypoints() : navlog.stretches();
    if (flags_.contains("geojson")) briefing_.track = navlog.track();
    briefing_.filed = {kilograms(plan_["fuel"]["enroute_burn"]),
                       seconds(plan_["times"]["est_time_enroute"])};
    return briefing_;
  }

 private:
  static double amount(const Field& mass) { return mass.number(1, 1e7); }

  static double seconds(const Field& time) {
    if (time.text().find(':') == std::string::npos) return time.number(1, 1e6);
    const double total = quantity_if(time.text(), Kind::time).value_or(0);
    if (total <= 0) time.refuse("give seconds, or h:mm:ss");
    return total;
  }

  [[nodiscard]] double kilograms(const Field& mass) const {
    return amount(mass) * (is_metric_ ? 1 : es::units::lb);
  }

  [[nodiscard]] std::string line(std::string_view key, double mass) const {
    return fmt::format("{} = \"{} {}\"\n", key, mass, is_metric_ ? "kg" : "lb");
  }

  [[nodiscard]] std::string airport(const char* end) const {
    return plan_[end].has("icao_code") ? plan_[end]["icao_code"].text() : end;
  }

  /// A name, or a path that holds from any directory.
  static std::string anywhere(const std::string& name) {
    std::error_code absent;
    const std::filesystem::path file = std::filesystem::canonical(name, absent);
    return toml_string(std::filesystem::is_regular_file(file, absent) ? file.string() : name);
  }

  [[nodiscard]] std::string weather() const {
    if (!flags_.contains("weather")) return "";
    std::string text = "weather = [";
    for (const std::string& name : Section(flags_).texts("weather")) text += anywhere(name) + ", ";
    return text + "]\n";
  }

  /// The take-off, in Unix time or as a date.
  [[nodiscard]] std::string departure() const {
    if (flags_.contains("departure"))
      return "departure = " + toml_string(flags_.at("departure")) + "\n";
    const Field times = plan_["times"];
    if (!times.has("est_off") && !times.has("sched_off")) return "";
    const Field off = times[times.has("est_off") ? "est_off" : "sched_off"];
    if (off.text().find(':') != std::string::npos)
      return "departure = " + toml_string(off.text()) + "\n";
    return "departure = " +
           instant_text(Instant(std::chrono::seconds(std::llround(off.number(0, 1e11))))) + "\n";
  }

  /// The airframe's limits go with the plan's own type alone.
  [[nodiscard]] std::string aircraft() const {
    if (const auto given = flags_.find("aircraft"); given != flags_.end()) {
      return "aircraft = " + anywhere(given->second) + "\n";
    }
    const Field code = plan_["aircraft"]["icaocode"];
    const es::fleet::Type* type = es::fleet::find(code.text());
    if (type == nullptr) type = es::fleet::stand_in(code.text());
    if (type == nullptr)
      code.refuse(
          fmt::format("there is no model of \"{}\"; --aircraft flies the plan with another type, "
                      "or a file of your own",
                      code.text().substr(0, 64)));
    const Field weights = plan_["weights"];
    std::string text = "aircraft.preset = " + toml_string(code.text()) + "\n";
    for (const auto& [key, name] : {std::pair{"aircraft.max_mass", "max_tow_struct"},
                                    {"aircraft.max_landing_mass", "max_ldw"},
                                    {"aircraft.max_zero_fuel_mass", "max_zfw"}})
      text += line(key, amount(weights[name]));
    text += line("aircraft.fuel_capacity", amount(plan_["fuel"]["max_tanks"]));
    if (kilograms(weights["est_zfw"]) < type->empty_mass)
      text += line("aircraft.empty_mass", amount(weights["est_zfw"]));
    return text;
  }

  /// With the plan's own reserves. One that it lacks goes by our rule.
  [[nodiscard]] std::string load() const {
    if (const auto given = flags_.find("mass"); given != flags_.end())
      return "mass = " + toml_string(given->second) + "\n";
    const Field weights = plan_["weights"];
    const double takeoff = amount(weights["est_tow"]);
    if (flags_.contains("aircraft")) return line("mass", takeoff);
    const double fuel = takeoff - amount(weights["est_zfw"]);
    if (fuel <= 0) weights["est_zfw"].refuse("must be below est_tow");
    std::string text =
        line("zero_fuel_mass", amount(weights["est_zfw"])) + line("fuel.at_takeoff", fuel);
    for (const auto& [key, name] : {std::pair{"fuel.contingency", "contingency"},
                                    {"fuel.alternate", "alternate_burn"},
                                    {"fuel.final_reserve", "reserve"},
                                    {"fuel.taxi", "taxi"}}) {
      if (plan_["fuel"].has(name)) text += line(key, plan_["fuel"][name].number(0, 1e7));
    }
    return text;
  }

  /// With the head of [profile], for a fixed speed.
  std::string cost_index(const Navlog& navlog) {
    if (const auto given = flags_.find("ci"); given != flags_.end())
      return "ci = " + toml_string(given->second) + "\n\n[profile]\n";
    const Field general = plan_["general"];
    const Field profile = general["cruise_profile"];
    const std::string word = lower_case(profile.text());
    std::string head = "\n\n[profile]\n";
    bool is_fixed = true;
    if (const double mach = mach_of(profile); !std::isnan(mach)) {
      briefing_.notes.push_back(fmt::format("the cruise is at the plan's Mach {}", mach));
      head += fmt::format("cruise_mach = {}\n", mach);
    } else if (const double ias = ias_of(profile); !std::isnan(ias)) {
      briefing_.notes.push_back(fmt::format("the cruise is at the plan's {} kt", ias));
      head += fmt::format("cruise_cas = \"{} kt\"\n", ias);
    } else {
      is_fixed = false;
    }
    const bool is_by_index = word.starts_with("ci");
    const bool has_index =
        is_by_index || (general.has("costindex") && general["costindex"].text().find_first_of(
                                                        "0123456789") != std::string::npos);
    const std::string_view no_index = open_ci.substr(1);
    if (word == "mrc" || (is_fixed && !has_index)) return std::string(no_index) + head;
    if (!is_fixed && !is_by_index && word != "lrc")
      briefing_.notes.push_back(fmt::format(
          "the cruise profile \"{}\" is not modelled, so the cruise is at {}",
          profile.text().substr(0, 64), has_index ? "the plan's cost index" : "long range"));
    if (word == "lrc" || !has_index) {
      briefing_.long_range = {navlog.middle_level(), amount(plan_["fuel"]["enroute_burn"]) /
                                                         amount(plan_["weights"]["est_tow"])};
      return std::string(no_index) + head;
    }
    const std::string code = plan_["aircraft"]["icaocode"].text();
    const es::fleet::Type* type = es::fleet::find(code);
    const bool is_airbus =
        type != nullptr ? type->maker == "Airbus" : code.starts_with("A3") || code == "A19N";
    const std::string ci = fmt::format("{} {}", general["costindex"].number(0, 1e4),
                                       is_airbus ? "kg/min" : "x 100 lb/h");
    briefing_.notes.push_back(
        fmt::format("the plan's cost index has no unit, and is read as {}", ci));
    return "ci = \"" + ci + '"' + head;
  }

  Field plan_;
  const Flags& flags_;
  bool is_metric_ = true;
  Briefing briefing_;
};

}  // namespace

Briefing read_simbrief(const Node& document, const std::string& file, const Flags& flags) {
  const Field root(document, file + ": ");
  const Field plan = root.has("OFP") ? root["OFP"] : root;
  if (plan.has("navlog") || plan.has("params") || plan.has("weights"))
    return PlanReader(plan, flags).read();
  if (plan.has("fetch") && plan["fetch"].has("status"))
    root.refuse("this is SimBrief's answer with no plan in it: " +
                plan["fetch"]["status"].text().substr(0, 200));
  root.refuse("this XML or JSON is no SimBrief plan: it has no params, navlog or weights");
}

}  // namespace tool
