// From a scenario with a trip to its flight.
#pragma once

#include "io/scenario.hpp"

#include <cmath>
#include <optional>

namespace io {

struct PlannedFlight {
  es::Profile profile{};                       ///< its message is in the user's terms
  std::optional<es::FuelPlan> fuel{};          ///< as flown
  std::optional<es::FuelPlan> planned_fuel{};  ///< before the commands, if there are any
  Notes notes{};                               ///< on the forecast
  double time_error = std::nan("");            ///< s, of a forecast's weather
};

/// The fuel is planned before any command is known. With waypoints, the scenario's trip becomes the
/// one planned.
PlannedFlight plan_scenario(Scenario& scenario);

}  // namespace io
