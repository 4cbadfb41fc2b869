// The levels that a flight may cruise at, and the best speed of the moment at each. It comes from a
// table of speeds, which assumes nothing about the number of minima and serves every cost index,
// a negative one too. The table is linear in temperature, and in mass or charge. It only chooses
// the speed: the motion flies it on the model's own formulas.
#pragma once

#include <econspeed/profile/motion/context.hpp>

#include <map>

namespace econspeed::detail::planner {

struct Level {
  double altitude;
  std::vector<Interval> open;
  PhaseKind kind = PhaseKind::cruise;  ///< or a level-off, which has no minimum time
  bool is_start_alone = false;         ///< it is on no level, so only the descent follows it

  [[nodiscard]] bool is_open_at(double distance) const { return is_open_in({distance, distance}); }

  [[nodiscard]] bool is_open_in(const Interval& span) const {
    const Interval& nearest = open_near((span.begin + span.end) / 2);
    return nearest.begin <= span.end && span.begin <= nearest.end;
  }

  /// The open interval that is nearest to a distance.
  [[nodiscard]] const Interval& open_near(double distance) const {
    const auto after = std::ranges::upper_bound(open, distance, {}, &Interval::end);
    if (after == open.begin() || after == open.end())
      return after == open.end() ? open.back() : *after;
    return distance - after[-1].end < after->begin - distance ? after[-1] : *after;
  }
};

struct CruiseSpeed {
  double mach;
  double power;       ///< W
  Interval allowed;   ///< Mach numbers
  Interval economic;  ///< those from the holding speed to the margin, or else the given one
  double given;       ///< that Mach number within the limits on speed, whatever the thrust and lift
};

class Levels {
 public:
  Levels(const Context& context, std::vector<Level> levels)
      : context_(context), levels_(std::move(levels)) {
    for (const Level& level : levels_) tables_.push_back(table_for(level.altitude));
  }

  [[nodiscard]] const std::vector<Level>& all() const { return levels_; }
  [[nodiscard]] std::size_t size() const { return levels_.size(); }
  [[nodiscard]] const Level& operator[](std::size_t level) const { return levels_[level]; }

  /// The least (P + ci)/ground speed, among the speeds under `max_cas` whose spare thrust is worth
  /// `climb_rate`. None if the level cannot be held.
  std::optional<CruiseSpeed> best(std::size_t level, const Surroundings& around, const State& state,
                                  double ci, double max_cas, double climb_rate = 0) {
    Table& table = tables_[level];
    const BySpeed& machs = table.machs;
    if (!(machs.front() < machs.back())) return std::nullopt;
    const LevelFlights flights = interpolated(table, around.conditions, state);
    const double weight = state.mass * around.conditions.gravity;
    const double climb_thrust =
        climb_rate / spare_climb(1, around.sound, state.mass, around.conditions);
    BySpeed margin;  // NOLINT(*-member-init): filled by the next loop
    BySpeed cost;    // NOLINT(*-member-init)
    for (std::size_t i = 0; i < table_speeds; ++i) {
      margin[i] = smaller(
          flights.max_lift[i] - (1 + lift_reserve) * weight,
          flights.spare_thrust[i] - thrust_reserve * weight - climb_thrust * table.per_mach[i]);
      cost[i] = machs[i] * around.sound;
    }
    if (const double side = around.crosswind; side != 0)
      for (double& speed : cost) speed = square_root<double>(squared(speed) - squared(side));
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const double ground_speed = cost[i] + around.tailwind;
      const double per_metre = (flights.power[i] + ci) / ground_speed;
      // NOLINTNEXTLINE(*-narrowing-conversions): it takes an infinity for one
      cost[i] = ground_speed > least_ground_speed && flights.power[i] > 0 ? per_metre : endless;
    }

    std::optional<Interval> allowed = allowed_machs(machs, margin, cost);
    if (!allowed) return std::nullopt;
    const Air& air = around.conditions.air;
    const double top = smaller(larger(table.speed_limit, allowed->begin), mach_at(max_cas, air));
    allowed->end = smaller(allowed->end, top);
    if (allowed->begin > allowed->end) return std::nullopt;
    CruiseSpeed speed{0, 0, *allowed, *allowed, unset};
    if (const double given = context_.orders.cruise_speed.mach_in(air); !is_nan(given)) {
      speed.given = smaller(given, smaller(top, machs.back()));
      speed.mach = within(given, allowed->begin, allowed->end);
      speed.economic = {speed.mach, speed.mach};
    } else {
      Interval& economic = speed.economic;
      economic.end = smaller(economic.end, table.economy_mach);
      if (economic.begin > economic.end) return std::nullopt;
      economic.begin = smaller(economic.begin * holding_reserve, economic.end);
      // With an index that is not negative, the least cost is no slower than the least power.
      if (ci < 0 || context_.corridor.timed_sections > 0)
        economic.begin = cheapest(machs, flights.power, economic);
      speed.mach = cheapest(machs, cost, economic);
      if (const GivenSpeed& own = context_.orders.own_speed;
          own.is_given() && levels_[level].kind == PhaseKind::level_off)
        speed.mach = within(smaller(own.mach, own.mach_in(air)), economic.begin, economic.end);
    }
    speed.power = Parabola(machs, flights.power, nearest(machs, speed.mach)).at(speed.mach);
    return speed;
  }

 private:
  // The nodes of the table, which a new plan on the way shares with the old one.
  static constexpr double mass_step = 0.03;      ///< of the maximum mass
  static constexpr double temperature_step = 5;  ///< K

  /// Shares of the weight that are kept in hand, since the edges are interpolated.
  static constexpr double lift_reserve = 0.0025;
  static constexpr double thrust_reserve = 1e-4;
  /// The holding speed keeps more: the square root of clean_lift over 1 + lift_reserve.
  static constexpr double holding_reserve = 1.004;
  static constexpr double least_ground_speed = 1;  ///< m/s

  struct Table {
    BySpeed machs{};
    BySpeed per_mach{};
    double economy_mach = 0;                              ///< the highest
    double speed_limit = endless;                         ///< as a Mach number
    std::map<std::pair<int, int>, LevelFlights> nodes{};  ///< by steps of load and of temperature
  };

  /// Through the speed `i`, which is no end, and its neighbours.
  struct Parabola {
    double x0, x1, y1, slope, bend = 0;

    Parabola(const BySpeed& x, const BySpeed& y, std::size_t i)
        : x0(x[i - 1]), x1(x[i]), y1(y[i]), slope((y1 - y[i - 1]) / (x1 - x0)) {
      bend = ((y[i + 1] - y1) / (x[i + 1] - x1) - slope) / (x[i + 1] - x0);
    }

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
    while (best + 1 < table_speeds && machs[best] < allowed.begin) ++best;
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

  LevelFlights interpolated(Table& table, const Conditions& conditions, const State& state) const {
    const double max_mass = context_.airplane.max_mass;
    const double row_mass =
        mass_step * (max_mass < 4 * context_.departure.mass ? max_mass : context_.departure.mass);
    const double standard = standard_temperature(conditions.altitude);
    const bool by_charge = has_battery<double>(context_.airplane);
    // A battery's speed must last through the next step.
    const double charge = larger(state.charge - charge_step, context_.airplane.battery.min_charge);
    const double load = by_charge ? charge / charge_step : state.mass / row_mass;
    const double warmth = smaller((conditions.air.temperature - standard) / temperature_step, 1e6);
    LevelFlights sum{};
    for (const double row : {std::floor(load), std::floor(load) + 1}) {
      for (const double column : {std::floor(warmth), std::floor(warmth) + 1}) {
        const double weight = (1 - std::abs(load - row)) * (1 - std::abs(warmth - column));
        if (weight <= 0) continue;
        const auto [node, is_new] =
            table.nodes.try_emplace({static_cast<int>(row), static_cast<int>(column)});
        if (is_new) {
          const Air air = air_at(conditions.altitude, standard + column * temperature_step);
          node->second = context_.airplane.level_flights(
              {air, conditions.altitude}, table.machs,
              by_charge ? State{state.mass, endless, row * charge_step} : State{row * row_mass});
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
    constexpr double factor = 1.15;    // between the speeds tried
    constexpr double slowest = 0.005;  // Mach: a walking pace
    constexpr double cold_day = 0.2;   // the share of thrust that other air may add
    const double empty_mass = context_.airplane.empty_mass;
    const double mass = empty_mass > 0 ? empty_mass : context_.departure.mass / 2;
    Interval held{endless, 0};
    for (double mach = range.end; mach > slowest && mach * factor > range.begin; mach /= factor) {
      const Forces forces = context_.level_forces(around, mach, {mass});
      if (forces.max_lift * squared(factor) >= mass * around.conditions.gravity &&
          forces.spare_thrust > -cold_day * forces.drag)
        held = {mach / factor, larger(held.end, mach * factor)};
      else if (held.end > 0)
        break;
    }
    range = {larger(held.begin, range.begin), smaller(held.end, range.end)};
    Table table;
    table.economy_mach =
        smaller(context_.economy_mach(), context_.mach_of(context_.economy_cas(), altitude));
    if (context_.is_under_speed_limit(altitude))
      table.speed_limit = context_.mach_of(context_.trip.rules.speed_limit, altitude);
    for (std::size_t i = 0; i < table_speeds && range.begin < range.end; ++i) {
      const double depth = static_cast<double>(table_speeds - 1 - i) / (table_speeds - 1);
      table.machs[i] = range.end - (range.end - range.begin) * depth * (1 + 3 * depth) / 4;
      table.per_mach[i] = 1 / table.machs[i];
    }
    return table;
  }

  const Context& context_;
  std::vector<Level> levels_;
  std::vector<Table> tables_;
};

}  // namespace econspeed::detail::planner
