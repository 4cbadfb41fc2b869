// A profile for programs: JSON, CSV and GeoJSON.
#pragma once

#include "io/planning.hpp"
#include "output/report.hpp"

#include <string>

namespace tool {

Json json_of(const Scenario& scenario, const PlannedFlight& flight);

/// Where two phases meet, the sample belongs to the later one.
std::string csv_of(const Scenario& scenario, const es::Profile& profile);

/// The track, and a point for each waypoint. The scenario has a routing.
std::string geojson_of(const Scenario& scenario, const es::Profile& profile);

}  // namespace tool
