#include "commands/commands.hpp"
#include "io/cautions.hpp"
#include "io/planning.hpp"
#include "io/samples.hpp"
#include "io/waypoints.hpp"
#include "output/dispatch_text.hpp"
#include "output/geojson.hpp"
#include "output/plot.hpp"
#include "output/profile_text.hpp"

#include <cmath>

namespace tool {
namespace {

std::string forecast_remark(const Scenario& scenario, const PlannedFlight& flight) {
  if (!flight.profile.ok() || !scenario.routing || !scenario.routing->forecast) return "";
  const std::vector<Instant>& times = scenario.routing->forecast->times;
  if (times.size() == 1)
    return "The forecast has one time, " + instant_text(times[0]) + ", which holds throughout";
  return fmt::format("The weather is that of the time of passing, within {:.0f} s",
                     std::ceil(flight.time_error));
}

std::string saving_text(const Scenario& scenario, const PlannedFlight& flight) {
  if (!flight.geodesic) return "";
  const auto& [route, direct, saving] = *flight.geodesic;
  if (saving == 0) return "No track was found that is cheaper than the geodesic\n";
  const std::string text =
      fmt::format("The track is {:.0f} nmi longer than the geodesic",
                  (scenario.routing->route.length() - route.length()) / es::units::nmi);
  if (!direct.ok()) return text + ", on which there is no plan\n";
  const Scale scale = Scale::of_energy(scenario.aircraft.heating_value());
  return text + fmt::format(", and {}saves {:.2f}%. The geodesic takes {} and {:.{}f} {}\n",
                            scenario.commands.empty() ? "" : "as planned ",
                            100 * saving / (scenario.arrival_time ? direct.energy : direct.cost),
                            clock_text(direct.time), direct.energy / scale.size,
                            scale.decimals(direct.energy), scale.unit);
}

std::string text_of(const Scenario& scenario, const PlannedFlight& flight) {
  const es::Profile& profile = flight.profile;
  if (!profile.ok()) return "";
  return tool::text_of(scenario, profile) + delay_text(scenario, profile) +
         saving_text(scenario, flight) +
         (flight.fuel ? fuel_text(scenario, *flight.fuel, flight.planned_fuel) : "") +
         (scenario.briefing ? comparison_text(scenario, profile, scenario.briefing->filed) : "");
}

}  // namespace

void run_plan(const Flags& flags) {
  if (flags.contains("ci") && flags.at("ci").find(':') != std::string::npos)
    return run_trade_off(flags);
  const Outputs outputs(flags);
  Scenario scenario =
      reported(flags, [&] { return read_trip(outputs.scenario(), {Section(flags)}); });
  outputs.protect_inputs(scenario);
  tell_each(scenario.notes);
  const PlannedFlight flight = reported(flags, [&] { return plan_scenario(scenario); });
  const es::Profile& profile = flight.profile;
  tell_each(flight.notes);
  tell_each(cautions(scenario, profile));
  outputs.send({profile.ok(), [&] { return text_of(scenario, flight); },
                [&] { return json_of(scenario, flight); },
                [&] { return csv_of(samples_of(scenario, profile)); },
                [&](const std::string& directory) { return plot(scenario, flight, directory); },
                [&] { return scenario_text(scenario); },
                [&] { return geojson_of(scenario, profile); }, forecast_remark(scenario, flight)});
  if (!profile.ok()) throw failure_of(profile, scenario.departure);
}

}  // namespace tool
