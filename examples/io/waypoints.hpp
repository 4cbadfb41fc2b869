// What a scenario with [[waypoints]] has beyond its trip.
#pragma once

#include "io/forecast.hpp"
#include "io/scenario.hpp"

#include <econspeed/geo/along.hpp>

#include <optional>

namespace io {

struct Routing {
  es::geo::Route route;
  es::Trip outline;  ///< the trip, without its stretches
  std::optional<Forecast> forecast;
  double forecast_age = 0;  ///< s from its first time to the departure
  es::geo::Options options{};
  std::vector<std::size_t> given{};  ///< the index in `route` of each of the scenario's waypoints
  WeatherAt weather{};               ///< along `route`

  [[nodiscard]] bool is_free() const;

  /// These two count the time from the departure. With no forecast, the air is calm.
  [[nodiscard]] WeatherAt along(const es::geo::Route& way) const;
  [[nodiscard]] WeatherAt everywhere() const;
};

/// Moves a scenario onto a route with more points. `given` is as in Routing.
void follow(Scenario& scenario, const es::geo::Route& route, const std::vector<std::size_t>& given);

}  // namespace io
