#include "io/simbrief.hpp"

#include "io/failure.hpp"
#include "io/navlog.hpp"

#include <econspeed/fleet/types.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace io {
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
  PlanReader(const Field& plan, const Section& flags) : plan_(plan), flags_(flags) {
    const Field units = plan["params"]["units"];
    const std::string word = lower_case(units.text());
    if (word != "kgs" && word != "lbs") units.refuse("must be kgs or lbs");
    is_metric_ = word == "kgs";
  }

  Briefing read() {
    const Navlog navlog(plan_, flags_.is_set("as_filed"));
    read_aircraft();
    read_departure();
    read_load();
    scenario_.insert("ci", cost_index(navlog));
    scenario_.insert(
        "name", printable((flags_.has_text("aircraft") ? flags_.text("aircraft")
                                                       : plan_["aircraft"]["icaocode"].text()) +
                          ", " + airport("origin") + " to " + airport("destination")));
    profile_.insert("start_altitude",
                    with_unit(plan_["origin"]["elevation"].number(-2000, 20'000), "ft"));
    profile_.insert("end_altitude",
                    with_unit(plan_["destination"]["elevation"].number(-2000, 20'000), "ft"));
    scenario_.insert("profile", profile_);
    if (flags_.has("weather")) {
      scenario_.insert("waypoints", navlog.waypoints());
    } else {
      scenario_.insert("stretches", navlog.stretches());
    }
    briefing_.scenario = toml_text(scenario_);
    if (flags_.has("geojson")) briefing_.track = navlog.track();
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

  [[nodiscard]] std::string mass_text(double mass) const {
    return with_unit(mass, is_metric_ ? "kg" : "lb");
  }

  [[nodiscard]] std::string airport(const char* end) const {
    return plan_[end].has("icao_code") ? plan_[end]["icao_code"].text() : end;
  }

  /// The take-off, in Unix time or as a date.
  void read_departure() {
    const Field times = plan_["times"];
    if (flags_.has("departure") || (!times.has("est_off") && !times.has("sched_off"))) return;
    const Field off = times[times.has("est_off") ? "est_off" : "sched_off"];
    scenario_.insert(
        "departure",
        off.text().find(':') != std::string::npos
            ? printable(off.text())
            : instant_text(Instant(std::chrono::seconds(std::llround(off.number(0, 1e11))))));
  }

  /// The airframe's limits go with the plan's own type alone.
  void read_aircraft() {
    if (flags_.has("aircraft")) return;
    const Field code = plan_["aircraft"]["icaocode"];
    const es::fleet::Type* type = es::fleet::find(code.text());
    if (type == nullptr) type = es::fleet::stand_in(code.text());
    if (type == nullptr)
      code.refuse(
          fmt::format("there is no model of \"{}\"; {} flies the plan with another type, "
                      "or a file of your own",
                      code.text().substr(0, 64), flags_.spelt("aircraft")));
    const Field weights = plan_["weights"];
    toml::table aircraft{{"preset", code.text()}};
    for (const auto& [key, name] : {std::pair{"max_mass", "max_tow_struct"},
                                    {"max_landing_mass", "max_ldw"},
                                    {"max_zero_fuel_mass", "max_zfw"}})
      aircraft.insert(key, mass_text(amount(weights[name])));
    aircraft.insert("fuel_capacity", mass_text(amount(plan_["fuel"]["max_tanks"])));
    if (kilograms(weights["est_zfw"]) < type->empty_mass)
      aircraft.insert("empty_mass", mass_text(amount(weights["est_zfw"])));
    scenario_.insert("aircraft", aircraft);
  }

  /// With the plan's own reserves. One that it lacks goes by our rule.
  void read_load() {
    if (flags_.has("mass")) return;
    const Field weights = plan_["weights"];
    const double takeoff = amount(weights["est_tow"]);
    if (flags_.has("aircraft")) return void(scenario_.insert("mass", mass_text(takeoff)));
    const double on_board = takeoff - amount(weights["est_zfw"]);
    if (on_board <= 0) weights["est_zfw"].refuse("must be below est_tow");
    scenario_.insert("zero_fuel_mass", mass_text(amount(weights["est_zfw"])));
    toml::table fuel{{"at_takeoff", mass_text(on_board)}};
    for (const auto& [key, name] : {std::pair{"contingency", "contingency"},
                                    {"alternate", "alternate_burn"},
                                    {"final_reserve", "reserve"},
                                    {"taxi", "taxi"}}) {
      if (plan_["fuel"].has(name)) fuel.insert(key, mass_text(plan_["fuel"][name].number(0, 1e7)));
    }
    scenario_.insert("fuel", fuel);
  }

  /// A fixed speed goes to the profile.
  std::string cost_index(const Navlog& navlog) {
    if (flags_.has("ci")) return flags_.text("ci");
    const Field general = plan_["general"];
    const Field profile = general["cruise_profile"];
    const std::string word = lower_case(profile.text());
    bool is_fixed = true;
    if (const double mach = mach_of(profile); !std::isnan(mach)) {
      briefing_.notes.push_back(fmt::format("the cruise is at the plan's Mach {}", mach));
      profile_.insert("cruise_mach", fmt::format("M{}", mach));
    } else if (const double ias = ias_of(profile); !std::isnan(ias)) {
      briefing_.notes.push_back(fmt::format("the cruise is at the plan's {} kt", ias));
      profile_.insert("cruise_cas", with_unit(ias, "kt"));
    } else {
      is_fixed = false;
    }
    const bool is_by_index = word.starts_with("ci");
    const bool has_index =
        is_by_index || (general.has("costindex") && general["costindex"].text().find_first_of(
                                                        "0123456789") != std::string::npos);
    const char* const no_index = "0 kW";
    if (word == "mrc" || (is_fixed && !has_index)) return no_index;
    if (!is_fixed && !is_by_index && word != "lrc")
      briefing_.notes.push_back(fmt::format(
          "the cruise profile \"{}\" is not modelled, so the cruise is at {}",
          profile.text().substr(0, 64), has_index ? "the plan's cost index" : "long range"));
    if (word == "lrc" || !has_index) {
      briefing_.long_range = {navlog.middle_level(), amount(plan_["fuel"]["enroute_burn"]) /
                                                         amount(plan_["weights"]["est_tow"])};
      return no_index;
    }
    const std::string code = plan_["aircraft"]["icaocode"].text();
    const es::fleet::Type* type = es::fleet::find(code);
    const bool is_airbus =
        type != nullptr ? type->maker == "Airbus" : code.starts_with("A3") || code == "A19N";
    std::string ci = fmt::format("{} {}", general["costindex"].number(0, 1e4),
                                 is_airbus ? "kg/min" : "x 100 lb/h");
    briefing_.notes.push_back(
        fmt::format("the plan's cost index has no unit, and is read as {}", ci));
    return ci;
  }

  Field plan_;
  const Section& flags_;
  bool is_metric_ = true;
  toml::table scenario_{{"version", 1}};
  toml::table profile_{{"start_phase", "takeoff"}, {"end_phase", "landing"}};
  Briefing briefing_;
};

}  // namespace

Briefing read_simbrief(const Node& document, const std::string& file, const Section& flags) {
  const Field root(document, file + ": ");
  const Field plan = root.has("OFP") ? root["OFP"] : root;
  if (plan.has("navlog") || plan.has("params") || plan.has("weights"))
    return PlanReader(plan, flags).read();
  if (plan.has("fetch") && plan["fetch"].has("status"))
    root.refuse("this is SimBrief's answer with no plan in it: " +
                plan["fetch"]["status"].text().substr(0, 200));
  root.refuse("this XML or JSON is no SimBrief plan: it has no params, navlog or weights");
}

}  // namespace io
