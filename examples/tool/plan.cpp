#include "commands.hpp"
#include "plot.hpp"
#include "report.hpp"
#include "scenario.hpp"

#include <algorithm>
#include <cmath>

namespace tool {
namespace {

using namespace es::units;

Json json_of(const es::ProfileSample& at) {
  return {{"time", at.time},
          {"distance", at.distance},
          {"altitude", at.altitude},
          {"airspeed", at.airspeed},
          {"calibrated_airspeed", at.calibrated_airspeed},
          {"mach", at.mach},
          {"mass", at.mass},
          {"energy", at.energy}};
}

Json json_of(const Scenario& scenario, const es::Profile& profile) {
  Json phases = Json::array();
  for (const auto& [kind, hold, start, end] : profile.phases) {
    phases.push_back({{"kind", to_string(kind)},
                      {"hold", to_string(hold)},
                      {"start", json_of(start)},
                      {"end", json_of(end)}});
  }
  return {{"status", to_string(profile.status)},
          {"name", scenario.name},
          {"aircraft", scenario.aircraft.name},
          {"time", profile.time},
          {"energy", profile.energy},
          {"fuel_mass", profile.energy / scenario.aircraft.heating_value()},
          {"final_mass", profile.final_state.mass},
          {"cost", profile.cost},
          {"cost_index", profile.cost_index},
          {"climb_cas", profile.climb_cas},
          {"climb_mach", profile.climb_mach},
          {"top_of_descent", profile.top_of_descent},
          {"descent_mach", profile.descent_mach},
          {"descent_cas", profile.descent_cas},
          {"phases", phases},
          {"earliest", profile.earliest},
          {"latest", profile.latest},
          {"message", profile.message}};
}

/// One text if the two are the same.
std::string from_to(const std::string& from, const std::string& to) {
  return from == to ? from : from + " to " + to;
}

std::string text_of(const Scenario& scenario, const es::Profile& profile) {
  if (!profile.ok()) return "";
  const Scale energy = Scale::of_energy(scenario.aircraft.heating_value());
  const int decimals =
      scenario.aircraft.heating_value() > 0 && profile.energy > 200 * energy.size ? 0 : 2;
  std::string text =
      fmt::format("{}\n\n{:<14}{:<19}{:<12}{:<16}{:>7}{:>8}{:>9}\n", printable(scenario.name),
                  "phase", "level", "CAS kt", "Mach", "to nmi", "min", energy.unit);
  for (const es::Phase& phase : profile.phases) {
    const auto both = [&](double es::ProfileSample::*field, double unit, int digits) {
      return from_to(fmt::format("{:.{}f}", phase.start.*field / unit, digits),
                     fmt::format("{:.{}f}", phase.end.*field / unit, digits));
    };
    std::string kind(to_string(phase.kind));
    std::replace(kind.begin(), kind.end(), '_', ' ');
    text += fmt::format("{:<14}{:<19}{:<12}{:<16}{:7.1f}{:8.1f}{:9.{}f}\n", kind,
                        from_to(level_text(phase.start.altitude), level_text(phase.end.altitude)),
                        both(&es::ProfileSample::calibrated_airspeed, knot, 0),
                        both(&es::ProfileSample::mach, 1, 3), phase.end.distance / nmi,
                        (phase.end.time - phase.start.time) / minute,
                        (phase.end.energy - phase.start.energy) / energy.size, decimals);
  }
  return text +
         fmt::format("\nTop of descent at {:.1f} nmi. Arrival at {}, with {:.{}f} {} used{}\n",
                     profile.top_of_descent / nmi, clock_text(profile.time),
                     profile.energy / energy.size, decimals, energy.unit,
                     profile.status == es::Status::at_limit ? ", at a limit" : "");
}

/// Where two phases meet, the sample belongs to the later one.
std::string csv_of(const es::Profile& profile) {
  std::string csv =
      "time_s,distance_m,altitude_m,airspeed_m_s,calibrated_airspeed_m_s,mach,mass_kg,energy_j,"
      "stretch,phase\n";
  auto phase = profile.phases.begin();
  for (const es::ProfileSample& at : profile.samples) {
    while (phase + 1 != profile.phases.end() && at.time >= phase->end.time) ++phase;
    csv += fmt::format("{},{},{},{},{},{},{},{},{},{}\n", at.time, at.distance, at.altitude,
                       at.airspeed, at.calibrated_airspeed, at.mach, at.mass, at.energy, at.stretch,
                       to_string(phase->kind));
  }
  return csv;
}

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

}  // namespace

void run_plan(const Flags& flags) {
  const Outputs outputs(flags);
  const Scenario scenario = reported(flags, [&] { return read_trip(outputs.scenario()); });
  const std::unique_ptr<Solver> solver = solver_for(scenario.aircraft);
  es::Profile profile =
      solver->plan(scenario.state, scenario.trip, scenario.ci, scenario.arrival_time);
  if (scenario.arrival_time && !std::isnan(scenario.ci.initial)) price(profile, scenario.ci);

  StallWatch watch(scenario.aircraft);
  // The dynamic pressure follows from the Mach number and the altitude, whatever the temperature.
  for (const es::ProfileSample& at : profile.samples) {
    const es::Air air = es::isa(at.altitude);
    watch.check(at.mass, {.air = air}, es::tas_from_mach(at.mach, air));
  }
  outputs.send(
      {profile.ok(), [&] { return text_of(scenario, profile); },
       [&] { return json_of(scenario, profile); }, [&] { return csv_of(profile); },
       [&](const std::string& directory) { return plot(*solver, scenario, profile, directory); }});
  if (!profile.ok()) throw failure_of(profile);
}

}  // namespace tool
