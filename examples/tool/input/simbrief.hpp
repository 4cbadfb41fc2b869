// A SimBrief operational flight plan, as a scenario. docs/dispatch.md lists the fields read.
#pragma once

#include "input/document.hpp"
#include "input/section.hpp"

#include <econspeed/geo/route.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tool {

/// The plan's own result.
struct Filed {
  double trip_fuel = 0;  ///< kg
  double air_time = 0;   ///< s
};

/// Where the cost index of a long-range cruise is to be found.
struct LongRange {
  double level = 0;        ///< m
  double burnt_share = 0;  ///< of the take-off mass, on the whole trip
};

/// The line of such a plan's scenario, until then.
inline constexpr std::string_view open_ci = "\nci = \"0 kW\"";

struct Briefing {
  std::string scenario;  ///< in TOML
  Filed filed;
  std::vector<std::string> notes;  ///< how the plan was read, where that is our choice
  std::optional<LongRange> long_range;
  std::vector<es::geo::Waypoint> track;  ///< for --geojson
};

/// The flags "aircraft", "mass", "ci", "departure" and "weather" replace the plan's, and "as_filed"
/// keeps to its levels.
Briefing read_simbrief(const Node& document, const std::string& file, const Flags& flags);

}  // namespace tool
