// Proposes lists of levels: the shortest path over (distance, level) to each last level. A step is
// taken as instant, at what it costs over the cruise that it replaces.
#pragma once

#include <econspeed/profile/phases.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

namespace econspeed::detail {

class LevelPaths {
 public:
  /// `usual` holds the price, and the speeds of the climb and the descent. `step_price` is in J.
  LevelPaths(const World& world, CruiseSpeeds& speeds, const Choices& usual, std::size_t cells,
             double step_price)
      : world_(world),
        speeds_(speeds),
        usual_(usual),
        levels_(speeds.altitudes().size()),
        cells_(cells),
        step_price_(step_price),
        labels_((cells + 1) * levels_) {}

  /// A flight whose first level is reached at `arrival`.
  void enter(std::size_t level, const Position& arrival, double least_time) {
    Label label{arrival.energy, arrival.time, arrival.distance, arrival.stretch, level, true};
    const auto speed = speed_at(level, label);
    if (!speed) return;
    const double node = std::ceil((arrival.distance + least_time / speed->pace) / width());
    if (node > static_cast<double>(cells_) || !cruise(level, label, node * width())) return;
    label.is_first = true;
    at(static_cast<std::size_t>(node), level).entry = label;
  }

  /// Each has at least one step.
  std::vector<std::vector<Stay>> run() {
    for (std::size_t node = 0; node < cells_; ++node) {
      take_steps(node);
      for (std::size_t level = 0; level < levels_; ++level) {
        std::optional<Label> label = at(node, level).leaving;
        if (!label || !cruise(level, *label, static_cast<double>(node + 1) * width())) continue;
        label->is_first = false;
        at(node + 1, level).reached = label;
      }
    }
    std::vector<std::vector<Stay>> paths;
    for (std::size_t level = 0; level < levels_; ++level) {
      // Airliners glide about 17 times their height.
      const double top =
          world_.sky.length() - 17 * (speeds_.altitudes()[level] - world_.trip.end_altitude);
      const double last = std::floor(top / width() - 0.75);
      if (last < 0) continue;
      std::vector<Stay> path = path_to(static_cast<std::size_t>(last), level);
      if (path.size() > 1) paths.push_back(std::move(path));
    }
    return paths;
  }

 private:
  struct Label {
    double energy;
    double time;
    double distance;
    std::size_t stretch;
    std::size_t from;  ///< the level at which this node was reached
    bool is_first;     ///< that was the flight's first
    double penalty = 0;
  };

  struct Node {
    std::optional<Label> entry;
    std::optional<Label> reached;
    std::optional<Label> leaving;
  };

  [[nodiscard]] double width() const { return world_.sky.length() / static_cast<double>(cells_); }
  Node& at(std::size_t node, std::size_t level) { return labels_[node * levels_ + level]; }

  std::optional<CruiseSpeed> speed_at(std::size_t level, const Label& label,
                                      double lighter_by = 0) {
    // A little heavier, so that a level that is usable here is so in flight too.
    const double mass = 1.001 * world_.mass_after(label.energy + lighter_by);
    return speeds_.best(level, label.stretch, smaller<double>(mass, world_.departure.mass),
                        usual_.price / worth_, world_.trip.rules.min_climb_rate);
  }

  bool cruise(std::size_t level, Label& label, double to) {
    while (label.distance < to) {
      const double end = smaller<double>(to, world_.sky.end_of(label.stretch));
      const auto speed = speed_at(level, label, energy_per_metre_ * (end - label.distance) / 2);
      if (!speed) return false;
      energy_per_metre_ = speed->pace * speed->power;
      label.time += (end - label.distance) * speed->pace;
      label.energy += (end - label.distance) * energy_per_metre_;
      label.distance = end;
      if (end == world_.sky.end_of(label.stretch)) ++label.stretch;
    }
    return world_.mass_after(label.energy) > 0.1 * world_.departure.mass;
  }

  [[nodiscard]] bool beats(const std::optional<Label>& a, const std::optional<Label>& b) const {
    const auto score = [&](const Label& label) {
      return worth_ * label.energy + usual_.price * label.time + label.penalty;
    };
    return a && (!b || score(*a) < score(*b));
  }

  std::optional<Label> step(Label label, std::size_t from, std::size_t to,
                            const CruiseSpeed& before, const CruiseSpeed& after) {
    const double rise = speeds_.altitudes()[to] - speeds_.altitudes()[from];
    const double altitude = speeds_.altitudes()[from] + rise / 2;
    const Surroundings around = world_.sky.at(label.stretch, altitude);
    const double airspeed = smaller<double>(before.mach, after.allowed.greatest) * around.sound;
    const double mass = world_.mass_after(label.energy);
    const Forces forces = world_.airplane.forces(around.conditions, airspeed, mass,
                                                 rise > 0 ? Throttle::climb : Throttle::idle, 0);
    const auto kinetic = [&](std::size_t level, const CruiseSpeed& speed) {
      return squared(speed.mach * speeds_.surroundings(level, label.stretch).sound) / 2;
    };
    const double gain = rise * energy_per_height(around.conditions, 0, Hold::none, 0) +
                        kinetic(to, after) - kinetic(from, before);
    const double time = mass * gain / ((forces.thrust - forces.drag) * airspeed);
    if (!((forces.thrust - forces.drag) * rise > 0)) return std::nullopt;
    const double half = time * around.ground_speed(airspeed) / 2;
    label.time += time - half * (before.pace + after.pace);
    label.energy +=
        time * forces.power - half * (before.pace * before.power + after.pace * after.power);
    return label;
  }

  void take_steps(std::size_t node) {
    std::vector<std::optional<Label>> staying(levels_);
    std::optional<Label> best;
    for (std::size_t level = 0; level < levels_; ++level) {
      const Node& here = at(node, level);
      staying[level] = beats(here.entry, here.reached) ? here.entry : here.reached;
      if (staying[level]) staying[level]->from = level;
      if (beats(staying[level], best)) best = staying[level];
      at(node, level).leaving = staying[level];
    }
    if (!best) return;
    worth_ = usual_.worth_of_energy(world_.mass_after(best->energy));
    std::vector<std::optional<CruiseSpeed>> speeds(levels_);
    for (std::size_t level = 0; level < levels_; ++level)
      speeds[level] = speed_at(level, staying[level].value_or(*best));

    // Upwards, then downwards. A step may pass levels by.
    for (const bool is_up : {true, false}) {
      std::optional<Label> moving;
      std::size_t from = 0;
      for (std::size_t i = 0; i < levels_; ++i) {
        const std::size_t level = is_up ? i : levels_ - 1 - i;
        if (!speeds[level]) continue;
        if (moving) moving = step(*moving, from, level, *speeds[from], *speeds[level]);
        if (beats(moving, at(node, level).leaving)) at(node, level).leaving = moving;
        std::optional<Label> setting_out = staying[level];
        if (setting_out) setting_out->penalty += step_price_;
        if (beats(setting_out, moving)) moving = setting_out;
        from = level;
      }
    }
  }

  std::vector<Stay> path_to(std::size_t node, std::size_t level) {
    std::vector<Stay> path{{level}};
    for (; at(node, level).leaving; --node) {
      const Label& label = *at(node, level).leaving;
      if (label.from != level) {
        // The step is centred on the node.
        const double half =
            10 * magnitude<double>(speeds_.altitudes()[level] - speeds_.altitudes()[label.from]);
        path.insert(path.begin(), {level = label.from, larger<double>(label.distance - half, 0)});
      }
      if (label.is_first) return path;
    }
    return {};
  }

  const World& world_;
  CruiseSpeeds& speeds_;
  const Choices& usual_;
  std::size_t levels_;
  std::size_t cells_;
  double step_price_;
  std::vector<Node> labels_;
  double worth_ = usual_.worth_of_energy(world_.departure.mass);
  double energy_per_metre_ = 0;
};

}  // namespace econspeed::detail
