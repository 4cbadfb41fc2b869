// Required times of arrival.
#pragma once

#include <econspeed/flight/route.hpp>
#include <econspeed/solver/speeds.hpp>

#include <optional>
#include <span>

namespace econspeed {
namespace detail {

/// meet_arrival_time(), from `elapsed` s into a flight.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicRouteSolution<Real> plan_arrival(const Aircraft& aircraft, const BasicState<Real>& state,
                                      std::span<const LegOf<Aircraft>> legs, const Real& seconds,
                                      const As<Real>& elapsed) {
  BasicChecks<Real> checks;
  positive<"the arrival time">(seconds, checks);
  Itinerary<Aircraft> itinerary(aircraft, state, legs, checks, elapsed);
  itinerary.require_time({seconds, seconds}, std::nullopt);
  const Plan<Real> plan = itinerary.plan({Aim::least_cost});
  return route_from(plan, aircraft, state, legs, constant_time_cost(plan.last_ci));
}

}  // namespace detail

/// The earliest and the latest arrival, in s, within the limits, the legs' own times and the energy
/// on board. Every time from one to the other can be met. An aircraft with no minimum speed is no
/// slower than for maximum endurance. It fails as solve_route() does.
template <AircraftPolicy Aircraft>
BasicArrivalWindow<RealOf<Aircraft>> arrival_window(const Aircraft& aircraft,
                                                    const StateOf<Aircraft>& state,
                                                    LegsOf<Aircraft> legs) {
  return detail::quietly([&]() -> BasicArrivalWindow<RealOf<Aircraft>> {
    const detail::Itinerary<Aircraft> itinerary(aircraft, state, legs, {});
    const auto earliest = itinerary.plan({detail::Aim::earliest});
    const auto latest = earliest.failure ? earliest : itinerary.plan({detail::Aim::latest});
    if (auto failure = latest.failure) {
      failure->window = {};
      return {detail::outcome_of(*failure)};
    }
    return {{{Status::optimal}, {}, {earliest.time, latest.time}}};
  });
}

/// The true airspeeds that use the least energy and arrive `seconds` after the start. It fails as
/// solve_route() does. A time out of reach is infeasible, and the result holds arrival_window().
template <AircraftPolicy Aircraft>
BasicArrivalSolution<RealOf<Aircraft>> meet_arrival_time(const Aircraft& aircraft,
                                                         const StateOf<Aircraft>& state,
                                                         LegsOf<Aircraft> legs,
                                                         const RealOf<Aircraft>& seconds) {
  return {detail::quietly([&] { return detail::plan_arrival(aircraft, state, legs, seconds, 0); })};
}

}  // namespace econspeed
