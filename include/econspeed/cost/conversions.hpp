// The cost index as people state it, to and from watts, and the cost in money. A fuel flow converts
// through a heating value, which is best taken from the aircraft. A cost
// index keeps its sign, since an arrival time can ask for a negative one.
#pragma once

#include <econspeed/aircraft/members.hpp>
#include <econspeed/core/number.hpp>
#include <econspeed/core/units.hpp>

namespace econspeed {
namespace detail {

template <RealNumber Real>
Real positive_or_nan(const Real& x) {
  return x > 0 && is_finite(x) ? x : not_a_number<Real>();
}

/// W in 1 kg/min
template <RealNumber Real>
Real kg_per_min(const Real& heating_value) {
  return positive_or_nan(heating_value) / 60;
}

/// W in 100 lb/h
template <RealNumber Real>
Real hundred_lb_per_hour(const Real& heating_value) {
  return positive_or_nan(heating_value) * ratio<Real>(45'359'237, 3'600'000'000);
}

/// An aircraft with a heating value.
template <class Aircraft>
concept HasFuel = member::shows_heating_value<Aircraft>;

}  // namespace detail

/// A cost index in W, from kg/min of a fuel with this heating value in J/kg. NaN unless that is
/// positive.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_from_kg_per_min(
    const T& value,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(value) * detail::kg_per_min(heating_value);
}

/// A cost index in W, from kg/min of this aircraft's fuel.
template <RealOrWhole T, detail::HasFuel Aircraft>
[[nodiscard]] Promoted<T> ci_from_kg_per_min(const T& value, const Aircraft& aircraft) {
  return ci_from_kg_per_min(value,
                            static_cast<Promoted<T>>(detail::member::heating_value(aircraft)));
}

/// A cost index in kg/min, from W of a fuel with this heating value in J/kg. NaN unless that is
/// positive.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_to_kg_per_min(
    const T& watts,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(watts) / detail::kg_per_min(heating_value);
}

/// A cost index in kg/min, from W of this aircraft's fuel.
template <RealOrWhole T, detail::HasFuel Aircraft>
[[nodiscard]] Promoted<T> ci_to_kg_per_min(const T& watts, const Aircraft& aircraft) {
  return ci_to_kg_per_min(watts, static_cast<Promoted<T>>(detail::member::heating_value(aircraft)));
}

/// A cost index in W, from hundreds of lb/h of a fuel with this heating value in J/kg. NaN unless
/// that is positive.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_from_100lb_per_hour(
    const T& value,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(value) * detail::hundred_lb_per_hour(heating_value);
}

/// A cost index in W, from hundreds of lb/h of this aircraft's fuel.
template <RealOrWhole T, detail::HasFuel Aircraft>
[[nodiscard]] Promoted<T> ci_from_100lb_per_hour(const T& value, const Aircraft& aircraft) {
  return ci_from_100lb_per_hour(value,
                                static_cast<Promoted<T>>(detail::member::heating_value(aircraft)));
}

/// A cost index in hundreds of lb/h, from W of a fuel with this heating value in J/kg. NaN unless
/// that is positive.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_to_100lb_per_hour(
    const T& watts,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(watts) / detail::hundred_lb_per_hour(heating_value);
}

/// A cost index in hundreds of lb/h, from W of this aircraft's fuel.
template <RealOrWhole T, detail::HasFuel Aircraft>
[[nodiscard]] Promoted<T> ci_to_100lb_per_hour(const T& watts, const Aircraft& aircraft) {
  return ci_to_100lb_per_hour(watts,
                              static_cast<Promoted<T>>(detail::member::heating_value(aircraft)));
}

/// C_e, in any currency. A price that is not positive makes every answer NaN.
template <RealNumber Real>
struct BasicEnergyPrice {
  Real per_joule = detail::not_a_number<Real>();  ///< the price of 1 J

  /// From the price of a kg of fuel, with its heating value in J/kg.
  [[nodiscard]] static BasicEnergyPrice per_kg(
      const Real& price, const Real& heating_value = Real(jet_fuel_heating_value)) {
    return {price / detail::positive_or_nan(heating_value)};
  }

  /// From the price of a kg of this aircraft's fuel.
  template <detail::HasFuel Aircraft>
  [[nodiscard]] static BasicEnergyPrice per_kg(const Real& price, const Aircraft& aircraft) {
    return per_kg(price, static_cast<Real>(detail::member::heating_value(aircraft)));
  }

  /// From the price of a kWh.
  [[nodiscard]] static BasicEnergyPrice per_kwh(const Real& price) { return {price / 3'600'000}; }

  /// Eq. 1: the cost index in W, from the price of an hour of flight.
  [[nodiscard]] Real cost_index(const Real& time_price_per_hour) const {
    return time_price_per_hour / (3600 * detail::positive_or_nan(per_joule));
  }

  /// The price of an hour of flight that a cost index in W implies.
  [[nodiscard]] Real time_price_per_hour(const Real& watts) const { return money(3600 * watts); }

  /// Joules in money. For Solution::cost that is the DOC of eq. 10.
  [[nodiscard]] Real money(const Real& joules) const {
    return joules * detail::positive_or_nan(per_joule);
  }
};

using EnergyPrice = BasicEnergyPrice<double>;  ///< BasicEnergyPrice in double

}  // namespace econspeed
