#include "io/planning.hpp"

#include "io/waypoints.hpp"
#include "io/wording.hpp"

#include <econspeed/geo/free_route.hpp>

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
  profile.cost = profile.energy + ci.commanded * profile.time + (ci.initial - ci.commanded) * lag +
                 profile.delay_cost;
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

template <std::movable Plan>
using Planner = std::function<Plan(const es::Trip&)>;

/// Gives the plan, or nothing if the forecast is at fault, and sets flight.profile.
template <std::movable Plan>
std::optional<Plan> taken(PlannedFlight& flight, Scenario& scenario,
                          const es::geo::Planned<es::Trip, Plan>& planned) {
  es::Profile& profile = flight.profile;
  profile = planned.plan ? profile_in(*planned.plan) : es::Profile{planned};
  if (planned.ok()) scenario.trip = planned.value;
  profile.message = worded(planned.ok() ? profile.message : planned.message, scenario);
  flight.notes = planned.notes;
  if (!planned.plan && scenario.routing->forecast)
    profile.message += "; the forecast is " + scenario.routing->forecast->description;
  profile.failed_waypoint = planned.failed_waypoint;
  flight.time_error = planned.time_error;
  return planned.plan;
}

/// Likewise, on the route or the stretches as they are.
template <std::movable Plan>
std::optional<Plan> plan_into(PlannedFlight& flight, Scenario& scenario,
                              const Planner<Plan>& planner) {
  if (const auto& routing = scenario.routing)
    return taken(flight, scenario,
                 es::geo::plan_along(routing->route, routing->outline, routing->weather, planner,
                                     routing->options));
  const Plan plan = planner(scenario.trip);
  es::Profile& profile = flight.profile = profile_in(plan);
  profile.message = worded(profile.message, scenario);
  if (const auto at = profile.failed_stretch; at && is_named(scenario, *at))
    profile.message += ", at " + scenario.place_names[*at];
  return plan;
}

/// The search has the whole forecast, and each plan the detail along its route.
struct FreeWeather : WeatherAt {
  const Routing& routing;

  [[nodiscard]] WeatherAt along(const es::geo::Route& route) const {
    return &route == &routing.route ? routing.weather : routing.along(route);
  }
};

/// Likewise, on the best track if a leg is free.
template <std::movable Plan>
std::optional<Plan> route_into(PlannedFlight& flight, Scenario& scenario,
                               const Planner<Plan>& planner) {
  const std::shared_ptr<const Routing> routing = scenario.routing;
  if (!routing || !routing->is_free()) return plan_into(flight, scenario, planner);
  auto found = es::geo::plan_free_route(
      scenario.aircraft.model(), scenario.state, routing->route, routing->outline,
      FreeWeather{routing->everywhere(), *routing}, planner, routing->options);
  flight.geodesic = {routing->route, found.geodesic ? profile_in(*found.geodesic) : es::Profile{},
                     found.saving};
  follow(scenario, found.route, found.given);
  // A message counts the scenario's own waypoints.
  if (const auto at = found.failed_waypoint) {
    found.failed_waypoint =
        static_cast<std::size_t>(std::ranges::lower_bound(found.given, *at) - found.given.begin());
    const std::string item = "waypoints[" + std::to_string(*at) + "]";
    if (const std::size_t place = found.message.find(item); place != std::string::npos)
      found.message.replace(place, item.size(),
                            "waypoints[" + std::to_string(*found.failed_waypoint) + "]");
  }
  return taken<Plan>(flight, scenario, found);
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
    flight.fuel = route_into<es::FuelPlan>(flight, scenario, [&](const es::Trip& trip) {
      return for_aim(scenario, [&](const auto& aim) {
        return es::plan_fuel(aircraft, scenario.state.mass, trip, aim, *scenario.fuel_policy);
      });
    });
    if (flight.profile.ok() && has_commands) {
      flight.planned_fuel = flight.fuel;
      flight.fuel = plan_into<es::FuelPlan>(flight, scenario, [&](const es::Trip& trip) {
        return as_commanded(aircraft, scenario, *flight.planned_fuel, trip);
      });
    }
  } else {
    if (!has_commands || (scenario.routing && scenario.routing->is_free()))
      route_into<es::Profile>(flight, scenario, [&](const es::Trip& trip) {
        return for_aim(scenario, [&](const auto& aim) {
          return es::plan_profile(aircraft, scenario.state, trip, aim);
        });
      });
    if (has_commands)
      plan_into<es::Profile>(flight, scenario, [&](const es::Trip& trip) {
        return as_commanded(aircraft, scenario, scenario.state, trip);
      });
  }
  if (!has_commands && scenario.arrival_time && !std::isnan(scenario.ci.initial)) {
    price(flight.profile, scenario.ci);
    if (flight.geodesic) price(flight.geodesic->profile, scenario.ci);
  }
  return flight;
}

}  // namespace io
