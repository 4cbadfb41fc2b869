// Flies a set of choices, or a part of it, as one manoeuvre after another.
#pragma once

#include <econspeed/profile/choices.hpp>
#include <econspeed/profile/cruise_speeds.hpp>
#include <econspeed/profile/manoeuvres.hpp>
#include <econspeed/profile/motion.hpp>

#include <cstddef>
#include <optional>

namespace econspeed::detail {

class Phases {
 public:
  Phases(const World& world, CruiseSpeeds& speeds)
      : world_(world), rules_(world.trip.rules), manoeuvres_(world, speeds) {}

  Flown fly(Choices& choices, Profile* record = nullptr) {
    return fly_part(choices, {}, 0, choices.stays.size(), record);
  }

  /// Keeps the first `kept` arrivals of `before`, and flies on until `count` stays have ended.
  /// Short of the destination, it ends where the next step is planned.
  Flown fly_part(Choices& choices, const Flown& before, std::size_t kept, std::size_t count,
                 Profile* record = nullptr) {
    Flown flown{.arrivals = before.arrivals, .spare_times = before.spare_times};
    flown.arrivals.resize(kept);
    Motion motion(world_, kept > 0 ? flown.arrivals.back() : departure(), record);
    if (kept == 0 && manoeuvres_.reach_first_level(choices, motion))
      flown.arrivals.push_back(motion.here);
    flown.spare_times.resize(kept > 0 ? kept - 1 : 0);
    for (std::size_t i = flown.spare_times.size(); i < count && motion.fault == Fault::none; ++i) {
      const double least = least_time(i, choices.stays[i].level);
      if (i + 1 == choices.stays.size()) {
        flown.spare_times.push_back(manoeuvres_.finish(choices, motion, flown.top_of_descent) -
                                    least);
        break;
      }
      flown.spare_times.push_back(
          manoeuvres_.cruise(choices, i, choices.stays[i].until, least, motion) - least);
      motion.require(motion.here.distance < world_.sky.length());
      if (i + 1 == count) {
        motion.require(motion.here.distance <= choices.stays[i].until);
      } else if (manoeuvres_.step_to(choices, choices.stays[i + 1].level,
                                     choices.stays[i].step_offset, motion)) {
        flown.arrivals.push_back(motion.here);
      }
    }
    flown.end = motion.here;
    flown.fault = motion.fault;
    return flown;
  }

  /// m: where the descent begins, for a flight that is in its last cruise at `start`.
  std::optional<double> top_of_descent(Choices& choices, const Position& start) {
    Motion motion(world_, start, nullptr);
    double top = 0;
    manoeuvres_.finish(choices, motion, top);
    return motion.fault == Fault::none ? std::optional(world_.sky.length() - choices.descent_length)
                                       : std::nullopt;
  }

  /// How far above the best Mach number the limits allow a cruise that begins at `arrival`.
  double greatest_offset(const Choices& choices, std::size_t level, const Position& arrival) {
    const std::optional<CruiseSpeed> speed =
        manoeuvres_.speed_at(choices, {level}, arrival.stretch, world_.mass_after(arrival.energy),
                             rules_.min_climb_rate);
    return speed ? speed->allowed.greatest - speed->mach : 0;
  }

  /// s to cruise at `level`, if that is the flight's stay number `stay`, counted from 0.
  [[nodiscard]] double least_time(std::size_t stay, std::size_t level) const {
    return stay == 0 && manoeuvres_.starts_at(level) ? 0 : rules_.min_cruise_time;
  }

 private:
  [[nodiscard]] Position departure() const {
    return {.altitude = world_.trip.start_altitude, .mach = world_.start_mach};
  }

  const World& world_;
  const ProfileRules& rules_;
  Manoeuvres manoeuvres_;
};

}  // namespace econspeed::detail
