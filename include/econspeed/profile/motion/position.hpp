// Where a flight is, how it got there, and why it could go no further.
#pragma once

#include <econspeed/core/air.hpp>
#include <econspeed/profile/result.hpp>

#include <tuple>

namespace econspeed::detail::planner {

/// Backward, the time and the energy count up from the end of the trip.
struct Position {
  double time = 0;      ///< s
  double distance = 0;  ///< m from the start
  double energy = 0;    ///< J used
  double altitude = 0;  ///< m
  double mach = 0;
  std::size_t section = 0;
  double time_to_fix = 0;  ///< s flown before the fix that has an RTA
  double straying = 0;     ///< s of cruise, each times the share by which it is off a given speed
};

/// m/s, true, in standard air.
inline double speed_of(const Position& at) {
  return at.mach * std::sqrt(sound_speed_squared(standard_temperature(at.altitude)));
}

struct Move {
  PhaseKind kind{};
  Hold hold{};
  Position from;
  Position to;
};

/// What a flight can break, with the unit of its miss.
enum class Rule : std::uint8_t {
  none,
  model,         ///< the aircraft's formulas give no number
  min_altitude,  ///< m
  max_altitude,  ///< m
  max_cas,       ///< m/s
  too_high,      ///< m of altitude
  too_short,     ///< m of distance
  too_low,       ///< m: a hold under the lowest level
  level_closed,
  level_unusable,  ///< m/s: the spare climb that no speed has
  climb_rate,      ///< m/s
  thrust,          ///< m/s of climb
  idle,            ///< m/s of descent
  lift,            ///< a share of the weight
  ceiling,         ///< m
  speed,           ///< m/s
  headway,         ///< m/s
};

struct Miss {
  Rule rule = Rule::none;
  double by = 0;
  std::size_t stretch = 0;  ///< whose fix has the restriction, if it is one
  double distance = 0;      ///< m from the start
  double altitude = 0;      ///< m
};

/// The miss that a refusal names: of the flight that came furthest, and then nearest.
struct Blame {
  enum Stage : std::uint8_t { nothing, forward, backward, joining, whole };
  Stage stage = nothing;
  Miss miss{};

  void add(Stage at, const Miss& other) {
    const auto rank = [](Stage reached, const Miss& one) {
      const int way = reached == forward ? 1 : reached == backward ? -1 : 0;
      const bool is_fix = one.rule >= Rule::min_altitude && one.rule <= Rule::too_high;
      const bool is_past_end = reached == forward && one.rule == Rule::too_short;
      return std::tuple(reached, is_past_end ? endless : way * one.distance, is_fix, -one.by);
    };
    if (other.rule != Rule::none && rank(at, other) > rank(stage, miss)) *this = {at, other};
  }
};

}  // namespace econspeed::detail::planner
