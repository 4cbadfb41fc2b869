// How a level is flown: the throttle follows the economy speed.
#pragma once

#include <econspeed/profile/phases/levels.hpp>
#include <econspeed/profile/phases/schedule.hpp>

#include <cmath>
#include <cstddef>
#include <optional>

namespace econspeed::detail::planner {

class Cruise {
 public:
  Cruise(const Context& given, Levels& offered) : context(given), levels(offered) {}

  const Context& context;
  Levels& levels;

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

 protected:
  /// In cruise the throttle closes a small gap in speed over the first time, a wider one over the
  /// second, and none faster than this.
  static constexpr double drift_time = 240;         ///< s
  static constexpr double catch_up_time = 30;       ///< s
  static constexpr double max_acceleration = 0.05;  ///< m/s²

  /// The search takes steps of this time, once its speed is within this share of the best.
  static constexpr double long_cruise_time = 2400;  ///< s
  static constexpr double on_speed = 0.004;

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
    // Behind the power curve the drag grows as the speed falls, without end.
    if (!motion.require(acceleration > -around.conditions.gravity)) return;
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

 private:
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
};

}  // namespace econspeed::detail::planner
