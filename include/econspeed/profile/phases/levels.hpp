// The levels that a flight may cruise at, and the best speed of the moment at each. It comes from a
// table of speeds, which assumes nothing about the number of minima and serves every cost index,
// a negative one too. The table is linear in mass and temperature. It only chooses the speed: the
// motion flies it on the model's own formulas.
#pragma once

#include <econspeed/profile/motion/context.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

struct Level {
  double altitude;
  std::vector<Interval> open;
  bool is_offered = true;  ///< or else it is only the altitude of the start

  [[nodiscard]] bool is_open_at(double distance) const {
    return open_near(distance).begin <= distance && distance <= open_near(distance).end;
  }

  /// The open interval that is nearest to a distance.
  [[nodiscard]] const Interval& open_near(double distance) const {
    const auto after = std::partition_point(open.begin(), open.end() - 1,
                                            [&](const Interval& at) { return at.end <= distance; });
    const bool is_before =
        after != open.begin() && distance - (after - 1)->end < after->begin - distance;
    return is_before ? *(after - 1) : *after;
  }
};

struct CruiseSpeed {
  double mach;
  double power;      ///< W
  Interval allowed;  ///< Mach numbers
};

class Levels {
 public:
  Levels(const Context& context, std::vector<Level> levels)
      : context_(context), levels_(std::move(levels)) {
    for (const Level& level : levels_) tables_.push_back(table_for(level.altitude));
  }

  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  [[nodiscard]] const Level& operator[](std::size_t level) const { return levels_[level]; }

  /// Whether one opens or closes in the middle half of the trip.
  [[nodiscard]] bool close_on_the_way() const {
    const double length = context_.corridor.length;
    return std::ranges::any_of(levels_, [&](const Level& level) {
      const Interval& open = level.open_near(length / 2);
      return open.begin > length / 4 || open.end < length * 3 / 4;
    });
  }

  /// The least (P + ci)/ground speed, among the speeds under `max_cas` whose spare thrust is worth
  /// `climb_rate`. None if the level cannot be held.
  std::optional<CruiseSpeed> best(std::size_t level, const Surroundings& around, double mass,
                                  double ci, double max_cas, double climb_rate = 0) {
    Table& table = tables_[level];
    const BySpeed& machs = table.machs;
    if (!(machs.front() < machs.back())) return std::nullopt;
    const LevelFlights flights = interpolated(table, around.conditions, mass);
    const double weight = mass * around.conditions.gravity;
    const double climb_thrust = climb_rate / spare_climb(1, around.sound, mass, around.conditions);
    BySpeed margin;  // NOLINT(*-member-init): filled by the next loop
    BySpeed cost;    // NOLINT(*-member-init)
    for (std::size_t i = 0; i < table_speeds; ++i) {
      margin[i] =
          smaller(flights.max_lift[i] - (1 + lift_reserve) * weight,
                  flights.spare_thrust[i] - thrust_reserve * weight - climb_thrust / machs[i]);
      cost[i] = machs[i] * around.sound;
    }
    if (around.crosswind != 0) {
      for (double& speed : cost)
        speed = square_root<double>(squared(speed) - squared(around.crosswind));
    }
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const double ground_speed = cost[i] + around.tailwind;
      cost[i] = ground_speed > 0 && flights.power[i] > 0 ? (flights.power[i] + ci) / ground_speed
                                                         : endless;
    }

    std::optional<Interval> allowed = allowed_machs(machs, margin, cost);
    if (!allowed) return std::nullopt;
    const Air& air = around.conditions.air;
    if (context_.is_under_speed_limit(around.conditions.altitude)) {
      const double limit = mach_at(context_.trip.rules.speed_limit, air);
      allowed->end = smaller(allowed->end, larger(limit, allowed->begin));
    }
    allowed->end = smaller(allowed->end, mach_at(max_cas, air));
    if (allowed->begin > allowed->end) return std::nullopt;
    const double given = context_.orders.cruise_speed.mach_in(air);
    const double mach = is_nan(given) ? cheapest(machs, cost, *allowed)
                                      : within(given, allowed->begin, allowed->end);
    return CruiseSpeed{mach, Parabola(machs, flights.power, nearest(machs, mach)).at(mach),
                       *allowed};
  }

 private:
  static constexpr double mass_step = 0.04;      ///< of the departure mass
  static constexpr double temperature_step = 5;  ///< K

  /// Shares of the weight that are kept in hand, since the edges are interpolated.
  static constexpr double lift_reserve = 0.0025;
  static constexpr double thrust_reserve = 1e-4;

  struct Table {
    BySpeed machs{};
    double temperature = 0;                               ///< K, in the first section
    std::map<std::pair<int, int>, LevelFlights> nodes{};  ///< by steps of mass and of temperature
  };

  /// Through the speed `i`, which is no end, and its neighbours.
  struct Parabola {
    double x0, x1, y1, slope, bend;

    Parabola(const BySpeed& x, const BySpeed& y, std::size_t i)
        : x0(x[i - 1]),
          x1(x[i]),
          y1(y[i]),
          slope((y1 - y[i - 1]) / (x1 - x0)),
          bend(((y[i + 1] - y1) / (x[i + 1] - x1) - slope) / (x[i + 1] - x0)) {}

    [[nodiscard]] double at(double x) const { return y1 + (x - x1) * (slope + bend * (x - x0)); }
    [[nodiscard]] double vertex() const { return (x0 + x1 - slope / bend) / 2; }
  };

  static std::size_t nearest(const BySpeed& machs, double mach) {
    const auto above = std::lower_bound(machs.begin() + 1, machs.end() - 2, mach);
    return static_cast<std::size_t>(above - machs.begin());
  }

  /// From the slowest speed with a margin to the fastest. The lift is nearly linear in M².
  static std::optional<Interval> allowed_machs(const BySpeed& machs, const BySpeed& margin,
                                               const BySpeed& cost) {
    const auto is_open = [&](std::size_t i) { return margin[i] >= 0 && cost[i] < endless; };
    std::size_t slowest = 0;
    std::size_t fastest = table_speeds - 1;
    while (slowest < table_speeds && !is_open(slowest)) ++slowest;
    if (slowest == table_speeds) return std::nullopt;
    while (!is_open(fastest)) --fastest;
    const auto edge = [&](std::size_t inside, std::size_t outside) {
      if (outside >= table_speeds || !(margin[outside] < 0 && cost[outside] < endless))
        return machs[inside];
      const double share = margin[inside] / (margin[inside] - margin[outside]);
      return std::sqrt(std::lerp(squared(machs[inside]), squared(machs[outside]), share));
    };
    return Interval{edge(slowest, slowest - 1), edge(fastest, fastest + 1)};
  }

  /// The vertex of the parabola through the best speed of the table, or the nearest edge.
  static double cheapest(const BySpeed& machs, const BySpeed& cost, const Interval& allowed) {
    std::size_t best = 0;
    while (machs[best] < allowed.begin) ++best;
    double least = cost[best];
    for (std::size_t i = best; i < table_speeds && machs[i] <= allowed.end; ++i) {
      best = cost[i] < least ? i : best;
      least = smaller(cost[i], least);
    }
    const std::size_t i = std::clamp<std::size_t>(best, 1, table_speeds - 2);
    const Parabola curve(machs, cost, i);
    if (!is_finite(curve.bend)) return within(machs[best], allowed.begin, allowed.end);
    const double low = within(machs[i - 1], allowed.begin, allowed.end);
    const double high = within(machs[i + 1], allowed.begin, allowed.end);
    if (curve.bend > 0) return within(curve.vertex(), low, high);
    return curve.at(low) < curve.at(high) ? low : high;
  }

  LevelFlights interpolated(Table& table, const Conditions& conditions, double mass) const {
    const double burnt = (1 - mass / context_.departure.mass) / mass_step;
    const double warmth =
        smaller((conditions.air.temperature - table.temperature) / temperature_step, 1e6);
    LevelFlights sum{};
    for (const double row : {std::floor(burnt), std::floor(burnt) + 1}) {
      for (const double column : {std::floor(warmth), std::floor(warmth) + 1}) {
        const double weight = (1 - std::abs(burnt - row)) * (1 - std::abs(warmth - column));
        if (weight <= 0) continue;
        const auto [node, is_new] =
            table.nodes.try_emplace({static_cast<int>(row), static_cast<int>(column)});
        if (is_new) {
          const Air air =
              air_at(conditions.altitude, table.temperature + column * temperature_step);
          node->second =
              context_.airplane.level_flights({air, conditions.altitude}, table.machs,
                                              context_.departure.mass * (1 - row * mass_step));
        }
        const LevelFlights& at = node->second;
        for (std::size_t i = 0; i < table_speeds; ++i) {
          sum.power[i] += weight * at.power[i];
          sum.spare_thrust[i] += weight * at.spare_thrust[i];
          sum.max_lift[i] += weight * at.max_lift[i];
        }
      }
    }
    return sum;
  }

  /// Its speeds run from a little below to a little above what the aircraft can hold when it is
  /// light, and are finer towards the top, where the drag rises.
  [[nodiscard]] Table table_for(double altitude) const {
    const Corridor& corridor = context_.corridor;
    const Surroundings around = corridor.at(0, altitude);
    const Limits& limits = context_.airplane.limits;
    Interval range{context_.bottom_mach(around.conditions.air), context_.top_mach(altitude)};
    if (limits.min_speed > 0 || limits.max_speed < endless) {
      // A Mach number that carries over must keep them in any section.
      for (std::size_t i = 0; i < corridor.sections.size(); ++i) {
        const double sound = std::sqrt(sound_speed_squared(corridor.temperature(i, altitude)));
        range = {larger(range.begin, limits.min_speed / sound),
                 smaller(range.end, limits.max_speed / sound * (1 - 1e-9))};
      }
    }
    range.begin *= 1 + lift_reserve;
    constexpr double factor = 1.15;
    const double mass = context_.mass_after(context_.departure.mass / 2 /
                                            larger(context_.airplane.mass_per_energy, 1e-30));
    Interval held{endless, 0};
    for (double mach = range.end; mach > 0.005 && mach * factor > range.begin; mach /= factor) {
      const Forces forces = context_.level_forces(around, mach, mass);
      if (forces.max_lift * squared(factor) >= mass * around.conditions.gravity &&
          forces.spare_thrust > -0.2 * forces.drag) {
        held = {mach / factor, larger(held.end, mach * factor)};
      } else if (held.end > 0) {
        break;
      }
    }
    range = {larger(held.begin, range.begin), smaller(held.end, range.end)};
    Table table{.temperature = around.conditions.air.temperature};
    for (std::size_t i = 0; i < table_speeds && range.begin < range.end; ++i) {
      const double depth = static_cast<double>(table_speeds - 1 - i) / (table_speeds - 1);
      table.machs[i] = range.end - (range.end - range.begin) * depth * (0.25 + 0.75 * depth);
    }
    return table;
  }

  const Context& context_;
  std::vector<Level> levels_;
  std::vector<Table> tables_;
};

}  // namespace econspeed::detail::planner
