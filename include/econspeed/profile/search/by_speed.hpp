// The root on the equivalent cost index that meets a required time, or a limit on energy, with the
// levels fixed.
#pragma once

#include <econspeed/profile/search/search.hpp>

#include <boost/math/policies/policy.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace econspeed::detail::planner {

/// Calls f between a and b, whose values differ in sign, until it gives zero. f keeps what it
/// finds.
template <std::invocable<double> F>
void close_bracket(const F& f, double a, double b, double at_a, double at_b,
                   std::uintmax_t calls = 30) {
  namespace policies = boost::math::policies;
  using Silent = policies::policy<policies::domain_error<policies::ignore_error>,
                                  policies::evaluation_error<policies::ignore_error>>;
  if (a == b || !(at_a * at_b < 0)) return;
  if (a > b) return close_bracket(f, b, a, at_b, at_a, calls);
  const double width = b - a;
  boost::math::tools::toms748_solve(
      f, a, b, at_a, at_b, [&](double low, double high) { return high - low < 1e-6 * width; },
      calls, Silent());
}

/// s: how near a flight comes to a required time.
inline constexpr double punctuality = 0.5;

/// Times a flight's mean power: a cost index at which the time is all that counts.
inline constexpr double extreme_ci = 200;

/// A time at the fix, or the energy, that must lie in a window.
struct Goal {
  double Position::*measure;
  Interval window;   ///< what is accepted
  double target;     ///< inside it
  double tolerance;  ///< of the target
  Interval cis;      ///< W: the equivalent cost indices to choose from
  double ci;         ///< W: the true one

  [[nodiscard]] bool is_time() const { return measure == &Position::time_to_fix; }

  [[nodiscard]] CostIndices at(double equivalent) const {
    return {equivalent, is_time() ? ci : equivalent};
  }

  [[nodiscard]] bool accepts(const Flight& flight) const {
    return flight.end().*measure >= window.begin && flight.end().*measure <= window.end;
  }

  /// Positive if a higher cost index would bring the flight nearer, and zero if it is there.
  [[nodiscard]] double miss(const Flight& flight) const {
    const double excess = flight.end().*measure - target;
    return std::abs(excess) <= tolerance ? 0 : is_time() ? excess : -excess;
  }
};

/// W, up to the fix.
inline double equivalent_ci(const Schedule& schedule) {
  return std::lerp(schedule.objective.ci.to_fix, schedule.other.ci.to_fix, schedule.share);
}

class BySpeed {
 public:
  /// `power` is the flight's mean.
  BySpeed(const Pilot& pilot, const Goal& goal, double power)
      : pilot_(pilot), goal_(goal), power_(power) {}

  /// The flight on the levels of `start` that meets the goal, or else the last that was tried. It
  /// stops at a flight that shows these levels to be not `worth_trying`.
  template <std::predicate<const Flight&> Worth>
  [[nodiscard]] Flight meet(const Flight& start, const Worth& worth_trying) const {
    Flight one = start.moves.empty() ? recorded(pilot_, Refinement::of(pilot_, start)) : start;
    if (!one.is_allowed()) return start;
    double step = within(10 * std::abs(goal_.miss(one) / goal_.target), 0.03, 1.5);
    for (int failures = 0; failures < 3 && goal_.miss(one) != 0 && worth_trying(one);) {
      const double ci = stepped(one, step);
      if (ci == one.schedule.objective.ci.to_fix) break;
      std::optional<Flight> other = moved(one, ci);
      if (other && goal_.miss(*other) * goal_.miss(one) < 0)
        return between(std::move(one), std::move(*other));
      step *= other ? 2 : 0.25;
      failures += other ? 0 : 1;
      if (other) one = std::move(*other);
    }
    return one;
  }

  /// W: a step in asinh(ci/power) towards the goal. The time changes by about a tenth of the step.
  [[nodiscard]] double stepped(const Flight& from, double step) const {
    const double place = std::asinh(from.schedule.objective.ci.to_fix / power_) +
                         std::copysign(step, goal_.miss(from));
    return within(power_ * std::sinh(place), goal_.cis.begin, goal_.cis.end);
  }

  /// For another cost index, with each Mach number as far from its economy speed as it was.
  [[nodiscard]] Schedule shifted(const Flight& from, double ci) const {
    Schedule shifted = from.schedule;
    shifted.objective =
        Objective{goal_.at(ci), pilot_.context.mass_after(from.end().energy)}.of(from.end());
    for (std::size_t i = 0; i < shifted.segments.size(); ++i) {
      CruiseSegment& segment = shifted.segments[i];
      const Position& at = from.stages[2 * i].end;
      const Surroundings around = pilot_.context.corridor.at(at.section, at.altitude);
      const auto speed = [&](const Objective& objective) {
        return pilot_.economy(objective, segment.level, at.section, around,
                              pilot_.context.mass_after(at.energy));
      };
      const auto old = speed(from.schedule.objective);
      const bool keeps_its_speed = i == 0 && segment.mach == pilot_.context.allowed_start_mach;
      if (old && !keeps_its_speed)
        segment.mach = within(
            segment.mach + speed(shifted.objective).value_or(*old).mach - old->mach,
            smaller(segment.mach, old->allowed.begin), larger(segment.mach, old->allowed.end));
    }
    return shifted;
  }

 private:
  /// Two flights are blended once their cost indices times their times differ by this share of it.
  static constexpr double blend_gap = 1e-3;

  /// The same levels at another cost index, refined from the shifted speeds or else from the old.
  [[nodiscard]] std::optional<Flight> moved(const Flight& from, double ci) const {
    const Schedule guess = shifted(from, ci);
    Schedule plain = from.schedule;
    plain.objective = guess.objective;
    for (const Schedule& schedule : {guess, plain}) {
      Flight flight =
          recorded(pilot_, Refinement::of(pilot_, with_best_ends(pilot_.fly(schedule, from, 0))));
      if (flight.is_allowed()) return flight;
    }
    return std::nullopt;
  }

  /// The cost may have two minima in the CAS of a climb or a descent, so their grids are tried.
  [[nodiscard]] Flight with_best_ends(Flight flight) const {
    if (flight.fault != Fault::none || flight.schedule.objective.ci.to_fix > -power_ / 2)
      return flight;
    const Objective objective = flight.schedule.objective;
    Ends ends(pilot_, objective);
    const auto offer = [&](double Schedule::*cas, const std::optional<End>& end) {
      if (!end) return;
      Schedule schedule = flight.schedule;
      schedule.*cas = end->cas;
      Flight other = pilot_.fly(schedule, flight, 0);
      if (other.cost() < flight.cost() && other.shortfall() <= flight.shortfall() + 1)
        flight = std::move(other);
    };
    offer(&Schedule::climb_cas,
          ends.entry(flight.schedule.segments.front().level, flight.stages[0].end,
                     flight.schedule.segments.front().mach));
    offer(&Schedule::descent_cas, ends.exit(flight.schedule.segments.back().level,
                                            flight.stages[flight.stages.size() - 2].end.mach));
    return flight;
  }

  /// Narrows a bracket by the cost index, and closes it by a blend of its two flights.
  [[nodiscard]] Flight between(Flight one, Flight other) const {
    const auto place = [&](const Flight& flight) {
      return std::asinh(flight.schedule.objective.ci.to_fix / power_);
    };
    for (double gap = blend_gap; gap > blend_gap / 1000; gap /= 8) {
      const auto is_narrow = [&] {
        return std::abs((one.schedule.objective.ci.to_fix - other.schedule.objective.ci.to_fix) *
                        (one.end().time - other.end().time)) < gap * one.end().energy;
      };
      const auto narrow = [&](double at) {
        const bool is_nearer_one = std::abs(at - place(one)) < std::abs(at - place(other));
        std::optional<Flight> flight = moved(is_nearer_one ? one : other, power_ * std::sinh(at));
        if (!flight) return 0.0;
        const double miss = goal_.miss(*flight);
        (miss * goal_.miss(one) >= 0 ? one : other) = std::move(*flight);
        return is_narrow() ? 0 : miss;
      };
      if (!is_narrow())
        close_bracket(narrow, place(one), place(other), goal_.miss(one), goal_.miss(other));
      Flight found = one;
      const auto blend = [&](double share) {
        found = pilot_.record(blended(one.schedule, other.schedule, share),
                              found.fault == Fault::none ? found : one);
        if (!found.is_allowed()) found = Refinement::of(pilot_, std::move(found));
        return found.fault == Fault::none ? goal_.miss(found) : 0;
      };
      close_bracket(blend, 0, 1, goal_.miss(one), goal_.miss(other));
      if (found.is_allowed() && goal_.accepts(found)) return found;
    }
    return one;
  }

  static Schedule blended(Schedule one, const Schedule& other, double share) {
    const auto blend = [&](double& a, double b) {
      if (is_finite(a) && is_finite(b)) a = std::lerp(a, b, share);
    };
    for (double Schedule::*number :
         {&Schedule::climb_cas, &Schedule::descent_cas, &Schedule::climb_mach,
          &Schedule::descent_mach, &Schedule::brakes_until})
      blend(one.*number, other.*number);
    for (std::size_t i = 0; i < one.segments.size(); ++i) {
      blend(one.segments[i].mach, other.segments[i].mach);
      blend(one.segments[i].start, other.segments[i].start);
    }
    one.share = share;
    one.other = other.objective;
    return one;
  }

  const Pilot& pilot_;
  Goal goal_;
  double power_;
};

}  // namespace econspeed::detail::planner
