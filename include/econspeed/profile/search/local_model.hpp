// The cost and the margins near a flight. Each variable of its schedule is probed a step to either
// side, which gives a parabola for the cost and a line for each margin.
#pragma once

#include <econspeed/profile/phases/flight.hpp>
#include <econspeed/profile/search/quadratic_step.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace econspeed::detail::planner {

struct Variable {
  double* value;      ///< in a schedule
  std::size_t stage;  ///< the first that it changes
  double step;
  double low;
  double high;
  double given = unset;
  double first_step = step;
  bool is_free = is_nan(given);
};

inline std::vector<Variable> variables_of(const Pilot& pilot, Schedule& schedule) {
  // The first steps: about a third of the grid's.
  constexpr double cas_step = 0.03;       // of the CAS
  constexpr double mach_step = 0.01;      // of the Mach number
  constexpr double distance_step = 0.01;  // of the trip
  const Context& context = pilot.context;
  const Limits& limits = context.airplane.limits;
  const double length = context.corridor.length;
  const std::size_t last = 2 * schedule.segments.size() - 1;
  std::vector<Variable> all;
  const auto add_speed = [&](double& speed, std::size_t stage, double step, double high,
                             double given) {
    if (is_finite(speed)) all.push_back({&speed, stage, step * speed, 0, high, given});
  };
  add_speed(schedule.climb_cas, 0, cas_step, limits.max_cas, context.trip.climb_cas);
  add_speed(schedule.climb_mach, 0, mach_step, limits.max_mach, context.trip.climb_mach);
  add_speed(schedule.descent_cas, last, cas_step, limits.max_cas, context.trip.descent_cas);
  add_speed(schedule.descent_mach, last, mach_step, limits.max_mach, context.trip.descent_mach);
  double before = context.start_altitude;
  for (std::size_t i = 0; i < schedule.segments.size(); ++i) {
    CruiseSegment& segment = schedule.segments[i];
    const double altitude = pilot.levels[segment.level].altitude;
    const double given = pilot.given_mach(segment.level);
    add_speed(segment.mach, 2 * i, mach_step,
              pilot.top_mach(larger(altitude, before), 0, context.departure.mass), given);
    before = altitude;
    if (i > 0) {
      all.push_back({&segment.start, 2 * i - 1, distance_step * length, 0, length});
    } else if (pilot.starts_at(segment.level) && !schedule.is_steep && is_nan(given)) {
      // No crew changes its speed beyond the best one, to drift back to it.
      all.back().low = smaller(segment.mach, context.allowed_start_mach);
      all.back().high = larger(segment.mach, context.allowed_start_mach);
    }
  }
  if (is_finite(schedule.brakes_until))
    all.push_back({&schedule.brakes_until, last, length / 10, 0, length});
  return all;
}

/// What a refinement minimises, in J.
struct Merit {
  double scale;        ///< the cost of the flight's time at its mean rate
  bool only_mends;     ///< it seeks the nearest flight that keeps the rules, whatever that costs
  double penalty = 0;  ///< for each reserve by which a rule is broken

  /// A smaller gain is not sought.
  [[nodiscard]] double tolerance() const { return 2e-5 * scale; }

  /// What a whole reserve in hand is worth.
  [[nodiscard]] double reserve_worth() const { return 1e-4 * scale; }

  [[nodiscard]] double operator()(const Flight& flight) const {
    return (only_mends ? 0 : flight.cost() + reserve_worth() * flight.shortfall(1)) +
           penalty * flight.shortfall();
  }
};

/// Its x counts in each variable's steps.
class LocalModel {
 public:
  /// How many of its steps a variable may move at once.
  static constexpr double reach = 4;

  /// The variables point into `schedule`, which is that of `base`, and is left as it was.
  LocalModel(const Pilot& pilot, const Flight& base, const Schedule& schedule,
             const std::vector<Variable>& variables, const Merit& merit)
      : merit_(merit), slopes_(base.stages.size() * rule_count) {
    double least = merit(base);
    for (const Variable& variable : variables) {
      const double centre = *variable.value;
      const auto probe_at = [&](double steps) {
        *variable.value =
            within(centre + steps * variable.step, variable.low, larger(variable.high, centre));
        const double x = (*variable.value - centre) / variable.step;
        if (!variable.is_free || std::abs(x) < 0.01 || base.fault != Fault::none) return Probe{};
        Probe probe{x, pilot.vary(schedule, base, variable.stage)};
        if (merit(probe.flight) < least && !merit.only_mends) best_probe = schedule;
        least = smaller(merit(probe.flight), least);
        if (probe.flight.fault != Fault::none) probe.x = 0;
        return probe;
      };
      const Probe below = probe_at(-1);
      const Probe above = probe_at(1);
      *variable.value = centre;
      add_slopes(base, below, above, variables.size());
      add_term(base, below, above);
      terms_.back().low =
          below.x == 0 ? 0 : larger(-reach, (variable.low - centre) / variable.step);
      terms_.back().high =
          above.x == 0 ? 0 : smaller(reach, (variable.high - centre) / variable.step);
    }
  }

  std::optional<Schedule> best_probe;  ///< if it has more merit than the base
  double unevenness = 0;  ///< J: the largest bend, beneath which a corner could hide a gain

  /// With the margins as they were in `seen`, which lay at `x`.
  [[nodiscard]] Vector best_step(const Flight& seen, const Vector& x) const {
    return least_cost_step(terms_, margins_of(seen, x, foothold), merit_.tolerance());
  }

  /// J by which the merit of `flight` should fall at `x`.
  [[nodiscard]] double expected_gain(const Flight& flight, const Vector& x) const {
    double gain = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
      gain -= x[i] * (terms_[i].slope + terms_[i].bend * x[i]);
    for (const auto& [value, slopes, penalty] : margins_of(flight, Vector(x.size()), 0))
      gain += penalty * (larger(-value, 0) - larger(-value - dot(slopes, x), 0));
    return gain;
  }

 private:
  /// Of a reserve: what a step aims for, where the whole of it costs too much.
  static constexpr double foothold = 0.04;

  /// Of the penalty: what a whole step costs, where a flight is only mended.
  static constexpr double moving_cost = 0.03;

  struct Probe {
    double x = 0;  ///< zero if it was not flown
    Flight flight{};
  };

  static double margin_of(const Flight& flight, std::size_t index) {
    return flight.stages[index / rule_count].margins.values[index % rule_count];
  }

  /// A cost that is straight gets a slight bend, so that the step is unique.
  void add_term(const Flight& base, const Probe& below, const Probe& above) {
    if (merit_.only_mends) return terms_.push_back({0, moving_cost * merit_.scale, 0, 0});
    const double left = below.x == 0 ? unset : (below.flight.cost() - base.cost()) / below.x;
    const double right = above.x == 0 ? unset : (above.flight.cost() - base.cost()) / above.x;
    const double bend = std::fmax((right - left) / (above.x - below.x), 0.0);
    const double slope = above.x != 0 ? right - bend * above.x : below.x != 0 ? left : 0;
    unevenness = larger(unevenness, bend);
    terms_.push_back({slope, larger(bend, larger(std::abs(slope), merit_.tolerance()) / 50), 0, 0});
  }

  void add_slopes(const Flight& base, const Probe& below, const Probe& above,
                  std::size_t variables) {
    for (std::size_t j = 0; j < slopes_.size(); ++j) {
      double sum = 0;
      int count = 0;
      for (const Probe* probe : {&below, &above}) {
        const double slope =
            probe->x == 0 ? unset : (margin_of(probe->flight, j) - margin_of(base, j)) / probe->x;
        sum += is_finite(slope) ? slope : 0;
        count += is_finite(slope) ? 1 : 0;
      }
      if (std::abs(sum) < 1e-6) continue;
      slopes_[j].resize(variables);
      slopes_[j][terms_.size()] = sum / count;
    }
  }

  /// Two for each margin that a step could use up: its reserve, and its rule with `spare` in hand.
  [[nodiscard]] std::vector<LinearMargin> margins_of(const Flight& seen, const Vector& x,
                                                     double spare) const {
    std::vector<LinearMargin> margins;
    for (std::size_t j = 0; j < slopes_.size(); ++j) {
      if (slopes_[j].empty()) continue;
      const double value = margin_of(seen, j) - dot(slopes_[j], x);
      double swing = 0;
      for (const double slope : slopes_[j]) swing += reach * std::abs(slope);
      if (value - swing > 1) continue;
      if (!merit_.only_mends) margins.push_back({value - 1, slopes_[j], merit_.reserve_worth()});
      margins.push_back({value - spare, slopes_[j], merit_.penalty});
    }
    return margins;
  }

  Merit merit_;
  std::vector<QuadraticTerm> terms_;
  std::vector<Vector> slopes_;  ///< of each margin; empty if no variable changes it
};

}  // namespace econspeed::detail::planner
