#pragma once

#include "io/scenario.hpp"
#include "output/output.hpp"

#include <filesystem>

namespace tool {

/// The paper's three kinds of figure, by draw(). The flight must succeed.
Files plot(const Scenario& scenario, const std::filesystem::path& directory);

/// The altitude, the ceiling and the speeds of a profile against distance, likewise.
Files plot(const Scenario& scenario, const es::Profile& profile,
           const std::filesystem::path& directory);

}  // namespace tool
