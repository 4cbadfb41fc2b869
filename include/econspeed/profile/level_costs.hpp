// The mass at each distance is taken from one flight. That makes costs add up, so they can be
// tabulated.
#pragma once

#include <econspeed/profile/phases.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace econspeed::detail {

/// What it costs to cruise at each level, and to go from each to the next, along the track. A cell
/// is a piece of one stretch, short enough to have one mass.
class LevelCosts {
 public:
  /// To the next level up or down.
  struct Hop {
    double length = 0;                 ///< m over the ground
    double cost = infinity<double>();  ///< J
  };

  struct Entry {
    std::optional<CruiseSpeed> speed{};  ///< none if the level is not usable
    double rate = 0;                     ///< J/m
    double before = 0;                   ///< J, for all usable cells before this
    double usable_to = 0;                ///< m
    Hop up{};
    Hop down{};
  };

  /// `usual` holds the price. `start` is a flight's arrival at its first level.
  LevelCosts(const World& world, CruiseSpeeds& speeds, const Choices& usual, const Position& start)
      : world_(world), speeds_(speeds), usual_(usual), levels_(speeds.altitudes().size()) {
    // At most 48 cells for the mass's sake, and one for each change of weather.
    const double widest = world.sky.length() / 48;
    double energy = start.energy;
    double per_metre = 0;
    for (std::size_t stretch = 0; stretch < world.sky.count(); ++stretch) {
      const double end = smaller<double>(world.sky.end_of(stretch), world.sky.length());
      while (edges_.back() < end) {
        const double from = edges_.back();
        const double mass = world.mass_after(energy);
        const double lighter =
            per_metre * world.airplane.mass_per_energy / mass;  // share for each m
        const double width =
            from == 0 || lighter * widest > 0.004 ? widest : 0.004 / larger<double>(lighter, 1e-30);
        edges_.push_back(smaller<double>(from + width, end));
        per_metre = add_cell(stretch, energy);
        energy +=
            per_metre * larger<double>(edges_.back() - larger<double>(from, start.distance), 0);
      }
    }
    for (std::size_t i = entries_.size(); i-- > 0;) {
      const double further =
          i + levels_ < entries_.size() ? entries_[i + levels_].usable_to : infinity<double>();
      entries_[i].usable_to = entries_[i].speed ? further : edges_[i / levels_];
    }
  }

  [[nodiscard]] std::size_t cell_at(double distance) const {
    return static_cast<std::size_t>(
               std::upper_bound(edges_.begin() + 1, edges_.end() - 1, distance) - edges_.begin()) -
           1;
  }

  /// m. The last cell goes on.
  [[nodiscard]] double end_of(std::size_t cell) const {
    return cell + 2 < edges_.size() ? edges_[cell + 1] : infinity<double>();
  }

  [[nodiscard]] const Entry& at(std::size_t cell, std::size_t level) const {
    return entries_[cell * levels_ + level];
  }

  /// Of cruising from the start to a distance in `cell`. Only differences mean anything.
  [[nodiscard]] double cost_to(double distance, std::size_t cell, std::size_t level) const {
    return at(cell, level).before + at(cell, level).rate * (distance - edges_[cell]);
  }

  /// A place in cruise, for a flight like the one that the masses come from.
  [[nodiscard]] Position position(double distance, std::size_t level) const {
    const std::size_t cell = cell_at(distance);
    return {0,
            distance,
            cells_[cell].energy,
            speeds_.altitudes()[level],
            at(cell, level).speed->mach,
            cells_[cell].stretch};
  }

 private:
  struct Cell {
    std::size_t stretch;
    double energy;  ///< used before it
  };

  /// Gives the J/m that its cheapest level uses.
  double add_cell(std::size_t stretch, double energy) {
    const double mass = larger<double>(world_.mass_after(energy), 0.1 * world_.departure.mass);
    const double worth = usual_.worth_of_energy(mass);
    const std::size_t cell = cells_.size();
    cells_.push_back({stretch, energy});
    const Entry* cheapest = nullptr;
    entries_.resize(entries_.size() + levels_);
    for (std::size_t level = 0; level < levels_; ++level) {
      Entry& entry = entries_[cell * levels_ + level];
      if (cell > 0) entry.before = cost_to(edges_[cell], cell - 1, level);
      entry.speed = speeds_.best(level, stretch, mass, usual_.price / worth,
                                 world_.trip.rules.min_climb_rate);
      if (!entry.speed) continue;
      entry.rate = (worth * entry.speed->power + usual_.price) * entry.speed->pace;
      if (cheapest == nullptr || entry.rate < cheapest->rate) cheapest = &entry;
      if (level > 0 && at(cell, level - 1).speed) link(cell, level, mass, worth);
    }
    return cheapest == nullptr ? 0 : cheapest->speed->power * cheapest->speed->pace;
  }

  /// The hops between a level and the one below. Each pays for its change of speed too.
  void link(std::size_t cell, std::size_t level, double mass, double worth) {
    Entry& low = entries_[cell * levels_ + level - 1];
    Entry& high = entries_[cell * levels_ + level];
    const std::size_t stretch = cells_[cell].stretch;
    const double rise = speeds_.altitudes()[level] - speeds_.altitudes()[level - 1];
    const Surroundings around = world_.sky.at(stretch, speeds_.altitudes()[level] - rise / 2);
    const double airspeed = (low.speed->mach + high.speed->mach) / 2 * around.sound;
    const auto kinetic = [&](std::size_t i) {
      return squared(at(cell, i).speed->mach * speeds_.surroundings(i, stretch).sound) / 2;
    };
    const double gain = mass * (rise * energy_per_height(around.conditions, 0, Hold::none, 0) +
                                kinetic(level) - kinetic(level - 1));
    for (const bool is_up : {true, false}) {
      const Forces forces = world_.airplane.forces(around.conditions, airspeed, mass,
                                                   is_up ? Throttle::climb : Throttle::idle, 0);
      const double time = (is_up ? gain : -gain) / ((forces.thrust - forces.drag) * airspeed);
      const double length = time * around.ground_speed(airspeed);
      if (time > 0 && length > 0)
        (is_up ? low.up : high.down) = {length, time * (worth * forces.power + usual_.price)};
    }
  }

  const World& world_;
  CruiseSpeeds& speeds_;
  const Choices& usual_;
  std::size_t levels_;
  std::vector<double> edges_{0};  ///< m
  std::vector<Cell> cells_;
  std::vector<Entry> entries_;
};

}  // namespace econspeed::detail
