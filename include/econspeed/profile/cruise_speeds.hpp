// The best cruise speed of the moment at each level, from a table of speeds. A table assumes
// nothing about the number of minima, and pays for each speed's formulas once. It is linear between
// two masses.
#pragma once

#include <econspeed/profile/motion.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail {

struct CruiseSpeed {
  Machs allowed;
  double mach;
  double pace;   ///< s/m over the ground
  double power;  ///< W
};

/// m/s: the climb that the spare thrust of level flight is worth.
inline double spare_climb(double spare_thrust, double airspeed, double mass,
                          const Conditions& conditions) {
  return spare_thrust * airspeed / (mass * energy_per_height(conditions, 0, Hold::none, 0));
}

class CruiseSpeeds {
 public:
  CruiseSpeeds(const World& world, std::vector<double> altitudes)
      : world_(world),
        altitudes_(std::move(altitudes)),
        tables_(altitudes_.size() * smaller_of(world.sky.count(), kept_stretches)) {
    for (const double altitude : altitudes_) machs_.push_back(machs_at(altitude));
  }

  /// Lowest first.
  [[nodiscard]] const std::vector<double>& altitudes() const { return altitudes_; }

  const Surroundings& surroundings(std::size_t level, std::size_t stretch) {
    return table(level, stretch).around;
  }

  /// The least (P + price)/ground speed, among the speeds whose spare thrust is worth `climb_rate`.
  std::optional<CruiseSpeed> best(std::size_t level, std::size_t stretch, double mass, double price,
                                  double climb_rate) {
    Table& here = table(level, stretch);
    const BySpeed<double>& machs = machs_[level];
    if (!(mass > 0) || machs.front() > machs.back() || here.speeds->headroom_at(mass) < 0)
      return std::nullopt;
    // A little is kept in hand, since the edges are interpolated.
    const double weight = mass * here.around.conditions.gravity;
    const double reserve =
        (1.005 * climb_rate + 4 * least_vertical_speed * (climb_rate < 0.5 ? 1 : 0)) /
        spare_climb(1, here.around.sound, mass, here.around.conditions);
    const double place = (1 - mass / world_.departure.mass) / mass_step;
    const auto node = static_cast<int>(place);
    const LevelFlights& heavy = flights_at(here, node);
    const LevelFlights& light = place == node ? heavy : flights_at(here, node + 1);
    BySpeed<double> power;   // NOLINT(*-member-init): filled by the next loop
    BySpeed<double> margin;  // NOLINT(*-member-init)
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const auto at_mass = [&](BySpeed<double> LevelFlights::*field) {
        return (heavy.*field)[i] + (place - node) * ((light.*field)[i] - (heavy.*field)[i]);
      };
      power[i] = at_mass(&LevelFlights::power);
      margin[i] = smaller<double>(at_mass(&LevelFlights::spare_lift) - 1e-3 * weight,
                                  at_mass(&LevelFlights::spare_thrust) - reserve / machs[i]);
    }
    const auto cost = [&](std::size_t i) { return (power[i] + price) * here.paces[i]; };
    std::size_t best = table_speeds;
    std::size_t slowest = table_speeds;
    std::size_t fastest = 0;
    double least = infinity<double>();
    for (std::size_t i = 0; i < table_speeds; ++i) {
      if (!(margin[i] >= 0 && here.paces[i] > 0 && power[i] > 0)) continue;
      slowest = smaller_of(slowest, i);
      fastest = i;
      best = cost(i) < least ? i : best;
      least = smaller<double>(cost(i), least);
    }
    if (best == table_speeds) return std::nullopt;

    const auto edge = [&](std::size_t inside, std::size_t outside) {
      if (outside >= table_speeds || !(margin[outside] < 0 && here.paces[outside] > 0))
        return machs[inside];
      const double share = margin[inside] / (margin[inside] - margin[outside]);
      return std::sqrt(squared(machs[inside]) +
                       share * (squared(machs[outside]) - squared(machs[inside])));
    };
    const Machs allowed{larger<double>(edge(slowest, slowest - 1), here.true_limits.least),
                        smaller<double>(edge(fastest, fastest + 1), here.true_limits.greatest)};
    if (allowed.least > allowed.greatest) return std::nullopt;

    // The vertex of a parabola through three speeds.
    const std::size_t i = std::clamp<std::size_t>(best, 1, table_speeds - 2);
    const auto slope = [&](const auto& f, std::size_t j) {
      return (f(j + 1) - f(j)) / (machs[j + 1] - machs[j]);
    };
    const double left = slope(cost, i - 1);
    const double right = slope(cost, i);
    double mach =
        (machs[i - 1] + machs[i] + (machs[i + 1] - machs[i - 1]) * left / (left - right)) / 2;
    if (!(right > left && here.paces[i - 1] > 0)) {
      mach = cost(i - 1) < cost(best) || best < i ? machs[i - 1]
             : cost(i + 1) < cost(best)           ? machs[i + 1]
                                                  : machs[best];
    }
    mach = clamped<double>(clamped<double>(mach, machs[i - 1], machs[i + 1]), allowed.least,
                           allowed.greatest);

    const auto drawn = [&](std::size_t j) { return power[j]; };
    const double bend = (slope(drawn, i) - slope(drawn, i - 1)) / (machs[i + 1] - machs[i - 1]);
    const double between =
        power[i] + (mach - machs[i]) * (slope(drawn, i - 1) + bend * (mach - machs[i - 1]));
    return CruiseSpeed{allowed, mach, 1 / here.around.ground_speed(mach * here.around.sound),
                       between > 0 ? between : power[best]};
  }

 private:
  /// Stretches are flown in order, so the tables of this many are enough to keep.
  static constexpr std::size_t kept_stretches = 2048;

  /// The share of the departure mass between two that are tabulated.
  static constexpr double mass_step = 0.005;

  static std::size_t smaller_of(std::size_t a, std::size_t b) { return a < b ? a : b; }

  struct Table {
    std::size_t stretch = 0;
    Surroundings around{};
    Machs true_limits{};  ///< of min_speed and max_speed, here and on entering the next stretch
    std::unique_ptr<SpeedTable> speeds;
    BySpeed<double> paces{};
    std::map<int, LevelFlights> flights;  ///< by the number of mass steps burnt
  };

  const LevelFlights& flights_at(Table& table, int node) const {
    const auto [entry, is_new] = table.flights.try_emplace(node);
    if (is_new) entry->second = table.speeds->at(world_.departure.mass * (1 - node * mass_step));
    return entry->second;
  }

  Table& table(std::size_t level, std::size_t stretch) {
    Table& entry = tables_[stretch % kept_stretches * altitudes_.size() + level];
    if (entry.speeds && entry.stretch == stretch) return entry;
    entry.stretch = stretch;
    entry.flights.clear();
    entry.around = world_.sky.at(stretch, altitudes_[level]);
    const double sound = entry.around.sound;
    const double next = std::sqrt(sound_speed_squared(world_.sky.temperature(
        smaller_of(stretch + 1, world_.sky.count() - 1), altitudes_[level])));
    entry.true_limits = {world_.airplane.limits.min_speed / smaller<double>(sound, next),
                         world_.airplane.limits.max_speed / larger<double>(sound, next)};
    BySpeed<double> airspeeds{};
    for (std::size_t i = 0; i < table_speeds; ++i) {
      airspeeds[i] = machs_[level][i] * sound;
      entry.paces[i] = 1 / entry.around.ground_speed(airspeeds[i]);
    }
    entry.speeds = world_.airplane.tabulate(entry.around.conditions, airspeeds);
    return entry;
  }

  /// From a little below to a little above what the aircraft can hold when it is light, and finer
  /// towards the top, where the drag rises. They fall if there is none.
  [[nodiscard]] BySpeed<double> machs_at(double altitude) const {
    const Airplane& airplane = world_.airplane;
    const Surroundings around = world_.sky.at(0, altitude);
    Machs limits = mach_limits(airplane.limits, world_.trip.rules, altitude);
    limits.greatest =
        smaller<double>(limits.greatest, 1.1 * airplane.limits.max_speed / around.sound);
    const double mass = airplane.mass_per_energy > 0
                            ? larger<double>(airplane.empty_mass, 0.5 * world_.departure.mass)
                            : world_.departure.mass;
    constexpr double factor = 1.15;
    Machs range{infinity<double>(), 0};
    for (double mach = limits.greatest; mach > 0.005 && mach * factor > limits.least;
         mach /= factor) {
      const Forces forces =
          airplane.forces(around.conditions, mach * around.sound, mass, Throttle::needed, 0);
      if (forces.spare_lift >= 0 && forces.spare_thrust > -0.2 * forces.drag) {
        range = {mach / factor, larger<double>(range.greatest, mach * factor)};
      } else if (range.greatest > 0) {
        break;
      }
    }
    range = {larger<double>(range.least, limits.least),
             smaller<double>(range.greatest, limits.greatest)};
    if (!(range.least <= range.greatest)) range = {0.6, 0.5};
    BySpeed<double> machs{};
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const double depth = static_cast<double>(table_speeds - 1 - i) / (table_speeds - 1);
      machs[i] = range.greatest - (range.greatest - range.least) * depth * (0.25 + 0.75 * depth);
    }
    return machs;
  }

  const World& world_;
  std::vector<double> altitudes_;
  std::vector<BySpeed<double>> machs_;
  std::vector<Table> tables_;
};

}  // namespace econspeed::detail
