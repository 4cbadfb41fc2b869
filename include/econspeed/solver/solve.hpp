#pragma once

#include <econspeed/solver/model_newton.hpp>
#include <econspeed/solver/scan.hpp>

namespace econspeed {
namespace detail {

/// Gives `answer` the problem, if the input passes `checks` and the model's own.
template <AircraftPolicy Aircraft, std::invocable<Problem<Aircraft>> Answer>
auto if_valid(const Aircraft& aircraft, const StateOf<Aircraft>& state, const LegOf<Aircraft>& leg,
              BasicChecks<RealOf<Aircraft>> checks, const Answer& answer) {
  using Real = RealOf<Aircraft>;
  return quietly([&]() -> std::invoke_result_t<Answer, Problem<Aircraft>> {
    if (checks.passed()) {
      Problem<Aircraft> problem(aircraft, state, leg, checks);
      if (has_time(leg)) {
        const auto [opens, closes] = AllowedTimes<Real>::of(leg);
        const Real fastest = opens > 0 ? problem.track.airspeed_for(opens) : infinity<Real>();
        const Real slowest = is_finite(closes) ? problem.track.airspeed_for(closes) : Real(0);
        problem.keep_to(slowest, fastest, Limit::arrival_time);
      }
      if (checks.passed()) return answer(problem);
    }
    return {{Status::invalid_input, checks.message()}};
  });
}

template <AircraftPolicy Aircraft, std::invocable<Problem<Aircraft>> Answer>
auto if_valid(const Aircraft& aircraft, const StateOf<Aircraft>& state, const LegOf<Aircraft>& leg,
              const Answer& answer) {
  return if_valid(aircraft, state, leg, check(aircraft, state, leg), answer);
}

/// Whether a higher speed would take both less power and less energy, with no buffet to stop it.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
bool dawdles(const Problem<Aircraft>& problem, const Real& airspeed) {
  const auto falls = [&](const Varying<Real>& x) {
    return x.slope * airspeed < -half_precision<Real>() * x.value;
  };
  return falls(problem.power(airspeed)) && falls(problem.at(airspeed).energy) &&
         !problem.has_buffet();
}

template <AircraftPolicy Aircraft>
ECONSPEED_HINT(noinline)
SolutionOf<Aircraft> solve_by_scan(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                                   const LegOf<Aircraft>& leg, const CostIndexOf<Aircraft>& ci) {
  const auto answer = [&](const Problem<Aircraft>& problem) -> SolutionOf<Aircraft> {
    SolutionOf<Aircraft> scanned = scan(problem, TimeCost(ci));
    if (scanned.limit != Limit::arrival_time || sets_minimum(aircraft.limits) ||
        sets_minimum(leg.limits) || !dawdles(problem, scanned.airspeed))
      return scanned;
    return {{Status::infeasible,
             "the leg's arrival time needs a speed below that of maximum endurance"}};
  };
  return if_valid(aircraft, state, leg, check(aircraft, state, leg, ci), answer);
}

}  // namespace detail

/// The constant true airspeed with the least direct operating cost (eq. 19, or eq. 16 for a
/// constant cost index): the global minimum within the limits and the energy on board. All is in SI
/// units, with the cost index in W. It is invalid_input for a bad field or a model that fails,
/// infeasible if no speed is allowed, and not_converged if no answer can be verified. On a built-in
/// aircraft it never throws, allocates or loops without a bound.
template <AircraftPolicy Aircraft>
ECONSPEED_HINT(flatten)
SolutionOf<Aircraft> solve(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                           const LegOf<Aircraft>& leg, const CostIndexOf<Aircraft>& ci) {
  if constexpr (detail::TunedScalar<Aircraft>) {
    const auto attempt = detail::attempt(aircraft, state, leg, ci);
    if (attempt.verified) [[likely]]
      return detail::solution_from(attempt.found, attempt.final_state, leg.air);
  }
  return detail::solve_by_scan(aircraft, state, leg, ci);
}

/// The same as solve(), from the cost function.
template <AircraftPolicy Aircraft>
SolutionOf<Aircraft> minimize(const DirectOperatingCost<Aircraft>& cost) {
  return solve(cost.aircraft(), cost.state(), cost.leg(), cost.cost_index());
}

}  // namespace econspeed
