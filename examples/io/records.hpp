// Results by key, in SI units: the tool's JSON, and Python's attributes.
#pragma once

#include "io/json.hpp"
#include "io/legs.hpp"
#include "io/planning.hpp"

namespace io {

Json json_of(const std::optional<std::size_t>& index);
Json json_of(const Scenario& scenario, const Answer& found);
Json json_of(const Scenario& scenario, const LegsFlown& flight);
Json json_of(const Scenario& scenario, const PlannedFlight& flight);

/// Of a route, only the waypoints are fixes.
Json fixes_of(const Scenario& scenario, const es::Profile& profile);

}  // namespace io
