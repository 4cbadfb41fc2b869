// The nodes of the grid, and a rough cruise along them that tells the search what to expect.
#pragma once

#include <econspeed/profile/phases/flight.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace econspeed::detail::planner {

/// The even nodes: so many cells, but none shorter than this.
inline constexpr double cells = 32;
inline constexpr double min_cell = 2e3;  ///< m

/// m of track for each m of a step's height, at the least rate of climb.
inline constexpr double step_slope = 100;

class Survey {
 public:
  Survey(const Pilot& pilot, const CostIndices& ci)
      : objective{ci}, pilot_(pilot), context_(pilot.context), levels_(pilot.levels) {
    nodes = find_nodes();
    cruise(ci);
  }

  Objective objective;
  std::vector<double> nodes;   ///< m
  std::vector<double> masses;  ///< kg at each node
  double work_cost = 0;        ///< J drawn for each J of work

  /// A step can wait for the next node, unless the new level is the cheaper one on the way, or the
  /// old one closes.
  [[nodiscard]] bool can_wait(std::size_t node, std::size_t from, std::size_t to) const {
    const double horizon =
        nodes[node + 1] + step_slope * std::abs(levels_[to].altitude - levels_[from].altitude);
    if (levels_[from].open_near((nodes[node - 1] + nodes[node]) / 2).end <= horizon) return false;
    const double worth = objective.worth(masses[node]);
    for (std::size_t i = node; i + 1 < nodes.size() && nodes[i] < horizon; ++i) {
      if (metres_[i * levels_.size() + to].cost(worth) <
          metres_[i * levels_.size() + from].cost(worth))
        return false;
    }
    return true;
  }

 private:
  /// A metre of cruise.
  struct Metre {
    double energy = endless;  ///< J
    double time_cost = 0;     ///< J
    double pace = 0;          ///< s

    [[nodiscard]] double cost(double worth) const { return worth * energy + time_cost; }
  };

  /// Even ones, and wherever a level opens or closes. Changes of weather too, while they are few.
  [[nodiscard]] std::vector<double> find_nodes() const {
    const Corridor& corridor = context_.corridor;
    std::vector<double> all;
    for (std::size_t i = 0; i < corridor.sections.size(); i = corridor.sections[i].last_alike + 1)
      all.push_back(corridor.sections[i].begin);
    if (static_cast<double>(all.size()) > cells) all.clear();
    const double count = std::ceil(smaller(cells, corridor.length / min_cell));
    for (int i = 1; i < count; ++i) all.push_back(corridor.length * i / count);
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      for (const Interval& open : levels_[level].open)
        all.insert(all.end(), {open.begin, open.end});
    }
    std::erase_if(all, [](double node) { return !is_finite(node); });
    all.insert(all.end(), {0, corridor.length});
    std::ranges::sort(all);
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
  }

  /// Cruises the whole trip at the best level of each cell, for a rough mass along it and the cost
  /// of a metre at each level.
  void cruise(const CostIndices& ci) {
    double energy = 0;
    for (std::size_t node = 0; node + 1 < nodes.size(); ++node) {
      const double middle = (nodes[node] + nodes[node + 1]) / 2;
      const std::size_t section = context_.corridor.section_at(middle);
      masses.push_back(objective.final_mass = context_.mass_after(energy));
      const double watts = section < context_.corridor.timed_sections ? ci.to_fix : ci.after;
      Metre best{};
      for (std::size_t level = 0; level < levels_.size(); ++level) {
        const Surroundings around = context_.corridor.at(section, levels_[level].altitude);
        const auto speed = pilot_.economy(objective, level, section, around, masses.back());
        Metre& metre = metres_.emplace_back();
        if (!speed || !levels_[level].is_open_at(middle)) continue;
        const double pace = 1 / around.ground_speed(speed->mach);
        metre = {speed->power * pace, watts * pace, pace};
        if (!(metre.cost(1) < best.cost(1))) continue;
        best = metre;
        if (node == 0 || work_cost == 0)
          work_cost =
              speed->power / (context_.level_forces(around, speed->mach, masses.back()).drag *
                              speed->mach * around.sound);
      }
      if (best.pace == 0) continue;
      energy += best.energy * (nodes[node + 1] - nodes[node]);
      objective.time += best.pace * (nodes[node + 1] - nodes[node]);
    }
    masses.push_back(objective.final_mass = context_.mass_after(energy));
    objective.power = objective.time > 0 ? energy / objective.time : context_.departure.mass * 100;
  }

  const Pilot& pilot_;
  const Context& context_;
  const Levels& levels_;
  std::vector<Metre> metres_;  ///< by cell, and then by level
};

}  // namespace econspeed::detail::planner
