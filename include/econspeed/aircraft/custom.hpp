// A full aircraft policy from one generic callable. docs/policies.md says what is guaranteed.
#pragma once

#include <econspeed/aircraft/autodiff.hpp>
#include <econspeed/aircraft/margin.hpp>
#include <econspeed/aircraft/mass_integration.hpp>
#include <econspeed/aircraft/owning.hpp>
#include <econspeed/aircraft/policy.hpp>
#include <econspeed/core/units.hpp>

#include <concepts>
#include <utility>

namespace econspeed {

/// The type in which a model gets its airspeed and mass: a number with two derivatives. It has the
/// functions of Boost.Math's `autodiff_fvar<Real, 2>`, and converts to it and from it.
template <RealNumber Real>
using Differentiable = detail::autodiff::Variable<Real>;

/// model(airspeed, mass, air), in SI units. It must be continuous, and hold no changing state.
template <class F, class Real>
concept ConsumptionModel = std::copy_constructible<F> &&
    requires(const F& model, const Differentiable<Real>& x, const BasicAir<Real>& air) {
  { model(x, x, air) } -> std::convertible_to<Differentiable<Real>>;
};

/// What a fuel aircraft has besides its callable.
template <RealNumber Real>
struct BasicCustomFuelOptions {
  BasicLimits<Real> limits{};                                        ///< on speed and lift
  Real heating_value = detail::about<Real>(jet_fuel_heating_value);  ///< J/kg
  Real wing_area = detail::not_a_number<Real>();  ///< m²; only max_lift_coefficient needs it
  Real fuel_capacity = detail::infinity<Real>();  ///< kg in the tanks
};

/// What an electric aircraft has besides its callable.
template <RealNumber Real>
struct BasicCustomElectricOptions {
  BasicLimits<Real> limits{};                     ///< on speed and lift
  Real max_power = detail::infinity<Real>();      ///< W, a limit on the model's value
  Real wing_area = detail::not_a_number<Real>();  ///< m²; only max_lift_coefficient needs it
};

using CustomFuelOptions = BasicCustomFuelOptions<double>;  ///< BasicCustomFuelOptions in double
using CustomElectricOptions =
    BasicCustomElectricOptions<double>;  ///< BasicCustomElectricOptions in double

namespace detail {

/// The model's value with its derivatives by airspeed. NaN unless it is positive and finite.
template <RealNumber Real, ConsumptionModel<Real> Model>
BasicDerivatives<Real> differentiate(const Model& model, const Real& airspeed,
                                     const BasicDerivatives<Real>& mass,
                                     const BasicAir<Real>& air) {
  const Differentiable<Real> speed(airspeed, true);
  const Differentiable<Real> varying_mass(mass);
  const Differentiable<Real> result = model(speed, varying_mass, air);
  return if_sound<Real>(result.derivatives());
}

template <RealNumber Real>
void validate_optional_wing(const Real& wing_area, BasicChecks<Real>& checks) {
  if (is_nan(wing_area)) return;
  checks.positive(wing_area, "aircraft.wing_area, if given, must be positive and finite");
}

template <RealNumber Real, ConsumptionModel<Real> Model>
struct CustomFuelCruise {
  const Model* fuel_flow;
  BasicAir<Real> air;
  Real heating_value;
  Real wing_area;
  Real fuel_capacity;
  Real mass_per_energy = 1 / heating_value;

  [[nodiscard]] BasicDerivatives<Real> power(const Real& airspeed,
                                             const BasicDerivatives<Real>& mass) const {
    return heating_value * differentiate(*fuel_flow, airspeed, mass, air);
  }

  [[nodiscard]] BasicDerivatives<Real> energy(const Real& airspeed,
                                              const BasicDerivatives<Real>& time,
                                              const BasicState<Real>& state) const {
    return heating_value * integrate_burn<Real>(flow(airspeed), airspeed, time, state.mass,
                                                state.energy * mass_per_energy,
                                                full_accuracy<Real>());
  }

  [[nodiscard]] BasicDerivatives<Real> rough_energy(const Real& airspeed,
                                                    const BasicDerivatives<Real>& time,
                                                    const BasicState<Real>& state) const {
    return heating_value *
           rough_burn<Real>(flow(airspeed), time, state.mass, state.energy * mass_per_energy);
  }

  [[nodiscard]] Real failing_mass(const Real& airspeed, const Real& time, const Real& mass) const {
    return detail::failing_mass<Real>(flow(airspeed), airspeed, time, mass, full_accuracy<Real>());
  }

  [[nodiscard]] auto flow(const Real& airspeed) const {
    return [this, airspeed](const BasicDerivatives<Real>& mass) {
      return differentiate(*fuel_flow, airspeed, mass, air);
    };
  }
};

template <RealNumber Real, ConsumptionModel<Real> Model>
struct CustomElectricCruise {
  const Model* battery_power;
  BasicAir<Real> air;
  Real max_power;
  Real wing_area;
  Real mass_per_energy = 0;

  [[nodiscard]] BasicDerivatives<Real> power(const Real& airspeed,
                                             const BasicDerivatives<Real>& mass) const {
    return differentiate(*battery_power, airspeed, mass, air);
  }

  [[nodiscard]] BasicDerivatives<Real> energy(const Real& airspeed,
                                              const BasicDerivatives<Real>& time,
                                              const BasicState<Real>& state) const {
    return power(airspeed, {state.mass}) * time;
  }
};

}  // namespace detail

/// What custom_fuel_aircraft() makes.
template <RealNumber R, ConsumptionModel<R> Model>
struct CustomFuelAircraft : BasicCustomFuelOptions<R> {
  using Real = R;  ///< the number type

  Model fuel_flow;  ///< kg/s

  /// Adds the checks of its own fields.
  void validate(BasicChecks<Real>& checks) const {
    checks.positive(this->heating_value, "aircraft.heating_value must be positive and finite");
    checks.above_zero(this->fuel_capacity, detail::fuel_capacity_message);
    detail::validate_optional_wing(this->wing_area, checks);
  }

  /// The aircraft in the air of a leg: see CruiseModel. It refers to the aircraft.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const& {
    return detail::CustomFuelCruise<Real, Model>{&fuel_flow, leg.air, this->heating_value,
                                                 this->wing_area, this->fuel_capacity};
  }

  /// The same for a temporary, of which the result keeps a copy.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const&& {
    return detail::Owning<CustomFuelAircraft, BasicLeg<Real>>(*this, leg);
  }
};

/// What custom_electric_aircraft() makes.
template <RealNumber R, ConsumptionModel<R> Model>
struct CustomElectricAircraft : BasicCustomElectricOptions<R> {
  using Real = R;  ///< the number type

  Model battery_power;  ///< W

  /// Adds the checks of its own fields.
  void validate(BasicChecks<Real>& checks) const {
    checks.require(this->max_power > 0, "aircraft.max_power must be positive");
    detail::validate_optional_wing(this->wing_area, checks);
  }

  /// The aircraft in the air of a leg: see CruiseModel. It refers to the aircraft.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const& {
    return detail::CustomElectricCruise<Real, Model>{&battery_power, leg.air, this->max_power,
                                                     this->wing_area};
  }

  /// The same for a temporary, of which the result keeps a copy.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const&& {
    return detail::Owning<CustomElectricAircraft, BasicLeg<Real>>(*this, leg);
  }
};

/// An aircraft that burns fuel_flow(airspeed, mass, air) kilograms a second, for legs and routes. A
/// flow that is not positive and finite makes a call invalid_input.
template <RealNumber Real = double, ConsumptionModel<Real> Model>
[[nodiscard]] CustomFuelAircraft<Real, Model> custom_fuel_aircraft(
    Model fuel_flow, const BasicCustomFuelOptions<std::type_identity_t<Real>>& options = {}) {
  return {options, std::move(fuel_flow)};
}

/// An aircraft of constant mass that drains battery_power(airspeed, mass, air) watts, for legs and
/// routes. A power that is not positive and finite makes a call invalid_input.
template <RealNumber Real = double, ConsumptionModel<Real> Model>
[[nodiscard]] CustomElectricAircraft<Real, Model> custom_electric_aircraft(
    Model battery_power,
    const BasicCustomElectricOptions<std::type_identity_t<Real>>& options = {}) {
  return {options, std::move(battery_power)};
}

}  // namespace econspeed
