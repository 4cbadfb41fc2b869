// The flights of a search, what each has cost, and the cheapest at each node and level.
#pragma once

#include <econspeed/profile/search/lattice.hpp>

namespace econspeed::detail::planner {

inline constexpr std::size_t none = static_cast<std::size_t>(-1);

/// The share of a climb's or a descent's length by which the search may misjudge it.
inline constexpr double length_error = 0.02;

/// A cruise at the best level all the way, for the rough figures that go with the cost indices.
inline Objective surveyed(const Pilot& pilot, Objective objective) {
  constexpr int cells = 8;
  constexpr double lighter = 0.01;  // of the mass, for a slope
  const Context& context = pilot.context;
  const double cell = context.corridor.length / cells;
  Position end;
  for (int i = 0; i < cells; ++i) {
    const std::size_t section = context.corridor.section_at((i + 0.5) * cell);
    const State state = objective.landing = context.state_after(end.energy);
    const double ci = pilot.ci_at(objective, section, state.mass);
    Position best;
    double exponent = 0;
    for (std::size_t level = 0; level < pilot.levels.size(); ++level) {
      const Surroundings at = context.corridor.at(section, pilot.levels[level].altitude);
      const auto speed = pilot.levels.best(level, at, state, ci, endless);
      if (!speed) continue;
      const double time = cell / at.ground_speed(speed->mach);
      if (best.time > 0 && best.energy + ci * best.time <= time * (speed->power + ci)) continue;
      best = {.time = time, .energy = time * speed->power};
      const Forces forces = context.level_forces(at, speed->mach, state);
      objective.work_cost = forces.power / (forces.drag * speed->mach * at.sound);
      const State light{(1 - lighter) * state.mass, endless, state.charge};
      exponent = (1 - context.level_forces(at, speed->mach, light).power / forces.power) / lighter;
    }
    objective.mass_exponent += within(exponent, 0, 2) / cells;
    end = {.time = end.time + best.time, .energy = end.energy + best.energy};
  }
  objective.landing = context.state_after(end.energy);
  objective.power = end.time > 0 ? end.energy / end.time : context.departure.mass;
  return objective;
}

/// A flight on a level.
struct Point {
  Segment segment{};
  double charge = 0;        ///< J, for speeds and levels other than those that are wanted
  double charged_time = 0;  ///< s, as in Flight, up to this level
  bool is_slowed = false;  ///< its climb, to make room: that earns nothing towards the minimum time
  std::size_t before = none;   ///< the point from which it stepped
  std::size_t arrival = none;  ///< the point at which it reached the level
  double reached = 0;          ///< s: when it did so
  Position at{};
  double reach = 0;        ///< m: how far it holds the level before its successor takes over
  double score = 0;        ///< J, at a node
  double gained_mach = 0;  ///< of an arrival: by the end of its minimum time
};

class Labels {
 public:
  const Pilot& pilot;
  Lattice& lattice;
  Schedule plain;                      ///< with the objective, and the time to hold
  const std::vector<Segment>& barred;  ///< climbs and steps that failed in fine steps
  const Objective& objective = plain.objective;
  const Context& context = pilot.context;
  const std::vector<double>& nodes = lattice.nodes;
  std::vector<Point> points{};
  std::vector<std::size_t> best = std::vector(nodes.size() * pilot.levels.size(), none);
  Blame blame{};

  std::size_t& at(std::size_t node, std::size_t level) {
    return best[node * pilot.levels.size() + level];
  }

  /// J: the cost so far, with the charges if it left its level now.
  [[nodiscard]] double score(const Point& point) const {
    const double mass = context.mass_after(point.at.energy);
    return objective.cost(point.at, objective.mean_worth(context.departure.mass, mass)) -
           objective.work_in(point.at, mass) + objective.straying(point.at.straying) +
           left(point).charge + objective.charge(left(point).charged_time);
  }

  /// With the charges for its time on its level.
  [[nodiscard]] Point left(Point point) const {
    point.charge += objective.off_level(point.at.altitude, point.at.time - point.reached);
    point.charged_time += pilot.short_charge(
        point.segment, std::exchange(point.is_slowed, false) ? 0 : point.at.time - point.reached);
    return point;
  }

  /// Moves it to `to`. If the fix that has an RTA comes before the distance `due`, it holds first.
  void advance(Point& point, const Position& to, double due) const {
    const Position from = std::exchange(point.at, to);
    const double place = context.corridor.timed_place;
    if (plain.holding_time == 0 || from.distance >= place || due < place) return;
    const Surroundings around = context.corridor.at(from.section, from.altitude);
    const double power = holding_flight(context, around, context.state_after(from.energy)).power;
    point.at.energy += plain.holding_time * (is_nan(power) ? 2 * objective.power : power);
    point.reached -= plain.holding_time;
  }

  /// From `point.at` onto a level, and on to a node. False if it cannot be there.
  bool arrive(Motion motion, Point point) {
    const Level& level = pilot.levels[point.segment.level];
    for (const Segment& failed : barred) {
      if (failed.level == point.segment.level && failed.start == point.segment.start &&
          failed.cas.speed == point.segment.cas.speed)
        return false;
    }
    pilot.settle(motion, plain, point.segment);
    if (motion.ok() && is_nan(context.orders.held_level)) {
      // The flights that it beats are dropped, so it must do if it comes a little sooner or later.
      const double place = motion.here.distance;
      const double error = length_error / 2 * (place - point.at.distance);
      const Section& ahead = context.corridor.sections[motion.section().last_alike];
      const double lower = std::lerp(level.altitude, point.at.altitude, length_error);
      motion.require(Rule::level_closed, level.is_open_at(place - error) &&
                                             level.is_open_at(place + error) &&
                                             (ahead.end > place + error || ahead.ends_at(lower)));
    }
    if (motion.miss.rule == Rule::too_short && points.empty())
      motion.miss.by = motion.here.distance - lattice.last_top(point.segment.level, motion.here);
    blame.add(Blame::forward, motion.miss);
    if (!motion.ok()) return false;
    advance(point, motion.here, motion.here.distance);
    point.arrival = points.size();
    point.reached = point.at.time;
    points.push_back(point);
    // It meets its rivals only after its minimum time, unless the level closes before that.
    const double closes = level.open_near(point.at.distance).end;
    const double free = point.reached + pilot.min_time(point.segment) * (1 + length_error);
    pilot.cruise(motion = {&context, point.at}, plain, point.segment, smaller(closes, nodes.back()),
                 free);
    const Position kept = motion.here;
    if (!motion.ok() || kept.distance >= closes) motion = {&context, point.at};
    go_on(point.arrival, motion);
    points[point.arrival].reach = larger(points[point.arrival].reach, kept.distance);
    points[point.arrival].gained_mach = kept.mach;
    return true;
  }

  /// To the next node, with the `motion` that has flown on from the point.
  void go_on(std::size_t index, Motion motion) {
    Point point = points[index];
    const std::size_t level = point.segment.level;
    const std::size_t node = (std::min)(lattice.node_after(motion.here.distance), nodes.size() - 1);
    points[index].reach = pilot.levels[level].is_start_alone ? nodes.back() : nodes[node];
    if (points[index].reach == nodes.back()) return;
    pilot.cruise(motion, plain, point.segment, nodes[node]);
    blame.add(Blame::forward, motion.miss);
    if (!motion.ok()) return;
    advance(point, motion.here, point.reach = nodes[node]);
    point.score = score(point);
    if (at(node, level) != none && points[at(node, level)].score <= point.score) return;
    at(node, level) = points.size();
    points.push_back(point);
  }
};

}  // namespace econspeed::detail::planner
