#pragma once

#include <econspeed/aircraft/cruise.hpp>
#include <econspeed/aircraft/fuel_burn.hpp>
#include <econspeed/aircraft/performance.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {

namespace detail {

template <Number Real>
struct FuelCruise {
  Drag<Real> drag;
  Real tsfc;
  ForExtras<Real> tsfc_per_speed;
  Real heating_value, mass_per_energy;
  ForExtras<Real> auxiliary_power;  ///< W: the base flow in this air
  ForExtras<Real> wing_area;
  Extra<Real> is_rated;              ///< either of the next two is finite
  ForExtras<Real> max_thrust;        ///< N in this air
  ForExtras<Real> max_thrust_power;  ///< W in this air
  OperatingLimits<Real> operating_limits;

  [[nodiscard]] OperatingLimits<Real> operating_limits_at(const Real&) const {
    return operating_limits;
  }

  [[nodiscard]] bool has_margins() const { return static_cast<bool>(is_rated); }

  [[nodiscard]] std::array<Margin<Real>, 2> margins(const Real& airspeed,
                                                    const Varying<Real>& mass) const {
    const Varying<Real> force = drag(airspeed, mass);
    return {margin_under<Real>(max_thrust, force, Limit::max_thrust),
            margin_under<Real>(max_thrust_power, times_line<Real>(force, airspeed, Real(1)),
                               Limit::max_power)};
  }

  /// Eq. 21, as power.
  [[nodiscard]] Varying<Real> power(const Real& airspeed, const Varying<Real>& mass) const {
    return heating_value *
               times_line<Real>(drag(airspeed, mass), consumption(airspeed).value, tsfc_per_speed) +
           auxiliary_power;
  }

  /// Eq. 25, with the corrected eq. 26 and 35 as its scaled derivatives.
  [[nodiscard]] Varying<Real> scaled_energy(const Real& airspeed, const Real& per_speed,
                                            const Factor<Real>& time,
                                            const BasicState<Real>& state) const {
    const Factor<Real> fuel_per_drag = consumption(airspeed) * time;
    Factor<Real> weightless = drag.zero_lift(airspeed) * fuel_per_drag;
    if (Extra<Real>(auxiliary_power > Real(0))) [[unlikely]]
      weightless = weightless + Real(auxiliary_power * mass_per_energy) * time;
    return energy_burnt(weightless, drag.lift_induced(per_speed) * fuel_per_drag, state.mass,
                        heating_value);
  }

  [[nodiscard]] Varying<Real> energy(const Real& airspeed, const Varying<Real>& time,
                                     const BasicState<Real>& state) const {
    const Factor<Real> factor = Factor<Real>::of(time, airspeed);
    return unscaled(scaled_energy(airspeed, Real(1) / airspeed, factor, state), airspeed);
  }

  /// kg/(N·s)
  [[nodiscard]] Factor<Real> consumption(const Real& airspeed) const {
    if constexpr (!has_extras<Real>) return Factor<Real>::power(tsfc, 0);
    const Real value = tsfc + tsfc_per_speed * airspeed;
    const Real rate = tsfc_per_speed * airspeed / value;
    return {value, rate, -(rate * rate)};
  }

  [[nodiscard]] Engine<Real> engine(const Real& airspeed) const {
    const Factor<Real> per_thrust = consumption(airspeed);
    return {heating_value * per_thrust.value, Real(1) - per_thrust.rate};
  }
};

/// The aircraft at one speed, as a performance model.
template <RealNumber Real>
struct FuelAtSpeed {
  FuelCruise<Real> cruise;
  Real airspeed, climb_efficiency;

  [[nodiscard]] Real drag(const Real& mass) const { return cruise.drag(airspeed, mass).value; }
  [[nodiscard]] Real consumption(const Real& thrust) const {
    return thrust * cruise.consumption(airspeed).value +
           cruise.auxiliary_power * cruise.mass_per_energy;
  }
  [[nodiscard]] Real max_thrust() const {
    return smaller<Real>(cruise.max_thrust, cruise.max_thrust_power / airspeed);
  }
  [[nodiscard]] Real climb_thrust() const { return climb_efficiency * max_thrust(); }
  [[nodiscard]] Real climb_consumption(const Real& thrust) const {
    return consumption(thrust / climb_efficiency);
  }
};

}  // namespace detail

/// A jet or a propeller aircraft. It burns (tsfc + tsfc_per_speed·v)·drag + base_flow·δ·√θ
/// kilograms a second, where δ and θ are the pressure and the temperature over those at sea level.
template <Number R>
struct BasicFuelAircraft {
  using Real = R;  ///< the number type

  BasicAirframe<Real> airframe{};  ///< the wing and the drag polar
  BasicLimits<Real> limits{};      ///< on speed and lift
  Real tsfc = Real(0);             ///< kg/(N·s)
  Real tsfc_per_speed = Real(0);   ///< kg/J
  Real heating_value = detail::about<Real>(jet_fuel_heating_value);  ///< J/kg
  Real max_thrust = detail::infinity<Real>();                        ///< N at sea level
  Real max_power = detail::infinity<Real>();  ///< W at sea level, as thrust times airspeed
  Real lapse_exponent = Real(1);            ///< both fall as (density / 1.225 kg/m³) to this power
  Real ceiling = detail::infinity<Real>();  ///< m, pressure altitude
  Real empty_mass = Real(0);                ///< kg, the minimum
  Real max_mass = detail::infinity<Real>();            ///< kg
  Real fuel_capacity = detail::infinity<Real>();       ///< kg in the tanks
  Real max_landing_mass = detail::infinity<Real>();    ///< kg
  Real max_zero_fuel_mass = detail::infinity<Real>();  ///< kg
  Propulsion propulsion = Propulsion::automatic;  ///< piston if there is no `tsfc`, and else jet
  Real base_flow = Real(0);  ///< kg/s at sea level with no thrust, and so at idle
  Real flat_rated_power = detail::infinity<Real>();  ///< W: `max_power` never counts for more
  Real temperature_exponent = Real(0);  ///< thrust and power also fall as θ to this power
  Real climb_efficiency = Real(1);      ///< the share of its thrust that it keeps in a climb

  /// Adds the checks of its own fields.
  void validate(BasicChecks<Real>& checks) const {
    detail::validate(airframe, checks);
    detail::non_negative<"aircraft.tsfc">(tsfc, checks);
    detail::non_negative<"aircraft.tsfc_per_speed">(tsfc_per_speed, checks);
    detail::positive<"aircraft.tsfc or aircraft.tsfc_per_speed">(tsfc + tsfc_per_speed, checks);
    detail::positive<"aircraft.heating_value">(heating_value, checks);
    if constexpr (!detail::has_extras<Real>) return;
    detail::above_zero<"aircraft.max_thrust">(max_thrust, checks);
    detail::above_zero<"aircraft.max_power">(max_power, checks);
    checks.require(lapse_exponent >= Real(0) && lapse_exponent <= Real(4),
                   "aircraft.lapse_exponent must lie from 0 to 4");
    detail::validate_mass_and_altitude<Real>(ceiling, empty_mass, max_mass, checks);
    detail::above_zero<"aircraft.fuel_capacity">(fuel_capacity, checks);
    detail::non_negative<"aircraft.base_flow">(base_flow, checks);
    detail::above_zero<"aircraft.flat_rated_power">(flat_rated_power, checks);
    checks.require(temperature_exponent >= Real(0) && temperature_exponent <= Real(4),
                   "aircraft.temperature_exponent must lie from 0 to 4");
    checks.require(climb_efficiency > Real(0) && climb_efficiency <= Real(1),
                   "aircraft.climb_efficiency must be above 0 and at most 1");
  }

  /// The aircraft in the air of a leg: see CruiseModel.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const {
    using detail::Extra, detail::smaller;
    using std::pow;
    const Real density = leg.air.density * detail::ratio<Real>(1000, 1225);
    const Real theta = leg.air.temperature * detail::ratio<Real>(100, 28'815);
    const Extra<Real> is_rated(smaller<Real>(smaller<Real>(max_thrust, max_power),
                                             flat_rated_power) < detail::infinity<Real>());
    Real lapse(1);
    if (is_rated) [[unlikely]] {
      lapse = pow(density, lapse_exponent);
      if (Extra<Real>(temperature_exponent > Real(0)))
        lapse = lapse / pow(theta, temperature_exponent);
    }
    Real base(0);
    if (Extra<Real>(base_flow > Real(0))) [[unlikely]]
      base = base_flow * leg.air.pressure() / detail::sea_level_pressure<Real>() *
             detail::square_root<Real>(theta);
    return detail::FuelCruise<Real>{{airframe, leg.air, leg.gravity},
                                    tsfc,
                                    tsfc_per_speed,
                                    heating_value,
                                    Real(1) / heating_value,
                                    Real(heating_value * base),
                                    airframe.wing_area,
                                    is_rated,
                                    lapse * max_thrust,
                                    smaller<Real>(lapse * max_power, flat_rated_power),
                                    detail::operating_limits_in(*this, leg.air)};
  }

  /// As a PerformanceModel, for profiles. At idle it has no thrust.
  [[nodiscard]] auto in(const BasicConditions<Real>& conditions) const {
    return [model = cruise({.air = conditions.air, .gravity = conditions.gravity}),
            share = climb_efficiency](const Real& airspeed) {
      return detail::FuelAtSpeed<Real>{model, airspeed, share};
    };
  }

  /// Eq. 22, in N. NaN if the input is invalid or the leg cannot be finished at this airspeed.
  [[nodiscard]] Real final_weight(const BasicState<Real>& state, const BasicLeg<Real>& leg,
                                  const Real& airspeed) const {
    return detail::state_after(*this, state, leg, airspeed).mass * leg.gravity;
  }
};

using FuelAircraft = BasicFuelAircraft<double>;  ///< BasicFuelAircraft in double

/// The tsfc_per_speed of a propeller engine, from its fuel per shaft energy in kg/J. NaN unless
/// that is positive and the propeller's efficiency lies in (0, 1].
template <RealNumber Real>
[[nodiscard]] constexpr Real propeller_tsfc_per_speed(const Real& power_specific_consumption,
                                                      const detail::As<Real>& efficiency) {
  if (!(power_specific_consumption > 0 && efficiency > 0 && efficiency <= 1))
    return detail::not_a_number<Real>();
  return power_specific_consumption / efficiency;
}

}  // namespace econspeed
ECONSPEED_END_HOT_PATH
