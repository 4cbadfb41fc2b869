#pragma once

#include <econspeed/core/checks.hpp>
#include <econspeed/core/number.hpp>

namespace econspeed {

/// The aircraft at one moment.
template <Number Real>
struct BasicState {
  Real mass = detail::not_a_number<Real>();  ///< kg, the whole aircraft
  Real energy = detail::infinity<Real>();    ///< J on board that may be used, above reserves
};

using State = BasicState<double>;  ///< BasicState in double

namespace detail {

template <Number Real>
void validate(const BasicState<Real>& state, BasicChecks<Real>& checks) {
  checks.positive(state.mass, "state.mass must be positive and finite");
  checks.require(state.energy >= Real(0), "state.energy must be zero, positive or infinite");
}

/// The state of a failed result.
template <Number Real>
BasicState<Real> unknown_state() {
  return {not_a_number<Real>(), not_a_number<Real>()};
}

template <Number Real>
BasicState<Real> after_using(const BasicState<Real>& state, const Real& energy,
                             const Real& mass_per_energy) {
  return {state.mass - mass_per_energy * energy, state.energy - energy};
}

}  // namespace detail
}  // namespace econspeed
