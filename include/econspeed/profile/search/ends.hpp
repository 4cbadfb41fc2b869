// The two ends of the grid: how each level is best reached from the start, and left for the end.
#pragma once

#include <econspeed/profile/phases/flight.hpp>

#include <cstddef>
#include <initializer_list>
#include <optional>

namespace econspeed::detail::planner {

/// The ratio between neighbours in the grid of CAS, and the most that it has.
inline constexpr double cas_ratio = 1.09;
inline constexpr int cas_grid_size = 12;

/// m of track for each m of height, roughly, in a climb or a descent.
inline constexpr double path_slope = 20;

/// s of flight for each reserve by which a rule is broken: more than any speed saves.
inline constexpr double breach_charge = 100;

/// A climb to a level with its minimum time, or a descent from it.
struct End {
  double cas;
  double mach;
  Motion motion;
};

class Ends {
 public:
  Ends(const Pilot& pilot, const Objective& objective)
      : pilot_(pilot), context_(pilot.context), objective_(objective) {}

  Fault fault = Fault::limit;  ///< why an entry failed, if for more than a limit

  /// `before` is the entry to the level below, which tells where this one will end.
  std::optional<End> entry(std::size_t level, const Position& before, double mach = unset) {
    const double altitude = pilot_.levels[level].altitude;
    Position near_top =
        pilot_.starts_at(level) || altitude < context_.start_altitude ? pilot_.departure() : before;
    near_top.section = context_.corridor.section_at(
        near_top.levelled_at + path_slope * std::abs(altitude - near_top.altitude));
    const auto speed = arrival_speed(
        level, near_top,
        {pilot_.starts_at(level) ? 0.2 : 1.0, pilot_.starts_at(level) ? 0.1 : 0.9, 0.7, 0.0});
    if (!speed) return std::nullopt;
    if (is_nan(mach))
      mach = wanted_mach(level, pilot_.starts_at(level) ? first_mach(speed->mach) : speed->mach);
    const bool climbs = altitude > context_.start_altitude && !pilot_.starts_at(level) &&
                        !context_.orders.starts_in_cruise;
    Schedule schedule = plain(level, mach);
    return best_of(
        climbs ? context_.trip.climb_cas : infinity<double>(), mach, context_.start_altitude,
        [&](double cas) {
          Motion motion(context_, pilot_.departure(), nullptr);
          schedule.climb_cas = cas;
          const double top_cas = pilot_.depart(motion, schedule);
          if (!motion.is_sound() && motion.fault != Fault::limit) fault = motion.fault;
          return End{is_nan(context_.trip.climb_cas) && climbs ? top_cas : cas, mach, motion};
        });
  }

  /// The economy speed for reaching a level near `at`, with the first of these shares of the spare
  /// thrust that there is. With less in hand, the speeds close in on that of the best climb.
  [[nodiscard]] std::optional<CruiseSpeed> arrival_speed(
      std::size_t level, const Position& at, std::initializer_list<double> shares) const {
    const Surroundings around = context_.corridor.at(at.section, pilot_.levels[level].altitude);
    for (const double share : shares) {
      const auto speed =
          pilot_.economy(objective_, level, at.section, around, context_.mass_after(at.energy),
                         share * context_.trip.rules.min_climb_rate, false);
      if (speed) return speed;
    }
    return std::nullopt;
  }

  /// m, roughly: at the mean of the gradients at its two ends.
  [[nodiscard]] double step_length(const Position& from, std::size_t level) const {
    const double height = pilot_.levels[level].altitude - from.altitude;
    if (height < 0) return -path_slope * height;
    const double mass = context_.mass_after(from.energy);
    const auto gradient = [&](double altitude) {
      const Surroundings around = context_.corridor.at(from.section, altitude);
      const double rate = spare_climb(context_.level_forces(around, from.mach, mass).spare_thrust,
                                      from.mach * around.sound, mass, around.conditions);
      return larger(rate, context_.trip.rules.min_climb_rate + min_vertical_speed) /
             around.ground_speed(from.mach);
    };
    return height / std::sqrt(gradient(from.altitude) * gradient(from.altitude + height));
  }

  /// At `mach`, or else at the economy speed.
  std::optional<End> exit(std::size_t level, double mach = unset) {
    const double altitude = pilot_.levels[level].altitude;
    if (is_nan(mach)) {
      const std::size_t section = context_.corridor.section_at(
          context_.corridor.length - path_slope * (altitude - context_.trip.end_altitude));
      const auto speed =
          pilot_.economy(objective_, level, section, context_.corridor.at(section, altitude),
                         objective_.final_mass, 0, false);
      if (!speed) return std::nullopt;
      mach = speed->mach;
    }
    Schedule schedule = plain(level, mach);
    return best_of(context_.trip.descent_cas, mach, context_.trip.end_altitude, [&](double cas) {
      Motion motion(context_, pilot_.arrival(), nullptr, objective_.final_mass);
      schedule.descent_cas = cas;
      const double top_cas = pilot_.descend(motion, schedule, level, mach);
      return End{is_nan(context_.trip.descent_cas) && top_cas > 0 ? top_cas : cas, mach, motion};
    });
  }

  /// One level, and the speeds that are given.
  [[nodiscard]] Schedule plain(std::size_t level, double mach) const {
    const Trip& trip = context_.trip;
    return {objective_,
            {{level, mach}},
            std::fmin(trip.climb_cas, endless),
            std::fmin(trip.descent_cas, endless),
            trip.climb_mach,
            trip.descent_mach};
  }

  /// A start that is nearly on its speed leaves the rest to the throttle.
  [[nodiscard]] double first_mach(double economy) const {
    return std::abs(economy / context_.allowed_start_mach - 1) < 0.02 ? context_.allowed_start_mach
                                                                      : economy;
  }

  /// A given speed is tried as it is, so that a level at which it cannot be flown shows as such.
  [[nodiscard]] double wanted_mach(std::size_t level, double mach) const {
    const double given = pilot_.given_mach(level);
    return is_nan(given) ? mach
                         : smaller(given, pilot_.top_mach(pilot_.levels[level].altitude, 0,
                                                          context_.departure.mass));
  }

 private:
  /// The `given` CAS if that keeps the rules. Else each of the grid, from the fastest down, until
  /// two are worse or the lift fails. Where a rule binds between two, it finds the edge.
  template <std::invocable<double> Fly>
  [[nodiscard]] std::optional<End> best_of(double given, double mach, double lowest,
                                           const Fly& fly) const {
    std::optional<End> best;
    const auto offer = [&](const End& end) {
      const bool is_better = end.motion.is_sound() && (!best || advantage(end, *best, mach) > 0);
      if (is_better) best = end;
      return is_better;
    };
    if (!is_nan(given) && (offer(fly(given)) || !is_finite(given))) return best;
    double cas = cas_from_mach(context_.top_mach(lowest), isa(lowest));
    std::optional<End> last;
    for (int i = 0, worse = 0; i < cas_grid_size; ++i) {
      const End end = fly(cas);
      worse = offer(end) ? 0 : worse + 1;
      if (!end.motion.is_sound() && best) break;
      cas = smaller(cas, end.motion.is_sound() ? end.cas : cas) / cas_ratio;
      if (!end.motion.is_sound()) continue;
      const double margin = end.motion.margins.least();
      if (const double other = last ? last->motion.margins.least() : 0; margin * other < 0) {
        const End edge = fly(between(end, *last));
        offer(edge);
        if (edge.motion.is_sound())
          offer(fly(between(edge, edge.motion.margins.least() * margin < 0 ? end : *last)));
      }
      last = end;
      if (end.motion.margins[Rule::lift] < 0 ||
          (worse >= 2 && best->motion.margins.shortfall() == 0))
        break;
    }
    return best;
  }

  /// The CAS at which the first margin that the two differ on would be just kept.
  static double between(const End& one, const End& other) {
    const bool is_kept = one.motion.margins.least() >= 0;
    const End& good = is_kept ? one : other;
    const End& bad = is_kept ? other : one;
    double share = 1;
    for (std::size_t i = 0; i < rule_count; ++i) {
      const double from = good.motion.margins.values[i];
      const double to = bad.motion.margins.values[i];
      if (to < 0) share = smaller(share, is_finite(from) ? (from - 0.5) / (from - to) : 0.5);
    }
    return std::lerp(good.cas, bad.cas, larger(share, 0));
  }

  /// J by which `one` is cheaper than `other`.
  [[nodiscard]] double advantage(const End& one, const End& other, double mach) const {
    const Position& a = one.motion.here;
    const Position& b = other.motion.here;
    const double mass = one.motion.mass();
    const double worth = objective_.worth(mass);
    Position from = a.distance < b.distance ? a : b;
    from.mach = mach;
    from.time = from.time_to_fix = 0;
    from.energy =
        (context_.departure.mass - mass) / larger(context_.airplane.mass_per_energy, 1e-30);
    Motion between(context_, from, nullptr);
    while (between.is_sound() && between.here.distance < larger(a.distance, b.distance))
      between.fly_level(between.around(), larger(a.distance, b.distance), 0, PhaseKind::cruise);
    const double cruise = objective_.cost(between.here, worth) - objective_.cost(from, worth);
    const auto cost = [&](const End& end) {
      return objective_.cost(end.motion.here, worth) +
             breach_charge * objective_.rate() * end.motion.margins.shortfall();
    };
    return cost(other) - cost(one) +
           (one.motion.way * (a.distance - b.distance) > 0 ? cruise : -cruise);
  }

  const Pilot& pilot_;
  const Context& context_;
  Objective objective_;
};

}  // namespace econspeed::detail::planner
