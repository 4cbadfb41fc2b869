// How each part of a flight is flown, by the rules in docs/profiles.md: the climb, a step, a
// cruise, the descent.
#pragma once

#include <econspeed/profile/choices.hpp>
#include <econspeed/profile/cruise_speeds.hpp>
#include <econspeed/profile/motion.hpp>
#include <econspeed/profile/top_of_descent.hpp>

#include <cstddef>
#include <optional>
#include <utility>

namespace econspeed::detail {

/// In Mach number: a change that is left until after a step.
inline constexpr double small_change = 0.005;

class Manoeuvres {
 public:
  Manoeuvres(const World& world, CruiseSpeeds& speeds)
      : world_(world), rules_(world.trip.rules), speeds_(speeds) {}

  [[nodiscard]] bool starts_at(std::size_t level) const {
    return speeds_.altitudes()[level] == world_.trip.start_altitude;
  }

  std::optional<CruiseSpeed> speed_at(const Choices& choices, const Stay& stay, std::size_t stretch,
                                      double mass, double climb_rate) {
    std::optional<CruiseSpeed> speed = speeds_.best(
        stay.level, stretch, mass, choices.price / choices.worth_of_energy(mass), climb_rate);
    if (speed && stay.mach_offset != 0) {
      speed->mach = clamped<double>(speed->mach + stay.mach_offset, speed->allowed.least,
                                    speed->allowed.greatest);
      const Surroundings& around = speeds_.surroundings(stay.level, stretch);
      speed->pace = 1 / around.ground_speed(speed->mach * around.sound);
      if (!(speed->pace > 0)) return std::nullopt;
    }
    return speed;
  }

  /// The climb ends at the cruise speed, which depends on the mass and the place at which it ends.
  bool reach_first_level(Choices& choices, Motion& motion) {
    const Stay& first = choices.stays[0];
    const double altitude = speeds_.altitudes()[first.level];
    if (starts_at(first.level)) return true;
    if (altitude < motion.here.altitude) return step_to(choices, first.level, 0, motion);
    const Motion::Checkpoint start = motion.checkpoint();
    std::optional<CruiseSpeed> speed;
    for (const double lighter : {1.0, 0.98, 0.95}) {
      if (!speed)
        speed = speed_at(choices, first, 0, lighter * world_.mass_after(choices.climb_energy),
                         rules_.min_climb_rate);
    }
    for (int tries = 0; motion.require(speed.has_value()) && tries < 4; ++tries) {
      const double mach = speed->mach;
      motion.go_back(start);
      // The least speed of a mass that was guessed too light gives too little lift.
      const bool may_be_too_slow = tries == 0 && mach < 1.02 * speed->allowed.least;
      const bool arrives = change_altitude(motion, altitude, choices.climb_cas, mach);
      if (!arrives && !(may_be_too_slow && motion.here.energy < choices.climb_energy)) return false;
      choices.climb_energy = motion.here.energy;
      speed = speed_at(choices, first, motion.here.stretch, motion.mass(), rules_.min_climb_rate);
      if (!arrives && speed) motion.go_back(start);
      if (arrives && speed &&
          magnitude<double>(speed->mach - mach) < (motion.is_recorded() ? 1e-7 : 5e-5))
        break;
    }
    return motion.fault == Fault::none && check_arrival(motion, choices, first.level);
  }

  /// At a Mach number `offset` from halfway to the new level's, or the nearest that this allows.
  bool step_to(const Choices& choices, std::size_t level, double offset, Motion& motion) {
    const Motion::Checkpoint start = motion.checkpoint();
    const double from = motion.here.altitude;
    const double to = speeds_.altitudes()[level];
    // The CAS is highest at the lower end, or just under the speed limit's altitude.
    const double greatest =
        mach_limits(world_.airplane.limits, rules_, smaller<double>(from, to)).greatest;
    // A step that ends in other weather is flown again, for the speeds that are allowed there.
    for (std::size_t stretch = motion.here.stretch, tries = 0;; ++tries) {
      std::optional<CruiseSpeed> there;
      for (const double lighter : {1.0, 0.997, 0.99}) {
        if (!there)
          there =
              speed_at(choices, {level}, stretch, lighter * motion.mass(), rules_.min_climb_rate);
      }
      if (!there && tries == 0 && stretch + 1 < world_.sky.count()) {
        ++stretch;
        continue;
      }
      if (!motion.require(there.has_value())) return false;
      const double change = (there->mach - motion.here.mach) / 2 + offset;
      const double large = change - clamped<double>(change, -small_change, small_change);
      const double mach =
          clamped<double>(motion.here.mach + large, there->allowed.least, there->allowed.greatest);
      if (!motion.change_speed(smaller<double>(mach, greatest)) ||
          !motion.change_altitude(to, infinity<double>(), motion.here.mach,
                                  to > from ? PhaseKind::step_climb : PhaseKind::step_descent)) {
        return false;
      }
      if (check_arrival(motion, choices, level)) return true;
      if (tries > 0 || std::exchange(stretch, motion.here.stretch) == motion.here.stretch)
        return false;
      motion.go_back(start);
    }
  }

  /// Cruises to `until`, and for `least` seconds. Gives the time cruised.
  double cruise(const Choices& choices, std::size_t index, double until, double least,
                Motion& motion) {
    const Stay& stay = choices.stays[index];
    // A level was usable when it was reached, so warmer air later on only takes from the reserve.
    double reserve = 0;
    const auto wanted = [&](double mass) {
      const auto speed =
          speed_at(choices, stay, motion.here.stretch, mass, reserve = rules_.min_climb_rate);
      return speed ? speed : speed_at(choices, stay, motion.here.stretch, mass, reserve = 0);
    };
    double cruised = 0;
    std::optional<CruiseSpeed> speed;
    std::size_t stretch = world_.sky.count();
    while ((motion.here.distance < until || cruised < least) && motion.fault == Fault::none) {
      if (std::exchange(stretch, motion.here.stretch) != motion.here.stretch)
        speed = wanted(motion.mass());
      if (motion.here.distance >= world_.sky.end_of(stretch)) {
        ++motion.here.stretch;
        continue;
      }
      if (!motion.require(speed.has_value())) break;
      const double change = magnitude<double>(speed->mach - motion.here.mach);
      const double most_drift = smaller<double>(0.01 * speed->mach, 0.005);
      if (change > most_drift) {
        const double end = world_.sky.end_of(stretch);
        motion.change_speed(speed->mach, cruised < least ? end : smaller<double>(until, end));
        continue;
      }
      double longest = motion.is_recorded() ? 240.0 : 3000.0;  // s
      if (change > 1e-3 * speed->mach) longest = 120;
      const double from = motion.here.distance;
      const double left = larger<double>(
          until - from, (least - cruised + 0.01) / speed->pace * (cruised < least ? 1 : 0));
      double to = smaller<double>(from + longest / speed->pace, world_.sky.end_of(stretch));
      if (from + left < to) to = left == until - from ? until : from + left;

      const double duration = (to - from) * speed->pace;
      speed = wanted(world_.mass_after(motion.here.energy + 0.98 * duration * speed->power));
      if (!motion.require(speed.has_value())) break;
      // The drift takes no more than half of the spare thrust.
      const Surroundings& around = speeds_.surroundings(stay.level, stretch);
      const double gain = duration * 5 * larger<double>(reserve, 2 * least_vertical_speed) /
                          (motion.here.mach * squared(around.sound));
      const double loss = duration * 0.05 / around.sound;
      const double before = motion.here.time;
      if (!motion.require(to > from)) break;
      motion.cruise(
          around, to,
          clamped<double>(speed->mach, motion.here.mach - smaller<double>(loss, most_drift),
                          motion.here.mach + smaller<double>(gain, most_drift)));
      cruised += motion.here.time - before;
    }
    return cruised;
  }

  /// The last cruise, and the descent that ends at the destination. Gives the time cruised, which
  /// is negative if the descent would have had to begin before the level was reached.
  double finish(Choices& choices, Motion& motion, double& top) {
    const Motion::Checkpoint start = motion.checkpoint();
    const double length = world_.sky.length();
    const double tolerance = motion.is_recorded() ? 1e-4 : 1.5e-4 * length;  // m
    TopOfDescent search;
    for (int tries = 0; tries < 60; ++tries) {
      motion.go_back(start);
      const double cruised =
          cruise(choices, choices.stays.size() - 1, length - choices.descent_length, 0, motion);
      const Position last = motion.here;
      const double mass = motion.mass();
      if (!change_altitude(motion, world_.trip.end_altitude, choices.descent_cas, last.mach) ||
          !motion.change_speed(world_.end_mach))
        return 0;
      const double miss = length - motion.here.distance;
      const bool is_late = last.distance == start.here.distance && miss < 0;
      choices.descent_length = length - search.next(last.distance, miss);
      top = last.distance;
      if (!is_late && magnitude<double>(miss) > tolerance) continue;

      // What is left of the miss is cruise.
      const Surroundings& around = speeds_.surroundings(choices.stays.back().level, last.stretch);
      const double time = miss / around.ground_speed(last.mach * around.sound);
      if (motion.is_recorded() && !is_late) return cruised;
      motion.here.time += time;
      motion.here.energy +=
          time * world_.airplane
                     .forces(around.conditions, last.mach * around.sound, mass, Throttle::needed, 0)
                     .power;
      return cruised + time;
    }
    motion.require(false);
    return 0;
  }

 private:
  /// Whether a level that has just been reached is usable.
  bool check_arrival(Motion& motion, const Choices& choices, std::size_t level) {
    if (!motion.require(
            speed_at(choices, {level}, motion.here.stretch, motion.mass(), rules_.min_climb_rate)
                .has_value()))
      return false;
    const Surroundings& around = speeds_.surroundings(level, motion.here.stretch);
    const double airspeed = motion.here.mach * around.sound;
    const Forces forces =
        world_.airplane.forces(around.conditions, airspeed, motion.mass(), Throttle::needed, 0);
    return motion.require(spare_climb(forces.spare_thrust, airspeed, motion.mass(),
                                      around.conditions) >= rules_.min_climb_rate);
  }

  /// A climb or a descent at `cas` or `mach`, whichever is slower, and within the speed limit.
  bool change_altitude(Motion& motion, double target, double cas, double mach) const {
    const double limit = rules_.speed_limit_altitude;
    while (motion.here.altitude != target && motion.fault == Fault::none) {
      const double from = motion.here.altitude;
      const double to = (limit - from) * (target - limit) > 0 ? limit : target;
      const double allowed =
          smaller<double>(cas, greatest_cas(world_.airplane.limits, rules_, (from + to) / 2));
      motion.change_speed(smaller<double>(mach, mach_at(allowed, isa(from))));
      motion.change_altitude(to, allowed, mach, to > from ? PhaseKind::climb : PhaseKind::descent);
    }
    return motion.fault == Fault::none;
  }

  const World& world_;
  const ProfileRules& rules_;
  CruiseSpeeds& speeds_;
};

}  // namespace econspeed::detail
