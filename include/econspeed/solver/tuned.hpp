// The tuned path, for one problem or for SIMD lanes: a guess, Newton's method, and a verdict.
#pragma once

#include <econspeed/aircraft/estimate.hpp>
#include <econspeed/cost/direct_operating_cost.hpp>
#include <econspeed/solver/newton.hpp>

namespace econspeed::detail {

template <class Aircraft>
concept Tuned = AircraftPolicy<Aircraft> && Estimable<CruiseOf<Aircraft>, RealOf<Aircraft>>;

/// A performance model. Its attempt() is in model_newton.hpp, which the paper's path does without.
template <class Aircraft>
concept Assessed = AircraftPolicy<Aircraft> && requires {
  typename CruiseOf<Aircraft>::Assessment;
};

/// Where the whole path is inlined. Multiprecision arithmetic would exhaust the compiler.
template <class Aircraft>
concept TunedScalar = (Tuned<Aircraft> && std::floating_point<RealOf<Aircraft>>) ||
                      (Assessed<Aircraft> && std::same_as<RealOf<Aircraft>, double>);

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
ECONSPEED_HINT(hot_path)
inline Guess<Real> first_guess(const Problem<Aircraft>& problem, const Estimate<Real>& estimate,
                               const TimeCost<Real>& time_cost, const GuessFit& fit = guess_fit) {
  const Track<Real>& track = problem.track;
  const Real pace = estimate.pace(time_cost.commanded(), track.tailwind);
  const Real time = track.distance * pace;
  const Guess<Real> guess =
      estimate.guess(time_cost.roughly_at(time), track.tailwind, pace, time, fit);
  // A crosswind bends the residual without bound as the airspeed comes down to it.
  return {
      problem.within_limits(guess.airspeed), guess.bend,
      larger<Real>(guess.roughness, choose<Real>(track.crosswind == Real(0), Real(0), Real(16)))};
}

/// If verified, and `is_valid`, this is the global minimum. `is_valid` is called last, so that
/// the checks run while the last step waits for its divisions. The steps are bounded on any input.
template <Tuned Aircraft, Number Real, std::invocable IsValid>
ECONSPEED_HINT(hot_path)
inline Attempt<Real> attempt(const Problem<Aircraft>& problem, const TimeCost<Real>& time_cost,
                             const IsValid& is_valid) {
  const Estimate<Real> estimate = problem.cruise.estimate(problem.state.mass);
  const Guess<Real> guess = first_guess(problem, estimate, time_cost);
  const Mask<Real> wanted = problem.is_open() && time_cost.has_one_minimum(estimate.power());
  if (!in_any_lane<Real>(wanted)) [[unlikely]]
    return no_attempt<Real>();
  Attempt<Real> tried = descend(problem, time_cost, guess, wanted);
  tried.verified = tried.verified && is_valid();
  return tried;
}

/// The checks that no two rows of a batch share. A leg with a time is left to the general path.
template <Number Real>
ECONSPEED_HINT(hot_path)
inline Mask<Real> row_is_valid(const BasicState<Real>& state, const BasicLeg<Real>& leg,
                               const BasicCostIndex<Real>& ci, BasicChecks<Real>& checks) {
  validate(state, checks);
  validate_track(leg, checks);
  validate(ci, checks);
  return checks.passed_by_far() && !has_time(leg);
}

/// If verified, the input is valid and this is its global minimum.
template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
ECONSPEED_HINT(hot_path)
inline Attempt<Real> attempt(const Aircraft& aircraft, const BasicState<Real>& state,
                             const BasicLeg<Real>& leg, const BasicCostIndex<Real>& ci) {
  auto checks = checks_without_messages<Real>();
  const Problem<Aircraft> problem(aircraft, state, leg, checks);
  return attempt(problem, TimeCost<Real>(ci), [&] {
    validate_aircraft(aircraft, checks);
    validate_surroundings(leg, checks);
    return row_is_valid(state, leg, ci, checks);
  });
}

}  // namespace econspeed::detail
