#include "commands/commands.hpp"
#include "commands/long_range.hpp"
#include "input/scenario.hpp"
#include "input/waypoints.hpp"
#include "output/dispatch_text.hpp"
#include "output/plot.hpp"
#include "output/profile_data.hpp"
#include "output/profile_text.hpp"
#include "output/wording.hpp"

#include <econspeed/geo/plan_along.hpp>

#include <cmath>

namespace tool {
namespace {

/// An arrival time fixes the cost of time, so a cost index beside it only prices the result.
void price(es::Profile& profile, const es::CostIndex& ci) {
  if (!(ci.initial >= 0 && ci.commanded >= 0 && ci.time_constant >= 0)) {
    profile = {.message = "ci, commanded_ci and time_constant must not be negative"};
  }
  const double lag = std::isinf(ci.time_constant)
                         ? profile.time
                         : ci.time_constant * -std::expm1(-profile.time / ci.time_constant);
  profile.cost = profile.energy + ci.commanded * profile.time + (ci.initial - ci.commanded) * lag;
}

/// Under the commands, from a state or with a load of fuel.
template <class Start>
requires std::same_as<Start, es::State> || std::same_as<Start, es::FuelPlan>
auto as_commanded(const Solver& solver, const Scenario& scenario, const Start& start,
                  es::Trip trip) {
  if (scenario.arrival_time) trip.stretches.back().fix.arrival_time = *scenario.arrival_time;
  const bool has_ci = !std::isnan(scenario.ci.initial);
  return solver.fly(start, trip, has_ci ? scenario.ci : es::CostIndex::constant(0),
                    scenario.commands);
}

const es::Profile& profile_in(const es::Profile& plan) { return plan; }
const es::Profile& profile_in(const es::FuelPlan& plan) { return plan.profile; }

/// Gives what `planner` does, or nothing if the forecast is at fault, and sets outcome.profile.
/// With waypoints, the scenario's trip becomes the one planned.
template <std::invocable<const es::Trip&> Planner>
auto plan_into(Outcome& outcome, Scenario& scenario, const Planner& planner) {
  es::Profile& profile = outcome.profile;
  if (!scenario.routing) {
    std::optional plan = planner(scenario.trip);
    profile = profile_in(*plan);
    profile.message = worded(profile.message, scenario);
    if (const auto at = profile.failed_stretch; at && is_named(scenario, *at))
      profile.message += ", at " + scenario.leg_names[*at];
    return plan;
  }
  const Routing& routing = *scenario.routing;
  const auto weather = [&](es::geo::Position position, double altitude, double time) {
    return routing.forecast ? (*routing.forecast)(position, altitude, time)
                            : es::geo::Calm()(position, altitude, time);
  };
  const auto planned =
      es::geo::plan_along(routing.route, routing.outline, weather, planner, routing.options);
  profile = planned.plan ? profile_in(*planned.plan) : es::Profile{.status = planned.status};
  if (planned.ok()) scenario.trip = planned.value;
  profile.message = worded(planned.ok() ? profile.message : planned.message, scenario);
  outcome.notes = planned.notes;
  if (!planned.plan && routing.forecast)
    profile.message += "; the forecast is " + routing.forecast->description();
  outcome.failed_waypoint = planned.failed_waypoint;
  outcome.time_error = planned.time_error;
  return planned.plan;
}

/// The fuel is planned before any command is known.
Outcome outcome_of(const Solver& solver, Scenario& scenario) {
  Outcome outcome;
  const bool has_commands = !scenario.commands.empty();
  if (scenario.fuel_policy) {
    outcome.fuel = plan_into(outcome, scenario, [&](const es::Trip& trip) {
      return solver.plan_fuel(scenario.state.mass, trip, scenario.ci, scenario.arrival_time,
                              *scenario.fuel_policy);
    });
    if (outcome.profile.ok() && has_commands) {
      outcome.planned_fuel = outcome.fuel;
      outcome.fuel = plan_into(outcome, scenario, [&](const es::Trip& trip) {
        return as_commanded(solver, scenario, *outcome.planned_fuel, trip);
      });
    }
  } else {
    plan_into(outcome, scenario, [&](const es::Trip& trip) {
      return has_commands ? as_commanded(solver, scenario, scenario.state, trip)
                          : solver.plan(scenario.state, trip, scenario.ci, scenario.arrival_time);
    });
  }
  if (!has_commands && scenario.arrival_time && !std::isnan(scenario.ci.initial))
    price(outcome.profile, scenario.ci);
  return outcome;
}

void set_long_range_ci(const Solver& solver, Scenario& scenario) {
  Briefing& briefing = *scenario.briefing;
  const double heating_value = scenario.aircraft.heating_value();
  const double takeoff =
      scenario.state.mass +
      (scenario.fuel_policy ? scenario.fuel_policy->takeoff_fuel / heating_value : 0);
  const double half_way = takeoff * (1 - briefing.long_range->burnt_share / 2);
  const Scale scale = Scale::of_cost_index(heating_value);
  const std::string ci = fmt::format(
      "{:.1f} {}", long_range_ci(solver, half_way, briefing.long_range->level) / scale.size,
      scale.unit);
  tell("long-range cruise is flown at the cost index that gives it half way, " + ci);
  scenario.ci = es::CostIndex::constant(parse_quantity(ci, Kind::cost_index, heating_value));
  briefing.scenario.replace(briefing.scenario.find(open_ci), open_ci.size(),
                            "\nci = \"" + ci + '"');
}

std::string forecast_remark(const Scenario& scenario, const Outcome& outcome) {
  if (!outcome.profile.ok() || !scenario.routing || !scenario.routing->forecast) return "";
  const std::vector<Instant>& times = scenario.routing->forecast->times();
  if (times.size() == 1)
    return "The forecast has one time, " + instant_text(times[0]) + ", which holds throughout";
  return fmt::format("The weather is that of the time of passing, within {:.0f} s",
                     std::ceil(outcome.time_error));
}

/// Of what a crew would not accept, although no rule of the plan forbids it.
void warn(const Scenario& scenario, const es::Profile& profile) {
  if (!profile.ok()) return;
  if (const std::size_t at = profile.message.find("it lands "); at != std::string::npos)
    tell("warning: " + profile.message.substr(at));
  StallWatch watch(scenario.aircraft);
  for (const es::Phase& phase : profile.phases) {
    const bool is_in_cycle = phase.kind == es::PhaseKind::takeoff ||
                             phase.kind == es::PhaseKind::climb_out ||
                             phase.kind == es::PhaseKind::approach;
    const double speed =
        (phase.end.distance - phase.start.distance) / (phase.end.time - phase.start.time);
    if (is_in_cycle && speed > scenario.aircraft.limits().max_cas)
      tell(
          fmt::format("warning: the {} covers its distance at {:.0f} kt, too fast for this "
                      "aircraft: give it its own [profile.cycle]",
                      to_string(phase.kind), speed / es::units::knot));
    for (const es::ProfileSample& at : profile.samples) {
      if (is_in_cycle || at.time < phase.start.time || at.time > phase.end.time) continue;
      // The dynamic pressure follows from the Mach number and the altitude, whatever the
      // temperature.
      const es::Air air = es::isa(at.altitude);
      watch.check(at.mass, {.air = air}, es::tas_from_mach(at.mach, air));
    }
  }
}

std::string text_of(const Scenario& scenario, const Outcome& outcome) {
  const es::Profile& profile = outcome.profile;
  if (!profile.ok()) return "";
  return tool::text_of(scenario, profile) +
         (outcome.fuel ? fuel_text(scenario, *outcome.fuel, outcome.planned_fuel) : "") +
         (scenario.briefing ? comparison_text(scenario, profile, scenario.briefing->filed) : "");
}

}  // namespace

void run_plan(const Flags& flags) {
  const Outputs outputs(flags);
  Scenario scenario = reported(flags, [&] { return read_trip(outputs.scenario(), flags); });
  if (scenario.routing && scenario.routing->forecast) {
    for (const std::filesystem::path& file : scenario.routing->forecast->files())
      outputs.protect(file, "the forecast");
  }
  const std::unique_ptr<Solver> solver = solver_for(scenario.aircraft);
  if (scenario.briefing && scenario.briefing->long_range) set_long_range_ci(*solver, scenario);
  const Outcome outcome = reported(flags, [&] { return outcome_of(*solver, scenario); });
  const es::Profile& profile = outcome.profile;
  for (const std::string& note : outcome.notes) tell(note);
  warn(scenario, profile);
  outputs.send(
      {profile.ok(), [&] { return text_of(scenario, outcome); },
       [&] { return json_of(scenario, outcome); }, [&] { return csv_of(scenario, profile); },
       [&](const std::string& directory) { return plot(*solver, scenario, profile, directory); },
       scenario.briefing ? scenario.briefing->scenario : "",
       [&] { return geojson_of(scenario, profile); }, forecast_remark(scenario, outcome)});
  if (!profile.ok()) throw failure_of(profile, scenario.departure);
}

}  // namespace tool
