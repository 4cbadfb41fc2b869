#pragma once

#include <econspeed/core/checks.hpp>

namespace econspeed {

/// The aircraft at one moment.
template <Number Real>
struct BasicState {
  Real mass = detail::not_a_number<Real>();  ///< kg, the whole aircraft
  Real energy = detail::infinity<Real>();    ///< J on board that may be used, above reserves
  Real charge = Real(1);                     ///< of the battery, if there is one: from 0 to 1
};

using State = BasicState<double>;  ///< BasicState in double

namespace detail {

template <Number Real>
void validate(const BasicState<Real>& state, BasicChecks<Real>& checks) {
  positive<"state.mass">(state.mass, checks);
  checks.require(state.energy >= Real(0), "state.energy must be zero, positive or infinite");
}

/// The state of a failed result.
template <Number Real>
BasicState<Real> unknown_state() {
  return {not_a_number<Real>(), not_a_number<Real>(), not_a_number<Real>()};
}

}  // namespace detail
}  // namespace econspeed
