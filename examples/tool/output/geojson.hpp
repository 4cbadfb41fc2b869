// A profile for a map.
#pragma once

#include "io/planning.hpp"
#include "output/report.hpp"

#include <string>

namespace tool {

/// The track, and a point for each waypoint. The scenario has a routing.
std::string geojson_of(const Scenario& scenario, const es::Profile& profile);

}  // namespace tool
