// The speeds that are jointly optimal for a route, under a cost index or for an arrival time.
#pragma once

#include <econspeed/cost/delay.hpp>
#include <econspeed/flight/route_solution.hpp>
#include <econspeed/flight/view.hpp>
#include <econspeed/route/itinerary.hpp>

namespace econspeed {
namespace detail {

/// The plan, with its costs under `time_cost`. A leg of no length shows the speed at its place.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicRouteSolution<Real> route_from(const Plan<Real>& plan, const Aircraft& aircraft,
                                    const BasicState<Real>& state,
                                    std::span<const LegOf<Aircraft>> legs,
                                    const TimeCost<Real>& time_cost) {
  if (plan.failure) return {outcome_of(*plan.failure)};
  const auto cruise = aircraft.cruise(legs[0]);
  BasicRouteSolution<Real> route{success<Real>(), 0, 0};
  route.legs.reserve(legs.size());
  Real cost_of_time = 0;
  std::size_t count = 0;
  for (const BasicLeg<Real>& leg : legs) {
    FlownLeg<Real> flown{{plan.legs[count > 0 ? count - 1 : 0].point.airspeed, {}, {}}, {}};
    if (leg.distance > 0) flown = plan.legs[count++];
    const auto& [airspeed, time, energy] = flown.point;
    route.time += time.value;
    route.energy = smaller<Real>(route.energy + energy.value, state.energy);
    route.final_state = after_using<Real>(state, route.energy, cruise);
    const Varying<Real> so_far = time_cost(route.time);
    route.legs.push_back(solution_from<Real>(
        {airspeed, time.value, energy.value, energy.value + (so_far.value - cost_of_time),
         flown.point.cost(so_far).curvature, code_of<Real>(flown.limit)},
        route.final_state, leg.air));
    if (flown.limit != Limit::none) route.status = Status::at_limit;
    cost_of_time = so_far.value;
    route.cost_index = so_far.slope;
  }
  route.cost = route.energy + cost_of_time;
  route.equivalent_cost_index = plan.last_ci;
  route.delay_cost = 0;
  return route;
}

/// From `elapsed` s into a flight, for a cost index that `checks` has seen or that may be negative.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicRouteSolution<Real> plan_speeds(const Aircraft& aircraft, const BasicState<Real>& state,
                                     std::span<const LegOf<Aircraft>> legs,
                                     const BasicCostIndex<Real>& ci,
                                     const BasicChecks<Real>& checks, const As<Real>& elapsed) {
  const Itinerary<Aircraft> itinerary(aircraft, state, legs, checks, elapsed);
  // One leg needs no convexity.
  if (legs.size() == 1 && itinerary.is_plain_leg() && ci.initial >= 0 && ci.commanded >= 0) {
    const BasicSolution<Real> leg = solve(aircraft, state, legs[0], ci);
    BasicRouteSolution<Real> route{success<Real>(leg.status), leg.time,        leg.energy, leg.cost,
                                   ci.at(leg.time),           leg.final_state, {leg}};
    route.equivalent_cost_index = route.cost_index;
    route.delay_cost = 0;
    return leg.ok() ? route : BasicRouteSolution<Real>{outcome_of(Failure<Real>::of(leg, 0))};
  }
  const TimeCost<Real> time_cost(ci);
  return route_from(itinerary.plan({Aim::least_cost, time_cost}), aircraft, state, legs, time_cost);
}

/// The same, with a cost of delay. It aims to be a day's rounding short of a jump.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicRouteSolution<Real> plan_route(const Aircraft& aircraft, const BasicState<Real>& state,
                                    std::span<const LegOf<Aircraft>> legs,
                                    const BasicCostIndex<Real>& ci, const DelayCost& delay,
                                    BasicChecks<Real> checks, const As<Real>& elapsed) {
  validate(delay, checks);
  if (delay.costs.empty() || legs.empty())
    return plan_speeds(aircraft, state, legs, ci, checks, elapsed);
  std::vector<BasicLeg<Real>> timed(legs.begin(), legs.end());
  return least_with_delay(
      delay, ci, legs.back(), elapsed, 1e5 * static_cast<double>(route_rounding<Real>()),
      [&](const BasicCostIndex<Real>& raised, const BasicLeg<Real>& end) {
        timed.back() = end;
        auto route = plan_speeds(aircraft, state, timed, raised, checks, elapsed);
        if (route.ok()) route.time = smaller<Real>(route.time, end.not_after - elapsed);
        for (auto& leg : route.legs) leg.cost -= (raised.initial - ci.initial) * leg.time;
        return route;
      });
}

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

/// One true airspeed for each leg, so that the whole route costs least and each leg ends at its
/// time, if it has one. The cost index runs from the start, a cost of `delay` adds to it, and
/// state.energy has to last to the end. Changes of speed and level between legs cost nothing. All
/// is in SI units. It fails as solve() does, and is infeasible too if a leg's time cannot be met;
/// `failed_leg` and `cause` say where and why.
template <AircraftPolicy Aircraft>
BasicRouteSolution<RealOf<Aircraft>> solve_route(const Aircraft& aircraft,
                                                 const StateOf<Aircraft>& state,
                                                 LegsOf<Aircraft> legs,
                                                 const CostIndexOf<Aircraft>& ci,
                                                 const DelayCost& delay = {}) {
  return detail::quietly([&] {
    BasicChecks<RealOf<Aircraft>> checks;
    detail::validate(ci, checks);
    return detail::plan_route(aircraft, state, legs, ci, delay, checks, 0);
  });
}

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
