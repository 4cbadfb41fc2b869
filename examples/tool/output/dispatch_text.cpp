#include "output/dispatch_text.hpp"

#include "output/output.hpp"

#include <fmt/format.h>

#include <cmath>
#include <functional>

namespace tool {

std::string fuel_text(const Scenario& scenario, const es::FuelPlan& flown,
                      const std::optional<es::FuelPlan>& planned) {
  const bool burns_fuel = scenario.aircraft.heating_value() > 0;
  const Scale scale = Scale::of_energy(scenario.aircraft.heating_value());
  const es::FuelPolicy& policy = *scenario.fuel_policy;
  const es::FuelTable& loaded = (planned ? *planned : flown).energy;
  const int decimals = scale.decimals(loaded.block);
  std::string text = fmt::format("\n{:<16}{:>9}{}\n", burns_fuel ? "fuel" : "charge", scale.unit,
                                 planned ? "  as flown" : "");
  const auto line = [&](const char* name, const auto& amount, const std::string& remark = "") {
    const auto cell = [&](const es::FuelTable& table, int width) {
      return fmt::format("{:{}.{}f}", std::invoke(amount, table) / scale.size, width, decimals);
    };
    text += fmt::format("{:<16}{}{}{}\n", name, cell(loaded, 9),
                        planned ? cell(flown.energy, 10) : "", remark.empty() ? "" : "  " + remark);
  };
  const auto holding = [](double time) {
    return fmt::format("{:.3g} min of holding", time / es::units::minute);
  };
  // With a given load, a part that the flight has eaten into is no longer that of its rule.
  const auto rule = [&](double given, const std::string& words) {
    return std::isnan(given) && (std::isnan(policy.takeoff_fuel) || loaded.extra > 0) ? words : "";
  };
  using Table = es::FuelTable;
  line("trip", &Table::trip, clock_text(flown.profile.time));
  line("contingency", &Table::contingency,
       rule(policy.contingency,
            loaded.contingency > policy.contingency_share * loaded.trip * (1 + 1e-9)
                ? holding(policy.min_contingency_time)
                : fmt::format("{:.3g}% of the trip", 100 * policy.contingency_share)));
  line("alternate", &Table::alternate,
       rule(policy.alternate,
            policy.alternate_distance > 0
                ? fmt::format("{:.0f} nmi", policy.alternate_distance / es::units::nmi)
                : "none, so 15 min of holding"));
  line("final reserve", &Table::final_reserve,
       std::isnan(policy.final_reserve) ? holding(flown.final_reserve_time) : "");
  line("extra", &Table::extra);
  line("at take-off", [](const Table& table) { return table.block - table.taxi; });
  line("taxi", &Table::taxi);
  line("block", &Table::block);
  if (scenario.aircraft.has_battery())
    return text + fmt::format(
                      "\nIt needs {:.1f}% at take-off and has {:.1f}%. It lands with {:.1f}%, "
                      "against a minimum of {:.1f}%\n",
                      std::fmin(std::ceil(1000 * flown.needed_charge) / 10,
                                100 * flown.profile.samples[0].charge),
                      100 * flown.profile.samples[0].charge, 100 * flown.profile.final_state.charge,
                      100 * scenario.aircraft.model().battery.min_charge);
  if (!burns_fuel) return text;
  return text + fmt::format(
                    "\nZero-fuel mass {:.0f} kg, take-off mass {:.0f} kg, landing mass {:.0f} kg\n",
                    scenario.state.mass, flown.takeoff_mass, flown.profile.final_state.mass);
}

std::string comparison_text(const Scenario& scenario, const es::Profile& profile,
                            const Filed& filed) {
  const double heating_value = scenario.aircraft.heating_value();
  constexpr std::string_view line = "{:<14}{:>10}{:>10}{:>12}\n";
  const auto difference = [](double ours, double theirs) {
    return fmt::format("{:+.1f}%", 100 * (ours / theirs - 1));
  };
  std::string text = "\n" + fmt::format(line, "", "econspeed", "SimBrief", "difference");
  if (heating_value > 0) {
    const double fuel = profile.energy / heating_value;
    text += fmt::format(line, "trip fuel, kg", std::round(fuel), std::round(filed.trip_fuel),
                        difference(fuel, filed.trip_fuel));
  }
  return text + fmt::format(line, "air time", clock_text(profile.time), clock_text(filed.air_time),
                            difference(profile.time, filed.air_time));
}

}  // namespace tool
