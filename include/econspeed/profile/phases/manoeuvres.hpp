// Changes of speed and of altitude, and the hold.
#pragma once

#include <econspeed/profile/motion/holding.hpp>
#include <econspeed/profile/motion/motion.hpp>

namespace econspeed::detail::planner {

/// s: what is left of a time after rounding.
inline constexpr double same_time = 1e-9;

/// A motion as it was, to go back to.
class Checkpoint {
 public:
  explicit Checkpoint(const Motion& motion)
      : motion_(motion), moves_(motion.moves != nullptr ? motion.moves->size() : 0) {}

  [[nodiscard]] const Position& at() const { return motion_.here; }

  void restore(Motion& motion) const {
    motion = motion_;
    if (motion.moves != nullptr) motion.moves->resize(moves_);
  }

 private:
  Motion motion_;
  std::size_t moves_;
};

/// One step towards `mach`. False if the motion has that speed already.
inline bool steer(Motion& motion, double mach) {
  const bool is_there = std::abs(motion.here.mach - mach) < same_mach;
  if (is_there) motion.here.mach = mach;
  if (!is_there) motion.change_speed(mach);
  return !is_there;
}

inline void change_speed(Motion& motion, double mach) {
  for (bool goes_on = true; goes_on;) goes_on = motion.ok() && steer(motion, mach);
}

/// One step towards the end of the section, which a restriction that never lifts does not have.
inline void level_off(Motion& motion) {
  if (motion.require(Rule::level_closed, is_finite(motion.boundary())))
    motion.fly_level(motion.around(), motion.boundary(), endless, motion.here.mach,
                     PhaseKind::level_off);
}

/// m: how near to `target` the restrictions let the motion go from where it is.
inline double cleared_altitude(const Motion& motion, double target) {
  const double from = motion.here.altitude;
  if (target > from) return within(motion.section().max_altitude.value, from, target);
  const Corridor& corridor = motion.context->corridor;
  for (const auto& [floor, stretch] : corridor.descent_floors) {
    if (corridor.places[stretch] > motion.here.distance) target = within(floor, target, from);
  }
  return target;
}

/// At `cas` or `mach`, whichever is slower, and within the limits. A climb or a descent levels off
/// at a restriction until the fix is passed, whereas a step cannot.
inline void change_altitude(Motion& motion, double target, double cas, double mach,
                            PhaseKind kind) {
  const Context& context = *motion.context;
  if (is_nan(motion.speed_limit) &&
      context.is_under_speed_limit(smaller(motion.here.altitude, target)))
    motion.speed_limit = context.speed_limit(motion.here.section, motion.mass());
  cas = smaller(cas, context.vmo());
  mach = smaller(mach, context.mmo());
  while (motion.ok() && std::abs(motion.here.altitude - target) > same_altitude) {
    const double from = motion.here.altitude;
    double to = cleared_altitude(motion, target);
    const auto stop_at = [&](double altitude) {
      if ((altitude - from) * (to - altitude) > 0 &&
          smaller(std::abs(altitude - from), std::abs(to - altitude)) > same_altitude)
        to = altitude;
    };
    stop_at(context.trip.rules.speed_limit_altitude);
    const Section& section = motion.section();
    double allowed = smaller(cas, motion.is_departing ? section.max_cas.value : section.top_cas());
    const bool is_low = context.is_under_speed_limit((from + to) / 2);
    if (is_low) allowed = smaller(allowed, motion.speed_limit);
    const double crossover = altitude_at(
        sea_level_pressure<double>() * impact_ratio(squared(allowed / sea_level_sound<double>())) /
        impact_ratio(mach * mach));
    stop_at(crossover);
    const bool holds_cas = (from + to) / 2 < crossover;
    const double wanted = holds_cas ? context.mach_of(allowed, from) : mach;
    const auto goes_on = [&] { return motion.ok() && &motion.section() == &section; };
    while (goes_on() && steer(motion, wanted)) {
    }
    if (std::abs(to - from) <= same_altitude) {
      motion.require(Rule::level_closed, kind == PhaseKind::climb || kind == PhaseKind::descent);
      while (goes_on()) level_off(motion);
    }
    if (!holds_cas) allowed = endless;
    while (goes_on() && motion.here.altitude != to) motion.change_altitude(to, allowed, kind);
  }
  if (motion.ok()) motion.here.altitude = target;
}

/// For `time`, at the holding speed. It ends at the speed that it began with, so that the rest of
/// the flight is as it would be without it.
inline void hold(Motion& motion, double time) {
  const double height = motion.here.altitude - motion.context->orders.lowest_level;
  if (!(time > 0) || !motion.keep(Rule::too_low, height + same_altitude)) return;
  const double end = motion.here.time + time;
  const double entry = motion.here.mach;
  const Surroundings around = motion.around();
  const auto fly = [&](double longest, double mach) {
    motion.fly_level(around, endless, longest, mach, PhaseKind::holding);
  };
  motion.is_holding = true;
  // A step is taken back if too little time is left to regain the speed after it.
  Checkpoint last(motion);
  for (double spare = time; spare > 1 && motion.ok();) {
    const double slow =
        std::fmin(entry, holding_flight(*motion.context, around, motion.state()).mach);
    if (motion.here.mach > slow * (1 + fine.speed))
      motion.change_speed(slow);
    else
      fly(spare / 2, slow);
    const Checkpoint next(motion);
    change_speed(motion, entry);
    spare = end - motion.here.time;
    if (motion.ok() && spare >= 0) last = next;
    if (!motion.ok()) spare = 0;
    last.restore(motion);
  }
  change_speed(motion, entry);
  while (motion.ok() && motion.here.time < end - same_time) fly(end - motion.here.time, entry);
  motion.is_holding = false;
}

}  // namespace econspeed::detail::planner
