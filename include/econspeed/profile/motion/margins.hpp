// How far a flight stays inside each rule. A flight that breaks one is still flown, so that the
// search can see which way to go, and a refusal can say by how much.
#pragma once

#include <econspeed/profile/motion/corridor.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace econspeed::detail::planner {

enum class Rule : std::uint8_t {
  min_altitude,  ///< m, at a fix
  max_altitude,  ///< m, likewise
  max_cas,       ///< m/s, likewise
  ceiling,       ///< m
  lift,          ///< a share of the weight
  end_lift,      ///< likewise, at the end's speed
  speed,         ///< a share of min_speed, min_cas, min_mach or max_speed
  thrust,        ///< a share of the drag, in a level-off
  climb_rate,    ///< m/s over min_climb_rate, on reaching a level
  level_opens,   ///< m of track
  level_closes,  ///< m of track
  min_time,      ///< s at a level
  max_time,      ///< s at a start's altitude that is no level
};

inline constexpr std::size_t rule_count = 13;

/// What reading the instruments can take from each margin. A plan keeps that much in hand where it
/// is cheap, so that it can be planned anew from any of its points. Margins count in these units.
inline constexpr std::array<double, rule_count> reserves{
    20,     // min_altitude
    1,      // max_altitude
    0.1,    // max_cas
    5,      // ceiling
    0.002,  // lift
    0.002,  // end_lift
    0.002,  // speed
    0.002,  // thrust
    0.01,   // climb_rate
    300,    // level_opens
    300,    // level_closes
    2,      // min_time
    2,      // max_time
};

inline constexpr double reserve_of(Rule rule) { return reserves[static_cast<std::size_t>(rule)]; }

struct Margins {
  std::array<double, rule_count> values{};
  std::array<std::size_t, 3> stretches{};  ///< of the fix, for the first three rules

  Margins() { values.fill(endless); }

  void note(Rule rule, double margin, std::size_t stretch = 0) {
    const auto i = static_cast<std::size_t>(rule);
    if (!(margin / reserves[i] < values[i])) return;
    values[i] = margin / reserves[i];
    if (i < stretches.size()) stretches[i] = stretch;
  }

  [[nodiscard]] double operator[](Rule rule) const {
    return values[static_cast<std::size_t>(rule)];
  }

  [[nodiscard]] double least() const { return *std::ranges::min_element(values); }

  /// The sum of what the margins lack of `wanted`.
  [[nodiscard]] double shortfall(double wanted = 0) const {
    double sum = 0;
    for (const double value : values) sum += larger(wanted - value, 0);
    return sum;
  }
};

}  // namespace econspeed::detail::planner
