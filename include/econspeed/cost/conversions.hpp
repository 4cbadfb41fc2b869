// The cost index as people state it, to and from watts, and the cost in money. A fuel flow converts
// through a heating value, which is best taken from the aircraft. A cost
// index keeps its sign, since an arrival time can ask for a negative one.
#pragma once

#include <econspeed/aircraft/members.hpp>

namespace econspeed {
namespace detail {

template <RealNumber Real>
Real positive_or_nan(const Real& x) {
  return x > 0 && is_finite(x) ? x : not_a_number<Real>();
}

/// An aircraft with a heating value, or that value in J/kg.
template <class Fuel, class Real>
concept FuelOf = member::shows_heating_value<Fuel> || std::convertible_to<Fuel, Real>;

template <RealNumber Real, FuelOf<Real> Fuel>
Real joules_per_kg(const Fuel& fuel) {
  if constexpr (member::shows_heating_value<Fuel>)
    return positive_or_nan(static_cast<Real>(member::heating_value(fuel)));
  else
    return positive_or_nan(static_cast<Real>(fuel));
}

/// W in 100 lb/h
template <RealNumber Real, FuelOf<Real> Fuel>
Real hundred_lb_per_hour(const Fuel& fuel) {
  return joules_per_kg<Real>(fuel) * ratio<Real>(45'359'237, 3'600'000'000);
}

}  // namespace detail

/// A cost index in W, from kg/min. `fuel` is an aircraft, or a positive heating value in J/kg.
template <RealOrWhole T, RealNumber Real = Promoted<T>, detail::FuelOf<Real> Fuel = double>
[[nodiscard]] Real ci_from_kg_per_min(const T& value, const Fuel& fuel = jet_fuel_heating_value) {
  return Real(value) * (detail::joules_per_kg<Real>(fuel) / 60);
}

/// The inverse of ci_from_kg_per_min().
template <RealOrWhole T, RealNumber Real = Promoted<T>, detail::FuelOf<Real> Fuel = double>
[[nodiscard]] Real ci_to_kg_per_min(const T& watts, const Fuel& fuel = jet_fuel_heating_value) {
  return Real(watts) / (detail::joules_per_kg<Real>(fuel) / 60);
}

/// As ci_from_kg_per_min(), from hundreds of lb/h.
template <RealOrWhole T, RealNumber Real = Promoted<T>, detail::FuelOf<Real> Fuel = double>
[[nodiscard]] Real ci_from_100lb_per_hour(const T& value,
                                          const Fuel& fuel = jet_fuel_heating_value) {
  return Real(value) * detail::hundred_lb_per_hour<Real>(fuel);
}

/// The inverse of ci_from_100lb_per_hour().
template <RealOrWhole T, RealNumber Real = Promoted<T>, detail::FuelOf<Real> Fuel = double>
[[nodiscard]] Real ci_to_100lb_per_hour(const T& watts, const Fuel& fuel = jet_fuel_heating_value) {
  return Real(watts) / detail::hundred_lb_per_hour<Real>(fuel);
}

/// C_e, in any currency. A price that is not positive makes every answer NaN.
template <RealNumber Real>
struct BasicEnergyPrice {
  Real per_joule = detail::not_a_number<Real>();  ///< the price of 1 J

  /// From the price of a kg. `fuel` is an aircraft, or a heating value in J/kg.
  template <detail::FuelOf<Real> Fuel = double>
  [[nodiscard]] static BasicEnergyPrice per_kg(const Real& price,
                                               const Fuel& fuel = jet_fuel_heating_value) {
    return {price / detail::joules_per_kg<Real>(fuel)};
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
