// The command "aircraft".
#include "commands/commands.hpp"
#include "io/aircraft.hpp"
#include "output/report.hpp"

#include <cmath>

namespace tool {
namespace {

/// A dash where there is no limit.
std::string figure(double value, double unit, int decimals = 0) {
  return value == 0 || std::isinf(value) ? "-" : fmt::format("{:.{}f}", value / unit, decimals);
}

}  // namespace

void run_aircraft(const Flags& flags) {
  using es::units::knot;
  constexpr std::string_view line = "{:<16}{:>9}{:>9}{:>12}{:>12}{:>10}{:>12}  {}\n";
  std::string text = fmt::format(line, "aircraft", "empty kg", "max kg", "ceiling FL", "max CAS kt",
                                 "max Mach", "max TAS kt", "name");
  Json list = Json::array();
  for (const Aircraft& aircraft : known_aircraft()) {
    const auto add = [&](const auto& model) {
      std::string name = aircraft.heating_value() > 0 ? "preset, fuel" : "preset, electric";
      if constexpr (requires { model.maker; }) name = fmt::format("{} {}", model.maker, model.name);
      const es::Limits& limits = model.limits;
      text +=
          fmt::format(line, aircraft.name, figure(model.empty_mass, 1), figure(model.max_mass, 1),
                      figure(model.ceiling, es::flight_level(1)), figure(limits.max_cas, knot),
                      limits.max_mach < 1 ? figure(limits.max_mach, 1, 3) : "-",
                      figure(limits.max_speed, knot), name);
      list.push_back({{"aircraft", aircraft.name},
                      {"name", name},
                      {"empty_mass", model.empty_mass},
                      {"max_mass", model.max_mass},
                      {"ceiling", model.ceiling},
                      {"max_cas", limits.max_cas},
                      {"max_mach", limits.max_mach},
                      {"max_speed", limits.max_speed}});
      if constexpr (requires { model.takeoff_flow; }) {
        list.back().update({{"max_landing_mass", model.max_landing_mass},
                            {"max_zero_fuel_mass", model.max_zero_fuel_mass},
                            {"fuel_capacity", model.fuel_capacity},
                            {"takeoff_flow", model.takeoff_flow}});
      }
    };
    std::visit(add, aircraft.kind);
  }
  Json synonyms = Json::object();
  text += "\nThese codes fly as a stand-in:";
  for (const auto& [code, flown_as] : es::fleet::synonyms) {
    text += fmt::format("{}{:<5}as {}", synonyms.size() % 6 == 0 ? "\n" : "    ", code, flown_as);
    synonyms[std::string(code)] = flown_as;
  }
  if (flags.contains("json")) return print_json({{"aircraft", list}, {"synonyms", synonyms}});
  print(text + "\n");
}

}  // namespace tool
