// One forward dynamic programme over node and level. It flies each edge that may win.
#pragma once

#include <econspeed/profile/search/entries.hpp>

namespace econspeed::detail::planner {

class Cruises {
 public:
  explicit Cruises(Labels& labels) : labels_(labels), entries_{labels} {
    entries_.begin();
    for (std::size_t node = 1; node + 1 < nodes_.size(); ++node) {
      std::vector<std::size_t> here;
      for (std::size_t level = levels_.size(); level-- > 0;) {
        const std::size_t index = labels.at(node, level);
        const auto outflies = [&](std::size_t higher) {
          return is_outflown(node, points_[index], points_[higher]);
        };
        if (index == none || std::ranges::any_of(here, outflies)) continue;
        here.push_back(index);
        labels.go_on(index, {&labels.context, points_[index].at});
      }
      std::ranges::sort(here, {}, [&](std::size_t i) { return points_[i].score; });
      for (const std::size_t index : here) {
        for (const std::size_t way : {std::size_t{1}, none}) step(node, index, way);
      }
    }
  }

 private:
  static constexpr double slowest_descent = 10;  ///< m/s: a step loses less time than it takes so

  /// J/m in the cell after a node. Endless where the level is closed or cannot be held.
  double rate(std::size_t node, std::size_t level) {
    double& known = rates_[node * levels_.size() + level];
    if (!is_nan(known)) return known;
    const double middle = (nodes_[node] + nodes_[node + 1]) / 2;
    if (!levels_[level].is_open_at(middle)) return known = endless;
    const State& departure = labels_.context.departure;
    const State state{
        std::lerp(departure.mass, objective_.landing.mass, middle / nodes_.back()), endless,
        std::lerp(departure.charge, objective_.landing.charge, middle / nodes_.back())};
    const std::size_t section = corridor_.section_at(middle);
    const Surroundings at = corridor_.at(section, levels_[level].altitude);
    const double ci = labels_.pilot.ci_at(objective_, section, state.mass);
    const auto speed = levels_.best(level, at, state, ci, corridor_.sections[section].top_cas());
    const double charge = objective_.off_level(levels_[level].altitude, 1);
    return known = speed ? (speed->power + ci + charge) / at.ground_speed(speed->mach) : endless;
  }

  /// m: by where a step from the next node would have had its minimum time on `level`.
  [[nodiscard]] double horizon(std::size_t node, const Point& point, std::size_t level) const {
    const double time = entries_.longest_step(point.at, level) + rules_.min_cruise_time;
    return nodes_[node + 1] + time * speed_of(point.at);
  }

  /// Whether a level is cheaper than another anywhere from a node to the distance `end`.
  bool is_cheaper(std::size_t level, std::size_t other, std::size_t node, double end) {
    for (; node + 1 < nodes_.size() && nodes_[node] < end; ++node) {
      if (rate(node, level) < rate(node, other)) return true;
    }
    return false;
  }

  bool is_stuck(std::size_t node, const Point& point) {
    return node + 2 < nodes_.size() && labels_.at(node + 1, point.segment.level) == none;
  }

  /// A flight is dropped if a higher one could pay for a step down to it, and need not take it yet.
  bool is_outflown(std::size_t node, const Point& point, const Point& higher) {
    const double time = (higher.at.altitude - point.at.altitude) / slowest_descent;
    const double charge = objective_.charge(rules_.step_down_charge);
    const double end = horizon(node, higher, point.segment.level);
    return higher.score + charge + time * std::abs(objective_.ci_to_fix) < point.score &&
           end < nodes_.back() && !is_stuck(node, higher) &&
           !is_cheaper(point.segment.level, higher.segment.level, node, end);
  }

  /// Up or down through the levels, until a cheaper flight is met, whose own steps are the cheaper.
  void step(std::size_t node, std::size_t index, std::size_t way) {
    Point source = labels_.left(points_[index]);
    // A node that only marks where a fix closes levels leaves its steps to that of the fix.
    if (nodes_[node] == corridor_.sections[source.at.section].end - short_of_fix) return;
    source.before = index;
    const std::size_t own = source.segment.level;
    for (std::size_t level = own + way; level < levels_.size(); level += way) {
      // It can wait for the next node, unless the level is cheaper before the horizon.
      const double end = horizon(node, source, level);
      if (levels_[level].is_start_alone ||
          !(is_stuck(node, source) || is_cheaper(level, own, node, end)))
        continue;
      // And it is no use to step later than before, unless the wait gains somewhere.
      auto& [arrival, last_node] = steps_[own * levels_.size() + level];
      bool is_beaten = arrival == source.arrival + 1 && !is_cheaper(own, level, last_node, end);
      if (const std::size_t known = points_.size(); !is_beaten) {
        if (!entries_.step({&labels_.context, source.at}, source, level)) return;
        is_beaten = points_.size() == known + 1;
        if (points_.size() > known && source.charged_time == points_[index].charged_time)
          steps_[own * levels_.size() + level] = {source.arrival + 1, node};
      }
      if (is_beaten && labels_.at(node, level) != none) return;
    }
  }

  Labels& labels_;
  Entries entries_;
  const ProfileRules& rules_ = labels_.pilot.rules;
  const Corridor& corridor_ = labels_.context.corridor;
  Levels& levels_ = labels_.pilot.levels;
  const Objective& objective_ = labels_.objective;
  const std::vector<double>& nodes_ = labels_.nodes;
  const std::vector<Point>& points_ = labels_.points;
  std::vector<double> rates_ = std::vector(labels_.best.size(), unset);  ///< by node and level
  /// By two levels: 1 + the arrival of the last flight that stepped between them, and its node.
  std::vector<std::pair<std::size_t, std::size_t>> steps_{levels_.size() * levels_.size()};
};

}  // namespace econspeed::detail::planner
