#pragma once

#include <econspeed/core/air.hpp>
#include <econspeed/core/checks.hpp>
#include <econspeed/core/derivatives.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {

/// The drag polar of eq. 7, with Lock's drag rise 20·(M − critical_mach)⁴.
template <Number Real>
struct BasicAirframe {
  Real wing_area = detail::not_a_number<Real>();  ///< m²
  Real cd0 = detail::not_a_number<Real>();        ///< drag coefficient at zero lift
  Real cd2 = detail::not_a_number<Real>();        ///< induced drag coefficient over C_L²
  Real critical_mach = detail::infinity<Real>();  ///< where the drag rise begins
};

using Airframe = BasicAirframe<double>;  ///< BasicAirframe in double

namespace detail {

template <Number Real>
void validate(const BasicAirframe<Real>& airframe, BasicChecks<Real>& checks) {
  positive<"aircraft.airframe.wing_area">(airframe.wing_area, checks);
  positive<"aircraft.airframe.cd0">(airframe.cd0, checks);
  positive<"aircraft.airframe.cd2">(airframe.cd2, checks);
  if constexpr (!has_extras<Real>) return;
  above_zero<"aircraft.airframe.critical_mach">(airframe.critical_mach, checks);
}

/// Eq. 9 in the air of one leg: D = a(v) + b(v)·mass².
template <Number Real>
struct Drag {
  Extra<Real> has_drag_rise;
  Real parasite;  ///< a = v²·(parasite + wave·(v − critical_speed)⁴)
  ForExtras<Real> wave;
  ForExtras<Real> critical_speed;  ///< m/s
  Real induced;                    ///< b = induced/v²
  Real least;     ///< N/kg: the least drag, without drag rise, is twice this times the mass
  Real least_at;  ///< m²/(s²·kg): it lies where v² is this times the mass

  Drag(const BasicAirframe<Real>& airframe, const BasicAir<Real>& air, const Real& gravity)
      : Drag(airframe, air, gravity, about<Real>(0.5) * air.density * airframe.wing_area) {}

  /// a
  [[nodiscard]] Factor<Real> zero_lift(const Real& v) const {
    if (!has_drag_rise) return Factor<Real>::power(parasite * (v * v), 2);
    const Real excess = excess_over<Real>(v, critical_speed);
    const Real rise = wave * (excess * excess);
    const Real total = parasite + rise * (excess * excess);
    const Real share = Real(4) * v * rise / total;
    const Real rate = share * excess;
    return Factor<Real>{total, rate, Real(3) * v * share - rate * rate} *
           Factor<Real>::power(v * v, 2);
  }

  /// b, from 1/v
  [[nodiscard]] Factor<Real> lift_induced(const Real& per_speed) const {
    return Factor<Real>::power(induced * squared(per_speed), -2);
  }

  /// N, at a mass that may vary with airspeed.
  [[nodiscard]] Varying<Real> operator()(const Real& v, const Varying<Real>& mass) const {
    return unscaled(zero_lift(v).scaled(), v) +
           unscaled(lift_induced(Real(1) / v).scaled(), v) * (mass * mass);
  }

  [[nodiscard]] Varying<Real> operator()(const Real& v, const Real& mass) const {
    return (*this)(v, Varying<Real>{mass});
  }

 private:
  /// `force` is q·S/v².
  Drag(const BasicAirframe<Real>& airframe, const BasicAir<Real>& air, const Real& gravity,
       const Real& force)
      : has_drag_rise(airframe.critical_mach < infinity<Real>()),
        parasite(force * airframe.cd0),
        wave(has_drag_rise ? Real(Real(20) * force / squared(sound_speed_squared(air.temperature)))
                           : Real(0)),
        critical_speed(has_drag_rise ? Real(airframe.critical_mach * air.speed_of_sound())
                                     : infinity<Real>()),
        induced(airframe.cd2 * squared(gravity) / force),
        least(gravity * square_root<Real>(airframe.cd0 * airframe.cd2)),
        least_at(least * (Real(1) / parasite)) {}
};

}  // namespace detail
}  // namespace econspeed
ECONSPEED_END_HOT_PATH
