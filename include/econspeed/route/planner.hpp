// The best speeds for legs with no times between them, for each kind of goal.
#pragma once

#include <econspeed/route/slack.hpp>

namespace econspeed::detail {

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class RoutePlanner {
 public:
  explicit RoutePlanner(const Part<Aircraft>& part) : part_(part), sweep_(part) {}

  Plan<Real> plan(const Goal<Real>& goal) {
    if (sweep_.failure()) return {.failure = sweep_.failure()};
    if (goal.is_extreme()) return extreme(goal.aim);
    return goal.aim == Aim::on_time ? on_time(goal) : least_cost(goal);
  }

 private:
  /// Each leg follows its own minimum, which is quick, and right unless one has a cheaper one.
  Plan<Real> settle(const Goal<Real>& goal, const Real& start) {
    CiSearch<Aircraft> search(sweep_, goal, Minimum::nearest);
    const Found found = search.run(start);
    if (found == Found::nothing) {
      const auto& failure = search.failure();
      const bool is_certain = failure && failure->status != Status::not_converged &&
                              (failure->leg || !sweep_.has_cheaper_minimum());
      return is_certain ? Plan<Real>{.failure = failure} : SlackSearch(sweep_, goal).run(start);
    }
    const bool is_allowed =
        sweep_.arrival().energy.value <= sweep_.capacity().usable * energy_allowance<Real>();
    const bool is_final = found != Found::edge || (goal.is_extreme() && search.failure());
    if (!is_final || sweep_.has_corner() || sweep_.has_cheaper_minimum())
      return SlackSearch(sweep_, goal).run(found == Found::root ? sweep_.first_ci() : start);
    if (goal.aim == Aim::on_time && !(is_allowed && goal.is_met(sweep_.arrival())))
      return {.failure = {{Status::infeasible, unmet_time_message}}};
    return is_allowed ? sweep_.plan(search.energy_binds() && found == Found::root)
                      : SlackSearch(sweep_, goal).run(start);
  }

  Plan<Real> extreme(Aim aim) {
    sweep_.hold_first(0);
    const Real endmost = aim == Aim::earliest ? infinity<Real>() : Real(-infinity<Real>());
    if (sweep_.at_ci(endmost, Minimum::nearest) && sweep_.excess() <= 0) return sweep_.plan(false);
    Plan<Real> plan = settle({aim}, 0);
    if (!plan.failure || plan.failure->status != Status::not_converged) return plan;
    // With a minimum speed near a standstill, a route may linger until little is left of the
    // aircraft. Once half is gone, no equivalent CI tells which leg is best for that, and an
    // earlier time that can be met has to do.
    sweep_.limit_energy(sweep_.legs()[0].half_the_mass());
    Plan<Real> earlier = settle({aim}, 0);
    return earlier.failure ? plan : earlier;
  }

  Plan<Real> on_time(const Goal<Real>& goal) {
    if (std::optional<Plan<Real>> plan = one_leg_on_time(goal)) return *plan;
    Plan<Real> plan = settle(goal, 0);
    if (!plan.failure || plan.failure->status == Status::invalid_input || plan.failure->leg)
      return plan;
    // The ends of the window can always be flown. A new planner finds the same as arrival_window().
    for (const Aim aim : {Aim::earliest, Aim::latest}) {
      Plan<Real> end = RoutePlanner(part_).extreme(aim);
      if (end.failure || magnitude<Real>(end.time - goal.seconds) > punctuality(goal.seconds))
        continue;
      if (!is_finite(end.last_ci)) end.first_ci = end.last_ci = limiting_ci(end, aim);
      return end;
    }
    return plan;
  }

  /// W: where every leg is on a limit, the marginal cost index of the last to get there.
  static Real limiting_ci(const Plan<Real>& end, Aim aim) {
    Real ci = 0;
    for (const FlownLeg<Real>& leg : end.legs) {
      const Real marginal = leg.point.marginal_cost_index().value;
      ci = aim == Aim::earliest ? larger<Real>(ci, marginal) : smaller<Real>(ci, marginal);
    }
    return ci;
  }

  /// On one leg the time fixes the speed, so no convexity is needed.
  std::optional<Plan<Real>> one_leg_on_time(const Goal<Real>& goal) {
    if (sweep_.legs().size() != 1) return std::nullopt;
    const RouteLeg<Aircraft>& leg = sweep_.legs()[0];
    FlownLeg<Real> wanted{{leg.problem().track.airspeed_for(goal.seconds), {}, {}}, Limit::none};
    if (!sweep_.at_speeds([&](std::size_t) { return wanted; }, 0) ||
        !goal.is_met(sweep_.arrival()) || sweep_.excess() > 0)
      return std::nullopt;
    Plan<Real> plan = sweep_.plan(false);
    plan.legs[0].limit = Limit::none;
    plan.last_ci = plan.legs[0].point.marginal_cost_index().value;
    plan.first_ci = plan.last_ci / leg.kept();
    return plan;
  }

  Plan<Real> least_cost(const Goal<Real>& goal) {
    Plan<Real> plan = settle(goal, goal.time_cost.commanded());
    if (plan.failure || has_one_minimum(goal)) return plan;
    const std::optional<Real> equivalent_ci = cheapest_first_ci(goal);
    if (!equivalent_ci) return plan;
    Plan<Real> other = settle(goal, *equivalent_ci);
    if (other.failure) return plan;
    return goal.score(plan.time, plan.energy) < goal.score(other.time, other.energy) ? plan : other;
  }

  bool has_one_minimum(const Goal<Real>& goal) {
    const TimeCost<Real>& time_cost = goal.time_cost;
    if (!time_cost.falls()) return true;
    Real least_power = infinity<Real>();
    Real least_time = goal.seconds;
    bool is_convex = true;
    for (const RouteLeg<Aircraft>& leg : sweep_.legs()) {
      const Problem<Aircraft>& problem = leg.problem();
      least_time += problem.track.distance / (problem.upper().speed + problem.track.tailwind);
      // Less than the least, for the mass that a leg may burn.
      const Shape<Real> shape = problem.shape();
      const Real third = leg.energy() / leg.time() / 3;
      least_power = smaller<Real>(least_power, shape.is_convex ? shape.half_least_power : third);
      is_convex = is_convex && (shape.is_convex || leg.airspeed() > shape.one_minimum_above);
    }
    const bool has_settled = time_cost(least_time).slope - time_cost.commanded() <=
                             half_precision<Real>() * sweep_.mean_power();
    return has_settled || (is_convex && time_cost.has_one_minimum(least_power));
  }

  /// Under a steeply falling cost index, the first equivalent CI of the cheapest local minimum.
  /// Each step of the search changes the speeds by a few percent.
  std::optional<Real> cheapest_first_ci(const Goal<Real>& goal) {
    const Minimum minimum = sweep_.has_corner() ? Minimum::cheapest : Minimum::nearest;
    const Plan<Real> fastest = extreme(Aim::earliest);
    if (fastest.failure) return std::nullopt;
    sweep_.hold_first(0);
    const auto f = [&](const Real& equivalent_ci) -> Probe<Real> {
      if (!sweep_.at_ci(equivalent_ci, minimum)) return {equivalent_ci, not_a_number<Real>(), 0};
      const Tangent<Real> residual = goal.residual(sweep_.arrival());
      return {equivalent_ci, residual.value, residual.slope};
    };
    std::optional<Real> best;
    Real least = infinity<Real>();
    const auto offer = [&](const Real& equivalent_ci) {
      if (is_nan(equivalent_ci) || !sweep_.at_ci(equivalent_ci, minimum)) return;
      const Real cost = goal.score(sweep_.arrival().time.value, sweep_.arrival().energy.value);
      if (cost < least) best = equivalent_ci;
      least = smaller<Real>(cost, least);
    };
    const auto visit = [&](const Probe<Real>& a, const Probe<Real>& b) {
      if (b.value > 0) offer(root_between(f, a, b));
    };

    Probe<Real> left = f(0);
    const Real scale =
        is_finite(left.value) ? sweep_.mean_power() : Real(fastest.energy / fastest.time / 64);
    const Real highest_ci = goal.time_cost(goal.seconds + fastest.time).slope;
    const Real top = smaller<Real>(fastest.first_ci, 1000 * (highest_ci + scale));
    for (bool last = false; !last;) {
      const Probe<Real> right = f(smaller<Real>(left.x + (left.x + scale) / 8, top));
      last = !(right.x < top) ||
             (is_finite(right.value) && (sweep_.arrival().time.value == fastest.time ||
                                         sweep_.arrival().equivalent_ci.value > highest_ci));
      for_each_bracket(f, left, right, visit, 12);
      if (last && right.value <= 0) offer(right.x);
      left = right;
    }
    return best;
  }

  Part<Aircraft> part_;
  Sweep<Aircraft> sweep_;
};

}  // namespace econspeed::detail
