// The best flight at given cost indices: the grid proposes, and each proposal that could win is
// refined.
#pragma once

#include <econspeed/profile/search/grid.hpp>
#include <econspeed/profile/search/neighbours.hpp>
#include <econspeed/profile/search/refine.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

/// s: in a shorter flight, the minimum times leave little room between levels that close.
inline constexpr double crowded_time = 1 * units::hour;

struct Outcome {
  std::optional<Flight> best{};  ///< recorded
  /// The rest, cheapest first, as far as they were refined. Without a best, they show why.
  std::vector<Flight> rivals{};
  double resolution = 0;  ///< J that a rival might still gain
  Fault fault = Fault::limit;
  /// J: the least cost of a flight that fails only as its start is off by an instrument's last
  /// digit.
  double near_miss = endless;
};

/// A step keeps the Mach number of the cruise before it, where changing it gains next to nothing.
inline Flight smoothed(const Pilot& pilot, const Flight& flight) {
  constexpr double tolerance = 4e-5;  // of the cost
  Schedule schedule = flight.schedule;
  bool has_changed = false;
  for (std::size_t i = 1; i < schedule.segments.size(); ++i) {
    CruiseSegment& segment = schedule.segments[i];
    const double before = flight.stages[2 * i - 1].end.mach;
    if (!is_nan(pilot.given_mach(segment.level)) || std::abs(before / segment.mach - 1) > 0.005)
      continue;
    segment.mach = before;
    has_changed = true;
  }
  if (!has_changed) return flight;
  Flight smooth = pilot.fly(schedule, flight, 2);
  const bool is_as_good =
      smooth.is_allowed() && smooth.shortfall(0.5) <= flight.shortfall(0.5) + 1e-6 &&
      smooth.cost() < flight.cost() + tolerance * schedule.objective.rate() * flight.end().time;
  return is_as_good ? smooth : flight;
}

/// The flight in short steps. If they show that it breaks a rule, it is refined in them.
inline Flight recorded(const Pilot& pilot, const Flight& flight) {
  if (!flight.is_allowed()) return flight;
  Flight exact = pilot.record(smoothed(pilot, flight).schedule, flight);
  return exact.is_allowed() ? exact : Refinement::of(pilot, std::move(exact));
}

/// Refines, in place, those of the `flights` that could win.
inline std::optional<Flight> best_of(const Pilot& pilot, std::vector<Flight>& flights,
                                     double resolution) {
  // If none keeps the rules, only those that come nearest are worth mending.
  constexpr std::size_t max_mended = 8;
  const auto cost_if_allowed = [](const Flight& flight) {
    return flight.is_allowed() ? flight.cost() : endless;
  };
  const auto best = [&] { return std::ranges::min_element(flights, {}, cost_if_allowed); };
  if (flights.empty()) return std::nullopt;
  const bool is_any_allowed = best()->is_allowed();
  std::ranges::stable_sort(flights, {}, [&](const Flight& flight) {
    return is_any_allowed ? flight.mended_cost() : flight.shortfall();
  });
  double gain = 0;  // of the best: the others may gain as much
  for (std::size_t i = 0; i < flights.size(); ++i) {
    const double to_beat = cost_if_allowed(*best());
    const double before = flights[i].mended_cost();
    if (to_beat == endless ? i >= max_mended : before - gain - resolution > to_beat) continue;
    flights[i] = Refinement::of(pilot, std::move(flights[i]), to_beat);
    if (cost_if_allowed(flights[i]) < to_beat) gain = larger(before - flights[i].cost(), 0);
  }
  for (double to_beat = endless;
       cost_if_allowed(*best()) < to_beat && !best()->schedule.is_steep;) {
    to_beat = best()->cost();
    for (Flight& other : neighbours_of(pilot, *best())) {
      const double least = best()->cost();
      const auto is_it = [&](const Flight& one) {
        return one.is_allowed() && one.schedule.has_levels_of(other.schedule);
      };
      if (other.mended_cost() < least && std::ranges::none_of(flights, is_it))
        flights.push_back(Refinement::of(pilot, std::move(other), least));
    }
  }
  while (best()->is_allowed()) {
    Flight exact = recorded(pilot, *best());
    if (exact.is_allowed()) return exact;
    *best() = std::move(exact);
  }
  return std::nullopt;
}

/// Flies each again after a change to its schedule.
template <std::invocable<Schedule&> Change>
std::vector<Flight> changed(const Pilot& pilot, std::vector<Flight> flights, const Change& change) {
  for (Flight& flight : flights) {
    change(flight.schedule);
    flight = pilot.fly(flight.schedule);
  }
  return flights;
}

/// A start that is too high descends faster, and takes the speed brakes only if that is not enough.
/// `stays` are the proposals that hold no new level.
inline void descend_steeply(const Pilot& pilot, std::vector<Flight> stays, Outcome& outcome) {
  const Context& context = pilot.context;
  Schedule& steepest = stays.emplace_back(Flight(stays.back())).schedule;
  CruiseSegment& segment = steepest.segments[0];
  if (is_nan(pilot.given_mach(segment.level)))
    segment.mach = pilot.top_mach(context.start_altitude, 0, context.departure.mass);
  if (is_nan(context.trip.descent_cas)) steepest.descent_cas = context.airplane.limits.max_cas;
  for (const double brakes_until : {-endless, context.corridor.length}) {
    std::vector<Flight> flights = changed(pilot, stays, [&](Schedule& schedule) {
      schedule.is_steep = true;
      schedule.brakes_until = brakes_until;
    });
    outcome.best = best_of(pilot, flights, endless);
    outcome.rivals.insert(outcome.rivals.end(), flights.begin(), flights.end());
    if (outcome.best) return;
  }
}

/// Whether a flight breaks a rule that a start a little higher or lower could keep.
inline bool blames_its_start(const Pilot& pilot, const Flight& flight) {
  return flight.fault == Fault::none &&
         (pilot.is_too_high(flight) || flight.stages[0].margins[Rule::min_altitude] < 0);
}

inline double near_miss(const Pilot& pilot, const std::vector<Flight>& flights) {
  double least = endless;
  for (const Flight& flight : flights) {
    if (flight.shortfall() < 1 && blames_its_start(pilot, flight))
      least = smaller(least, flight.cost());
  }
  return least;
}

inline Outcome search(const Pilot& pilot, const CostIndices& ci) {
  Grid grid(pilot, ci);
  Outcome outcome{
      .rivals = grid.proposals(), .resolution = grid.resolution(), .fault = grid.fault()};
  std::vector<Flight> stays;
  std::ranges::copy_if(outcome.rivals, std::back_inserter(stays), [&](const Flight& flight) {
    return flight.schedule.segments.size() == 1 &&
           pilot.starts_at(flight.schedule.segments[0].level);
  });
  outcome.near_miss = near_miss(pilot, outcome.rivals);
  outcome.best = best_of(pilot, outcome.rivals, outcome.resolution);

  if (!outcome.best && std::ranges::any_of(outcome.rivals, [&](const Flight& flight) {
        return pilot.is_too_high(flight);
      })) {
    descend_steeply(pilot, std::move(stays), outcome);
  } else if (!outcome.best ||
             (pilot.levels.close_on_the_way() && outcome.best->end().time < crowded_time)) {
    // A slow flight needs the least room, so its grid finds levels that only just fit.
    const double slow = -grid.objective().power / 2;
    std::vector<Flight> flights =
        changed(pilot, Grid(pilot, {slow, slow}).proposals(),
                [&](Schedule& schedule) { schedule.objective = grid.objective(); });
    if (outcome.best) flights.push_back(pilot.fly(outcome.best->schedule, *outcome.best, 0));
    std::optional<Flight> other =
        best_of(pilot, flights, outcome.resolution + grid.objective().scale() / 10);
    if (other && (!outcome.best || other->cost() < outcome.best->cost()))
      outcome.best = std::move(other);
    outcome.rivals.insert(outcome.rivals.end(), flights.begin(), flights.end());
  }
  outcome.near_miss = smaller(outcome.near_miss, near_miss(pilot, outcome.rivals));
  return outcome;
}

}  // namespace econspeed::detail::planner
