// A SimBrief operational flight plan, as a scenario. docs/dispatch.md lists the fields read.
#pragma once

#include "io/document.hpp"
#include "io/section.hpp"

#include <econspeed/geo/route.hpp>

#include <optional>
#include <string>
#include <vector>

namespace io {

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

struct Briefing {
  std::string scenario;  ///< in TOML
  Filed filed;
  std::vector<std::string> notes;  ///< how the plan was read, where that is our choice
  std::optional<LongRange> long_range;
  std::vector<es::geo::Waypoint> track;  ///< for --geojson
};

/// The flags "aircraft", "mass", "ci", "departure" and "weather" replace the plan's, and "as_filed"
/// keeps to its levels.
Briefing read_simbrief(const Node& document, const std::string& file, const Section& flags);

}  // namespace io
