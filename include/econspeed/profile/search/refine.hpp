// Refines the numbers of a schedule, with its levels fixed, by sequential quadratic programming in
// a trust region.
#pragma once

#include <econspeed/profile/search/local_model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

class Refinement {
 public:
  /// Given speeds stay as they are, unless that breaks a rule. A flight that cannot come down to
  /// the cost `to_beat` is left early. A recorded one is only moved as far as the rules need.
  static Flight of(const Pilot& pilot, Flight flight, double to_beat = endless) {
    if (flight.fault == Fault::none && flight.moves.empty())
      flight = pilot.fly(flight.schedule, flight, flight.stages.size() - 2);
    if (flight.fault != Fault::none) return flight;
    Refinement refinement(pilot, std::move(flight));
    refinement.run(to_beat);
    // A start that is too high takes the speed brakes first, and never leaves an assigned speed.
    const Flight& found = refinement.flight_;
    const bool must_brake = pilot.is_too_high(found) && (pilot.context.orders.holds_speed ||
                                                         !is_finite(found.schedule.brakes_until));
    if (!found.is_allowed() && !must_brake) refinement.free_given_speeds();
    return std::move(refinement.flight_);
  }

 private:
  static constexpr int max_passes = 24;

  /// The share of its first step at which a variable is left alone.
  static constexpr double smallest_step = 0.005;

  /// s of flight for each reserve by which a rule is broken, at first. It rises, so that the rule
  /// is mended in the cheapest way.
  static constexpr double first_penalty = 0.15;

  Refinement(const Pilot& pilot, Flight flight)
      : pilot_(pilot),
        merit_{flight.schedule.objective.rate() * flight.end().time, !flight.moves.empty()} {
    adopt(std::move(flight));
    variables_ = variables_of(pilot, schedule_);
  }

  /// Limits and restrictions come first. A speed that need not give way is then put back.
  void free_given_speeds() {
    if (std::ranges::all_of(variables_, &Variable::is_free)) return;
    for (Variable& variable : variables_) {
      variable.is_free = true;
      variable.step = variable.first_step;
    }
    run(endless);
    for (const Variable& variable : variables_) {
      if (is_nan(variable.given) || !flight_.is_allowed()) continue;
      *variable.value = smaller(variable.given, variable.high);
      if (Flight restored = fly(variable.stage); restored.is_allowed()) adopt(std::move(restored));
    }
  }

  /// Flies `schedule_`, which differs from the flight's from `stage` on, and puts it back.
  Flight fly(std::size_t stage) {
    Flight flight = flight_.moves.empty() ? pilot_.fly(schedule_, flight_, stage)
                                          : pilot_.record(schedule_, flight_);
    schedule_ = flight_.schedule;
    return flight;
  }

  Flight fly_to(const Vector& x) {
    std::size_t stage = flight_.stages.size() - 2;
    for (std::size_t i = 0; i < x.size(); ++i) {
      *variables_[i].value += x[i] * variables_[i].step;
      if (x[i] != 0 && variables_[i].stage < stage) stage = variables_[i].stage;
    }
    return fly(stage);
  }

  /// A CAS that lies where it has no effect is moved to where it begins to have one.
  void adopt(Flight&& flight) {
    flight_ = std::move(flight);
    const auto trim = [](double& cas, double given, const Stage& stage) {
      if (is_nan(given)) cas = stage.top_cas > 0 ? stage.top_cas : infinity<double>();
    };
    trim(flight_.schedule.climb_cas, pilot_.context.trip.climb_cas, flight_.stages.front());
    trim(flight_.schedule.descent_cas, pilot_.context.trip.descent_cas, flight_.stages.back());
    schedule_ = flight_.schedule;
  }

  struct Pass {
    double promise;     ///< J that might still be gained
    bool is_held_back;  ///< by the trust region, so that the promise says too little
  };

  /// One step, after which the trust region grows or shrinks.
  Pass step() {
    // The slopes of a recorded flight are those of its long steps.
    const LocalModel model(pilot_, flight_.moves.empty() ? flight_ : fly_roughly(), schedule_,
                           variables_, merit_);
    const double before = merit_(flight_);
    Vector x = model.best_step(flight_, Vector(variables_.size()));
    const double expected = model.expected_gain(flight_, x);
    Flight trial = fly_to(x);
    if (trial.fault == Fault::none && trial.shortfall(1) > 0 &&
        before - merit_(trial) < expected / 2) {
      // The margins bend, so step again from what they were there: a second-order correction.
      const Vector corrected = model.best_step(trial, x);
      if (Flight second = fly_to(corrected); merit_(second) < merit_(trial)) {
        trial = std::move(second);
        x = corrected;
      }
    }
    const bool is_trusted = before - merit_(trial) > expected / 4 && expected > 0;
    if (!is_trusted && model.best_probe) {
      schedule_ = *model.best_probe;
      if (Flight probe = fly(0); merit_(probe) < merit_(trial)) trial = std::move(probe);
    }
    const double gain = before - merit_(trial);
    if (gain > 0) adopt(std::move(trial));

    const auto is_far = [](double steps) { return std::abs(steps) > 0.9 * LocalModel::reach; };
    const bool is_held_back = std::ranges::any_of(x, is_far) && expected > merit_.tolerance();
    const bool is_closing_in = flight_.is_allowed() && !is_held_back;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (is_trusted && is_far(x[i])) {
        variables_[i].step *= 2;
      } else if (!is_trusted || is_closing_in) {
        variables_[i].step /= 2;
      }
    }
    return {larger(expected, gain) + model.unevenness / 4, is_held_back};
  }

  [[nodiscard]] Flight fly_roughly() const { return pilot_.fly(schedule_, flight_, 0); }

  void run(double to_beat) {
    const double scale = merit_.scale;
    double& penalty = merit_.penalty;
    penalty = flight_.shortfall() < 1 ? scale : first_penalty * schedule_.objective.rate();
    for (int pass = 0; pass < max_passes; ++pass) {
      const double before = flight_.shortfall();
      const auto [promise, is_held_back] = step();
      const double shortfall = flight_.shortfall();
      const bool is_fine = std::ranges::all_of(variables_, [](const Variable& one) {
        return one.step < smallest_step * one.first_step;
      });
      // To keep the rules costs no less than to break them.
      const bool has_lost = !is_held_back && flight_.cost() - 2 * promise > to_beat;
      const bool is_done =
          is_fine || !flight_.moves.empty() || (!is_held_back && promise < 4 * merit_.tolerance());
      const bool is_stuck =
          penalty == scale && (is_fine || promise < scale * shortfall / (is_held_back ? 50 : 10));
      if (has_lost || (shortfall == 0 ? is_done : is_stuck)) return;
      penalty =
          shortfall == 0 ? scale : smaller(scale, penalty * (shortfall > 0.7 * before ? 8 : 1.5));
    }
  }

  const Pilot& pilot_;
  Merit merit_;
  Flight flight_;
  Schedule schedule_;  ///< the flight's, but for a trial; the variables point into it
  std::vector<Variable> variables_;
};

}  // namespace econspeed::detail::planner
