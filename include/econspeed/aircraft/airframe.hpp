#pragma once

#include <econspeed/core/air.hpp>
#include <econspeed/core/checks.hpp>
#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/number.hpp>

namespace econspeed {

/// The drag polar of eq. 7, with Lock's drag rise 20·(M − critical_mach)⁴.
template <Number Real>
struct BasicAirframe {
  Real wing_area = detail::not_a_number<Real>();  ///< m²
  Real cd0 = detail::not_a_number<Real>();        ///< drag coefficient at zero lift
  Real cd2 = detail::not_a_number<Real>();        ///< induced drag coefficient over C_L²
  Real critical_mach = detail::infinity<Real>();  ///< where the drag rise begins
};

using Airframe = BasicAirframe<double>;

namespace detail {

template <Number Real>
ECONSPEED_HINT(hot_path)
inline void validate(const BasicAirframe<Real>& airframe, BasicChecks<Real>& checks) {
  checks.positive(airframe.wing_area, "aircraft.airframe.wing_area must be positive and finite");
  checks.positive(airframe.cd0, "aircraft.airframe.cd0 must be positive and finite");
  checks.positive(airframe.cd2, "aircraft.airframe.cd2 must be positive and finite");
  checks.above_zero(airframe.critical_mach, "aircraft.airframe.critical_mach must be positive");
}

/// Eq. 9 in the air of one leg: D = a(v) + b(v)·mass².
template <Number Real>
struct Drag {
  Real force;     ///< q·S/v²
  Real parasite;  ///< a = v²·(parasite + wave·(v − critical_speed)⁴)
  Real wave;
  Real critical_speed;  ///< m/s
  Real induced;         ///< b = induced/v²
  Real least;           ///< N/kg: the least drag, without drag rise, is twice this times the mass

  Drag(const BasicAirframe<Real>& airframe, const BasicAir<Real>& air, const Real& gravity)
      : force(about<Real>(0.5) * air.density * airframe.wing_area),
        parasite(force * airframe.cd0),
        wave(Real(20) * force / squared(sound_speed_squared(air.temperature))),
        critical_speed(airframe.critical_mach * air.speed_of_sound()),
        induced(airframe.cd2 * squared(gravity) / force),
        least(gravity * square_root<Real>(airframe.cd0 * airframe.cd2)) {}

  /// a
  [[nodiscard]] BasicDerivatives<Real> zero_lift(const Real& v) const {
    const Real twice = parasite + parasite;
    BasicDerivatives<Real> subcritical{parasite * v * v, twice * v, twice};
    if (!in_any_lane<Real>(critical_speed < infinity<Real>())) return subcritical;
    // wave·v²·e⁴, where e is the speed above critical
    const Real excess = larger<Real>(v - critical_speed, Real(0));
    const Real product = v * excess;
    const Real sum = excess + v + v;
    const Real scale = wave * (excess * excess);
    const Real doubled = scale + scale;
    return {subcritical.value + scale * (product * product),
            subcritical.slope + doubled * (product * sum),
            twice + doubled * (sum * sum + (v + v) * (v + excess + excess))};
  }

  /// b·factor
  [[nodiscard]] BasicDerivatives<Real> lift_induced(const Real& v, const Real& factor) const {
    const Real inverse = Real(1) / v;
    const Real inverse_squared = inverse * inverse;
    const Real value = induced * factor * inverse_squared;
    return {value, Real(-2) * inverse * value, Real(6) * inverse_squared * value};
  }

  /// N, at a constant mass.
  [[nodiscard]] BasicDerivatives<Real> operator()(const Real& v, const Real& mass) const {
    return zero_lift(v) + lift_induced(v, mass * mass);
  }

  /// N, at a mass that varies with airspeed.
  [[nodiscard]] BasicDerivatives<Real> operator()(const Real& v,
                                                  const BasicDerivatives<Real>& mass) const {
    return zero_lift(v) + lift_induced(v, Real(1)) * (mass * mass);
  }
};

}  // namespace detail
}  // namespace econspeed
