// The checks of a trip.
#pragma once

#include <econspeed/profile/trip.hpp>

namespace econspeed::detail {

inline constexpr double longest_hold = 24 * units::hour;  ///< s

inline bool is_in_atmosphere(double altitude) { return altitude >= -5'000 && altitude <= 32'000; }

template <Words Field>
void altitude_in_range(double altitude, Checks& checks) {
  checks.require(is_in_atmosphere(altitude), joined<Field, " must lie from -5 km to 32 km">);
}

template <Words Field>
void mach_if_given(double mach, Checks& checks) {
  checks.require(!(mach <= 0 || mach >= 1), joined<Field, ", if given, must lie between 0 and 1">);
}

inline Checks check_row(const std::vector<Weather>& rows, std::size_t index) {
  const Weather& row = rows[index];
  Checks checks;
  altitude_in_range<"altitude">(row.altitude, checks);
  checks.require(index == 0 || row.altitude > rows[index - 1].altitude,
                 "altitude must be above that of the row before");
  checks.finite(row.tailwind, "tailwind must be finite");
  checks.finite(row.crosswind, "crosswind must be finite");
  checks.require(row.isa_offset > -216.65 && row.isa_offset < 1000,
                 "isa_offset must be under 1000 K, and leave a positive temperature");
  return checks;
}

inline Checks check_stretch(const Stretch& stretch, bool has_levels) {
  const Fix& fix = stretch.fix;
  Checks checks;
  non_negative<"distance">(stretch.distance, checks);
  checks.require(has_levels || !stretch.levels.empty() || stretch.distance == 0,
                 "trip.levels must not be empty, unless each stretch has its own");
  for (const double level : stretch.levels) altitude_in_range<"each of levels">(level, checks);
  if (fix.min_altitude != -endless) altitude_in_range<"fix.min_altitude">(fix.min_altitude, checks);
  if (fix.max_altitude != endless) altitude_in_range<"fix.max_altitude">(fix.max_altitude, checks);
  checks.require(fix.min_altitude <= fix.max_altitude + 1e-6,
                 "fix.min_altitude is above fix.max_altitude");
  above_zero<"fix.max_cas">(fix.max_cas, checks);
  checks.require(fix.phase <= FlightPhase::descent || fix.phase == FlightPhase::cruise,
                 "fix.phase must be automatic, climb, cruise or descent");
  if (has_time(fix)) validate_times(fix, checks);
  return checks;
}

inline void validate_runways(const Trip& trip, Checks& checks) {
  const RunwayCycle& cycle = trip.cycle;
  checks.require(trip.start_phase <= FlightPhase::takeoff,
                 "trip.start_phase cannot be landing or cruise");
  checks.require(trip.end_phase == FlightPhase::automatic || trip.end_phase == FlightPhase::landing,
                 "trip.end_phase must be automatic or landing");
  checks.require(cycle.height > 0 && cycle.height <= 5'000,
                 "trip.cycle.height must be positive, and at most 5 km");
  for (const double time : {cycle.takeoff_time, cycle.climb_out_time, cycle.approach_time})
    checks.require(time >= 1 && time <= units::hour,
                   "each time of trip.cycle must lie from 1 s to 1 h");
  for (const double share : {cycle.climb_out_share, cycle.approach_share})
    checks.require(share >= 0 && share <= 1, "each share of trip.cycle must lie from 0 to 1");
  for (const double distance : {cycle.departure_distance, cycle.approach_distance})
    checks.require(distance == 0 || (distance >= 1 && is_finite(distance)),
                   "each distance of trip.cycle must be finite, and at least 1 m");
}

/// Nothing if the trip is valid. `checks` holds those of the other input.
inline std::optional<Outcome> refusal_of(const Trip& trip, Checks checks) {
  checks.require(!trip.stretches.empty(), "trip.stretches must not be empty");
  altitude_in_range<"trip.start_altitude">(trip.start_altitude, checks);
  altitude_in_range<"trip.end_altitude">(trip.end_altitude, checks);
  positive<"trip.start_cas, if given,">(or_one(trip.start_cas), checks);
  positive<"trip.end_cas, if given,">(or_one(trip.end_cas), checks);
  positive<"trip.climb_cas, if given,">(or_one(trip.climb_cas), checks);
  positive<"trip.cruise_cas, if given,">(or_one(trip.cruise_cas), checks);
  positive<"trip.descent_cas, if given,">(or_one(trip.descent_cas), checks);
  checks.require(is_nan(trip.cruise_mach + trip.cruise_cas),
                 "trip.cruise_cas does not go with trip.cruise_mach");
  mach_if_given<"trip.climb_mach">(trip.climb_mach, checks);
  mach_if_given<"trip.cruise_mach">(trip.cruise_mach, checks);
  mach_if_given<"trip.descent_mach">(trip.descent_mach, checks);
  checks.require(trip.rules.speed_limit > 0, "trip.rules.speed_limit must be positive");
  checks.finite(trip.rules.speed_limit_altitude, "trip.rules.speed_limit_altitude must be finite");
  non_negative<"trip.rules.min_cruise_time">(trip.rules.min_cruise_time, checks);
  non_negative<"trip.rules.min_climb_rate">(trip.rules.min_climb_rate, checks);
  non_negative<"trip.rules.step_down_charge">(trip.rules.step_down_charge, checks);
  non_negative<"trip.rules.speed_brake_drag">(trip.rules.speed_brake_drag, checks);
  checks.require(trip.rules.max_holding_time >= 0 && trip.rules.max_holding_time <= longest_hold,
                 "trip.rules.max_holding_time must lie from 0 to 24 h");
  checks.require(trip.rules.speed_margin >= 0 && trip.rules.speed_margin <= 0.5,
                 "trip.rules.speed_margin must lie from 0 to 0.5, which is 50%");
  validate_runways(trip, checks);
  validate(trip.delay, checks);
  if (!checks.passed()) return invalid(checks.message());
  for (std::size_t i = 0; i < trip.levels.size(); ++i) {
    if (!is_in_atmosphere(trip.levels[i]))
      return blamed(invalid("a level must lie from -5 km to 32 km"), among_levels, i);
  }
  double length = 0;
  int times = 0;
  const bool has_levels = !trip.levels.empty() || trip.start_phase == FlightPhase::descent;
  for (std::size_t i = 0; i < trip.stretches.size(); ++i) {
    const Stretch& stretch = trip.stretches[i];
    checks = check_stretch(stretch, has_levels);
    times += has_time(stretch.fix) ? 1 : 0;
    checks.require(times <= 1, "only one fix of a trip may have a required time");
    if (!checks.passed()) return blamed(invalid(checks.message()), among_stretches, i);
    length += stretch.distance;
    for (std::size_t j = 0; j < stretch.weather.size(); ++j) {
      const Checks row = check_row(stretch.weather, j);
      if (!row.passed())
        return blamed(blamed(invalid(row.message()), among_rows, j), among_stretches, i);
    }
  }
  if (length > 0 && length <= 1e8) return std::nullopt;
  return invalid("the distance of trip.stretches must be positive, and at most 100,000 km");
}

}  // namespace econspeed::detail
