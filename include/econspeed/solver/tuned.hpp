// The tuned path for one problem: a guess, Newton's method, and a verdict.
#pragma once

#include <econspeed/cost/direct_operating_cost.hpp>
#include <econspeed/solver/newton.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// A performance model. Its method is in model_newton.hpp.
template <class Aircraft>
concept Assessed = AircraftPolicy<Aircraft> && CruiseOf<Aircraft>::has_fast_path;

/// Where the whole path is inlined. Multiprecision arithmetic would exhaust the compiler.
template <class Aircraft>
concept TunedScalar = (Tuned<Aircraft> && std::floating_point<RealOf<Aircraft>>) ||
                      (Assessed<Aircraft> && std::same_as<RealOf<Aircraft>, double>);

/// What a guess of a leg's speed goes by.
template <RealNumber Real>
struct Question {
  const Track<Real>& track;
  Real mass;
  Real cost_index;  ///< W, constant; it may be negative
  Real top_speed;   ///< m/s
  Real otherwise;   ///< m/s, the answer for an aircraft that has none
};

/// m/s, whatever the limits.
template <RealNumber Real, CruiseModel<Real> Cruise>
Real speed_guess(const Cruise& cruise, const Question<Real>& question) {
  const auto& [track, mass, ci, top_speed, otherwise] = question;
  if constexpr (Estimable<Cruise, Real>)
    return first_guess(cruise, mass, track, constant_time_cost(ci)).airspeed;
  if constexpr (requires { cruise.guess(question); }) return cruise.guess(question);
  const Real time = track.distance / top_speed;
  if constexpr (requires { Cruise::has_fast_path; })
    return cruise.first_guess({mass, larger<Real>(ci, 0), track.tailwind, time}, otherwise);
  return otherwise;
}

/// If verified, the input is valid and this is its global minimum. A leg with a time never is.
template <TunedScalar Aircraft, RealNumber Real = RealOf<Aircraft>>
Attempt<Real> attempt(const Aircraft& aircraft, const BasicState<Real>& state,
                      const BasicLeg<Real>& leg, const BasicCostIndex<Real>& ci) {
  auto checks = BasicChecks<Real>::without_messages();
  return attempt(Task<Aircraft>(ci, aircraft, state, leg, checks), [&] {
    validate_aircraft(aircraft, checks);
    validate_rules(leg, checks);
    validate_row(state, leg, ci, checks);
    return checks.passed_by_far() && !has_time(leg);
  });
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
