#pragma once

#include <econspeed/core/quiet.hpp>
#include <econspeed/profile/search/planner.hpp>
#include <econspeed/profile/trip_checks.hpp>

#include <concepts>
#include <optional>

namespace econspeed {
namespace detail {

/// plan(airplane, trip), on a copy of the trip, if the input is valid.
template <PerformanceModel Model, std::invocable<const Airplane&, Trip&> Plan>
Profile checked_profile(const Model& aircraft, const State& state, Trip trip, Checks checks,
                        const Plan& plan) {
  return quietly([&]() -> Profile {
    validate_climber(aircraft, checks);
    validate(state, checks);
    const std::optional<Profile> refusal = refusal_of(trip, checks);
    if constexpr (ClimbingModel<Model>) {
      if (!refusal) {
        planner::assign_phases(trip);
        return plan(AirplaneOf(aircraft), trip);
      }
    }
    return *refusal;
  });
}

inline Checks checks_of(const CostIndex& ci) {
  return quietly([&] {
    Checks checks;
    validate(ci, checks);
    return checks;
  });
}

}  // namespace detail

/// The climb, the levels, the steps, the speeds and the descent with the least cost under `ci`, in
/// SI units. It is invalid_input for a bad field or an aircraft with no maximum thrust. It is
/// infeasible if the trip is too short, the start too high, the energy too little, no level usable
/// or a restriction out of reach, and says which. docs/profiles.md says how near the optimum it is.
template <PerformanceModel Model>
Profile plan_profile(const Model& aircraft, const State& state, const Trip& trip,
                     const CostIndex& ci) {
  return detail::checked_profile(
      aircraft, state, trip, detail::checks_of(ci),
      [&](const detail::Airplane& airplane, Trip& own) {
        return detail::planner::Planner(airplane, state, own, {}).plan(ci);
      });
}

/// The same, with the least energy that arrives within half a second of `arrival`. A time out of
/// reach is infeasible, and the result then holds the earliest and the latest.
template <PerformanceModel Model, std::same_as<ArrivalTime> Time>
Profile plan_profile(const Model& aircraft, const State& state, const Trip& trip,
                     const Time& arrival) {
  return detail::checked_profile(
      aircraft, state, trip, {}, [&](const detail::Airplane& airplane, Trip& own) -> Profile {
        Checks checks;
        checks.positive(arrival.seconds, "the arrival time must be positive and finite");
        checks.require(
            !detail::planner::timed_stretch(own),
            "a trip may have one required time: give the arrival time, or that of a fix");
        if (!checks.passed()) return {.message = checks.message()};
        own.stretches.back().fix.arrival_time = arrival.seconds;
        return detail::planner::Planner(airplane, state, own, {})
            .plan(CostIndex::constant(0), true);
      });
}

}  // namespace econspeed
