#include "commands/axis.hpp"
#include "commands/commands.hpp"
#include "io/cautions.hpp"
#include "io/scenario.hpp"
#include "io/wording.hpp"
#include "output/report.hpp"

namespace tool {
namespace {

using namespace es::units;

constexpr double most_levels = 1000;

/// With the same leg at each altitude.
Scenario read_question(Flags flags, std::vector<double>& altitudes) {
  const Section section(flags);
  Scenario scenario = read_start(section);
  const Axis axis(section, "altitude", Kind::altitude);
  if (axis.count > most_levels)
    section.refuse("altitude", fmt::format("over the limit of {} levels", most_levels));
  for (std::uint64_t i = 0; i < static_cast<std::uint64_t>(axis.count); ++i) {
    std::uint64_t row = i;
    flags["altitude"] = fmt::format("{} m", altitudes.emplace_back(axis.take(row)));
    scenario.legs.push_back(read_leg(Section(flags)));
  }
  flags.erase("altitude");  // each row shows its own
  scenario.sources = {Section(flags)};
  return scenario;
}

Json json_of(const es::LevelChoice& choice, const std::vector<double>& altitudes,
             const Scenario& scenario) {
  const double heating_value = scenario.aircraft.heating_value();
  Json levels = Json::array();
  for (std::size_t i = 0; i < choice.levels.size(); ++i) {
    const es::Solution& level = choice.levels[i];
    levels.push_back({{"altitude", altitudes[i]},
                      {"status", to_string(level.status)},
                      {"airspeed", level.airspeed},
                      {"calibrated_airspeed", level.calibrated_airspeed()},
                      {"mach", level.mach()},
                      {"time", level.time},
                      {"energy", level.energy},
                      {"fuel_mass", level.energy / heating_value},
                      {"cost", level.cost},
                      {"limit", to_string(level.limit)},
                      {"message", worded(level.message, scenario)},
                      {"final_charge", scenario.aircraft.charge_in(level.final_state)}});
  }
  return {{"status", to_string(choice.status)},
          {"best", io::json_of(choice.best)},
          {"levels", levels},
          {"message", worded(choice.message, scenario)}};
}

std::string text_of(const es::LevelChoice& choice, const std::vector<double>& altitudes,
                    const Scenario& scenario) {
  const Scale energy = Scale::of_energy(scenario.aircraft.heating_value());
  const double least = choice.levels[*choice.best].cost;
  std::string text =
      fmt::format("level     TAS kt  CAS kt   Mach     time{:>10}     cost  limit\n", energy.unit);
  for (std::size_t i = 0; i < choice.levels.size(); ++i) {
    const es::Solution& level = choice.levels[i];
    text += fmt::format("{:<8}", level_text(altitudes[i]));
    if (!level.ok()) {
      text += fmt::format("  {}\n", worded(level.message, scenario));
      continue;
    }
    text += fmt::format(
        "{:8.1f}{:8.1f}{:7.3f}{:>9}{:10.2f}{:>9}  {}\n", level.airspeed / knot,
        level.calibrated_airspeed() / knot, level.mach(), clock_text(level.time),
        level.energy / energy.size,
        i == choice.best ? "best" : fmt::format("{:+.2f}%", 100 * (level.cost / least - 1)),
        to_string(level.limit));
  }
  return text + "\nThe climb to a level is free here; \"econspeed plan\" counts it.\n";
}

}  // namespace

void run_levels(const Flags& flags) {
  std::vector<double> altitudes;
  const Scenario scenario = reported(flags, [&] { return read_question(flags, altitudes); });
  tell_each(scenario.notes);
  const es::LevelChoice choice =
      es::best_level(scenario.aircraft.model(), scenario.state, scenario.legs, scenario.ci);
  StallWatch watch(scenario.aircraft);
  for (std::size_t i = 0; i < choice.levels.size(); ++i)
    tell_each(watch.check(scenario.state.mass, scenario.legs[i], choice.levels[i].airspeed));
  if (flags.contains("json")) {
    print_json(json_of(choice, altitudes, scenario));
  } else if (choice.ok()) {
    print(text_of(choice, altitudes, scenario));
  }
  if (!choice.ok()) throw Failure(worded(choice.message, scenario), choice.status);
}

}  // namespace tool
