// A profile for programs: JSON, CSV and GeoJSON.
#pragma once

#include "input/scenario.hpp"
#include "output/report.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace tool {

/// All that "plan" finds.
struct Outcome {
  es::Profile profile{};
  std::optional<es::FuelPlan> fuel{};          ///< as flown
  std::optional<es::FuelPlan> planned_fuel{};  ///< before the commands, if there are any
  std::vector<std::string> notes{};            ///< on the forecast
  std::optional<std::size_t> failed_waypoint{};
  double time_error = es::detail::not_a_number<double>();  ///< s, of a forecast's weather
};

Json json_of(const Scenario& scenario, const Outcome& outcome);

/// Where two phases meet, the sample belongs to the later one.
std::string csv_of(const Scenario& scenario, const es::Profile& profile);

/// The track, and a point for each waypoint. The scenario has a routing.
std::string geojson_of(const Scenario& scenario, const es::Profile& profile);

}  // namespace tool
