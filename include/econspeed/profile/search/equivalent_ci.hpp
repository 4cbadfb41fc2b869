// A required time, or a limit on the energy. One bracket on the equivalent cost index finds a
// flight on each side of it, and their speeds or a hold close the gap.
#pragma once

#include <econspeed/profile/search/search.hpp>

namespace econspeed::detail::planner {

/// Of a time or a cost: a bracket that is so near needs no further search.
inline constexpr double near_enough = 0.002;

/// The flight that falls short of a target, and the one that passes it, if any does.
using Sides = std::array<Maybe, 2>;

/// A time at the fix, or an energy, and the ways to meet it.
struct Target {
  Search& search;
  const Objective& objective;  ///< that is wanted
  double Position::*field = nullptr;
  double value = 0;
  double tolerance = 0;
  double far_end = value;  ///< of a window: any time up to it meets the target too

  [[nodiscard]] bool is_time() const { return field == &Position::time_to_fix; }
  [[nodiscard]] double excess(const Flight& flight) const { return flight.end.*field - value; }
  [[nodiscard]] double miss(const Flight& flight) const { return std::abs(excess(flight)); }

  /// J, with the charges.
  [[nodiscard]] double cost(const Flight& flight) const {
    return objective.cost(flight.end) + objective.charge(flight.charged_time);
  }

  /// By its miss, and once both meet the target, by its cost.
  [[nodiscard]] bool prefers(const Flight& one, const Flight& other) const {
    const auto rank = [&](const Flight& flight) {
      const bool is_inside = excess(flight) * (flight.end.*field - far_end) < 0;
      return std::pair(larger(is_inside ? 0 : miss(flight), tolerance), cost(flight));
    };
    return rank(one) < rank(other);
  }

  /// The angle of the index at which two flights cost the same. If the best flight at that is one
  /// of them, no index gives a flight between them.
  [[nodiscard]] double chord(const Flight& one, const Flight& other) const {
    if (!is_time() || one.schedule.holding_time + other.schedule.holding_time > 0) return unset;
    const double rate = (cost(one) - cost(other)) / (excess(other) - excess(one));
    return std::atan((objective.ci_to_fix + rate) / objective.power);
  }

  /// From the flight `first` at `knots[0]`, along the family at(x) through the other knots.
  template <std::invocable<double> At>
  [[nodiscard]] Sides bracket(const Flight& first, const std::vector<double>& knots,
                              const At& at) const {
    constexpr int most_passes = 6;  // which place a jump within a few seconds' cost
    constexpr double still = 0.1;   // of its miss: if neither side moves by more, there is a jump
    Sides sides{first, std::nullopt};
    std::array<double, 2> x{knots[0], knots[0]};
    std::array<bool, 2> is_still{};
    std::size_t side = 1;  // of the last flight
    const auto add = [&](double tried) {
      Maybe flight = at(tried);
      if (!flight) return false;
      side = excess(*flight) * excess(first) <= 0 ? 1 : 0;
      is_still[side] = sides[1] && std::abs(miss(*flight) / miss(*sides[side]) - 1) < still;
      x[side] = tried;
      sides[side] = std::move(flight);
      return true;
    };
    for (std::size_t i = 1; i < knots.size() && !sides[1]; ++i) add(knots[i]);
    for (int pass = 0; pass < most_passes && sides[1]; ++pass) {
      // At a high index a second is worth more, and a flight may have no speed left to gain it.
      Maybe& nearer = sides[miss(*sides[0]) < miss(*sides[1]) ? 0 : 1];
      if (is_time() && miss(*nearer) < near_enough * value * std::cos(larger(x[0], 0))) {
        Flight met = closed(*nearer);
        if (miss(met) <= tolerance) nearer = std::move(met);
        if (miss(*nearer) <= tolerance) break;
      }
      // The secant, and then ever nearer to a bisection, since it may be a jump.
      const double share = miss(*sides[0]) / (miss(*sides[0]) + miss(*sides[1]));
      const double least = 0.5 * pass / most_passes;
      const double even = chord(*sides[0], *sides[1]);
      const bool tests_jump = is_still[side] && (even - x[0]) * (even - x[1]) < 0;
      if (!tests_jump && is_still[0] && is_still[1]) break;
      if (!add(tests_jump ? even : std::lerp(x[0], x[1], within(share, least, 1 - least)))) break;
      if (tests_jump && is_still[side]) break;
    }
    return sides;
  }

  /// Towards the earliest flight or the latest. The family's parameter is the angle whose tangent
  /// is the index before the fix over the power. At the index below which a hold is cheaper than
  /// flying slower, it goes on for one radian while the hold grows to its longest.
  [[nodiscard]] Sides towards(const Flight& first, bool is_later) const {
    constexpr double extreme_ci = 300;  // times the power: only the time counts
    const Context& context = search.pilot.context;
    const double power = first.schedule.objective.power;
    const double ci = first.schedule.objective.ci_after;
    const auto section = context.corridor.section_at(context.corridor.timed_place - short_of_fix);
    const State state = context.state_after(first.end.energy);
    double least = power;
    for (const Level& level : search.pilot.levels.all()) {
      const Surroundings at = context.corridor.at(section, level.altitude);
      if (level.altitude >= first.highest + same_altitude) continue;
      least = std::fmin(least, holding_flight(context, at, state).power);
    }
    const double from = std::atan(ci / power);
    const double holds = -std::atan(least / power);
    const double lowest = -std::atan(1.5 * least / power);  // it then mostly flies the lowest level
    const double extreme = std::atan(extreme_ci + ci / power);
    const std::vector later{from, holds, holds - 1, lowest - 1, -extreme - 1};
    return bracket(first, is_later ? later : std::vector{from, extreme}, [&](double x) {
      const double held = within(holds - x, 0, 1);
      return search.best(power * std::tan(x + held), ci,
                         held * search.pilot.rules.max_holding_time);
    });
  }

  /// Moves one number of the schedule towards `end`, until the target is met or the flight fails.
  /// It first goes the share `step` of the way.
  void adjust(Flight& flight, double Schedule::*number, double end, double step = 1) const {
    constexpr int most_passes = 12;  // which halve a pace down to under a second
    double end_miss = unset;         // unless the flight at `end` passes the target
    bool is_end_tried = false;
    Flight before = flight;
    for (int pass = 0;
         pass < most_passes && miss(flight) > tolerance && flight.schedule.*number != end; ++pass) {
      Schedule schedule = flight.schedule;
      schedule.*number = std::lerp(schedule.*number, end, step);
      Flight tried = WholeFlight::fly(search.pilot, schedule);
      if (tried.ok() && (miss(tried) <= tolerance || excess(tried) * excess(flight) > 0)) {
        end_miss *= larger(1 - miss(tried) / miss(flight), 0.5);  // Anderson and Björck's rule
        flight = std::move(tried);
      } else {
        end_miss = tried.ok() ? miss(tried) : unset;
        end = schedule.*number;
        is_end_tried = true;
      }
      step = !is_end_tried ? 1 : is_nan(end_miss) ? 0.5 : miss(flight) / (miss(flight) + end_miss);
    }
    // With little spare thrust, a faster climb makes a slower flight.
    if (miss(before) < miss(flight)) flight = std::move(before);
  }

  /// By a hold that it has, by the cruise's speed, by the other speeds, and last by a new hold.
  [[nodiscard]] Flight closed(Flight flight) const {
    constexpr double leverage = 0.1;  // about the share by which the whole range of speeds moves it
    const bool slows = (excess(flight) < 0) == is_time();
    const double hold = slows && is_time() ? search.pilot.rules.max_holding_time : 0;
    if (flight.schedule.holding_time > 0) adjust(flight, &Schedule::holding_time, hold);
    for (double Schedule::*pace : {&Schedule::cruise_pace, &Schedule::pace})
      adjust(flight, pace, slows ? -1 : 1, smaller(miss(flight) / value / leverage, 1));
    adjust(flight, &Schedule::holding_time, hold);
    return flight;
  }

  /// The better of the two sides, once they are closed.
  [[nodiscard]] Flight closest(const Sides& sides) const {
    const Flight& last = sides[1] ? *sides[1] : *sides[0];
    Flight best = closed(*sides[0]);
    if (sides[1])
      best = (std::min)({best, closed(last), last}, std::bind_front(&Target::prefers, this));
    best.equivalent_ci =
        (miss(last) < miss(*sides[0]) ? last : *sides[0]).schedule.objective.ci_to_fix;
    best.is_at_window_end = is_time() && !sides[1];
    return best;
  }

  /// The flight that meets the time, or else the nearest. The index may jump from a high flight to
  /// a very low one, above all near the holding speed, which burns much the same at any altitude.
  /// The levels between are then searched by halves.
  [[nodiscard]] Flight on_time(const Flight& first) const {
    constexpr double wide_jump = 0.01;  // of the time: a nearer side is closed as cheaply by speed
    constexpr double least_step = 1000 * units::ft;
    if (miss(first) <= tolerance) return first;
    const Sides sides = towards(first, excess(first) < 0);
    Flight best = closest(sides);
    if (!sides[1] || smaller(miss(*sides[0]), miss(*sides[1])) < wide_jump * value) return best;
    // Over so wide a gap, a hold may be cheaper than a slow climb.
    Flight held = *sides[0];
    if (excess(held) < 0) {
      adjust(held, &Schedule::cruise_pace, -1);
      adjust(held, &Schedule::holding_time, search.pilot.rules.max_holding_time);
      held.equivalent_ci = best.equivalent_ci;
      if (prefers(held, best)) best = held;
    }
    const auto improves = [&](double level) {
      const Objective& beyond = sides[1]->schedule.objective;
      Maybe flight = search.best(beyond.ci_to_fix, beyond.ci_after, 0, level);
      if (!flight || !prefers(*(flight = closed(*flight)), best)) return false;
      flight->equivalent_ci = best.equivalent_ci;
      best = std::move(*flight);
      return true;
    };
    double level = (sides[0]->mean_altitude + sides[1]->mean_altitude) / 2;
    improves(level);
    for (double step = (sides[0]->mean_altitude - level) / 2; std::abs(step) > least_step;
         step /= 2)
      level += improves(level + step) ? step : improves(level - step) ? -step : 0;
    return best;
  }
};

}  // namespace econspeed::detail::planner
