// The cost index as people state it, to and from watts, and the cost in money. Fuel flows convert
// through the heating value in J/kg: pass the aircraft's own if it is not the default. A cost
// index keeps its sign, since an arrival time can ask for a negative one.
#pragma once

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

}  // namespace detail

template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_from_kg_per_min(
    const T& value,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(value) * detail::kg_per_min(heating_value);
}

template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_to_kg_per_min(
    const T& watts,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(watts) / detail::kg_per_min(heating_value);
}

template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_from_100lb_per_hour(
    const T& value,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(value) * detail::hundred_lb_per_hour(heating_value);
}

template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] Real ci_to_100lb_per_hour(
    const T& watts,
    const std::type_identity_t<Real>& heating_value = Real(jet_fuel_heating_value)) {
  return Real(watts) / detail::hundred_lb_per_hour(heating_value);
}

/// C_e, in any currency. A price that is not positive makes every answer NaN.
template <RealNumber Real>
struct BasicEnergyPrice {
  Real per_joule = detail::not_a_number<Real>();

  [[nodiscard]] static BasicEnergyPrice per_kg(
      const Real& price, const Real& heating_value = Real(jet_fuel_heating_value)) {
    return {price / detail::positive_or_nan(heating_value)};
  }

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

using EnergyPrice = BasicEnergyPrice<double>;

}  // namespace econspeed
