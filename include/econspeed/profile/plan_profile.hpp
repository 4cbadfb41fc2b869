#pragma once

#include <econspeed/profile/rest_of_trip.hpp>
#include <econspeed/profile/runways/runways.hpp>
#include <econspeed/profile/trip_checks.hpp>

namespace econspeed {
namespace detail {

/// What a whole flight is planned for.
template <class Aim>
concept ProfileAim = std::same_as<Aim, CostIndex> || std::same_as<Aim, ArrivalTime>;

template <ProfileAim Aim>
inline constexpr bool is_arrival_time = std::same_as<Aim, ArrivalTime>;

/// plan(airplane, request), if the input is valid. An arrival time goes to the last fix.
template <Flyable Model, ProfileAim Aim, std::invocable<Airplane&, planner::Request&> Plan>
auto if_valid_trip(const Model& aircraft, const State& state, const Trip& trip, const Aim& aim,
                   Checks checks, const Plan& plan) {
  return quietly([&]() -> std::invoke_result_t<Plan, Airplane&, planner::Request&> {
    planner::Request request{state, trip, CostIndex::constant(0)};
    if constexpr (is_arrival_time<Aim>) {
      positive<"the arrival time">(aim.seconds, checks);
      checks.require(!planner::timed_stretch(trip),
                     "a trip may have one required time: give the arrival time, or that of a fix");
      if (!trip.stretches.empty()) request.trip.stretches.back().fix.arrival_time = aim.seconds;
    } else {
      validate(request.ci = aim, checks);
    }
    Airplane airplane = airplane_of(aircraft, checks);
    validate(state, checks);
    validate_charge(airplane, state.charge, checks);
    if (const std::optional<Outcome> refusal = refusal_of(trip, checks)) return {*refusal};
    planner::assign_phases(request.trip, airplane.ceiling);
    request.orders.dry_mass = state.mass - airplane.fuel_capacity;
    return plan(airplane, request);
  });
}

template <Flyable Model, ProfileAim Aim>
Profile planned(const Model& aircraft, const State& state, const Trip& trip, const Aim& aim) {
  return if_valid_trip(aircraft, state, trip, aim, {}, [](auto& airplane, auto& request) {
    return planner::plan_trip(airplane, request, is_arrival_time<Aim>);
  });
}

}  // namespace detail

/// The climb, the levels, the steps, the speeds and the descent with the least cost under `ci`, in
/// SI units. It is invalid_input for a bad field or an aircraft with no maximum thrust. It is
/// infeasible if the trip is too short, the start too high, the energy too little, no level usable
/// or a restriction out of reach, and says which. docs/profiles.md says how near the optimum it is.
template <detail::Flyable Model>
Profile plan_profile(const Model& aircraft, const State& state, const Trip& trip,
                     const CostIndex& ci) {
  return detail::planned(aircraft, state, trip, ci);
}

/// The same, with the least energy that arrives within half a second of `arrival`. A time out of
/// reach is infeasible, and the result then holds the earliest and the latest.
template <detail::Flyable Model, std::same_as<ArrivalTime> Time>
Profile plan_profile(const Model& aircraft, const State& state, const Trip& trip,
                     const Time& arrival) {
  return detail::planned(aircraft, state, trip, arrival);
}

/// A callable or a policy has no thrust to climb with: this is a compile error that says so.
template <detail::CruiseOnly Aircraft, class Aim = CostIndex>
Profile plan_profile(const Aircraft&, const State&, const Trip&, const Aim&) ECONSPEED_NEEDS_THRUST;

}  // namespace econspeed
