#pragma once

#include <econspeed/core/checks.hpp>

namespace econspeed {

/// Both the aircraft and the leg have these. The tighter of the two applies.
template <Number Real>
struct BasicLimits {
  Real min_speed = Real(0);                              ///< m/s, true airspeed
  Real max_speed = detail::infinity<Real>();             ///< m/s, true airspeed
  Real max_cas = detail::infinity<Real>();               ///< m/s, calibrated airspeed
  Real max_mach = Real(1);                               ///< Mach number
  Real max_lift_coefficient = detail::infinity<Real>();  ///< at the mass that starts the leg
  Real min_cas = Real(0);                                ///< m/s, calibrated airspeed
  Real min_mach = Real(0);                               ///< Mach number
};

using Limits = BasicLimits<double>;  ///< BasicLimits in double

/// The limits that are in force where both apply.
template <Number Real>
[[nodiscard]] BasicLimits<Real> tighter(const BasicLimits<Real>& a, const BasicLimits<Real>& b) {
  using detail::larger, detail::smaller;
  if constexpr (!detail::has_extras<Real>)
    return {a.min_speed, a.max_speed, detail::infinity<Real>(),
            smaller<Real>(a.max_mach, b.max_mach)};
  return {larger<Real>(a.min_speed, b.min_speed),
          smaller<Real>(a.max_speed, b.max_speed),
          smaller<Real>(a.max_cas, b.max_cas),
          smaller<Real>(a.max_mach, b.max_mach),
          smaller<Real>(a.max_lift_coefficient, b.max_lift_coefficient),
          larger<Real>(a.min_cas, b.min_cas),
          larger<Real>(a.min_mach, b.min_mach)};
}

/// The limit that binds a result.
enum class Limit : std::uint8_t {
  none,                  ///< the speed is free
  min_speed,             ///< Limits::min_speed, of the aircraft or the leg
  max_speed,             ///< Limits::max_speed
  max_cas,               ///< Limits::max_cas; the aircraft's is VMO
  max_mach,              ///< Limits::max_mach; the aircraft's is MMO
  max_lift_coefficient,  ///< Limits::max_lift_coefficient: the stall
  max_power,             ///< level flight needs all the power
  energy,                ///< the energy on board
  whole_mass,            ///< the fuel burnt would be all of the aircraft's mass: give State::energy
  headway,         ///< 1 mm/s above the slowest airspeed that moves the aircraft along its track
  max_thrust,      ///< level flight needs all the thrust
  buffet,          ///< the maximum lift of a performance model, at low or at high speed
  empty_mass,      ///< the fuel burnt takes the aircraft down to it
  min_cas,         ///< Limits::min_cas
  min_mach,        ///< Limits::min_mach
  arrival_time,    ///< the arrival_time, not_before or not_after of a lone leg
  assigned_speed,  ///< by a command
  fuel_capacity,   ///< full tanks are used up
  max_endurance,   ///< the slowest that a time may ask of an aircraft with no minimum speed
  gate,            ///< any slower, and the aircraft would be too heavy for a later leg
  min_charge,      ///< the battery is used down to it
  battery_power,   ///< at the leg's end, level flight needs all that the battery can give
};

/// The enumerator's name.
[[nodiscard]] constexpr std::string_view to_string(Limit limit) {
  // clang-format off
  constexpr std::array names{
      "none", "min_speed", "max_speed", "max_cas", "max_mach", "max_lift_coefficient", "max_power",
      "energy", "whole_mass", "headway", "max_thrust", "buffet", "empty_mass", "min_cas",
      "min_mach", "arrival_time", "assigned_speed", "fuel_capacity", "max_endurance", "gate",
      "min_charge", "battery_power"};
  // clang-format on
  return limit <= Limit::battery_power ? names[static_cast<std::size_t>(limit)] : "unknown";
}

namespace detail {

template <Words Owner, Number Real>
void validate_limits(const BasicLimits<Real>& limits, BasicChecks<Real>& checks) {
  non_negative<Owner, ".limits.min_speed">(limits.min_speed, checks);
  above_zero<Owner, ".limits.max_speed">(limits.max_speed, checks);
  above_zero<Owner, ".limits.max_mach">(limits.max_mach, checks);
  if constexpr (!has_extras<Real>) return;
  above_zero<Owner, ".limits.max_cas">(limits.max_cas, checks);
  above_zero<Owner, ".limits.max_lift_coefficient">(limits.max_lift_coefficient, checks);
  non_negative<Owner, ".limits.min_cas">(limits.min_cas, checks);
  non_negative<Owner, ".limits.min_mach">(limits.min_mach, checks);
}

template <RealNumber Real>
bool sets_minimum(const BasicLimits<Real>& limits) {
  return limits.min_speed + limits.min_cas + limits.min_mach > 0 ||
         is_finite(limits.max_lift_coefficient);
}

/// A Limit as a number, so that SIMD lanes can each hold their own.
template <Number Real>
Real code_of(Limit limit) {
  return about<Real>(static_cast<int>(limit));
}

template <RealNumber Real>
Limit limit_of(const Real& code) {
  return static_cast<Limit>(static_cast<int>(code));
}

}  // namespace detail
}  // namespace econspeed
