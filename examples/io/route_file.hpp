// The routes of other planners. docs/waypoints.md lists the formats.
#pragma once

#include "io/document.hpp"
#include "io/failure.hpp"

#include <optional>
#include <string>
#include <vector>

namespace io {

struct RoutePoint {
  std::string name;
  double latitude = 0;   ///< degrees
  double longitude = 0;  ///< degrees
  double altitude = 0;   ///< ft; zero if it has none
  bool is_airport = false;
};

struct FiledRoute {
  std::vector<RoutePoint> points;
  double cruise_level = 0;  ///< ft; zero if it has none

  /// ft. Zero if the file has none: en route, a point's altitude is a prediction.
  [[nodiscard]] double elevation_of(const RoutePoint& end) const;

  /// The TOML of a flight from runway to runway, on semicircular levels or else on its own.
  [[nodiscard]] std::string scenario(bool is_as_filed) const;
};

/// Nothing if the text is in none of the formats. `document` is what parse_document() gives for it.
std::optional<FiledRoute> parse_route(std::string_view text, const std::optional<Node>& document,
                                      const std::string& file);

}  // namespace io
