#include "commands/commands.hpp"
#include "commands/stall_watch.hpp"
#include "io/scenario.hpp"
#include "io/wording.hpp"
#include "output/plot.hpp"
#include "output/report.hpp"
#include "output/trace.hpp"

namespace tool {
namespace {

using namespace es::units;

Json json_of(const Scenario& scenario, const es::Flight<es::AnyAircraft>& flight) {
  Json segments = Json::array();
  for (const es::Segment& s : flight.segments) {
    segments.push_back({{"leg", s.leg_index},
                        {"leg_name", scenario.place_names[s.leg_index]},
                        {"command", tool::json_of(s.command_index)},
                        {"start_distance", s.start.distance},
                        {"start_time", s.start.time},
                        {"start_mass", s.start.state.mass},
                        {"start_cost_index", s.start.cost_index},
                        {"distance", s.leg.distance},
                        {"airspeed", s.airspeed},
                        {"calibrated_airspeed", es::cas_from_tas(s.airspeed, s.leg.air)},
                        {"mach", es::mach_from_tas(s.airspeed, s.leg.air)},
                        {"time", s.time},
                        {"energy", s.energy},
                        {"planned_time", s.planned_time},
                        {"planned_energy", s.planned_energy},
                        {"limit", to_string(s.limit)},
                        {"start_charge", scenario.aircraft.charge_in(s.start.state)}});
  }
  return with_delay_keys({{"status", to_string(flight.status)},
                          {"name", scenario.name},
                          {"aircraft", scenario.aircraft.name},
                          {"time", flight.time},
                          {"energy", flight.energy},
                          {"fuel_mass", flight.energy / scenario.aircraft.heating_value()},
                          {"final_mass", flight.final_state.mass},
                          {"arrival_shift", flight.arrival_shift},
                          {"segments", segments},
                          {"failed_command", tool::json_of(flight.failed_command)},
                          {"failed_leg", tool::json_of(flight.failed_leg)},
                          {"earliest", flight.earliest},
                          {"latest", flight.latest},
                          {"message", flight.message},
                          {"arrival_utc", utc_json(scenario.departure, flight.time)},
                          {"final_charge", scenario.aircraft.charge_in(flight.final_state)}},
                         scenario, flight);
}

std::string text_of(const Scenario& scenario, const es::Flight<es::AnyAircraft>& flight) {
  if (flight.segments.empty()) return "";
  const Scale energy = Scale::of_energy(scenario.aircraft.heating_value());
  const Scale ci = Scale::of_cost_index(scenario.aircraft.heating_value());
  std::string text = fmt::format(
      "{}\n\n from km   to km  CI {:>6}  TAS km/h  TAS kt  CAS kt   Mach    to go    flown  used "
      "{:>3}{}  {:<20}  "
      "leg\n",
      printable(scenario.name), ci.unit, energy.unit,
      scenario.aircraft.has_battery() ? "  charge" : "", "limit");
  for (const es::Segment& s : flight.segments) {
    text += fmt::format(
        "{:8.1f}{:8.1f}{:11.2f}{:10.2f}{:8.1f}{:8.1f}{:7.3f}{:>9}{:>9}{:10.2f}{}  {:<20}  {}\n",
        s.start.distance / km, (s.start.distance + s.leg.distance) / km,
        s.cost_index.commanded / ci.size, s.airspeed / kmh, s.airspeed / knot,
        es::cas_from_tas(s.airspeed, s.leg.air) / knot, es::mach_from_tas(s.airspeed, s.leg.air),
        clock_text(s.planned_time), clock_text(s.time), s.energy / energy.size,
        charge_cell(scenario.aircraft.charge_in(flight.at_time(s.start.time + s.time).state)),
        to_string(s.limit), printable(scenario.place_names[s.leg_index]));
  }
  if (!flight.ok()) return text;
  return text +
         fmt::format("\nArrival at {}, a shift of {}, with {:.2f} {} used{}\n",
                     arrival_text(scenario.departure, flight.time),
                     clock_text(flight.arrival_shift), flight.energy / energy.size, energy.unit,
                     charge_text(scenario.aircraft.charge_in(flight.final_state))) +
         delay_text(scenario, flight);
}

std::string csv_of(const Scenario& scenario, const es::Flight<es::AnyAircraft>& flight) {
  std::string csv = "time_s,distance_m,cost_index_w,airspeed_m_s,mach,energy_j,mass_kg,leg";
  const bool has_battery = scenario.aircraft.has_battery();
  csv += has_battery ? ",charge\n" : "\n";
  trace(flight, [&](const es::Segment& segment, const es::Sample& at) {
    csv += fmt::format("{},{},{},{},{},{},{},{}", at.time, at.distance, at.cost_index, at.airspeed,
                       es::mach_from_tas(at.airspeed, segment.leg.air), at.energy, at.state.mass,
                       csv_text(scenario.place_names[segment.leg_index]));
    csv += has_battery ? fmt::format(",{}\n", at.state.charge) : "\n";
  });
  return csv;
}

}  // namespace

void run_fly(const Flags& flags) {
  const Outputs outputs(flags);
  const Scenario scenario =
      reported(flags, [&] { return read_scenario(outputs.scenario(), flags); });
  tell_each(scenario.notes);
  const es::AnyAircraft aircraft = scenario.aircraft.model();
  es::Flight<es::AnyAircraft> flight = es::fly(aircraft, scenario.state, scenario.legs, scenario.ci,
                                               scenario.commands, scenario.trip.delay);
  flight.message = worded(flight.message, scenario, true);
  StallWatch watch(scenario.aircraft);
  for (const es::Segment& s : flight.segments) watch.check(s.start.state.mass, s.leg, s.airspeed);
  outputs.send({flight.ok(), [&] { return text_of(scenario, flight); },
                [&] { return json_of(scenario, flight); }, [&] { return csv_of(scenario, flight); },
                [&](const std::string& directory) { return plot(scenario, directory); }});
  if (!flight.ok()) throw failure_of(flight, scenario.departure);
}

}  // namespace tool
