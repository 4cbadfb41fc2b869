#include "io/scenario.hpp"

#include "io/file_kind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace io {

const Keys start_keys{"version", "name",         "aircraft",      "mass",   "energy",
                      "ci",      "commanded_ci", "time_constant", "charge", "min_charge"};
const Keys weather_keys{"altitude",  "isa_offset", "temperature", "tailwind",  "headwind",
                        "crosswind", "track",      "wind_from",   "wind_speed"};
const Keys time_keys{"arrival_time", "not_before", "not_after"};
const Keys leg_keys{"name", "distance", "density", "gravity"};

namespace {

constexpr std::size_t most_legs = 10'000;
constexpr std::size_t most_commands = 1'000;

es::Air read_air(const Section& section) {
  if (!section.has("density"))
    return read_air_at(section, section.quantity("altitude", Kind::altitude));
  section.exclude("altitude", "density");
  section.exclude("isa_offset", "density");
  return {section.quantity("density", Kind::density),
          section.quantity("temperature", Kind::temperature)};
}

/// A leg or a fix with no name of its own goes by its index.
std::size_t find_place(const Section& section, const char* key,
                       const std::vector<std::string>& names) {
  const std::string name = section.text(key);
  if (std::count(names.begin(), names.end(), name) > 1)
    section.refuse(key, "several have this name");
  const auto named = std::find(names.begin(), names.end(), name);
  if (named != names.end()) return static_cast<std::size_t>(named - names.begin());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (std::to_string(i) == name) return i;
  }
  section.refuse(key, std::string("give the name of a ") + key + ", or its index from 0");
}

es::Command read_command(const Section& section, const Scenario& scenario) {
  const bool has_trip = scenario.legs.empty();
  Keys instructions{"ci", "speed", "cas", "resume"};
  Keys places{"leg"};
  if (has_trip) instructions.insert(instructions.end(), {"level", "hold"});
  if (has_trip) places.emplace_back("fix");
  section.allow({{"at_distance", "at_time", "time_constant"}, places, instructions, time_keys});
  section.exclude("leg", "fix");
  section.exclude("at_time", "at_distance");
  bool is_given = false;
  for (const Keys& keys : {instructions, time_keys}) {
    for (const std::string_view key : keys) {
      is_given = is_given || section.has(key);
      if (key != "ci") section.exclude(key, "time_constant");
      for (const std::string_view other : instructions) {
        if (other != key) section.exclude(key, other);
      }
    }
  }
  if (!is_given)
    section.refuse("ci", std::string("missing; give it, or speed, cas, ") +
                             (has_trip ? "level, hold, " : "") +
                             "resume, arrival_time, not_before or not_after");

  es::Command command;
  if (section.has("at_time")) {
    section.read_moment("at_time", command.at_time);
  } else {
    command.at_distance = section.quantity("at_distance", Kind::distance);
  }
  section.read("ci", Kind::cost_index, command.cost_index, scenario.aircraft.heating_value());
  section.read("time_constant", Kind::time_constant, command.time_constant);
  read_times(section, command);
  for (const char* key : {"leg", "fix"}) {
    if (section.has(key)) command.leg = find_place(section, key, scenario.place_names);
  }
  section.read("level", Kind::altitude, command.level);
  section.read("hold", Kind::time, command.hold);
  if (section.has("speed") && is_mach(section.text("speed"))) {
    command.mach = section.quantity("speed", Kind::mach);
  } else if (section.has("speed") && is_calibrated(section.text("speed"))) {
    command.cas = section.quantity("speed", Kind::cas);
  } else {
    section.read("speed", Kind::speed, command.speed);
  }
  section.read("cas", Kind::cas, command.cas);
  command.resume = section.has("resume");
  if (command.resume && !section.is_true("resume"))
    section.refuse("resume", "write resume = true, or leave it out");
  return command;
}

}  // namespace

void read_commands(const Section& section, Scenario& scenario) {
  for (const Section& command : section.tables("commands", most_commands))
    scenario.commands.push_back(read_command(command, scenario));
}

es::Air read_air_at(const Section& section, double altitude) {
  if (std::isnan(es::isa(altitude).density))
    section.refuse("altitude", "must lie from -5 km to 32 km");
  section.exclude("isa_offset", "temperature");
  double offset = 0;
  section.read("isa_offset", Kind::temperature_offset, offset);
  const bool is_measured = section.has("temperature");
  const es::Air air = is_measured
                          ? es::air_at(altitude, section.quantity("temperature", Kind::temperature))
                          : es::isa(altitude, offset);
  if (std::isnan(air.density))
    section.refuse(is_measured ? "temperature" : "isa_offset", "leaves no positive temperature");
  return air;
}

es::Wind read_wind(const Section& section, const Section& route) {
  if (section.has("track") || section.has("wind_from") || section.has("wind_speed")) {
    const double speed = section.quantity("wind_speed", Kind::speed);
    if (speed < 0) section.refuse("wind_speed", "must not be negative");
    for (const char* key : {"tailwind", "headwind", "crosswind"})
      section.exclude(key, "wind_speed");
    const double track = (section.has("track") ? section : route).quantity("track", Kind::angle);
    return es::wind_from_direction(track, section.quantity("wind_from", Kind::angle), speed);
  }
  section.exclude("headwind", "tailwind");
  es::Wind wind;
  section.read("tailwind", Kind::speed, wind.tailwind);
  if (section.has("headwind")) wind.tailwind = -section.quantity("headwind", Kind::speed);
  section.read("crosswind", Kind::speed, wind.crosswind);
  return wind;
}

es::Leg read_leg(const Section& section) {
  const es::Wind wind = read_wind(section, section);
  es::Leg leg{.distance = section.quantity("distance", Kind::distance),
              .air = read_air(section),
              .tailwind = wind.tailwind,
              .crosswind = wind.crosswind};
  section.read("gravity", Kind::acceleration, leg.gravity);
  read_limits(section, leg.limits);
  return leg;
}

Scenario read_start(const Section& section, const Section& flags) {
  const auto source = [&](const char* key) -> const Section& {
    return flags.has(key) ? flags : section;
  };
  Scenario scenario;
  scenario.sources = {flags, section};
  scenario.aircraft = read_aircraft(source("aircraft"));
  scenario.notes = scenario.aircraft.notes;
  scenario.name = section.has("name") ? section.text("name") : scenario.aircraft.name;
  const double heating_value = scenario.aircraft.heating_value();
  section.exclude("zero_fuel_mass", "mass");
  const char* mass =
      !flags.has("mass") && section.has("zero_fuel_mass") ? "zero_fuel_mass" : "mass";
  scenario.state.mass = source("mass").quantity(mass, Kind::mass);
  section.read("energy", Kind::energy, scenario.state.energy, heating_value);
  for (const char* key : {"charge", "min_charge"}) {
    if (source(key).has(key) && !scenario.aircraft.has_battery())
      source(key).refuse(key, "needs an aircraft with a battery");
  }
  source("charge").read("charge", Kind::share, scenario.state.charge);
  if (auto* electric = std::get_if<es::ElectricAircraft>(&scenario.aircraft.kind))
    source("min_charge").read("min_charge", Kind::share, electric->battery.min_charge);
  if (!source("ci").has("ci")) return scenario;
  scenario.ci =
      es::CostIndex::constant(source("ci").quantity("ci", Kind::cost_index, heating_value));
  // A flight management system's "30" is some 20 MW.
  if (const double watts = source("ci").si_number("ci").value_or(0);
      heating_value > 0 && watts > 0 && watts < es::units::kW)
    scenario.notes.push_back(fmt::format(
        R"(a number is SI, so ci is {0} W, which is next to none; give its unit, as in "{0} kg/min")",
        watts));
  if (section.has("commanded_ci") || section.has("time_constant")) {
    scenario.ci.commanded = section.quantity("commanded_ci", Kind::cost_index, heating_value);
    scenario.ci.time_constant = section.quantity("time_constant", Kind::time_constant);
  }
  return scenario;
}

Scenario read_scenario(const std::filesystem::path& file, const Given& given) {
  Notes notes;
  Scenario scenario = read_as(file, "a scenario", {FileKind::scenario}, [&] {
    return read_scenario(Section(file, read_text(file, notes)), given);
  });
  scenario.notes.insert(scenario.notes.begin(), notes.begin(), notes.end());
  return scenario;
}

Scenario read_scenario(Section section, const Given& given) {
  section.change(given.changes);
  if (section.has("profile")) section.refuse("profile", "this file is for \"econspeed plan\"");
  section.allow({start_keys, {"legs", "commands", "departure", "delay"}});
  for (const char* key : {"weather", "free_route", "as_filed"}) {
    if (given.flags.has(key)) given.flags.refuse(key, "is for \"econspeed plan\"");
  }
  if (!section.has("legs")) section.refuse("legs", "missing; write each one under [[legs]]");
  Scenario scenario = read_start(section, given.flags);
  scenario.departure = section.read_departure(given.flags);
  read_delay(section, scenario);
  if (std::isnan(scenario.ci.initial)) section.refuse("ci", "missing");
  for (const Section& leg : section.tables("legs", most_legs)) {
    leg.allow({leg_keys, weather_keys, limit_keys, time_keys});
    read_times(leg, scenario.legs.emplace_back(read_leg(leg)));
    leg.read("track", Kind::angle, scenario.tracks.emplace_back(std::nan("")));
    scenario.place_names.push_back(leg.has("name") ? leg.text("name")
                                                   : std::to_string(scenario.place_names.size()));
  }
  if (scenario.legs.empty()) section.refuse("legs", "missing; write each one under [[legs]]");
  read_commands(section, scenario);
  return scenario;
}

}  // namespace io
