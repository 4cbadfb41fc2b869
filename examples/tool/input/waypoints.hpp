// What a scenario with [[waypoints]] has beyond its trip.
#pragma once

#include "failure.hpp"
#include "input/forecast.hpp"

#include <econspeed/geo/along.hpp>

#include <optional>

namespace tool {

struct Routing {
  es::geo::Route route;
  es::Trip outline;  ///< the trip, without its stretches
  std::optional<Forecast> forecast;
  es::geo::Options options;
};

}  // namespace tool
