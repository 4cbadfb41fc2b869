// A forecast, wherever its values are held.
#pragma once

#include "io/instant.hpp"

#include <econspeed/geo/route.hpp>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace io {

/// A WeatherSource.
using WeatherAt =
    std::function<econspeed::geo::LocalWeather(econspeed::geo::Position, double, double)>;

/// Its sources count the time from the first of `times`.
struct Forecast {
  std::vector<Instant> times;  ///< rising; none if it holds at any time
  double spacing = 0;          ///< m between its rows
  std::string description;     ///< where it is from, and what it covers
  /// For the pieces and the waypoints of a route alone.
  std::function<WeatherAt(const econspeed::geo::Route&)> along;
  /// For any place, in less detail if the whole would fill the memory.
  std::function<WeatherAt()> everywhere;
  std::vector<std::filesystem::path> files{};
};

/// It decodes a field when that is first needed, and keeps only the points that a source needs.
Forecast read_grib(const std::vector<std::filesystem::path>& files);

}  // namespace io
