#pragma once

#include <econspeed/route/plan.hpp>

namespace econspeed {

/// The best speeds for a route. It is at_limit if any leg is. Unless ok(), `legs` is empty.
template <RealNumber Real>
struct [[nodiscard]] BasicRouteSolution : BasicOutcome<Real> {
  Real time = detail::not_a_number<Real>();                      ///< s
  Real energy = detail::not_a_number<Real>();                    ///< J used
  Real cost = detail::not_a_number<Real>();                      ///< J: the legs', and `delay_cost`
  Real cost_index = detail::not_a_number<Real>();                ///< W on arrival
  BasicState<Real> final_state = detail::unknown_state<Real>();  ///< on arrival
  std::vector<BasicSolution<Real>> legs{};  ///< each with its own time, energy, cost and curvature
  BasicTimeWindow<Real> window = *this;     ///< `earliest` and `latest`, as a pair
  Real delay = detail::not_a_number<Real>();       ///< s after the scheduled time, if there is one
  Real delay_cost = detail::not_a_number<Real>();  ///< J
  /// W: the constant cost index whose own speeds are those that it ends with.
  Real equivalent_cost_index = detail::not_a_number<Real>();
};

/// Its `earliest` and `latest` are the arrival times that the limits and the energy on board allow.
template <RealNumber Real>
struct [[nodiscard]] BasicArrivalWindow : BasicOutcome<Real> {};

/// The speeds that meet an arrival time. `cost_index` is the constant one that gives the same
/// speeds, which may be negative, and the costs are under it.
template <RealNumber Real>
struct [[nodiscard]] BasicArrivalSolution : BasicRouteSolution<Real> {};

using RouteSolution = BasicRouteSolution<double>;      ///< BasicRouteSolution in double
using ArrivalWindow = BasicArrivalWindow<double>;      ///< BasicArrivalWindow in double
using ArrivalSolution = BasicArrivalSolution<double>;  ///< BasicArrivalSolution in double

namespace detail {

/// With two decimals and a point, in any locale.
template <RealNumber Real>
std::string decimal_text(const Real& x) {
  const auto hundredths = std::llround(std::fmin(static_cast<double>(Real(100 * x)), 1e18));
  return std::to_string(hundredths / 100) + '.' + std::to_string(100 + hundredths % 100).substr(1);
}

/// The cause, with the mass that is too much, or the speed and the mass at which a model failed.
template <RealNumber Real>
std::string cause_of(const Failure<Real>& failure) {
  std::string cause(failure.cause);
  if (!is_nan(failure.excess_mass)) {
    const auto kg = std::llround(std::ceil(static_cast<double>(failure.excess_mass)));
    return cause + ": the aircraft is at least " + std::to_string(kg) + " kg too heavy there";
  }
  if (is_nan(failure.airspeed)) return cause;
  cause.append(" (").append(decimal_text(failure.airspeed)).append(" m/s");
  return cause + (is_nan(failure.mass) ? ")" : ", " + decimal_text(failure.mass) + " kg)");
}

template <RealNumber Real>
BasicOutcome<Real> outcome_of(const Failure<Real>& failure) {
  BasicOutcome<Real> outcome = failed<Real>(failure.status, cause_of(failure));
  static_cast<BasicTimeWindow<Real>&>(outcome) = failure.window;
  return blamed(outcome, among_legs, failure.leg);
}

}  // namespace detail
}  // namespace econspeed
