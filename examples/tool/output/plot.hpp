#pragma once

#include "io/planning.hpp"
#include "output/output.hpp"

#include <filesystem>

namespace tool {

/// The paper's three kinds of figure, by draw(). The flight must succeed.
Files plot(const Scenario& scenario, const std::filesystem::path& directory);

/// The altitude, the ceiling and the speeds of a profile against distance, and the map of a free
/// route, likewise.
Files plot(const Scenario& scenario, const PlannedFlight& flight,
           const std::filesystem::path& directory);

/// The part of a script that draws map.png, under the title label[2].
extern const char* const map_script;

/// The data of that map, for a flight that has a geodesic, and its title.
std::pair<Files, std::string> map_data(const Scenario& scenario, const PlannedFlight& flight);

}  // namespace tool
