// A full aircraft policy from one generic callable. docs/policies.md says what is guaranteed.
#pragma once

#include <econspeed/aircraft/autodiff.hpp>
#include <econspeed/aircraft/mass_integration.hpp>
#include <econspeed/aircraft/policy.hpp>
#include <econspeed/core/units.hpp>

#include <concepts>
#include <utility>

namespace econspeed {

/// The type in which a model gets its airspeed and mass: a number with two derivatives.
template <RealNumber Real>
using Differentiable = boost::math::differentiation::autodiff_fvar<Real, 2>;

/// model(airspeed, mass, air), in SI units. It must be continuous, and hold no changing state.
template <class F, class Real>
concept ConsumptionModel = std::copy_constructible<F> &&
    requires(const F& model, const Differentiable<Real>& x, const BasicAir<Real>& air) {
  { model(x, x, air) } -> std::convertible_to<Differentiable<Real>>;
};

template <RealNumber Real>
struct BasicCustomFuelOptions {
  BasicLimits<Real> limits{};
  Real heating_value = detail::about<Real>(jet_fuel_heating_value);  ///< J/kg
  Real wing_area = detail::not_a_number<Real>();  ///< m²; only max_lift_coefficient needs it
};

template <RealNumber Real>
struct BasicCustomElectricOptions {
  BasicLimits<Real> limits{};
  Real max_power = detail::infinity<Real>();      ///< W, a limit on the model's value
  Real wing_area = detail::not_a_number<Real>();  ///< m²; only max_lift_coefficient needs it
};

using CustomFuelOptions = BasicCustomFuelOptions<double>;
using CustomElectricOptions = BasicCustomElectricOptions<double>;

namespace detail {

/// The model's value with its derivatives by airspeed. NaN unless it is positive and finite.
template <RealNumber Real, ConsumptionModel<Real> Model>
BasicDerivatives<Real> differentiate(const Model& model, const Real& airspeed,
                                     const BasicDerivatives<Real>& mass,
                                     const BasicAir<Real>& air) {
  const Differentiable<Real> change = boost::math::differentiation::make_fvar<Real, 2>(0);
  const Differentiable<Real> speed = change + airspeed;
  const Differentiable<Real> varying_mass =
      (change * Real(mass.curvature / 2) + mass.slope) * change + mass.value;
  const Differentiable<Real> result = model(speed, varying_mass, air);
  return if_sound<Real>({result[0], result[1], 2 * result[2]});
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

template <RealNumber R, ConsumptionModel<R> Model>
struct CustomFuelAircraft : BasicCustomFuelOptions<R> {
  using Real = R;

  Model fuel_flow;

  void validate(BasicChecks<Real>& checks) const {
    checks.positive(this->heating_value, "aircraft.heating_value must be positive and finite");
    detail::validate_optional_wing(this->wing_area, checks);
  }

  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const {
    return detail::CustomFuelCruise<Real, Model>{&fuel_flow, leg.air, this->heating_value,
                                                 this->wing_area};
  }
};

template <RealNumber R, ConsumptionModel<R> Model>
struct CustomElectricAircraft : BasicCustomElectricOptions<R> {
  using Real = R;

  Model battery_power;

  void validate(BasicChecks<Real>& checks) const {
    checks.require(this->max_power > 0, "aircraft.max_power must be positive");
    detail::validate_optional_wing(this->wing_area, checks);
  }

  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const {
    return detail::CustomElectricCruise<Real, Model>{&battery_power, leg.air, this->max_power,
                                                     this->wing_area};
  }
};

/// An aircraft that burns fuel_flow(airspeed, mass, air) kilograms a second.
template <RealNumber Real = double, ConsumptionModel<Real> Model>
[[nodiscard]] CustomFuelAircraft<Real, Model> custom_fuel_aircraft(
    Model fuel_flow, const BasicCustomFuelOptions<std::type_identity_t<Real>>& options = {}) {
  return {options, std::move(fuel_flow)};
}

/// An aircraft of constant mass that drains battery_power(airspeed, mass, air) watts.
template <RealNumber Real = double, ConsumptionModel<Real> Model>
[[nodiscard]] CustomElectricAircraft<Real, Model> custom_electric_aircraft(
    Model battery_power,
    const BasicCustomElectricOptions<std::type_identity_t<Real>>& options = {}) {
  return {options, std::move(battery_power)};
}

}  // namespace econspeed
