// The phase of each fix, and what is left of a trip from a point on the way.
#pragma once

#include <econspeed/profile/motion/context.hpp>

namespace econspeed {
namespace detail::planner {

/// Gives each fix its phase. `ceiling` is the aircraft's, in m.
inline void assign_phases(Trip& trip, double ceiling) {
  // m for each metre of height: twice the rule of thumb for a descent.
  constexpr double reach = 6 * units::nmi / (1000 * units::ft);
  double length = 0;
  double highest = 0;
  for (const Stretch& stretch : trip.stretches) {
    length += stretch.distance;
    for (const double level : stretch.levels.empty() ? trip.levels : stretch.levels)
      highest = larger(highest, level);
  }
  double distance = 0;
  for (Stretch& stretch : trip.stretches) {
    Fix& fix = stretch.fix;
    distance += stretch.distance;
    if (fix.phase == FlightPhase::automatic) {
      const double far_off = reach * (is_finite(ceiling) ? ceiling : highest);
      fix.phase = distance < length / 2 ? FlightPhase::climb : FlightPhase::descent;
      if (smaller(distance, length - distance) > far_off) fix.phase = FlightPhase::cruise;
    }
    if (fix.phase != FlightPhase::cruise &&
        (trip.start_phase == FlightPhase::descent ||
         trip.start_altitude > fix.max_altitude + Orders{}.altitude_tolerance))
      fix.phase = FlightPhase::descent;
  }
}

/// Each fix has its phase, and each stretch keeps its index.
inline Trip cut_trip(Trip trip, const ProfileSample& now, FlightPhase phase) {
  constexpr double due = 1e-3;  // s: a time that has passed is due now
  double end = 0;
  for (Stretch& stretch : trip.stretches) {
    end += stretch.distance;
    stretch.distance = smaller(larger(end - now.distance, 0), stretch.distance);
    Fix& fix = stretch.fix;
    for (double* time : {&fix.arrival_time, &fix.not_after}) *time = larger(due, *time - now.time);
    fix.not_before = larger(fix.not_before - now.time, 0);
    if (end > now.distance) continue;
    fix = {-endless, fix.max_altitude, fix.max_cas, fix.phase};
    if (fix.phase != FlightPhase::descent) fix = {.phase = FlightPhase::climb};
  }
  trip.delay.scheduled_time -= now.time;
  trip.start_altitude = now.altitude;
  trip.start_cas = now.calibrated_airspeed;
  trip.start_phase = phase;
  return trip;
}

}  // namespace detail::planner

/// What is left of `trip`, to plan again from `now`: its `distance` and `time` since the start, its
/// `altitude` and its `calibrated_airspeed`. Stretches that are behind stay, with no length. Each
/// fix has the phase that it had in the whole trip, and its times count from now. Give
/// FlightPhase::descent once the top of descent is passed.
template <detail::Flyable Model>
[[nodiscard]] Trip rest_of_trip(const Model& aircraft, Trip trip, const ProfileSample& now,
                                FlightPhase phase = FlightPhase::automatic) {
  detail::planner::assign_phases(trip, detail::member::ceiling(aircraft));
  return detail::planner::cut_trip(std::move(trip), now, phase);
}

}  // namespace econspeed
