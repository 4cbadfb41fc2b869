// How each part of a flight is flown, by the rules in docs/profiles.md.
#pragma once

#include <econspeed/profile/phases/levels.hpp>
#include <econspeed/profile/phases/schedule.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace econspeed::detail::planner {

/// Mach numbers that differ by less differ by rounding.
inline constexpr double same_mach = 1e-9;

class Manoeuvres {
 public:
  Manoeuvres(const Context& given, Levels& offered) : context(given), levels(offered) {}

  const Context& context;
  Levels& levels;

  [[nodiscard]] Position departure() const {
    return {.altitude = context.start_altitude, .mach = context.start_mach};
  }

  [[nodiscard]] bool starts_at(std::size_t level) const {
    return std::abs(levels[level].altitude - context.start_altitude) <=
               context.orders.altitude_tolerance &&
           levels[level].open[0].begin < 0;
  }

  /// The Mach number that is given for a level, or NaN.
  [[nodiscard]] double given_mach(std::size_t level) const {
    return context.orders.cruise_speed.mach_in(
        context.corridor.at(0, levels[level].altitude).conditions.air);
  }

  /// The best speed of the moment.
  [[nodiscard]] std::optional<CruiseSpeed> economy(const Objective& objective, std::size_t level,
                                                   std::size_t section, const Surroundings& around,
                                                   double mass, double climb_rate = 0,
                                                   bool is_restricted = true) const {
    const bool is_timed = section < context.corridor.timed_sections;
    return levels.best(
        level, around, mass,
        (is_timed ? objective.ci.to_fix : objective.ci.after) / objective.worth(mass),
        is_restricted ? context.corridor.sections[section].max_cas.value : infinity<double>(),
        climb_rate);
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

  /// To `until` in one step, for what a cruise has left undone. It goes back if the minimum time
  /// has taken the flight further.
  void bridge(Motion& motion, double until) const {
    Position& here = motion.here;
    if (here.distance == until) return;
    const Surroundings around = motion.around();
    const double time = (until - here.distance) / around.ground_speed(here.mach);
    here.energy += time * context.level_forces(around, here.mach, motion.mass()).power;
    here.time += time;
    here.time_to_fix += here.section < context.corridor.timed_sections ? time : 0;
    here.distance = until;
    here.section = context.corridor.section_at(until);
  }

  /// At the economy speed. It stops short of a fix that it is too fast for.
  void cruise(Motion& motion, const Schedule& schedule, std::size_t level, double until) const {
    while (motion.here.distance < until && motion.is_sound() &&
           motion.margins[Rule::max_cas] >= 0) {
      const Surroundings around = motion.around();
      const auto speed_at = [&](double mass) {
        return blended_economy(schedule, level, motion.here.section, around, mass);
      };
      // The search looks further ahead, if the flight is on its speed.
      const double left = (smaller(until, motion.boundary()) - motion.here.distance) /
                          around.ground_speed(motion.here.mach);
      double time = motion.is_recorded() ? drift_time : within(left, drift_time, long_cruise_time);
      auto speed = speed_at(
          context.mass_after(motion.here.energy + (time - drift_time) * schedule.objective.power));
      if (time > drift_time &&
          !(speed && std::abs(speed->mach / motion.here.mach - 1) < on_speed)) {
        time = drift_time;
        speed = speed_at(motion.mass());
      }
      if (!motion.require(speed.has_value())) return;
      drift(motion, level, around, speed->mach, time, until);
    }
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
  /// In cruise the throttle closes a small gap in speed over the first time, a wider one over the
  /// second, and none faster than this.
  static constexpr double drift_time = 240;         ///< s
  static constexpr double catch_up_time = 30;       ///< s
  static constexpr double max_acceleration = 0.05;  ///< m/s²

  /// The search takes steps of this time, once its speed is within this share of the best.
  static constexpr double long_cruise_time = 2400;  ///< s
  static constexpr double on_speed = 0.004;

  [[nodiscard]] double top_mach(const Motion& motion, double altitude) const {
    return smaller(top_mach(altitude, motion.here.section, motion.mass()),
                   context.top_mach(altitude, motion.section().max_cas.value));
  }

  [[nodiscard]] std::optional<CruiseSpeed> blended_economy(const Schedule& schedule,
                                                           std::size_t level, std::size_t section,
                                                           const Surroundings& around,
                                                           double mass) const {
    std::optional<CruiseSpeed> speed = economy(schedule.objective, level, section, around, mass);
    if (speed && schedule.share > 0) {
      const auto other = economy(schedule.other, level, section, around, mass);
      speed->mach = std::lerp(speed->mach, other.value_or(*speed).mach, schedule.share);
    }
    return speed;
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

  /// One step of a cruise that would reach `mach` in `time`.
  void drift(Motion& motion, std::size_t level, const Surroundings& around, double mach,
             double time, double until) const {
    double gap = (mach - motion.here.mach) * around.sound;
    const double close = on_speed * mach * around.sound;
    double acceleration = within(gap / time + (gap - within(gap, -close, close)) / catch_up_time,
                                 -max_acceleration, max_acceleration);
    if (time <= drift_time || std::abs(mach / motion.here.mach - 1) >= on_speed) {
      // The spare thrust may run out at `mach`. With none, as in warmer air, the flight slows.
      const double spare =
          context.level_forces(around, motion.here.mach, motion.mass()).spare_thrust /
          motion.mass();
      if (spare <= 0) gap = smaller(gap, -1e-3 * motion.here.mach * around.sound);
      if (spare <= 0) acceleration = smaller(smaller(acceleration, gap / time), 1.05 * spare);
      if (gap > 0) acceleration = 1 / (1 / spare + 1 / acceleration);
    }
    if (acceleration != 0)
      time = smaller(
          time, smaller(std::abs(gap), motion.steps().speed * motion.here.mach * around.sound) /
                    std::abs(acceleration));
    const double slower =
        smaller(motion.here.mach, motion.here.mach + acceleration * time / around.sound);
    motion.fly_level(
        around, smaller(until, motion.here.distance + time * around.ground_speed(slower)),
        acceleration, levels[level].is_offered ? PhaseKind::cruise : PhaseKind::level_off);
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
