// The library's inputs, from flags or from version 1 of the file format in docs/tool.md.
#pragma once

#include "io/aircraft.hpp"
#include "io/given.hpp"
#include "io/simbrief.hpp"

#include <econspeed/dispatch/fuel_plan.hpp>
#include <econspeed/profile/trip.hpp>

#include <cmath>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace io {

struct Routing;

/// It has legs, or else a trip.
struct Scenario {
  std::string name;
  Aircraft aircraft;
  es::State state;
  es::CostIndex ci;
  std::vector<es::Leg> legs;
  std::vector<std::string>
      place_names;             ///< of the legs or the fixes; one without a name has its index
  std::vector<double> tracks;  ///< rad, of the legs or the stretches; NaN if not given
  std::vector<es::Command> commands;
  es::Trip trip;                              ///< with legs, it holds the cost of delay alone
  double energy_price = std::nan("");         ///< for each J, in the currency of that
  std::optional<double> arrival_time;         ///< s, of the trip
  std::optional<es::FuelPolicy> fuel_policy;  ///< with one, state.mass is the zero-fuel mass
  std::optional<Briefing> briefing;           ///< if the file is a SimBrief plan
  std::shared_ptr<const Routing> routing;     ///< if it has waypoints
  std::optional<Instant> departure;
  Notes notes;
  std::vector<Section> sources;  ///< the flags, and then the file, for messages
};

extern const Keys start_keys;
extern const Keys weather_keys;
extern const Keys time_keys;
extern const Keys leg_keys;  ///< beside those of its weather, its limits and its times

/// Into a leg, a fix or a command.
template <class Timed>
requires requires(Timed timed) { timed.not_before; }
void read_times(const Section& section, Timed& timed) {
  section.exclude("arrival_time", "not_before");
  section.exclude("arrival_time", "not_after");
  section.read_moment("arrival_time", timed.arrival_time);
  section.read_moment("not_before", timed.not_before);
  section.read_moment("not_after", timed.not_after);
}

inline bool has_time(const es::Fix& fix) {
  return !std::isnan(fix.arrival_time) || fix.not_before != 0 ||
         fix.not_after != es::Fix{}.not_after;
}

/// Whether the file gives the stretch or its fix a name.
inline bool is_named(const Scenario& scenario, std::size_t stretch) {
  return scenario.place_names[stretch] != std::to_string(stretch);
}

/// The [[commands]], once the legs or the fixes have their names.
void read_commands(const Section& section, Scenario& scenario);

/// The aircraft, its state and, if the key "ci" is there, the cost index. Those of "aircraft",
/// "mass", "charge", "min_charge" and "ci" that are in `flags` replace the section's.
Scenario read_start(const Section& section, const Section& flags = Section(Flags{}));

/// With a [delay], the cost index may be left out.
void read_delay(const Section& whole, Scenario& scenario);

es::FuelPolicy read_fuel(const Section& section, double heating_value);

/// The air at `altitude`, from the key "isa_offset" or "temperature".
es::Air read_air_at(const Section& section, double altitude);

/// `route` is where the key "track" stands if it is not in `section`.
es::Wind read_wind(const Section& section, const Section& route);

/// Without its times.
es::Leg read_leg(const Section& section);

/// A file with [[legs]].
Scenario read_scenario(const std::filesystem::path& file, const Given& given);

/// Likewise, from a program's keys.
Scenario read_scenario(Section section, const Given& given);

/// A file with [profile] and [[stretches]] or [[waypoints]], a route file or a SimBrief plan.
Scenario read_trip(const std::filesystem::path& file, const Given& given);

/// Likewise, from a program's keys.
Scenario read_trip(Section section, const Given& given);

/// A scenario that gives the same flight from any directory, with its flags and its track.
std::string scenario_text(const Scenario& scenario);

}  // namespace io
