#pragma once

#include <econspeed/core/air.hpp>
#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/limits.hpp>

namespace econspeed {

/// A level stretch through uniform air, flown at one airspeed.
template <Number Real>
struct BasicLeg {
  Real distance = detail::not_a_number<Real>();     ///< m over the ground
  BasicAir<Real> air{};                             ///< uniform along the leg
  Real tailwind = Real(0);                          ///< m/s; a headwind is negative
  Real crosswind = Real(0);                         ///< m/s, from either side
  BasicLimits<Real> limits{};                       ///< the schedule's, or ATC's
  Real gravity = detail::standard_gravity<Real>();  ///< m/s²
  // When the leg must end, in s from the start of the flight: the first, or the other two.
  Real arrival_time = detail::not_a_number<Real>();  ///< s: an RTA, if given
  Real not_before = Real(0);                         ///< s: the earliest time there
  Real not_after = detail::infinity<Real>();         ///< s: the latest
};

using Leg = BasicLeg<double>;  ///< BasicLeg in double

namespace detail {

/// Whether a leg, or a command, carries a time.
template <class Timed>
auto has_time(const Timed& timed) {
  using Real = decltype(timed.not_after);
  return !is_nan(timed.arrival_time) || timed.not_before != Real(0) ||
         timed.not_after != infinity<Real>();
}

/// The times allowed at the end of a leg, in s from the start of the flight.
template <RealNumber Real>
struct AllowedTimes {
  Real opens = 0;
  Real closes = infinity<Real>();

  template <class Timed>
  static AllowedTimes of(const Timed& timed) {
    if (is_nan(timed.arrival_time)) return {timed.not_before, timed.not_after};
    return {timed.arrival_time, timed.arrival_time};
  }
};

template <RealNumber Real>
BasicLeg<Real> without_times(const BasicLeg<Real>& leg) {
  return {leg.distance, leg.air, leg.tailwind, leg.crosswind, leg.limits, leg.gravity};
}

template <class Timed, RealNumber Real>
void validate_times(const Timed& timed, BasicChecks<Real>& checks) {
  non_negative<"not_before">(timed.not_before, checks);
  checks.require(timed.not_after > 0 && timed.not_after >= timed.not_before,
                 "not_after must be positive, and not before not_before");
  if (is_nan(timed.arrival_time)) return;
  positive<"arrival_time">(timed.arrival_time, checks);
  checks.require(timed.not_before == 0 && timed.not_after == infinity<Real>(),
                 "arrival_time does not go with not_before or not_after");
}

template <Number Real>
void validate(const BasicAir<Real>& air, BasicChecks<Real>& checks) {
  checks.positive(air.density,
                  "leg.air.density must be positive and finite (isa() covers -5 km to 32 km)");
  positive<"leg.air.temperature">(air.temperature, checks);
}

/// What the rows of a batch nearly always share.
template <Number Real>
void validate_rules(const BasicLeg<Real>& leg, BasicChecks<Real>& checks) {
  positive<"leg.gravity">(leg.gravity, checks);
  validate_limits<"leg">(leg.limits, checks);
}

template <Number Real>
void validate_track(const BasicLeg<Real>& leg, BasicChecks<Real>& checks) {
  positive<"leg.distance">(leg.distance, checks);
  if constexpr (!has_extras<Real>) return;
  checks.finite(leg.tailwind, "leg.tailwind must be finite");
  checks.finite(leg.crosswind, "leg.crosswind must be finite");
}

template <RealNumber Real>
void validate(const BasicLeg<Real>& leg, BasicChecks<Real>& checks) {
  validate_track(leg, checks);
  validate(leg.air, checks);
  validate_rules(leg, checks);
  if (has_time(leg)) validate_times(leg, checks);
}

/// The motion over the ground.
template <Number Real>
struct Track {
  Real distance;
  ForExtras<Real> tailwind, crosswind;
  Extra<Real> has_crosswind;

  explicit Track(const BasicLeg<Real>& leg)
      : distance(leg.distance),
        tailwind(leg.tailwind),
        crosswind(leg.crosswind),
        has_crosswind(crosswind != Real(0)) {}

  /// The part of an airspeed that is along the track.
  [[nodiscard]] Real along(const Real& airspeed) const {
    if (!has_crosswind) return airspeed;
    return square_root<Real>((airspeed - crosswind) * (airspeed + crosswind));
  }

  /// Eq. 14, with wind: the ground speed is √(v² − crosswind²) + tailwind.
  [[nodiscard]] Factor<Real> duration(const Real& airspeed) const {
    if constexpr (!has_extras<Real>) return {distance * (Real(1) / airspeed), Real(-1), Real(1)};
    if (!has_crosswind) {
      const Real pace = Real(1) / (airspeed + tailwind);
      const Real gain = airspeed * pace;
      return {distance * pace, -gain, gain * gain};
    }
    // In a lane with no crosswind, this rounds to the above.
    const Real forward = along(airspeed);
    const Real pace = Real(1) / (forward + tailwind);
    const Real secant = airspeed / forward;
    const Real gain = airspeed * secant * pace;
    return {distance * pace, -gain, gain * gain + gain * ((secant - Real(1)) * (secant + Real(1)))};
  }

  [[nodiscard]] Varying<Real> time(const Real& airspeed) const {
    return unscaled(duration(airspeed).scaled(), airspeed);
  }

  /// The inverse of time(). Zero if the tailwind alone is faster.
  [[nodiscard]] Real airspeed_for(const Real& time) const {
    const Real forward = distance / time - tailwind;
    return forward > 0 ? square_root<Real>(forward * forward + crosswind * crosswind) : Real(0);
  }

  /// The airspeed at or below which the aircraft cannot move along the track.
  [[nodiscard]] Real standstill_speed() const {
    if constexpr (!has_extras<Real>) return Real(0);
    Real headwind = larger<Real>(-tailwind, Real(0));
    if (!has_crosswind) return headwind;
    return square_root<Real>(headwind * headwind + crosswind * crosswind);
  }
};

}  // namespace detail
}  // namespace econspeed
