// Places in degrees, and routes through them.
#pragma once

#include "support/catch.hpp"

#include <econspeed/geo.hpp>

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace geo = es::geo;
using Degrees = std::array<double, 2>;

inline geo::Position place(const Degrees& at) { return {at[0] * degree, at[1] * degree}; }

inline geo::Route route_of(const std::vector<Degrees>& places, double piece_length = 40 * km) {
  std::vector<geo::Waypoint> waypoints;
  waypoints.reserve(places.size());
  for (const Degrees& at : places) waypoints.push_back({.position = place(at)});
  return geo::Route(waypoints, piece_length);
}

template <class Result>
void check_refused(const Result& result, std::optional<std::size_t> waypoint,
                   std::string_view words, es::Status status = es::Status::invalid_input) {
  CAPTURE(result.message, words);
  CHECK(result.status == status);
  CHECK(result.failed_waypoint == waypoint);
  CHECK(result.message.find(words) != std::string::npos);
}
