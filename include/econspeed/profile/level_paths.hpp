// Proposes lists of levels: the shortest path over (distance, level) to each last level.
#pragma once

#include <econspeed/profile/level_costs.hpp>

#include <cmath>
#include <cstddef>
#include <vector>

namespace econspeed::detail {

class LevelPaths {
 public:
  /// A step has to gain `step_price` J. No path stays at the level `avoided`.
  LevelPaths(const World& world, const LevelCosts& costs, std::size_t levels, double step_price,
             std::size_t avoided)
      : world_(world),
        costs_(costs),
        levels_(levels),
        step_price_(step_price),
        avoided_(avoided),
        labels_((nodes + 1) * levels) {
    for (std::size_t node = 0; node <= nodes; ++node) cells_.push_back(costs.cell_at(place(node)));
  }

  /// A flight that reaches its first level at `distance`, at a `cost`.
  void enter(std::size_t level, double distance, double cost, double least_time) {
    arrive({cost, none, level}, level, distance, costs_.cell_at(distance), least_time);
  }

  void run() {
    for (std::size_t node = 0; node < nodes; ++node) {
      for (std::size_t level = 0; level < levels_; ++level) {
        const Label here = at(node, level);
        if (!is_finite(here.cost) || costs_.at(cells_[node], level).usable_to < place(node))
          continue;
        take_steps(node, level, true);
        take_steps(node, level, false);
        if (costs_.at(cells_[node], level).usable_to >= place(node + 1) &&
            here.cost < at(node + 1, level).cost)
          at(node + 1, level) = here;
      }
    }
  }

  /// The best way to be at a level, for long enough, by a distance. Empty if there is none.
  [[nodiscard]] std::vector<Stay> path_to(std::size_t level, double distance) {
    std::vector<Stay> path{{level}};
    Label label =
        at(static_cast<std::size_t>(clamped<double>(distance / place(1), 0, nodes)), level);
    if (!is_finite(label.cost)) return {};
    for (; label.node != none; label = at(label.node, label.level))
      path.insert(path.begin(), {label.level, place(label.node)});
    return path;
  }

 private:
  static constexpr std::size_t nodes = 160;
  static constexpr std::size_t none = nodes + 1;

  struct Label {
    double cost = infinity<double>();  ///< less LevelCosts::cost_to(), so that it stays in cruise
    std::size_t node = none;           ///< where the step to this level began
    std::size_t level = 0;             ///< and from which
  };

  [[nodiscard]] double place(std::size_t node) const {
    return world_.sky.length() * static_cast<double>(node) / nodes;
  }

  Label& at(std::size_t node, std::size_t level) { return labels_[node * levels_ + level]; }

  /// `label` has the whole cost so far. It counts from the first node at which the level may be
  /// left.
  void arrive(Label label, std::size_t level, double distance, std::size_t cell,
              double least_time) {
    const LevelCosts::Entry& entry = costs_.at(cell, level);
    if (!entry.speed || level == avoided_) return;
    const double first = std::ceil((distance + least_time / entry.speed->pace) / place(1));
    if (!(first <= nodes) || entry.usable_to < first * place(1)) return;
    label.cost -= costs_.cost_to(distance, cell, level);
    Label& held = at(static_cast<std::size_t>(first), level);
    if (label.cost < held.cost) held = label;
  }

  /// A step may pass levels by.
  void take_steps(std::size_t node, std::size_t from, bool is_up) {
    std::size_t cell = cells_[node];
    double distance = place(node);
    double cost = at(node, from).cost + costs_.cost_to(distance, cell, from) + step_price_;
    for (std::size_t level = from;;) {
      // The share of the hop that is left, as it passes from cell to cell.
      for (double left = 1; left > 0;) {
        const LevelCosts::Hop& hop =
            is_up ? costs_.at(cell, level).up : costs_.at(cell, level).down;
        if (!is_finite(hop.cost)) return;
        const double share = smaller<double>(left, (costs_.end_of(cell) - distance) / hop.length);
        cost += share * hop.cost;
        distance += share * hop.length;
        left -= share;
        if (left > 0) ++cell;
      }
      level = is_up ? level + 1 : level - 1;
      arrive({cost, node, from}, level, distance, cell, world_.trip.rules.min_cruise_time);
    }
  }

  const World& world_;
  const LevelCosts& costs_;
  std::size_t levels_;
  double step_price_;
  std::size_t avoided_;
  std::vector<Label> labels_;
  std::vector<std::size_t> cells_;  ///< of each node
};

}  // namespace econspeed::detail
