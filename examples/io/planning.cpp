#include "io/planning.hpp"

#include "io/waypoints.hpp"
#include "io/wording.hpp"

#include <econspeed/geo/plan_along.hpp>

#include <cmath>

namespace io {
namespace {

/// An arrival time fixes the cost of time, so a cost index beside it only prices the result.
void price(es::Profile& profile, const es::CostIndex& ci) {
  if (!(ci.initial >= 0 && ci.commanded >= 0 && ci.time_constant >= 0)) {
    profile = {};
    profile.message = "ci, commanded_ci and time_constant must not be negative";
  }
  const double lag = std::isinf(ci.time_constant)
                         ? profile.time
                         : ci.time_constant * -std::expm1(-profile.time / ci.time_constant);
  profile.cost = profile.energy + ci.commanded * profile.time + (ci.initial - ci.commanded) * lag;
}

/// Under the commands, from a state or with a load of fuel.
template <class Start>
requires std::same_as<Start, es::State> || std::same_as<Start, es::FuelPlan>
auto as_commanded(const es::AnyAircraft& aircraft, const Scenario& scenario, const Start& start,
                  es::Trip trip) {
  if (scenario.arrival_time) trip.stretches.back().fix.arrival_time = *scenario.arrival_time;
  const bool has_ci = !std::isnan(scenario.ci.initial);
  return es::fly(aircraft, start, trip, has_ci ? scenario.ci : es::CostIndex::constant(0),
                 scenario.commands);
}

const es::Profile& profile_in(const es::Profile& plan) { return plan; }
const es::Profile& profile_in(const es::FuelPlan& plan) { return plan.profile; }

/// Gives what `planner` does, or nothing if the forecast is at fault, and sets flight.profile.
template <std::invocable<const es::Trip&> Planner>
auto plan_into(PlannedFlight& flight, Scenario& scenario, const Planner& planner) {
  es::Profile& profile = flight.profile;
  if (!scenario.routing) {
    std::optional plan = planner(scenario.trip);
    profile = profile_in(*plan);
    profile.message = worded(profile.message, scenario);
    if (const auto at = profile.failed_stretch; at && is_named(scenario, *at))
      profile.message += ", at " + scenario.place_names[*at];
    return plan;
  }
  const Routing& routing = *scenario.routing;
  const auto weather = [&](es::geo::Position position, double altitude, double time) {
    return routing.forecast ? (*routing.forecast)(position, altitude, time)
                            : es::geo::Calm()(position, altitude, time);
  };
  const auto planned =
      es::geo::plan_along(routing.route, routing.outline, weather, planner, routing.options);
  profile = planned.plan ? profile_in(*planned.plan) : es::Profile{planned};
  if (planned.ok()) scenario.trip = planned.value;
  profile.message = worded(planned.ok() ? profile.message : planned.message, scenario);
  flight.notes = planned.notes;
  if (!planned.plan && routing.forecast)
    profile.message += "; the forecast is " + routing.forecast->description();
  profile.failed_waypoint = planned.failed_waypoint;
  flight.time_error = planned.time_error;
  return planned.plan;
}

/// plan(aim), for the arrival time if there is one, and else for the cost index.
template <std::invocable<es::CostIndex> Plan>
auto for_aim(const Scenario& scenario, const Plan& plan) {
  return scenario.arrival_time ? plan(es::ArrivalTime{*scenario.arrival_time}) : plan(scenario.ci);
}

}  // namespace

PlannedFlight plan_scenario(Scenario& scenario) {
  const es::AnyAircraft aircraft = scenario.aircraft.model();
  PlannedFlight flight;
  const bool has_commands = !scenario.commands.empty();
  if (scenario.fuel_policy) {
    flight.fuel = plan_into(flight, scenario, [&](const es::Trip& trip) {
      return for_aim(scenario, [&](const auto& aim) {
        return es::plan_fuel(aircraft, scenario.state.mass, trip, aim, *scenario.fuel_policy);
      });
    });
    if (flight.profile.ok() && has_commands) {
      flight.planned_fuel = flight.fuel;
      flight.fuel = plan_into(flight, scenario, [&](const es::Trip& trip) {
        return as_commanded(aircraft, scenario, *flight.planned_fuel, trip);
      });
    }
  } else {
    plan_into(flight, scenario, [&](const es::Trip& trip) {
      return has_commands ? as_commanded(aircraft, scenario, scenario.state, trip)
                          : for_aim(scenario, [&](const auto& aim) {
                              return es::plan_profile(aircraft, scenario.state, trip, aim);
                            });
    });
  }
  if (!has_commands && scenario.arrival_time && !std::isnan(scenario.ci.initial))
    price(flight.profile, scenario.ci);
  return flight;
}

}  // namespace io
