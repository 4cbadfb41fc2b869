// The tuned path for one problem: a guess, Newton's method, and a verdict.
#pragma once

#include <econspeed/cost/direct_operating_cost.hpp>
#include <econspeed/solver/newton.hpp>

#include <concepts>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// A performance model. Its method is in model_newton.hpp.
template <class Aircraft>
concept Assessed = AircraftPolicy<Aircraft> && requires {
  typename CruiseOf<Aircraft>::Assessment;
};

/// Where the whole path is inlined. Multiprecision arithmetic would exhaust the compiler.
template <class Aircraft>
concept TunedScalar = (Tuned<Aircraft> && std::floating_point<RealOf<Aircraft>>) ||
                      (Assessed<Aircraft> && std::same_as<RealOf<Aircraft>, double>);

/// If verified, the input is valid and this is its global minimum. A leg with a time is left to
/// the general path.
template <TunedScalar Aircraft, RealNumber Real = RealOf<Aircraft>>
Attempt<Real> attempt(const Aircraft& aircraft, const BasicState<Real>& state,
                      const BasicLeg<Real>& leg, const BasicCostIndex<Real>& ci) {
  auto checks = checks_without_messages<Real>();
  return attempt(Task<Aircraft>(ci, aircraft, state, leg, checks), [&] {
    validate_aircraft(aircraft, checks);
    validate_rules(leg, checks);
    validate_row(state, leg, ci, checks);
    return checks.passed_by_far() && !has_time(leg);
  });
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
