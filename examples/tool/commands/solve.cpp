#include "commands/commands.hpp"
#include "io/cautions.hpp"
#include "io/scenario.hpp"
#include "io/wording.hpp"
#include "output/plot.hpp"
#include "output/report.hpp"

#include <cmath>

namespace tool {
namespace {

using namespace es::units;

std::string text_of(const Answer& result, const Aircraft& aircraft) {
  const es::Solution& leg = result.leg;
  const double heating_value = aircraft.heating_value();
  const Scale energy = Scale::of_energy(heating_value);
  const Scale ci = Scale::of_cost_index(heating_value);
  const double cas = leg.calibrated_airspeed();
  const char* verdict = leg.curvature > 0 ? "holds" : "does not hold";
  return fmt::format(
      "Status         {}\n"
      "True airspeed  {:.1f} kt, {:.2f} km/h\n"
      "CAS            {}\n"
      "Mach           {:.3f}\n"
      "Time           {}\n"
      "{:<15}{:.2f} {}{}\n"
      "CI on arrival  {:.2f} {}\n"
      "Limit          {}\n"
      "Eq. 33         {}: d2J/dv2 = {:.4g} J/(m/s)^2{}\n",
      to_string(leg.status), leg.airspeed / knot, leg.airspeed / kmh,
      std::isnan(cas) ? "none, in supersonic flow" : fmt::format("{:.1f} kt", cas / knot),
      leg.mach(), clock_text(leg.time), heating_value > 0 ? "Fuel" : "Energy",
      leg.energy / energy.size, energy.unit, charge_text(aircraft.charge_in(leg.final_state)),
      result.cost_index / ci.size, ci.unit, to_string(leg.limit), verdict, leg.curvature,
      leg.limit == es::Limit::none ? "" : " (not needed at a limit)");
}

}  // namespace

void run_solve(const Flags& flags) {
  const Section section(flags);
  const Scenario scenario = reported(flags, [&] { return read_question(section); });
  tell_each(scenario.notes);
  const Answer result = answer(scenario);
  const Files files =
      result.ok() && section.has("plot") ? plot(scenario, section.text("plot")) : Files();

  tell_each(cautions(scenario, result));
  if (section.has("json")) {
    save_and_print(files, json_text(json_of(scenario, result)));
  } else if (result.ok()) {
    save_and_print(files, text_of(result, scenario.aircraft));
  }
  if (!result.ok()) throw failure_of(result);
}

}  // namespace tool
