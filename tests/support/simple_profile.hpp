// A profile as a crew would sketch it: one CAS up, one level at one Mach number, and one CAS down.
// It is flown in small Euler steps, with room to spare on every rule, to show that a trip can be.
#pragma once

#include "support/refly.hpp"

#include <optional>

namespace oracle {

struct SimpleProfile {
  const Machine& machine;
  const es::Trip& trip;  ///< no fix's phase is automatic
  double level, mach, climb_cas, descent_cas;

  struct Place {
    double x, height, mach, mass;
  };

  [[nodiscard]] double length() const {
    double sum = 0;
    for (const es::Stretch& stretch : trip.stretches) sum += stretch.distance;
    return sum;
  }

  /// The stretch at `x`, and the tightest maxima there.
  [[nodiscard]] const es::Stretch& stretch_at(double x, es::Fix& caps) const {
    const es::Stretch* found = nullptr;
    double end = 0;
    for (const es::Stretch& stretch : trip.stretches) {
      end += stretch.distance;
      if (found == nullptr && x < end) found = &stretch;
      if (stretch.fix.phase == es::FlightPhase::cruise) {
        if (found == &stretch) caps.max_cas = std::min(caps.max_cas, stretch.fix.max_cas);
        continue;
      }
      if ((stretch.fix.phase == es::FlightPhase::climb) != (x < end)) continue;
      caps.max_altitude = std::min(caps.max_altitude, stretch.fix.max_altitude);
      caps.max_cas = std::min(caps.max_cas, stretch.fix.max_cas);
    }
    return found == nullptr ? trip.stretches.back() : *found;
  }

  [[nodiscard]] bool clears_fixes(double from, const Place& at) const {
    double end = 0;
    return std::ranges::none_of(trip.stretches, [&](const es::Stretch& stretch) {
      end += stretch.distance;
      const es::Fix& fix = stretch.fix;
      return (end - from) * (end - at.x) <= 0 &&
             (at.height < std::min(fix.min_altitude + 60, fix.max_altitude) ||
              (fix.phase == es::FlightPhase::cruise && at.height > fix.max_altitude));
    });
  }

  /// Forward (1) at full thrust or backward (−1) at idle, until it is at the level and its speed.
  [[nodiscard]] bool climb(Place& at, double way, double cas) const {
    const double limit = speed_limit(machine, trip, at.mass);
    for (int step = 0; step < 20'000 && at.x >= 0 && at.x <= length(); ++step) {
      es::Fix caps;
      const es::Stretch& stretch = stretch_at(at.x, caps);
      const es::Air air = air_in(stretch, at.height);
      const double allowed =
          std::min({at.height < level ? cas : 340.0, caps.max_cas,
                    at.height < trip.rules.speed_limit_altitude ? limit : 340.0});
      const double wanted = std::min(mach, mach_of_cas(allowed, air));
      if (at.height > caps.max_altitude ||
          at.mach > mach_of_cas(std::min(caps.max_cas, 340.0), air) + 2e-3)
        return false;
      if (at.height >= level && std::abs(at.mach - mach) < 1e-3) return true;
      const double v = at.mach * sound(air);
      Point point = machine.at(air, at.height, v, at.mass, 0);
      const bool is_slow = at.mach < wanted - 1e-3;
      const bool is_fast = at.mach > wanted + 1e-3;
      const double top = std::min(level, caps.max_altitude);
      const bool is_level = !is_slow && !is_fast && at.height >= top;
      const bool pushes = (way > 0) != is_fast;
      const double thrust = is_level             ? point.drag
                            : !pushes            ? point.idle_thrust
                            : is_slow || is_fast ? point.max_thrust
                                                 : point.climb_thrust;
      point = machine.at(air, at.height, v, at.mass, thrust);
      const double gain = way * (thrust - point.drag) / at.mass;  // m/s², over a step of 1 s
      if ((step > 0 && point.max_lift < 1.002 * at.mass * gravity) || at.height > point.ceiling ||
          (is_level ? point.drag > 0.98 * point.max_thrust
                    : (is_fast ? -gain : gain) * v < (is_slow || is_fast || way < 0 ? 1 : 9)))
        return false;
      const double from = at.x;
      at.x += way * ground_speed(stretch, at.height, v);
      at.mass -= way * machine.mass_per_energy *
                 (is_level || pushes ? std::max(point.power, point.climb_power) : point.idle_power);
      if (is_slow || is_fast) {
        at.mach +=
            std::clamp(gain / sound(air), -std::abs(wanted - at.mach), std::abs(wanted - at.mach));
      } else if (!is_level) {
        const es::Air above = air_in(stretch, at.height + 1);
        const double faster =
            std::min(mach, mach_of_cas(allowed, above)) * sound(above) - wanted * sound(air);
        const double rise =
            gain * v / (gravity * air.temperature / standard_temperature(at.height) + v * faster);
        at.height = std::min(top, at.height + rise);
        at.mach = std::min(mach, mach_of_cas(allowed, air_in(stretch, at.height)));
      }
      if (!clears_fixes(from, at)) return false;
    }
    return false;
  }

  /// The seconds taken, or none.
  [[nodiscard]] std::optional<double> cruise(Place& at, double until) const {
    double time = 0;
    while (at.x < until) {
      es::Fix caps;
      const es::Stretch& stretch = stretch_at(at.x, caps);
      const es::Air air = air_in(stretch, level);
      const double v = mach * sound(air);
      const double drag = machine.at(air, level, v, at.mass, 0).drag;
      const Point point = machine.at(air, level, v, at.mass, drag);
      const double rate = (point.max_thrust - drag) * v * standard_temperature(level) /
                          (at.mass * gravity * air.temperature);
      const std::vector<double>& offered = stretch.levels.empty() ? trip.levels : stretch.levels;
      if (std::ranges::find(offered, level) == offered.end() ||
          level > std::min(caps.max_altitude, point.ceiling) ||
          mach > mach_of_cas(std::min(caps.max_cas, 340.0), air) ||
          point.max_lift < 1.01 * at.mass * gravity ||
          rate < (time == 0 ? 1.1 * trip.rules.min_climb_rate : 0.1))
        return std::nullopt;
      const double from = at.x;
      at.x += 5 * ground_speed(stretch, level, v);
      at.mass -= 5 * point.power * machine.mass_per_energy;
      time += 5;
      if (!(at.x > from) || !clears_fixes(from, at)) return std::nullopt;
    }
    return time;
  }

  /// m/s: that of least drag at the maximum mass, within the speed limit.
  [[nodiscard]] double default_start_cas(double mass) const {
    const es::Air air = air_in({}, trip.start_altitude);
    const auto at = [&](double cas) {
      return machine.at(air, trip.start_altitude, mach_of_cas(cas, air) * sound(air),
                        machine.max_mass, 0);
    };
    double cas = trip.start_altitude < trip.rules.speed_limit_altitude
                     ? speed_limit(machine, trip, mass)
                     : 340;
    cas = std::min(cas, machine.limits.max_cas);
    while (at(cas - 1).drag < at(cas).drag &&
           at(cas - 1).max_lift > 1.05 * machine.max_mass * gravity)
      --cas;
    return cas;
  }

  /// An end_cas that is left out is the speed of the descent.
  [[nodiscard]] bool flies(double mass) const {
    const auto end_at = [&](double x, double height, double cas, double own, double weight) {
      es::Fix caps;
      const es::Air air = air_in(stretch_at(x, caps), height);
      if (std::isnan(cas)) cas = std::min({own, caps.max_cas, speed_limit(machine, trip, weight)});
      return Place{x, height, mach_of_cas(cas, air), weight};
    };
    Place top = end_at(0, trip.start_altitude, trip.start_cas, default_start_cas(mass), mass);
    if (level < std::max(trip.start_altitude, trip.end_altitude) || !climb(top, 1, climb_cas))
      return false;
    double landing = top.mass;
    for (int pass = 0; pass < 3; ++pass) {
      Place leaves = end_at(length(), trip.end_altitude, trip.end_cas, descent_cas, landing);
      Place at = top;
      if (!climb(leaves, -1, descent_cas)) return false;
      if (cruise(at, leaves.x).value_or(0) < trip.rules.min_cruise_time + 30) return false;
      landing = at.mass - (leaves.mass - landing);
    }
    return landing > 1.01 * machine.empty_mass;
  }
};

/// Tries each level with a few speeds.
inline bool has_simple_profile(const Machine& machine, double mass, const es::Trip& trip) {
  const es::Limits& limits = machine.limits;
  for (const double level : trip.levels) {
    const es::Air air = air_in({}, level);
    const double cas = level < trip.rules.speed_limit_altitude
                           ? std::min(limits.max_cas, speed_limit(machine, trip, mass))
                           : limits.max_cas;
    for (const double share : {0.96, 0.88, 0.75}) {
      for (const double down : {0.95, 0.8}) {
        const double mach = std::min(share, 1 - trip.rules.speed_margin) *
                            std::min(limits.max_mach, mach_of_cas(cas, air));
        if (SimpleProfile{machine, trip, level, mach, (share - 0.08) * limits.max_cas,
                          std::min(down, 1 - trip.rules.speed_margin) * limits.max_cas}
                .flies(mass))
          return true;
      }
    }
  }
  return false;
}

}  // namespace oracle
