// A performance model from one generic callable. docs/policies.md says what is guaranteed.
#pragma once

#include <econspeed/aircraft/differentiable.hpp>
#include <econspeed/aircraft/modelled.hpp>

namespace econspeed {

/// The type in which a model gets its airspeed and mass: a number with two derivatives. It has the
/// functions of Boost.Math's autodiff. It casts to whole numbers alone.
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

template <RealNumber R, ConsumptionModel<R> Model>
struct FuelParts : BasicCustomFuelOptions<R> {
  using Real = R;
  Model fuel_flow;
  [[nodiscard]] const Model& callable() const { return fuel_flow; }
};

template <RealNumber R, ConsumptionModel<R> Model>
struct ElectricParts : BasicCustomElectricOptions<R> {
  using Real = R;
  Model battery_power;
  [[nodiscard]] const Model& callable() const { return battery_power; }
};

/// The callable as a performance model, with its options as the model's figures.
template <Limited Parts, RealNumber Real = typename Parts::Real>
struct Callable : Parts {
  struct InAir {
    const Parts* parts;
    BasicAir<Real> air;

    struct AtSpeed {
      const InAir& in_air;
      Differentiable<Real> airspeed;

      [[nodiscard]] Varying<Real> level_consumption(const Varying<Real>& mass) const {
        const Differentiable<Real> at(mass);
        return Differentiable<Real>(in_air.parts->callable()(airspeed, at, in_air.air))
            .derivatives();
      }
    };

    AtSpeed operator()(const Varying<Real>& airspeed) const {
      return {*this, Differentiable<Real>(airspeed)};
    }
  };

  [[nodiscard]] InAir in(const BasicConditions<Real>& conditions) const {
    return {this, conditions.air};
  }
};

/// Its only margin is that under `max_power`.
template <Limited Model, RealNumber Real>
struct CallableCruise : ModelCruise<Model, Real, true> {
  Real max_power;

  [[nodiscard]] bool has_margins() const { return is_finite(max_power); }
  [[nodiscard]] auto margins(const Real& airspeed, const Varying<Real>& mass) const {
    return std::array{margin_under<Real>(max_power, this->power(airspeed, mass), Limit::max_power)};
  }
};

/// A callable and its options, as an aircraft for legs and routes.
template <Limited Parts>
struct CustomAircraft : Callable<Parts> {
  using Real = typename Parts::Real;  ///< the number type

  /// Adds the checks of its own fields.
  void validate(BasicChecks<Real>& checks) const {
    validate_model<Callable<Parts>>(*this, checks);
    above_zero<"aircraft.max_power">(max_power_or_none(), checks);
  }

  /// The aircraft in the air of a leg: see CruiseModel. It refers to the aircraft.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const& {
    return CallableCruise<Callable<Parts>, Real>{{*this, leg}, max_power_or_none()};
  }

  /// The same for a temporary, of which the result keeps a copy.
  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const&& {
    return Owning<CustomAircraft, BasicLeg<Real>>(*this, leg);
  }

 private:
  [[nodiscard]] Real max_power_or_none() const { return figure<Real>(member::max_power(*this)); }
};

}  // namespace detail

/// What custom_fuel_aircraft() makes.
template <RealNumber Real, ConsumptionModel<Real> Model>
using CustomFuelAircraft = detail::CustomAircraft<detail::FuelParts<Real, Model>>;

/// What custom_electric_aircraft() makes.
template <RealNumber Real, ConsumptionModel<Real> Model>
using CustomElectricAircraft = detail::CustomAircraft<detail::ElectricParts<Real, Model>>;

/// An aircraft that burns fuel_flow(airspeed, mass, air) kilograms a second, for legs and routes. A
/// flow that is not positive and finite makes a call invalid_input.
template <RealNumber Real = double, ConsumptionModel<Real> Model>
[[nodiscard]] CustomFuelAircraft<Real, Model> custom_fuel_aircraft(
    Model fuel_flow, const BasicCustomFuelOptions<detail::As<Real>>& options = {}) {
  return {{{options, std::move(fuel_flow)}}};
}

/// An aircraft of constant mass that drains battery_power(airspeed, mass, air) watts, for legs and
/// routes. A power that is not positive and finite makes a call invalid_input.
template <RealNumber Real = double, ConsumptionModel<Real> Model>
[[nodiscard]] CustomElectricAircraft<Real, Model> custom_electric_aircraft(
    Model battery_power, const BasicCustomElectricOptions<detail::As<Real>>& options = {}) {
  return {{{options, std::move(battery_power)}}};
}

}  // namespace econspeed
