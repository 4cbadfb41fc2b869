// How much a file may ask for.
#pragma once

#include <cstddef>

namespace io {

inline constexpr std::size_t most_stretches = 10'000;
inline constexpr std::size_t most_waypoints = 2'000;
inline constexpr std::size_t most_weather_rows = 200;
inline constexpr std::size_t most_levels_offered = 100;
inline constexpr int most_nesting = 32;

}  // namespace io
