// The checks of a trip, and the speeds at its two ends.
#pragma once

#include <econspeed/flight/route_solution.hpp>
#include <econspeed/profile/motion.hpp>

#include <cstddef>
#include <optional>
#include <string>

namespace econspeed::detail {

inline bool is_in_atmosphere(double altitude) { return altitude >= -5'000 && altitude <= 32'000; }

inline Checks check_row(const std::vector<Weather>& rows, std::size_t index) {
  const Weather& row = rows[index];
  Checks checks;
  checks.require(is_in_atmosphere(row.altitude), "altitude must lie from -5 km to 32 km");
  checks.require(index == 0 || row.altitude > rows[index - 1].altitude,
                 "altitude must be above that of the row before");
  checks.finite(row.tailwind, "tailwind must be finite");
  checks.finite(row.crosswind, "crosswind must be finite");
  checks.require(row.isa_offset > -216.65 && row.isa_offset < 1e30,
                 "isa_offset must be finite, and leave a positive temperature");
  return checks;
}

/// Nothing if the trip is valid. `checks` holds those of the other input.
inline std::optional<Profile> refusal_of(const Trip& trip, Checks checks) {
  checks.require(!trip.stretches.empty(), "trip.stretches must not be empty");
  checks.require(!trip.levels.empty(), "trip.levels must not be empty");
  checks.require(is_in_atmosphere(trip.start_altitude),
                 "trip.start_altitude must lie from -5 km to 32 km");
  checks.require(is_in_atmosphere(trip.end_altitude),
                 "trip.end_altitude must lie from -5 km to 32 km");
  if (!is_nan(trip.start_cas))
    checks.positive(trip.start_cas, "trip.start_cas, if given, must be positive and finite");
  if (!is_nan(trip.end_cas))
    checks.positive(trip.end_cas, "trip.end_cas, if given, must be positive and finite");
  checks.require(trip.rules.speed_limit > 0, "trip.rules.speed_limit must be positive");
  checks.finite(trip.rules.speed_limit_altitude, "trip.rules.speed_limit_altitude must be finite");
  checks.non_negative(trip.rules.min_cruise_time,
                      "trip.rules.min_cruise_time must be finite and not negative");
  checks.non_negative(trip.rules.min_climb_rate,
                      "trip.rules.min_climb_rate must be finite and not negative");
  if (!checks.passed()) return Profile{.message = checks.message()};
  for (std::size_t i = 0; i < trip.levels.size(); ++i) {
    if (!is_in_atmosphere(trip.levels[i]))
      return Profile{.message = about_item("levels", i, "a level must lie from -5 km to 32 km")};
  }
  double length = 0;
  for (std::size_t i = 0; i < trip.stretches.size(); ++i) {
    const Stretch& stretch = trip.stretches[i];
    checks.non_negative(stretch.distance, "distance must be finite and not negative");
    if (!checks.passed())
      return Profile{.failed_stretch = i, .message = about_item("stretches", i, checks.message())};
    length += stretch.distance;
    for (std::size_t j = 0; j < stretch.weather.size(); ++j) {
      const Checks row = check_row(stretch.weather, j);
      if (row.passed()) continue;
      return Profile{
          .failed_stretch = i,
          .failed_row = j,
          .message = about_item("stretches", i, about_item("weather", j, row.message()))};
    }
  }
  if (length > 0 && length <= 1e8) return std::nullopt;
  return Profile{.message =
                     "the distance of trip.stretches must be positive, and at most 100,000 km"};
}

/// The Mach number at one end of a trip, and what it breaks, if anything.
struct EndSpeed {
  double mach;
  const char* breaks;
};

/// The lift and the ceiling are checked at `mass`. Trip says what a `cas` of NaN stands for.
inline EndSpeed end_speed(const World& world, std::size_t stretch, double altitude, double cas,
                          double mass) {
  const Airplane& airplane = world.airplane;
  const Surroundings around = world.sky.at(stretch, altitude);
  const auto forces = [&](double mach, double weight) {
    return airplane.forces(around.conditions, mach * around.sound, weight, Throttle::idle, 0);
  };
  Machs limits = mach_limits(airplane.limits, world.trip.rules, altitude);
  limits = {larger<double>(limits.least, airplane.limits.min_speed / around.sound),
            smaller<double>(limits.greatest, airplane.limits.max_speed / around.sound)};
  double mach = is_nan(cas) ? limits.greatest : mach_at(cas, around.conditions.air);
  if (is_nan(cas)) {
    const double heavy = is_finite(airplane.max_mass) ? airplane.max_mass : world.departure.mass;
    double least = infinity<double>();
    for (double tried = limits.greatest; tried >= larger<double>(limits.least, 0.005);
         tried /= 1.02) {
      const double drag = forces(tried, heavy).drag;
      if (forces(tried, world.departure.mass).spare_lift <
          0.05 * world.departure.mass * around.conditions.gravity) {
        if (is_finite(least)) break;
      } else if (drag < least) {
        least = drag;
        mach = tried;
      }
    }
  }
  // A speed that a host read from a profile may have rounded.
  constexpr double rounding = 1 + 1e-4;
  if (mach > limits.greatest * rounding)
    return {mach, "is above the aircraft's limits or trip.rules.speed_limit"};
  if (mach * rounding < limits.least) return {mach, "is below the aircraft's limits"};
  mach = clamped<double>(mach, limits.least, limits.greatest);
  if (forces(mach, mass).headroom < 0)
    return {mach, "is at an altitude above the aircraft's ceiling"};
  return {mach, forces(mach, mass).spare_lift < 0
                    ? "gives too little lift (buffet, max_lift_coefficient)"
                    : nullptr};
}

}  // namespace econspeed::detail
