// The paper's flowchart: plan, fly to the next command, and plan the rest anew.
#pragma once

#include <econspeed/flight/command.hpp>
#include <econspeed/flight/flight.hpp>
#include <econspeed/flight/route.hpp>

namespace econspeed {
namespace detail {

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Pilot {
 public:
  Pilot(const Aircraft& aircraft, const BasicState<Real>& state, LegsOf<Aircraft> legs,
        const BasicCostIndex<Real>& ci, const DelayCost& delay)
      : flight_{{}, aircraft},
        legs_(legs.begin(), legs.end()),
        here_{.time = 0, .distance = 0, .energy = 0, .state = state},
        filter_(ci),
        economy_(ci),
        delay_(delay) {}

  Flight<Aircraft> fly(View<BasicCommand<Real>> commands) && {
    const bool has_plan = adopt(solve_route(flight_.aircraft, here_.state, legs_, filter_, delay_));
    const Real first_planned_time = plan_.time;
    if (has_plan && are_valid(commands) && obey_each(commands) &&
        fly_until({.at_time = infinity<Real>()}))
      arrive(first_planned_time);
    return std::move(flight_);
  }

 private:
  /// The state here, with no more energy than is left in tanks that were full at the start.
  [[nodiscard]] BasicState<Real> usable() const {
    const auto cruise = flight_.aircraft.cruise(legs_[0]);
    if (cruise.mass_per_energy == 0) return here_.state;
    const Real tanks = operating_limits_of<Real>(cruise, here_.state.mass).fuel_capacity;
    return {here_.state.mass,
            clamped<Real>(tanks / cruise.mass_per_energy - here_.energy, 0, here_.state.energy)};
  }

  bool are_valid(View<BasicCommand<Real>> commands) {
    for (std::size_t i = 0; i < commands.size(); ++i) {
      BasicChecks<Real> checks = check(commands[i], legs_.size());
      checks.require(is_nan(commands[i].level), "level needs a trip: a route's legs are level");
      checks.require(is_nan(commands[i].hold), "hold needs a trip: a route has no holding");
      if (checks.passed()) continue;
      command_ = i;
      return fail(Status::invalid_input, checks.message());
    }
    return true;
  }

  bool obey_each(View<BasicCommand<Real>> commands) {
    for (std::size_t i = 0; i < commands.size(); ++i) {
      const bool passed = gap(here_.distance, commands[i].at_distance) > 0 ||
                          gap(here_.time, commands[i].at_time) > 0;
      if (!passed && !fly_until(commands[i])) return false;
      command_ = i;
      if (passed) return fail(Status::invalid_input, "it is out of order");
      if (!obey(commands[i])) return false;
    }
    return true;
  }

  void arrive(const Real& first_planned_time) {
    const auto is_free = [](const auto& segment) { return segment.limit == Limit::none; };
    flight_.status =
        std::ranges::all_of(flight_.segments, is_free) ? Status::optimal : Status::at_limit;
    flight_.time = here_.time;
    flight_.energy = here_.energy;
    flight_.arrival_shift = gap(here_.time, first_planned_time);
    flight_.final_state = here_.state;
    flight_.equivalent_cost_index = plan_.equivalent_cost_index;
    add_delay(flight_, delay_);
  }

  bool fail(Status status, std::string_view cause, std::optional<std::size_t> leg = {},
            const BasicTimeWindow<Real>& window = {}) {
    static_cast<BasicOutcome<Real>&>(flight_) =
        blamed(blamed(failed<Real>(status, cause), among_legs, leg), among_commands, command_);
    static_cast<BasicTimeWindow<Real>&>(flight_) = window;
    return false;
  }

  bool adopt(BasicRouteSolution<Real> plan) {
    plan_ = std::move(plan);
    planned_from_ = leg_;
    return plan_.ok() || fail_as_planned();
  }

  bool fail_as_planned() {
    if (plan_.failed_leg) *plan_.failed_leg += planned_from_;
    return fail(plan_.status, plan_.cause, plan_.failed_leg, plan_.window);
  }

  bool obey(const BasicCommand<Real>& command) {
    const auto ahead = std::span(legs_).subspan(leg_);
    if (std::ranges::all_of(ahead, [](const auto& leg) { return leg.distance == 0; }))
      return fail(Status::invalid_input, "it is at or past the destination");
    assigned_.reset();
    if (assigns_speed(command)) {
      assigned_ = command;
      plan_assigned_speed();
      return true;
    }
    if (!is_nan(command.cost_index)) {
      economy_ = filter_ = {filter_.at(0), command.cost_index, command.time_constant};
      destination_time_.reset();
    } else if (command.resume) {
      if (destination_time_) filter_ = filter_.constant(economy_.at(infinity<Real>()));
      destination_time_.reset();
    } else if (!command.leg && !is_nan(command.arrival_time)) {
      destination_time_ = command.arrival_time;
    } else {
      const std::size_t index = command.leg.value_or(legs_.size() - 1);
      if (index < leg_) return fail(Status::invalid_input, "its leg has been flown", index);
      legs_[index].arrival_time = command.arrival_time;
      legs_[index].not_before = command.not_before;
      legs_[index].not_after = command.not_after;
      if (index + 1 == legs_.size()) destination_time_.reset();
    }
    if (!destination_time_)
      return adopt(plan_route(flight_.aircraft, usable(), ahead, filter_, delay_,
                              BasicChecks<Real>(), here_.time));
    if (!adopt(plan_arrival(flight_.aircraft, usable(), ahead, *destination_time_, here_.time)))
      return false;
    filter_ = BasicCostIndex<Real>::constant(plan_.cost_index);
    return true;
  }

  /// Plans the legs ahead as far as the assigned speed can be flown. Whether the rest matters
  /// depends on when the next command comes, so the totals are then NaN and the failure waits.
  void plan_assigned_speed() {
    plan_ = {success<Real>(Status::at_limit), 0, 0};
    planned_from_ = leg_;
    BasicState<Real> state = here_.state;
    for (std::size_t i = leg_; i < legs_.size(); ++i) {
      BasicSolution<Real>& planned = plan_.legs.emplace_back();
      if (legs_[i].distance == 0) continue;
      BasicChecks<Real> checks;
      const Problem<Aircraft> problem(flight_.aircraft, state, legs_[i], checks);
      const auto [airspeed, refusal] = assignment(problem, *assigned_);
      if (!refusal.empty()) {
        plan_.legs.pop_back();
        static_cast<BasicOutcome<Real>&>(plan_) =
            blamed(failed<Real>(Status::infeasible, refusal), among_legs, i - leg_);
        plan_.time = plan_.energy = not_a_number<Real>();
        return;
      }
      const Point<Real> point = problem.at(airspeed);
      planned = {{}, airspeed, point.time.value, point.energy.value};
      planned.limit = Limit::assigned_speed;
      plan_.time += planned.time;
      plan_.energy += planned.energy;
      state = problem.state_after(planned.energy);
      state.energy = larger<Real>(state.energy, 0);
    }
  }

  /// Follows the plan to where `command` comes, or to the destination.
  bool fly_until(const BasicCommand<Real>& command) {
    const bool by_time = is_nan(command.at_distance);
    const Real& target = by_time ? command.at_time : command.at_distance;
    for (const BasicSolution<Real>& planned : plan_.legs) {
      if (legs_[leg_].distance > 0) {
        const Real now = by_time ? here_.time : here_.distance;
        const Real length = by_time ? planned.time : legs_[leg_].distance;
        if (gap(now, target) >= 0) return true;
        const bool is_cut = gap<Real>(now + length, target) > 0;
        const Real share = is_cut ? Real((target - now) / length) : Real(1);
        if (assigned_ && !has_energy_for(planned, share)) return false;
        fly_part(planned, share);
        if (is_cut) {
          legs_[leg_].distance -= flight_.segments.back().leg.distance;
          return true;
        }
        plan_.time -= planned.time;
        plan_.energy -= planned.energy;
      }
      if (assigned_ && !is_on_time()) return false;
      ++leg_;
    }
    const bool has_come = gap(by_time ? here_.time : here_.distance, target) >= 0;
    return plan_.ok() || (has_come && leg_ > planned_from_) || fail_as_planned();
  }

  bool has_energy_for(const BasicSolution<Real>& planned, const Real& share) {
    BasicLeg<Real> part = legs_[leg_];
    part.distance *= share;
    BasicChecks<Real> checks;
    const BasicSolution<Real> flown = flown_at(
        Problem<Aircraft>(flight_.aircraft, usable(), part, checks), planned.airspeed, Limit::none);
    return flown.ok() || fail(flown.status, cause_of(Failure<Real>::of(flown)), leg_);
  }

  bool is_on_time() {
    const auto [opens, closes] = AllowedTimes<Real>::of(legs_[leg_]);
    const Real& now = here_.time;
    return magnitude<Real>(now - clamped<Real>(now, opens, closes)) <= punctuality(now) ||
           fail(Status::infeasible, "the assigned speed misses the leg's arrival time", leg_,
                {now, now});
  }

  void fly_part(const BasicSolution<Real>& planned, const Real& share) {
    BasicSegment<Real> segment{planned.airspeed,
                               share * planned.time,
                               0,
                               plan_.time,
                               plan_.energy,
                               planned.limit,
                               here_,
                               filter_,
                               legs_[leg_],
                               leg_,
                               command_};
    segment.leg.distance *= share;
    segment.start = sample_within(flight_.aircraft, segment, 0);
    here_ = sample_within(flight_.aircraft, segment, segment.time);
    segment.energy = here_.energy - segment.start.energy;
    filter_.initial = here_.cost_index;
    flight_.segments.push_back(segment);
  }

  Flight<Aircraft> flight_;
  std::vector<BasicLeg<Real>> legs_;  ///< the one being flown holds the distance left of it
  std::size_t leg_ = 0;
  BasicSample<Real> here_;
  BasicCostIndex<Real> filter_;    ///< from here
  BasicRouteSolution<Real> plan_;  ///< its time and energy count from here
  std::size_t planned_from_ = 0;   ///< the plan's first leg
  std::optional<std::size_t> command_;
  BasicCostIndex<Real> economy_;                ///< the last cost index that was given
  std::optional<Real> destination_time_;        ///< s; `filter_` is then its equivalent
  std::optional<BasicCommand<Real>> assigned_;  ///< the speed in force
  const DelayCost& delay_;
};

}  // namespace detail

/// Flies one leg or a route under `ci`, and solves the rest anew at each command, in SI units. The
/// mass, the energy and the filter's value carry over. Commands must be in the order flown. A
/// failure keeps the segments flown; `failed_command`, `failed_leg` and `cause` say where and why.
template <AircraftPolicy Aircraft>
Flight<Aircraft> fly(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                     LegsOf<Aircraft> legs, const CostIndexOf<Aircraft>& ci,
                     View<BasicCommand<RealOf<Aircraft>>> commands = {},
                     const DelayCost& delay = {}) {
  return detail::quietly(
      [&] { return detail::Pilot<Aircraft>(aircraft, state, legs, ci, delay).fly(commands); });
}

}  // namespace econspeed
