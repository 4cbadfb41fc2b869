// The [profile] and the [[stretches]] of a scenario.
#include "io/trip.hpp"

#include "io/scenario.hpp"
#include "io/scenario_limits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <limits>

namespace io {

const Keys fix_keys{"name", "altitude", "min_altitude", "max_altitude", "max_cas", "phase"};

namespace {

/// One of the `words`, or else automatic.
es::FlightPhase read_phase(const Section& section, std::string_view key, const Keys& words) {
  using enum es::FlightPhase;
  if (!section.has(key)) return automatic;
  std::string word = lower_case(section.text(key));
  std::erase(word, '-');
  if (std::ranges::find(words, word) == words.end())
    section.refuse(key,
                   fmt::format(R"(give "{}", or leave it out)", fmt::join(words, R"(" or ")")));
  if (word == "takeoff" || word == "landing") return word == "takeoff" ? takeoff : landing;
  return word == "climb" ? climb : word == "cruise" ? cruise : descent;
}

void read_cycle(const Section& section, es::RunwayCycle& cycle) {
  section.allow({{"height", "takeoff_time", "climb_out_time", "approach_time", "climb_out_share",
                  "approach_share", "departure_distance", "approach_distance"}});
  section.read("height", Kind::altitude, cycle.height);
  section.read("takeoff_time", Kind::time, cycle.takeoff_time);
  section.read("climb_out_time", Kind::time, cycle.climb_out_time);
  section.read("approach_time", Kind::time, cycle.approach_time);
  section.read("climb_out_share", Kind::number, cycle.climb_out_share);
  section.read("approach_share", Kind::number, cycle.approach_share);
  section.read("departure_distance", Kind::distance, cycle.departure_distance);
  section.read("approach_distance", Kind::distance, cycle.approach_distance);
}

/// That of the fix, or else of the stretch, or else its index.
std::string name_of(const Section& stretch, std::size_t index) {
  const std::optional<Section> fix = stretch.table("fix");
  if (fix && fix->has("name")) return fix->text("name");
  return stretch.has("name") ? stretch.text("name") : std::to_string(index);
}

es::Stretch read_stretch(const Section& section) {
  section.allow({{"name", "distance", "track", "weather", "levels", "fix"}});
  es::Stretch stretch{section.quantity("distance", Kind::distance)};
  if (section.has("levels")) {
    stretch.levels = read_levels(section);
    if (stretch.levels.empty())
      section.refuse("levels", "give at least one, or leave it out for those of [profile]");
  }
  if (section.has("fix")) {
    const std::optional<Section> fix = section.table("fix");
    if (!fix)
      section.refuse("fix", R"(write a table such as {name = "ALPHA", max_altitude = "FL140"})");
    fix->allow({fix_keys, time_keys});
    stretch.fix = read_fix(*fix);
  }
  for (const Section& row : section.tables("weather", most_weather_rows)) {
    try {
      row.allow({weather_keys});
      const double altitude = row.quantity("altitude", Kind::altitude);
      const double isa_offset =
          read_air_at(row, altitude).temperature - es::isa(altitude).temperature;
      const es::Wind wind = read_wind(row, section);
      stretch.weather.push_back({altitude, wind.tailwind, wind.crosswind, isa_offset});
    } catch (const Failure& failure) {
      throw Failure(failure.what() +
                    (" (in weather[" + std::to_string(stretch.weather.size()) + "])"));
    }
  }
  return stretch;
}

void read_profile(const Section& section, es::Trip& trip) {
  section.allow({{"start_altitude",  "start_cas",        "end_altitude",     "end_cas",
                  "levels",          "arrival_time",     "speed_limit",      "speed_limit_altitude",
                  "min_cruise_time", "min_climb_rate",   "step_down_charge", "speed_brake_drag",
                  "start_phase",     "climb_cas",        "climb_mach",       "cruise_mach",
                  "descent_mach",    "descent_cas",      "end_phase",        "cycle",
                  "speed_margin",    "max_holding_time", "cruise_cas"}});
  trip.start_altitude = section.quantity("start_altitude", Kind::altitude);
  trip.end_altitude = section.quantity("end_altitude", Kind::altitude);
  section.read("start_cas", Kind::cas, trip.start_cas);
  section.read("end_cas", Kind::cas, trip.end_cas);
  trip.start_phase = read_phase(section, "start_phase", {"takeoff", "climb", "descent"});
  trip.end_phase = read_phase(section, "end_phase", {"landing"});
  if (section.has("cycle")) read_cycle(section.required_table("cycle"), trip.cycle);
  section.read("climb_cas", Kind::cas, trip.climb_cas);
  section.read("climb_mach", Kind::mach, trip.climb_mach);
  section.read("cruise_mach", Kind::mach, trip.cruise_mach);
  section.read("cruise_cas", Kind::cas, trip.cruise_cas);
  section.read("descent_mach", Kind::mach, trip.descent_mach);
  section.read("descent_cas", Kind::cas, trip.descent_cas);
  if (section.has("speed_limit") && lower_case(section.text("speed_limit")) == "none") {
    trip.rules.speed_limit = std::numeric_limits<double>::infinity();
  } else {
    section.read("speed_limit", Kind::cas, trip.rules.speed_limit);
  }
  section.read("speed_limit_altitude", Kind::altitude, trip.rules.speed_limit_altitude);
  section.read("min_cruise_time", Kind::time, trip.rules.min_cruise_time);
  section.read("min_climb_rate", Kind::climb_rate, trip.rules.min_climb_rate);
  section.read("step_down_charge", Kind::time, trip.rules.step_down_charge);
  section.read("speed_brake_drag", Kind::number, trip.rules.speed_brake_drag);
  section.read("speed_margin", Kind::number, trip.rules.speed_margin);
  section.read("max_holding_time", Kind::time, trip.rules.max_holding_time);
}

/// An electric aircraft has one mass, by either name.
void read_dispatch(const Section& section, const Given& given, Scenario& scenario) {
  if (!section.has("fuel") && !section.has("zero_fuel_mass")) return;
  const double heating_value = scenario.aircraft.heating_value();
  es::FuelPolicy policy = section.has("fuel")
                              ? read_fuel(section.required_table("fuel"), heating_value)
                              : es::FuelPolicy{};
  if (heating_value > 0 && given.flags.has("mass"))
    return scenario.notes.push_back(given.flags.spelt("mass") +
                                    " gives the take-off mass, so the fuel to load is not planned");
  if (heating_value > 0 && !section.has("zero_fuel_mass"))
    section.refuse("fuel",
                   "needs zero_fuel_mass in place of mass, as the take-off mass is then found");
  policy.max_energy = scenario.state.energy;
  policy.charge = scenario.state.charge;
  scenario.fuel_policy = policy;
}

void read_stretches(const Section& section, const Given& given, Scenario& scenario) {
  for (const Section& source : {section, given.flags}) {
    for (const std::string_view key : {"weather", "geojson", "free_route"}) {
      if (key == "free_route" ? source.is_set(key) : source.has(key))
        source.refuse(key, "needs a scenario with [[waypoints]]");
    }
  }
  const Section profile = section.required_table("profile");
  if (profile.has("levels")) scenario.trip.levels = read_levels(profile);
  for (const Section& stretch : section.tables("stretches", most_stretches)) {
    const es::Stretch& read = scenario.trip.stretches.emplace_back(read_stretch(stretch));
    stretch.read("track", Kind::angle, scenario.tracks.emplace_back(std::nan("")));
    scenario.place_names.push_back(name_of(stretch, scenario.place_names.size()));
    if (read.levels.empty() && read.distance > 0 && !profile.has("levels") &&
        scenario.trip.start_phase != es::FlightPhase::descent)
      profile.refuse("levels", "missing");
    if (scenario.arrival_time && has_time(read.fix))
      stretch.refuse("fix", "a trip may have one required time, and this one has arrival_time too");
  }
  if (scenario.trip.stretches.empty())
    section.refuse("stretches",
                   "missing; write each one under [[stretches]], or give [[waypoints]]");
  read_commands(section, scenario);
}

}  // namespace

Scenario read_flight(Section section, const Given& given) {
  if (section.has("legs")) section.refuse("legs", "this file is for \"econspeed fly\"");
  section.allow({start_keys,
                 {"arrival_time", "profile", "stretches", "commands", "zero_fuel_mass", "fuel"},
                 {"waypoints", "weather", "departure", "delay", "route"}});
  Scenario scenario = read_start(section, given.flags);
  scenario.departure = section.read_departure(given.flags);
  read_delay(section, scenario);
  read_dispatch(section, given, scenario);
  const std::optional<Section> profile = section.table("profile");
  if (!profile)
    section.refuse("profile", "missing; write the two ends and the levels under [profile]");
  read_profile(*profile, scenario.trip);
  for (const Section& place : {section, *profile}) {
    if (!place.has("arrival_time")) continue;
    if (scenario.arrival_time) place.refuse("arrival_time", "is given twice");
    place.read_moment("arrival_time", scenario.arrival_time.emplace());
  }
  if (std::isnan(scenario.ci.initial) &&
      (!scenario.arrival_time || section.has("commanded_ci") || section.has("time_constant"))) {
    section.refuse("ci", "missing; give it, or arrival_time alone");
  }
  section.exclude("stretches", "waypoints");
  if (section.has("waypoints")) {
    read_waypoints(section, given, scenario);
  } else {
    read_stretches(section, given, scenario);
  }
  return scenario;
}

es::Fix read_fix(const Section& section) {
  section.exclude("altitude", "min_altitude");
  section.exclude("altitude", "max_altitude");
  es::Fix fix{.phase = read_phase(section, "phase", {"climb", "cruise", "descent"})};
  section.read(section.has("altitude") ? "altitude" : "min_altitude", Kind::altitude,
               fix.min_altitude);
  section.read(section.has("altitude") ? "altitude" : "max_altitude", Kind::altitude,
               fix.max_altitude);
  section.read("max_cas", Kind::cas, fix.max_cas);
  read_times(section, fix);
  return fix;
}

std::vector<double> read_levels(const Section& section, std::optional<es::Direction> direction) {
  if (section.is_list("levels"))
    return section.quantities("levels", Kind::altitude, most_levels_offered);
  const std::string word = lower_case(section.text("levels"));
  if (word == "eastbound" || word == "westbound") {
    direction = word == "eastbound" ? es::Direction::eastbound : es::Direction::westbound;
  } else if (word != "semicircular" || !direction) {
    section.refuse("levels", R"(give a list such as ["FL350", "FL370"], "eastbound", "westbound" )"
                             R"(or, with [[waypoints]], "semicircular")");
  }
  return es::cruise_levels(*direction, 0, es::flight_level(510));
}

}  // namespace io
