// The samples of the take-off, the climb-out and the approach. Their times, distances and flows are
// given, so the aircraft moves in straight lines between the fixes.
#pragma once

#include <econspeed/profile/phases/start.hpp>
#include <econspeed/profile/result.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace econspeed::detail::planner {

/// m: a fix this near to the end of a phase is at it.
inline constexpr double same_place = 1e-3;

/// W at take-off thrust: the model's own figure, or else that at its maximum thrust on this runway.
inline double takeoff_power(const Context& context, std::size_t section, double elevation) {
  const Airplane& airplane = context.airplane;
  if (!is_nan(airplane.takeoff_power)) return airplane.takeoff_power;
  const RunwayCycle& cycle = context.trip.cycle;
  const Surroundings around = context.corridor.at(section, elevation);
  const double airspeed =
      (std::min)({cycle.departure_distance / (cycle.takeoff_time + cycle.climb_out_time),
                  context.top_mach(elevation) * around.sound, airplane.limits.max_speed});
  return airplane.forces(around.conditions, airspeed, context.departure.mass, Throttle::maximum, 0)
      .power;
}

/// Fills in what follows from the distance, the altitude, the CAS and the energy.
inline ProfileSample completed(const Context& context, ProfileSample at) {
  const std::size_t section = context.corridor.section_at(at.distance);
  const Surroundings around = context.corridor.at(section, at.altitude);
  at.mach = mach_at(at.calibrated_airspeed, around.conditions.air);
  at.airspeed = at.mach * around.sound;
  at.mass = context.mass_after(at.energy);
  at.stretch = context.corridor.sections[section].stretch;
  return at;
}

/// From the last of `samples` to `to`, in the steps that Profile::samples promises.
inline void add_line(const Context& context, std::vector<ProfileSample>& samples,
                     const ProfileSample& to) {
  const ProfileSample from = samples.back();
  const double steps = std::ceil(
      (std::max)({std::abs(to.altitude - from.altitude) / (500 * units::ft),
                  std::abs(to.calibrated_airspeed - from.calibrated_airspeed) / (5 * units::knot),
                  std::abs(to.time - from.time) / (5 * units::minute)}));
  for (int step = 1; step < steps; ++step)
    samples.push_back(completed(context, between(from, to, step / steps)));
  samples.push_back(to);
}

/// From the last of `samples` away from the runway to `outer`: backward, an approach is a climb.
/// The line bends at a fix to keep its restrictions, or else it is refused.
inline std::optional<Outcome> add_phase(const Context& context, std::vector<ProfileSample>& samples,
                                        const ProfileSample& outer) {
  const std::vector<Stretch>& stretches = context.trip.stretches;
  const bool is_forward = outer.distance > samples.back().distance;
  const double direction = is_forward ? 1 : -1;
  double place = is_forward ? 0 : context.corridor.length;
  for (std::size_t count = 0; count < stretches.size(); ++count) {
    const std::size_t i = is_forward ? count : stretches.size() - 1 - count;
    const double fix_place = is_forward ? place + stretches[i].distance : place;
    place += direction * stretches[i].distance;
    const ProfileSample last = samples.back();
    const double ahead = direction * (fix_place - last.distance);
    if (direction * (outer.distance - fix_place) < same_place) break;
    if (ahead < -same_place) continue;

    const Fix& fix = stretches[i].fix;
    Restrictions rules =
        context.corridor.sections[context.corridor.section_at(fix_place - direction * same_place)];
    rules.add_maxima({{}, {fix.max_altitude, i}, {fix.max_cas, i}});
    const double highest =
        smaller(ahead < same_place ? last.altitude : outer.altitude, rules.max_altitude.value);
    if (highest < last.altitude - same_altitude)
      return missed("max_altitude", last.altitude - highest, rules.max_altitude.stretch);
    if (highest < fix.min_altitude - same_altitude)
      return missed("min_altitude", fix.min_altitude - highest, i);
    if (ahead < same_place) continue;
    ProfileSample at =
        between(last, outer, (fix_place - last.distance) / (outer.distance - last.distance));
    at.altitude = within(at.altitude, fix.min_altitude, highest);
    at.calibrated_airspeed = smaller(at.calibrated_airspeed, rules.max_cas.value);
    add_line(context, samples, completed(context, at));
  }
  add_line(context, samples, outer);
  return std::nullopt;
}

}  // namespace econspeed::detail::planner
