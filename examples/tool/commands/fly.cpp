#include "commands/commands.hpp"
#include "io/cautions.hpp"
#include "io/samples.hpp"
#include "io/scenario.hpp"
#include "io/wording.hpp"
#include "output/plot.hpp"
#include "output/report.hpp"

namespace tool {
namespace {

using namespace es::units;

std::string text_of(const Scenario& scenario, const LegsFlown& flight) {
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

}  // namespace

void run_fly(const Flags& flags) {
  const Outputs outputs(flags);
  const Scenario scenario =
      reported(flags, [&] { return read_scenario(outputs.scenario(), {Section(flags)}); });
  tell_each(scenario.notes);
  const LegsFlown flight = fly_scenario(scenario);
  tell_each(cautions(scenario, flight));
  outputs.send({flight.ok(), [&] { return text_of(scenario, flight); },
                [&] { return json_of(scenario, flight); },
                [&] { return csv_of(samples_of(scenario, flight)); },
                [&](const std::string& directory) { return plot(scenario, directory); }});
  if (!flight.ok()) throw failure_of(flight, scenario.departure);
}

}  // namespace tool
