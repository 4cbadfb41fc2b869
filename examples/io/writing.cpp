// A scenario, written out again.
#include "io/coordinates.hpp"
#include "io/toml.hpp"
#include "io/waypoints.hpp"

#include <fmt/format.h>

#include <cmath>

namespace io {
namespace {

/// A name, or a path that holds from any directory.
std::string anywhere(const Section& source, const std::string& name) {
  std::error_code absent;
  const std::filesystem::path file = std::filesystem::canonical(source.directory() / name, absent);
  return std::filesystem::is_regular_file(file, absent) ? file.string() : name;
}

/// The new points may change the direction of a leg, so each waypoint names its levels.
void write_track(const Scenario& scenario, toml::table& document) {
  const Routing& routing = *scenario.routing;
  const toml::array& given = *document.get_as<toml::array>("waypoints");
  toml::array all;
  for (const es::geo::Waypoint& waypoint : routing.route.waypoints()) {
    const auto place = std::ranges::find(routing.given, all.size());
    toml::table keys =
        place != routing.given.end()
            ? *given[static_cast<std::size_t>(place - routing.given.begin())].as_table()
            : toml::table{
                  {"latitude", packed(waypoint.position.latitude, Coordinate::latitude)},
                  {"longitude", packed(waypoint.position.longitude, Coordinate::longitude)}};
    keys.erase("free");
    if (!std::isnan(waypoint.distance))
      keys.insert_or_assign("distance", fmt::format("{} m", waypoint.distance));
    toml::array levels;
    for (const double level : waypoint.levels)
      levels.push_back(fmt::format("{:.12g} ft", level / es::units::ft));
    if (!levels.empty()) keys.insert_or_assign("levels", levels);
    keys.is_inline(false);
    all.push_back(std::move(keys));
  }
  document.insert_or_assign("waypoints", all);
  for (std::size_t i = 0; i < scenario.commands.size(); ++i) {
    if (!scenario.commands[i].leg) continue;
    const std::size_t stretch = *scenario.commands[i].leg;
    toml::table& command = *document["commands"][i].as_table();
    const char* key = command.contains("fix") ? "fix" : "leg";
    if (command[key] != scenario.place_names[stretch])
      command.insert_or_assign(key, std::to_string(routing.route.pieces()[stretch].waypoint));
  }
}

}  // namespace

std::string scenario_text(const Scenario& scenario) {
  const Section& flags = scenario.sources[0];
  const Section& file = scenario.sources[1];
  toml::table document = toml::parse(file.written());
  document.erase("route");
  for (const char* key : {"mass", "ci", "charge", "min_charge", "departure"}) {
    if (flags.has(key)) document.insert_or_assign(key, flags.text(key));
  }
  if (flags.has("mass")) document.erase("zero_fuel_mass");
  if (!scenario.fuel_policy) document.erase("fuel");
  if (scenario.fuel_policy && !document.contains("zero_fuel_mass"))
    document.insert("fuel", toml::table{});
  if (const Section& source = flags.has("aircraft") ? flags : file; source.has_text("aircraft")) {
    document.insert_or_assign("aircraft", anywhere(source, source.text("aircraft")));
  } else if (const Section aircraft = file.required_table("aircraft"); aircraft.has("preset")) {
    document["aircraft"].as_table()->insert_or_assign("preset",
                                                      anywhere(file, aircraft.text("preset")));
  }
  if (const Section& source = flags.has("weather") ? flags : file; source.has("weather")) {
    toml::array files;
    for (const std::string& name : source.texts("weather")) files.push_back(anywhere(source, name));
    document.insert_or_assign("weather", files);
  }
  if (scenario.routing && scenario.routing->is_free()) write_track(scenario, document);
  return toml_text(document);
}

}  // namespace io
