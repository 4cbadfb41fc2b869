// From a scenario with a trip to its flight.
#pragma once

#include "io/scenario.hpp"

#include <econspeed/geo/route.hpp>

#include <cmath>
#include <optional>

namespace io {

/// What a free route is measured against. Both are as planned, before any command.
struct Geodesic {
  es::geo::Route route;
  es::Profile profile;  ///< which may have failed
  double saving;        ///< J
};

struct PlannedFlight {
  es::Profile profile{};                       ///< its message is in the user's terms
  std::optional<es::FuelPlan> fuel{};          ///< as flown
  std::optional<es::FuelPlan> planned_fuel{};  ///< before the commands, if there are any
  Notes notes{};                               ///< on the forecast
  double time_error = std::nan("");            ///< s, of a forecast's weather
  std::optional<Geodesic> geodesic{};          ///< if a leg is free
};

/// The track and the fuel are planned before any command is known. With waypoints, the scenario's
/// route and trip become those planned.
PlannedFlight plan_scenario(Scenario& scenario);

}  // namespace io
