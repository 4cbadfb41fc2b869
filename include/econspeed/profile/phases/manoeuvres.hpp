// How the climb, the steps and the descent are flown, by the rules in docs/profiles.md.
#pragma once

#include <econspeed/profile/phases/cruise.hpp>

#include <cmath>
#include <cstddef>

namespace econspeed::detail::planner {

/// Mach numbers that differ by less differ by rounding.
inline constexpr double same_mach = 1e-9;

class Manoeuvres : public Cruise {
 public:
  using Cruise::Cruise;

  [[nodiscard]] Position departure() const {
    return {.altitude = context.start_altitude, .mach = context.start_mach};
  }

  [[nodiscard]] bool starts_at(std::size_t level) const {
    return std::abs(levels[level].altitude - context.start_altitude) <=
               context.orders.altitude_tolerance &&
           levels[level].open[0].begin < 0;
  }

  /// From the start to the first level, which it holds. Gives the highest CAS of the climb.
  double depart(Motion& motion, const Schedule& schedule) const {
    const CruiseSegment& first = schedule.segments[0];
    const double altitude = levels[first.level].altitude;
    if (starts_at(first.level)) motion.here.altitude = altitude;
    change_speed(motion, context.allowed_start_mach);
    if (starts_at(first.level)) {
      change_speed(motion, smaller(first.mach, top_mach(motion, altitude)));
      return 0;
    }
    if (altitude < motion.here.altitude || context.orders.starts_in_cruise) {
      step(motion, schedule, first);
      return 0;
    }
    const double top_cas = change_altitude(
        motion, altitude, schedule.climb_cas,
        is_nan(schedule.climb_mach) ? first.mach : schedule.climb_mach, PhaseKind::climb);
    hold(motion, schedule, first);
    return top_cas;
  }

  /// To the level of `segment`, which it holds.
  void step(Motion& motion, const Schedule& schedule, const CruiseSegment& segment) const {
    const double altitude = levels[segment.level].altitude;
    change_altitude(
        motion, altitude, endless, segment.mach,
        altitude > motion.here.altitude ? PhaseKind::step_climb : PhaseKind::step_descent);
    hold(motion, schedule, segment);
  }

  /// Backward from the end of the trip, to a cruise at `mach`: a climb at idle. `motion` begins
  /// there. Gives the highest CAS of the descent.
  double descend(Motion& motion, const Schedule& schedule, std::size_t level, double mach) const {
    motion.brakes_until = schedule.brakes_until;
    if (is_nan(context.trip.end_cas)) {
      const Air air = isa(motion.here.altitude);
      const double cas = cas_from_mach(motion.here.mach, air);
      motion.here.mach = mach_at(smaller(context.default_cas(cas, motion.here.section,
                                                             motion.here.altitude, motion.mass()),
                                         context.corridor.at_end.max_cas.value),
                                 air);
    }
    motion.margins.note(Rule::end_lift,
                        context.lift_ratio(motion.around(), motion.here.mach, motion.mass()) - 1);
    const double top_cas = change_altitude(
        motion, levels[level].altitude, schedule.descent_cas,
        is_nan(schedule.descent_mach) ? mach : schedule.descent_mach, PhaseKind::descent);
    while (motion.is_sound() && motion.here.mach != mach) {
      const double allowed = context.top_mach(motion.here.altitude, motion.section().max_cas.value);
      if (mach < allowed + same_mach || !is_finite(motion.boundary())) {
        change_speed(motion, mach);
      } else if (!steer(motion, allowed)) {
        level_off(motion);
      }
    }
    return top_cas;
  }

  [[nodiscard]] Position arrival() const {
    const Corridor& corridor = context.corridor;
    return {.distance = corridor.length,
            .altitude = context.trip.end_altitude,
            .mach = context.end_mach,
            .section = corridor.sections.size() - 1,
            .levelled_at = corridor.length};
  }

  /// What VMO, MMO and the speed limit allow at a level.
  [[nodiscard]] double top_mach(double altitude, std::size_t section, double mass) const {
    return context.top_mach(altitude, context.is_under_speed_limit(altitude)
                                          ? context.speed_limit(section, mass)
                                          : endless);
  }

 private:
  [[nodiscard]] double top_mach(const Motion& motion, double altitude) const {
    return smaller(top_mach(altitude, motion.here.section, motion.mass()),
                   context.top_mach(altitude, motion.section().max_cas.value));
  }

  /// One step towards a Mach number. False if the flight is there already.
  static bool steer(Motion& motion, double mach) {
    if (std::abs(motion.here.mach - mach) < same_mach) {
      motion.here.mach = mach;
      return false;
    }
    motion.change_speed(mach);
    return true;
  }

  static void change_speed(Motion& motion, double mach) {
    while (motion.is_sound() && steer(motion, mach)) {
    }
  }

  /// One step towards the fix that holds the flight back.
  static void level_off(Motion& motion) {
    const Surroundings around = motion.around();
    const double time = motion.is_recorded() ? drift_time : long_cruise_time;
    if (motion.require(is_finite(motion.boundary())))
      motion.fly_level(
          around, motion.here.distance + motion.way * time * around.ground_speed(motion.here.mach),
          0, PhaseKind::level_off);
  }

  /// A climb, a step, or backward a descent: at `cas` or `mach`, whichever is slower, and within
  /// the limits. It levels off under a restriction until the fix is passed. Gives the highest CAS.
  double change_altitude(Motion& motion, double target, double cas, double mach,
                         PhaseKind kind) const {
    const double limit_altitude = context.trip.rules.speed_limit_altitude;
    const double limit = context.is_under_speed_limit(smaller(motion.here.altitude, target))
                             ? context.speed_limit(motion.here.section, motion.mass())
                             : endless;
    const Limits& limits = context.airplane.limits;
    mach = smaller(mach, smaller(limits.max_mach, max_mach));
    const double impact_per_pressure = impact_ratio(mach * mach);
    double top_cas = 0;
    while (std::abs(motion.here.altitude - target) > same_altitude && motion.is_sound()) {
      // As far as one rule and one speed hold.
      const std::size_t section = motion.here.section;
      const double from = motion.here.altitude;
      double to =
          target > from ? within(motion.section().max_altitude.value, from, target) : target;
      const auto stop_at = [&](double altitude) {
        if ((altitude - from) * (to - altitude) > 0 &&
            smaller(std::abs(altitude - from), std::abs(to - altitude)) > same_altitude)
          to = altitude;
      };
      stop_at(limit_altitude);
      const double allowed = smaller(
          smaller(smaller(cas, limits.max_cas), motion.section().max_cas.value),
          context.is_under_speed_limit((from + to) / 2) ? limit
                                                        : max_mach * sea_level_sound<double>());
      const double crossover = altitude_at(
          sea_level_pressure<double>() *
          impact_ratio(squared(allowed / sea_level_sound<double>())) / impact_per_pressure);
      stop_at(crossover);
      const bool holds_cas = (from + to) / 2 < crossover;
      const double wanted = holds_cas ? mach_at(allowed, isa(from)) : mach;
      top_cas = larger(top_cas, holds_cas ? allowed : cas_from_mach(mach, isa(smaller(from, to))));
      const auto goes_on = [&] { return motion.is_sound() && motion.here.section == section; };
      while (goes_on() && steer(motion, wanted)) {
      }
      if (std::abs(to - from) <= same_altitude) {
        motion.require(kind == PhaseKind::climb || kind == PhaseKind::descent);
        while (goes_on()) level_off(motion);
      }
      while (goes_on() && motion.here.altitude != to)
        motion.change_altitude(to, holds_cas ? allowed : infinity<double>(), kind);
    }
    motion.here.altitude = target;
    return top_cas;
  }

  /// A level that has just been reached: its speed, its spare thrust, and the minimum time.
  void hold(Motion& motion, const Schedule& schedule, const CruiseSegment& segment) const {
    const ProfileRules& rules = context.trip.rules;
    const auto note_spare_thrust = [&] {
      const Surroundings around = motion.around();
      const double spare =
          context.level_forces(around, motion.here.mach, motion.mass()).spare_thrust;
      motion.margins.note(Rule::climb_rate, spare_climb(spare, motion.here.mach * around.sound,
                                                        motion.mass(), around.conditions) -
                                                rules.min_climb_rate);
    };
    const double reached = motion.here.mach;
    note_spare_thrust();
    change_speed(motion, smaller(segment.mach, top_mach(motion, motion.here.altitude)));
    if (motion.here.mach != reached) note_spare_thrust();
    motion.margins.note(
        Rule::level_opens,
        motion.here.distance - levels[segment.level].open_near(motion.here.levelled_at).begin);
    // A hundredth of a second more, so that the last step is not lost in rounding.
    const double end = motion.here.time + (context.orders.holds_level ? 0 : rules.min_cruise_time);
    while (motion.here.time < end &&
           motion.require(motion.here.distance < 2 * context.corridor.length, Fault::too_short)) {
      const Surroundings around = motion.around();
      const auto speed =
          economy(schedule.objective, segment.level, motion.here.section, around, motion.mass());
      if (!motion.require(speed.has_value())) return;
      const double left = (end + 0.01 - motion.here.time) * around.ground_speed(motion.here.mach);
      drift(motion, segment.level, around,
            within(segment.mach, speed->allowed.begin, speed->allowed.end),
            motion.is_recorded() ? drift_time
                                 : within(end + 1 - motion.here.time, drift_time, long_cruise_time),
            motion.here.distance + left);
    }
  }
};

}  // namespace econspeed::detail::planner
