// Why a search found no flight: the rule that the nearest miss breaks.
#pragma once

#include <econspeed/profile/phases/start.hpp>
#include <econspeed/profile/search/search.hpp>

#include <algorithm>
#include <cstddef>
#include <string>

namespace econspeed::detail::planner {

/// m of height, or its worth in speed, by which a flight starts above its path.
inline double excess_height(const Pilot& pilot, const Flight& flight) {
  const Context& context = pilot.context;
  const Position& start = flight.stages[0].end;
  const Surroundings around = context.corridor.at(start.section, start.altitude);
  const Forces idle = context.airplane.forces(around.conditions, start.mach * around.sound,
                                              context.departure.mass, Throttle::idle, 0);
  const double drag = idle.drag * (1 + context.trip.rules.speed_brake_drag) - idle.thrust;
  const double time = -flight.stages[1].margins[Rule::min_time] * reserve_of(Rule::min_time);
  return time *
         spare_climb(drag, start.mach * around.sound, context.departure.mass, around.conditions);
}

/// Null if no flight came as far as breaking a rule.
inline const Flight* nearest_miss(const Outcome& outcome) {
  const auto nearest = std::ranges::min_element(
      outcome.rivals, {}, [](const Flight& flight) { return flight.shortfall(); });
  return nearest == outcome.rivals.end() || nearest->fault != Fault::none ? nullptr : &*nearest;
}

inline Refusal why_none(const Pilot& pilot, const Outcome& outcome) {
  const char* too_short =
      "the trip is too short to climb to any level offered, cruise for the minimum time, and "
      "descend";
  const char* no_level =
      "no level offered is usable: none can be reached, held with the spare thrust of "
      "trip.rules.min_climb_rate, and left within the limits";
  const Flight* flight = nearest_miss(outcome);
  if (flight == nullptr) return {outcome.fault == Fault::too_short ? too_short : no_level};
  if (auto refusal = too_slow(pilot.context, false, pilot.context.mass_after(flight->end().energy)))
    return *refusal;
  Margins worst;
  for (const Stage& stage : flight->stages) {
    for (std::size_t i = 0; i < rule_count; ++i)
      worst.note(static_cast<Rule>(i), stage.margins.values[i] * reserves[i],
                 i < stage.margins.stretches.size() ? stage.margins.stretches[i] : 0);
  }
  const auto i =
      static_cast<std::size_t>(std::ranges::min_element(worst.values) - worst.values.begin());
  const double by = -worst.values[i] * reserves[i];
  switch (static_cast<Rule>(i)) {
    case Rule::min_altitude: return missed("min_altitude", by, worst.stretches[i]);
    case Rule::max_altitude: return missed("max_altitude", by, worst.stretches[i]);
    case Rule::max_cas: return missed("max_cas", by, worst.stretches[i]);
    case Rule::end_lift:
      return {"trip.end_cas gives too little lift (buffet) at the mass on arrival"};
    case Rule::level_opens:
    case Rule::level_closes:
      return {
          "no level offered is usable: the stretches' levels and restrictions leave no way from "
          "one to the next"};
    case Rule::min_time:
      if (!pilot.is_too_high(*flight)) return {too_short};
      return {"the start is " + amount(excess_height(pilot, *flight), units::ft, "ft") +
              " too high to descend in time, even with speed brakes"};
    case Rule::max_time: return {pilot.levels.size() > 1 ? too_short : no_level};
    default: return {no_level};
  }
}

}  // namespace econspeed::detail::planner
