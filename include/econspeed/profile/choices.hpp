// What the planner is free to choose, and what comes of flying it.
#pragma once

#include <econspeed/profile/motion.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace econspeed::detail {

/// A stay at one level.
struct Stay {
  std::size_t level;
  double until = infinity<double>();  ///< m: where the step comes, if the least time has passed
  double mach_offset = 0;             ///< from the best speed of the moment
  double step_offset = 0;  ///< of the step's Mach number, from halfway to the next level's
};

struct Choices {
  std::vector<Stay> stays{};
  double climb_cas = 0;  ///< zero if the flight begins in cruise
  double descent_cas = 0;
  double price = 0;  ///< W, of time on arrival

  // A joule saved early has to be carried, so it counts as (final_mass/mass)^sensitivity of one.
  double final_mass = 1;
  double sensitivity = 0;

  // From the last flight, to start the next one's iterations.
  double climb_energy = 0;
  double descent_length = 0;

  [[nodiscard]] bool has_levels_of(const Choices& other) const {
    return std::ranges::equal(stays, other.stays, {}, &Stay::level, &Stay::level);
  }

  [[nodiscard]] double worth_of_energy(double mass) const {
    return std::pow(final_mass / mass, sensitivity);
  }
};

/// A flight, or the part of one that was asked for.
struct Flown {
  Position end{};
  Fault fault = Fault::none;
  std::vector<Position> arrivals{};   ///< at each level
  std::vector<double> spare_times{};  ///< s cruised beyond the least; only the last can be negative
  double top_of_descent = 0;

  [[nodiscard]] bool is_allowed() const { return fault == Fault::none && spare_times.back() >= 0; }
};

/// Choices, and their flight.
struct Candidate {
  Choices choices;
  Flown flown;

  [[nodiscard]] double cost() const { return flown.end.energy + choices.price * flown.end.time; }

  /// W
  [[nodiscard]] double cost_rate() const {
    return flown.end.energy / flown.end.time + magnitude<double>(choices.price);
  }

  /// J: half an hour's cost, or the flight's if that is shorter.
  [[nodiscard]] double scale() const {
    return cost_rate() * smaller<double>(flown.end.time, 30 * units::minute);
  }
};

}  // namespace econspeed::detail
