// What a scenario with [[waypoints]] has beyond its trip.
#pragma once

#include "io/failure.hpp"
#include "io/forecast.hpp"

#include <econspeed/geo/along.hpp>

#include <optional>

namespace io {

struct Routing {
  es::geo::Route route;
  es::Trip outline;  ///< the trip, without its stretches
  std::optional<Forecast> forecast;
  es::geo::Options options;
};

}  // namespace io
