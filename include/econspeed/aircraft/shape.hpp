// What the searches may assume about an aircraft's cost. Of a user's policy, that is nothing.
#pragma once

#include <econspeed/aircraft/estimate.hpp>
#include <econspeed/aircraft/policy.hpp>

namespace econspeed::detail {

template <Number Real>
struct Shape {
  bool is_convex = false;         ///< in the time, as for the paper's aircraft
  bool ignores_charge = false;    ///< the energy used does not depend on that on board
  bool has_rough_energy = false;  ///< its rough_energy() is cheaper than the exact one
  int scan_cells = 64;
  Real one_minimum_above = infinity<Real>();  ///< m/s: a minimum above it is the only one
  Real half_least_power = Real(0);            ///< W, if it is convex
};

template <Number Real, CruiseModel<Real> Cruise>
Shape<Real> shape_of(const Cruise& cruise, const Real& mass) {
  if constexpr (Estimable<Cruise, Real>) {
    const Real half_power = estimate_of(cruise, mass).half_power;
    return {.is_convex = true, .ignores_charge = true, .half_least_power = half_power};
  }
  if constexpr (requires { Shape<Real>(cruise.shape(mass)); }) return cruise.shape(mass);
  return {};
}

template <RealNumber Real, CruiseModel<Real> Cruise>
Varying<Real> rough_energy_of(const Cruise& cruise, const Real& airspeed, const Varying<Real>& time,
                              const BasicState<Real>& state) {
  if constexpr (requires { cruise.rough_energy(airspeed, time, state); })
    return cruise.rough_energy(airspeed, time, state);
  return cruise.energy(airspeed, time, state);
}

/// kg: where a model failed that gives no energy from `mass`. NaN if it is only too rough.
template <RealNumber Real, CruiseModel<Real> Cruise>
Real failing_mass_of(const Cruise& cruise, const Real& v, const Real& time, const Real& mass) {
  if constexpr (requires { cruise.failing_mass(v, time, mass); })
    return cruise.failing_mass(v, time, mass);
  return mass;
}

}  // namespace econspeed::detail
