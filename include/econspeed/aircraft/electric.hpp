#pragma once

#include <econspeed/aircraft/cruise.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {
namespace detail {

template <Number Real>
struct ElectricCruise {
  Drag<Real> drag;
  Real per_thrust_power;  ///< 1/η
  ForExtras<Real> auxiliary_power, max_power, wing_area;
  OperatingLimits<Real> operating_limits;
  ForExtras<Real, BasicBattery<Real>> battery;

  Real mass_per_energy = Real(0);

  [[nodiscard]] OperatingLimits<Real> operating_limits_at(const Real&) const {
    return operating_limits;
  }

  /// Eq. 28, as power at the battery's terminals.
  [[nodiscard]] Varying<Real> power(const Real& airspeed, const Varying<Real>& mass) const {
    return power_against(drag(airspeed, mass), airspeed);
  }

  /// Eq. 31, with eq. 32 and 34 as its scaled derivatives, and then the battery's losses.
  [[nodiscard]] Varying<Real> scaled_energy(const Real& airspeed, const Real& per_speed,
                                            const Factor<Real>& time,
                                            const BasicState<Real>& state) const {
    const auto work_in = [&](const Factor<Real>& duration) {
      const Factor<Real> per_drag = Factor<Real>::power(per_thrust_power * airspeed, 1) * duration;
      Varying<Real> propulsion =
          (drag.zero_lift(airspeed) * per_drag).scaled() +
          (squared(state.mass) * drag.lift_induced(per_speed) * per_drag).scaled();
      if constexpr (!has_extras<Real>) return propulsion;
      return propulsion + auxiliary_power * duration.scaled();
    };
    Varying<Real> work = work_in(time);
    if constexpr (has_extras<Real>) {
      if (Extra<Real>(battery.resistance > Real(0)))
        return energy_drained(battery, work_in(Factor<Real>::power(Real(1), 0)), work,
                              state.charge);
    }
    return work;
  }

  [[nodiscard]] Varying<Real> energy(const Real& airspeed, const Varying<Real>& time,
                                     const BasicState<Real>& state) const {
    const Factor<Real> factor = Factor<Real>::of(time, airspeed);
    return unscaled(scaled_energy(airspeed, Real(1) / airspeed, factor, state), airspeed);
  }

  [[nodiscard]] Engine<Real> engine(const Real& airspeed) const {
    return {per_thrust_power * airspeed, Real(0)};
  }

  [[nodiscard]] auto power_against(const Varying<Real>& force, const Real& airspeed) const {
    return times_line<Real>(force, per_thrust_power * airspeed, per_thrust_power) + auxiliary_power;
  }
};

/// The aircraft at one speed, as a performance model.
template <RealNumber Real>
struct ElectricAtSpeed {
  ElectricCruise<Real> cruise;
  Real airspeed;

  [[nodiscard]] Real drag(const Real& mass) const { return cruise.drag(airspeed, mass).value; }
  [[nodiscard]] Real consumption(const Real& thrust) const {
    return cruise.power_against({thrust}, airspeed).value;
  }
  [[nodiscard]] Real max_thrust() const {
    return (cruise.max_power - cruise.auxiliary_power) / (cruise.per_thrust_power * airspeed);
  }
};

}  // namespace detail

/// It draws drag·v/efficiency + auxiliary_power watts. Without a `battery`, its store is endless.
template <Number R>
struct BasicElectricAircraft {
  using Real = R;  ///< the number type

  BasicAirframe<Real> airframe{};                      ///< the wing and the drag polar
  BasicLimits<Real> limits{};                          ///< on speed and lift
  Real efficiency = detail::not_a_number<Real>();      ///< from battery power to thrust power
  Real voltage = detail::not_a_number<Real>();         ///< V; only charge and current need it
  Real auxiliary_power = Real(0);                      ///< W
  Real max_power = detail::infinity<Real>();           ///< W from the battery, auxiliary included
  Real ceiling = detail::infinity<Real>();             ///< m, pressure altitude
  Real empty_mass = Real(0);                           ///< kg, the minimum
  Real max_mass = detail::infinity<Real>();            ///< kg
  Real max_landing_mass = detail::infinity<Real>();    ///< kg
  Real max_zero_fuel_mass = detail::infinity<Real>();  ///< kg
  BasicBattery<Real> battery{};  ///< its capacity, its losses and its limit on current

  /// Adds the checks of its own fields.
  void validate(BasicChecks<Real>& checks) const {
    detail::validate(airframe, checks);
    checks.positive(efficiency, "aircraft.efficiency must be above 0 and at most 1");
    checks.require(efficiency <= Real(1), "aircraft.efficiency must be above 0 and at most 1");
    detail::positive<"aircraft.voltage, if given,">(detail::or_one(voltage), checks);
    if constexpr (!detail::has_extras<Real>) return;
    detail::non_negative<"aircraft.auxiliary_power">(auxiliary_power, checks);
    detail::above_zero<"aircraft.max_power">(max_power, checks);
    detail::validate_mass_and_altitude<Real>(ceiling, empty_mass, max_mass, checks);
    detail::validate(battery, checks);
    if (!detail::Extra<Real>(battery.resistance > Real(0))) return;
    const Real most = detail::choose<Real>(detail::is_finite(max_power), max_power, Real(0));
    checks.require(Real(4) * battery.resistance * most <= detail::squared(battery.voltage(Real(1))),
                   "aircraft.max_power must not be more than the battery can give through "
                   "aircraft.battery.resistance, from aircraft.battery.full_voltage");
  }

  /// The aircraft in the air of a leg: see CruiseModel.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const {
    return detail::ElectricCruise<Real>{{airframe, leg.air, leg.gravity},
                                        Real(1) / efficiency,
                                        auxiliary_power,
                                        max_power,
                                        airframe.wing_area,
                                        detail::operating_limits_in(*this, leg.air),
                                        battery};
  }

  /// As a PerformanceModel, for profiles. It climbs at max_power, and glides.
  [[nodiscard]] auto in(const BasicConditions<Real>& conditions) const {
    const auto model = cruise({.air = conditions.air, .gravity = conditions.gravity});
    return [model](const Real& airspeed) { return detail::ElectricAtSpeed<Real>{model, airspeed}; };
  }

  /// Eq. 30, in coulombs above reserves: negative if the battery does not last. NaN without a
  /// voltage, or if the input is invalid.
  [[nodiscard]] Real final_charge(const BasicState<Real>& state, const BasicLeg<Real>& leg,
                                  const Real& airspeed) const {
    return detail::state_after(*this, state, leg, airspeed).energy / voltage;
  }

  /// Eq. 28, in amperes. NaN without a voltage, or if the input is invalid.
  [[nodiscard]] Real current(const BasicState<Real>& state, const BasicLeg<Real>& leg,
                             const Real& airspeed) const {
    if (!detail::check(*this, state, leg).passed() || !(airspeed > 0))
      return detail::not_a_number<Real>();
    return cruise(leg).power(airspeed, {state.mass}).value / voltage;
  }
};

using ElectricAircraft = BasicElectricAircraft<double>;  ///< BasicElectricAircraft in double

}  // namespace econspeed
ECONSPEED_END_HOT_PATH
