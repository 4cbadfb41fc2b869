// What a search chooses, and the flight that follows from it.
#pragma once

#include <econspeed/profile/motion/corridor.hpp>
#include <econspeed/profile/motion/position.hpp>

namespace econspeed::detail::planner {

/// The equivalent cost indices, and what a search weighs with them.
struct Objective {
  double ci_to_fix = 0;      ///< W, before the fix that has an RTA
  double ci_after = 0;       ///< W
  double level = unset;      ///< m: if set, the others are charged by their distance from it
  State landing{1};          ///< roughly
  double power = 0;          ///< W, roughly the mean
  double work_cost = 0;      ///< J from the store for each joule of the thrust's work
  double mass_exponent = 0;  ///< consumption goes as this power of the mass

  /// Times the power. An index that an RTA forces over it raises no charge, so that the charges
  /// yield to the time and leave its window whole.
  static constexpr double hurried_ci = 4;
  /// The cost of 1% off a given speed, in 1% of the time: more than any speed can save.
  static constexpr double straying_charge = 10;

  /// m: so far off `level`, the cost is doubled, which is more than any level saves.
  static constexpr double doubling_height = 40'000 * units::ft;

  /// The share of a joule that is left on landing, if it is saved at `mass`.
  [[nodiscard]] double worth(double mass) const {
    return std::pow(landing.mass / mass, mass_exponent);
  }

  /// Its mean over a flight from the mass `from` down to `to`.
  [[nodiscard]] double mean_worth(double from, double to) const {
    const double bend = (1 - mass_exponent) * std::log(from / to);
    return bend == 0 ? worth(to)
                     : worth(to) * to * std::expm1(bend) / ((1 - mass_exponent) * (from - to));
  }

  /// J: a flight that is faster at the same place has that much in hand.
  [[nodiscard]] double work_in(const Position& at, double mass) const {
    return work_cost * mass * squared(speed_of(at)) / 2;
  }

  /// J, for so many seconds at an altitude that is not `level`.
  [[nodiscard]] double off_level(double altitude, double seconds) const {
    return is_nan(level) ? 0 : charge(seconds * std::abs(altitude - level) / doubling_height);
  }

  /// J: a charge of so many seconds of the flight's mean cost.
  [[nodiscard]] double charge(double seconds) const {
    return seconds * (power + larger(ci_after, smaller(ci_to_fix, hurried_ci * power)));
  }

  /// J, for so many seconds times the share by which they are off a given speed.
  [[nodiscard]] double straying(double seconds) const {
    return straying_charge * seconds * (power + larger(ci_after, std::abs(ci_to_fix)));
  }

  /// J.
  [[nodiscard]] double cost(const Position& at, double energy_worth = 1) const {
    return energy_worth * at.energy + ci_after * at.time + (ci_to_fix - ci_after) * at.time_to_fix;
  }
};

/// A speed that the search chose, and how far an RTA may move it.
struct Choice {
  double speed = unset;
  Interval range{speed, speed};

  /// A `pace` of -1 gives the slowest, and 1 the fastest.
  [[nodiscard]] double at(double pace) const {
    if (pace == 0) return speed;
    const double end = pace < 0 ? smaller(range.begin, speed) : larger(range.end, speed);
    return speed + smaller(std::abs(pace), 1) * (end - speed);
  }
};

/// A level, and the climb or the step to it.
struct Segment {
  std::size_t level = 0;
  Choice mach{};           ///< on reaching it; NaN for the one that the flight has
  Choice cas{endless};     ///< m/s, on the way
  double start = 0;        ///< m: where the step begins
  double speed_ratio = 1;  ///< to the economy speed, for a start that keeps its own
};

struct Schedule {
  Objective objective{};
  std::vector<Segment> segments{};
  Choice descent_cas{};  ///< m/s
  // What closes the gap to an RTA, or to the energy on board.
  double cruise_pace = 0;   ///< of the cruise alone
  double pace = 0;          ///< of the climb and the descent too
  double holding_time = 0;  ///< s
};

struct Flight {
  Schedule schedule;
  Position end{};
  double top_of_descent = 0;  ///< m
  std::vector<Move> moves{};
  double charged_time = 0;          ///< s, for steps down and for levels that are left too soon
  double shortest_level = endless;  ///< s, of those that have a minimum time
  double highest = 0;               ///< m
  double mean_altitude = 0;         ///< m
  double equivalent_ci = schedule.objective.ci_to_fix;  ///< W: whose own flight is the nearest
  bool is_at_window_end = false;                        ///< that RTA
  Miss miss{};
  std::size_t failed_segment = 0;  ///< or their number, for the last cruise and the descent

  [[nodiscard]] bool ok() const { return miss.rule == Rule::none; }
};

}  // namespace econspeed::detail::planner
