// The cost of arriving late. It may jump, and need not be convex, but on each piece it is a cost
// index with a window on the time, which every solver takes.
#pragma once

#include <econspeed/core/leg.hpp>
#include <econspeed/core/outcome.hpp>
#include <econspeed/cost/cost_index.hpp>

namespace econspeed {

/// A point of the curve.
struct DelayPoint {
  double delay = detail::unset;  ///< s after the scheduled time
  double cost = detail::unset;   ///< J: the money, over the price of a joule
};

/// Linear between the points, the first one's before them, and at the last slope after them. A
/// delay that is given twice is a jump, which comes just after it.
struct DelayCost {
  double scheduled_time = detail::unset;  ///< s from the start; it may be past
  std::vector<DelayPoint> costs{};        ///< by rising delay

  /// The number of points that an arrival at this time in s has passed.
  [[nodiscard]] std::size_t piece_of(double time) const {
    const auto is_passed = [&](const DelayPoint& point) {
      return scheduled_time + point.delay < time;
    };
    return static_cast<std::size_t>(std::ranges::partition_point(costs, is_passed) - costs.begin());
  }

  /// W, after so many points.
  [[nodiscard]] double slope(std::size_t piece) const {
    for (; piece > 0; --piece) {
      if (piece < costs.size() && costs[piece].delay > costs[piece - 1].delay)
        return (costs[piece].cost - costs[piece - 1].cost) /
               (costs[piece].delay - costs[piece - 1].delay);
    }
    return 0;
  }

  /// J, for an arrival so many seconds after the start.
  [[nodiscard]] double at(double time) const {
    const std::size_t piece = piece_of(time);
    if (piece == 0) return costs.empty() ? 0 : costs[0].cost;
    return costs[piece - 1].cost + slope(piece) * (time - scheduled_time - costs[piece - 1].delay);
  }
};

namespace detail {

template <RealNumber Real>
void validate(const DelayCost& delay, BasicChecks<Real>& checks) {
  const std::vector<DelayPoint>& costs = delay.costs;
  checks.require(costs.empty() ? is_nan(delay.scheduled_time) : is_finite(delay.scheduled_time),
                 "delay.costs and a finite delay.scheduled_time must be given together");
  for (std::size_t i = 0; i < costs.size(); ++i) {
    checks.require(std::abs(costs[i].delay) + std::abs(costs[i].cost) <= 1e30,
                   "each of delay.costs must have a finite delay and cost");
    checks.require((i < 1 || costs[i].delay >= costs[i - 1].delay) &&
                       (i < 2 || costs[i].delay > costs[i - 2].delay),
                   "delay.costs must be in the order of their delays, and give none thrice");
  }
  checks.require(!checks.passed() || delay.slope(costs.size()) >= 0,
                 "delay.costs must not end on a falling cost, which would pay for ever");
}

/// A FuelPlan's profile, or else the plan itself.
template <class Plan>
requires requires(Plan plan) { plan.ok(); }
auto& flight_in(Plan& plan) {
  if constexpr (requires { plan.profile; })
    return plan.profile;
  else
    return plan;
}

/// Adds the cost of its delay to a flight that starts `elapsed` s after the clock of that.
template <class Priced, RealNumber Real = decltype(Priced::delay)>
void add_delay(Priced& flight, const DelayCost& delay, const As<Real>& elapsed = 0) {
  flight.delay = elapsed + flight.time - Real(delay.scheduled_time);
  flight.delay_cost = Real(delay.at(static_cast<double>(elapsed + flight.time)));
  if constexpr (requires { flight.cost; }) flight.cost += flight.delay_cost;
}

/// The cheapest plan(ci, end), where `end` is the last leg or fix, with a window that lies `margin`
/// s inside a piece. No flight costs less than the untimed one does without its delay, which rules
/// out most pieces, and a refusal says which others are out of reach.
template <RealNumber Real, class Timed, std::invocable<BasicCostIndex<Real>, Timed> Plan>
auto least_with_delay(const DelayCost& delay, const BasicCostIndex<Real>& ci, const Timed& end,
                      const As<Real>& elapsed, double margin, const Plan& plan) {
  auto best = plan(ci, end);
  if (!best.ok() || delay.costs.empty()) return best;
  const Real least = flight_in(best).cost;
  add_delay(flight_in(best), delay, elapsed);
  const auto [opens, closes] = AllowedTimes<Real>::of(end);
  AllowedTimes<Real> reach{elapsed, infinity<Real>()};
  for (std::size_t piece = delay.costs.size() + 1; piece-- > 0;) {
    const auto time_of = [&](std::size_t point, double shift) {
      return Real(delay.scheduled_time + delay.costs[point].delay + shift);
    };
    Timed timed = end;
    timed.not_before = piece > 0 ? larger<Real>(opens, time_of(piece - 1, margin)) : opens;
    timed.not_after =
        piece < delay.costs.size() ? smaller<Real>(closes, time_of(piece, -margin)) : closes;
    const Real first = larger<Real>(timed.not_before, reach.opens);
    const Real last = smaller<Real>(timed.not_after, reach.closes);
    const auto slope = Real(delay.slope(piece));
    const Real bound = least + Real(delay.at(static_cast<double>(slope < 0 ? last : first)));
    if (first >= last || bound >= flight_in(best).cost) continue;
    auto tried = plan({ci.initial + slope, ci.commanded + slope, ci.time_constant}, timed);
    if (tried.earliest < tried.latest) reach = {tried.earliest, tried.latest};
    if (tried.status == Status::infeasible) continue;
    if (!tried.ok()) return tried;
    auto& flight = flight_in(tried);
    flight.cost -= slope * flight.time;
    flight.cost_index -= slope;
    add_delay(flight, delay, elapsed);
    if (flight.cost < flight_in(best).cost) best = std::move(tried);
  }
  return best;
}

}  // namespace detail
}  // namespace econspeed
