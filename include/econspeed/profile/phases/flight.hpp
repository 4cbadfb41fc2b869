// Flies a whole schedule in fine steps, which check every rule. The result is this flight.
#pragma once

#include <econspeed/profile/phases/pilot.hpp>
#include <econspeed/solver/roots.hpp>

namespace econspeed::detail::planner {

/// A steepest descent, flown backward to `top`, that misses a start at the distance `from`.
inline Miss too_high(const Context& context, const Position& top, double from) {
  const double slope =
      (top.altitude - context.trip.end_altitude) / (context.corridor.length - top.distance);
  return {Rule::too_high, slope * (from - top.distance), 0, from, top.altitude};
}

class WholeFlight {
 public:
  static Flight fly(const Pilot& pilot, const Schedule& schedule) {
    WholeFlight whole(pilot, schedule);
    whole.fly();
    return std::move(whole.flight_);
  }

 private:
  /// The cruise and the descent meet within this share of the mass, the charge and Mach 1.
  static constexpr double meeting_tolerance = 1e-7;
  static constexpr double braking_tolerance = 1e-3;  ///< m along the track
  static constexpr int most_passes = 40;             ///< each gains about a digit

  WholeFlight(const Pilot& pilot, const Schedule& schedule) : pilot_(pilot), schedule_(schedule) {
    // A start that would pass the fix before it is inside its limits is in the hold already.
    if (schedule.holding_time > 0 && motion_.here.distance >= context_.corridor.timed_place) {
      flight_.moves.clear();
      motion_ = pilot.departure_for(schedule.segments[0].level, &flight_.moves, true);
    }
    motion_.holding_time = schedule.holding_time;
  }

  void fly() {
    const Segment* last = nullptr;
    for (const Segment& segment : schedule_.segments) {
      if (last != nullptr) {
        pilot_.cruise(motion_, schedule_, *last, segment.start);
        count_level(*last);
      }
      if (pilot_.levels[segment.level].altitude < motion_.here.altitude - same_altitude)
        flight_.charged_time += context_.trip.rules.step_down_charge;
      change_level(segment);
      if (!motion_.ok()) break;
      reached_ = motion_.here.time;
      last = &segment;
      ++flight_.failed_segment;
    }
    if (motion_.ok()) land(*last);
    flight_.miss = motion_.miss;
  }

  /// A hold is in level flight, so it comes first if the fix is passed on the way.
  void change_level(const Segment& segment) {
    const Checkpoint before(motion_);
    const auto go = [&] {
      pilot_.leave(motion_, segment, schedule_.pace);
      pilot_.settle(motion_, schedule_, segment);
    };
    go();
    if (motion_.holding_time == 0 || motion_.here.distance < context_.corridor.timed_place) return;
    before.restore(motion_);
    hold(motion_, std::exchange(motion_.holding_time, 0));
    go();
  }

  void count_level(const Segment& segment) {
    const double time = motion_.here.time - reached_;
    if (time >= pilot_.min_time(segment)) return;
    flight_.shortest_level = smaller(flight_.shortest_level, time);
    flight_.charged_time += pilot_.short_charge(segment, time);
  }

  /// Backward to the level, with the speed brakes out before the distance `brakes_until`.
  Motion descent(const Segment& last, double mach, const State& landing, double brakes_until) {
    const double cas = schedule_.descent_cas.at(schedule_.pace);
    backward_.clear();
    Motion top = pilot_.arrival(cas, pilot_.descent_mach(last.level, mach), landing, &backward_);
    top.brakes_until = brakes_until;
    pilot_.descend(top, last.level, cas, mach);
    return top;
  }

  /// With the speed brakes out from the distance `from` until it is back on the idle path.
  Motion braked_descent(const Segment& last, double mach, const State& landing, double from) {
    Motion top = motion_;
    int passes = 0;
    const auto room = [&](double until) {
      top = descent(last, mach, landing, until);
      const double spare = top.here.distance - from;
      const bool goes_on = top.ok() && ++passes < most_passes;
      return Probe<double>{until,
                           goes_on ? (std::abs(spare) < braking_tolerance ? 0 : spare) : unset, 0};
    };
    const Probe<double> least = room(from - context_.corridor.length);
    const Probe<double> most = room(context_.corridor.length);
    if (most.value < 0) top.miss = too_high(context_, top.here, from);
    if (top.ok() && is_nan(root_between(room, least, most))) top.keep(Rule::too_high, -1);
    top.here.distance = from;
    return top;
  }

  /// The last cruise forward, and the descent backward to meet it. The descent needs the state on
  /// landing and the Mach number of the cruise, which need the top of descent.
  void land(const Segment& last) {
    const bool may_brake = last.start == 0 && pilot_.is_imposed(last.level);
    std::vector<Checkpoint> cruise{Checkpoint(motion_)};
    const double from = motion_.here.distance;
    State landing{smaller(schedule_.objective.landing.mass, motion_.mass()), endless,
                  schedule_.objective.landing.charge};
    double mach = motion_.here.mach;
    for (int pass = 0; pass < most_passes; ++pass) {
      // The first passes only find the place, so a rule that their guesses break does not count.
      Motion top = descent(last, mach, landing, -endless);
      if (may_brake && top.ok() && top.here.distance < from)
        top = braked_descent(last, mach, landing, from);
      while (cruise.size() > 1 && cruise.back().at().distance >= top.here.distance)
        cruise.pop_back();
      cruise.back().restore(motion_);
      while (motion_.ok() && motion_.here.distance < top.here.distance) {
        if (motion_.here.time > cruise.back().at().time) cruise.emplace_back(motion_);
        pilot_.cruise_step(motion_, schedule_, last, top.here.distance);
      }
      if (motion_.ok()) hold(motion_, motion_.holding_time);
      const State next = context_.state_after(motion_.here.energy + top.here.energy);
      const double gap =
          std::abs(next.mass / landing.mass - 1) + std::abs(next.charge - landing.charge);
      const bool has_met =
          gap < meeting_tolerance && std::abs(motion_.here.mach - mach) < meeting_tolerance;
      landing = next;
      mach = motion_.here.mach;
      if (!has_met && (pass < 2 || (top.ok() && motion_.ok()))) continue;
      if (!top.ok()) motion_.miss = top.miss;
      motion_.keep(Rule::too_short, top.here.distance - from);
      if (motion_.ok()) join(last, top.here);
      return;
    }
    motion_.keep(Rule::too_short, -1);
  }

  void join(const Segment& last, const Position& top) {
    count_level(last);
    const Position& cruise = motion_.here;
    if (pilot_.levels[last.level].is_start_alone &&
        context_.trip.start_phase != FlightPhase::descent)
      motion_.keep(Rule::level_closed, context_.trip.rules.min_cruise_time -
                                           (cruise.time - reached_ - schedule_.holding_time));
    flight_.top_of_descent = top.distance;
    flight_.end = {cruise.time + top.time, context_.corridor.length, cruise.energy + top.energy};
    flight_.end.time_to_fix = cruise.time_to_fix + top.time_to_fix;
    flight_.end.straying = cruise.straying;
    const auto forward = [&](Position at) {
      at.time = flight_.end.time - at.time;
      at.energy = flight_.end.energy - at.energy;
      return at;
    };
    std::ranges::reverse(backward_);
    for (const auto& [kind, hold, from, to] : backward_)
      flight_.moves.push_back({kind, hold, forward(to), forward(from)});
    for (const auto& [kind, hold, from, to] : flight_.moves) {
      flight_.highest = larger(flight_.highest, to.altitude);
      flight_.mean_altitude += to.altitude * (to.distance - from.distance) / flight_.end.distance;
    }
  }

  const Pilot& pilot_;
  const Context& context_ = pilot_.context;
  const Schedule& schedule_;
  Flight flight_{schedule_};
  Motion motion_ = pilot_.departure_for(schedule_.segments[0].level, &flight_.moves);
  std::vector<Move> backward_;  ///< of the descent
  double reached_ = 0;          ///< s: when the present level was
};

}  // namespace econspeed::detail::planner
