// What `plan` opens: a scenario, a route file or a SimBrief plan. Each becomes a scenario's keys.
#include "io/file_kind.hpp"
#include "io/long_range.hpp"
#include "io/route_file.hpp"
#include "io/scale.hpp"
#include "io/trip.hpp"

#include <fmt/format.h>

namespace io {
namespace {

/// As a quantity, for a plan whose cruise is at long range.
std::string long_range_text(const Scenario& scenario, const LongRange& cruise) {
  const double heating_value = scenario.aircraft.heating_value();
  const double takeoff =
      scenario.state.mass +
      (scenario.fuel_policy ? scenario.fuel_policy->takeoff_fuel / heating_value : 0);
  const double half_way = takeoff * (1 - cruise.burnt_share / 2);
  const Scale scale = Scale::of_cost_index(heating_value);
  return fmt::format("{:.1f} {}",
                     long_range_ci(scenario.aircraft.model(), half_way, cruise.level) / scale.size,
                     scale.unit);
}

Scenario read_plan(const Node& document, const std::string& file, const Given& given) {
  Briefing briefing = read_simbrief(document, file, given.flags);
  Given own = given;
  own.flags = given.flags.changed({{"geojson", nullptr}});  // the briefing has the track
  const auto as_scenario = [&] {
    return read_flight(
        own.applied_to(Section(file + ", as a scenario", {briefing.scenario, "UTF-8"})), own);
  };
  if (briefing.long_range) {
    const std::string ci = long_range_text(as_scenario(), *briefing.long_range);
    own.changes["ci"] = ci;
    briefing.notes.push_back(
        "long-range cruise is flown at the cost index that gives it half way, " + ci);
  }
  Scenario scenario = as_scenario();
  append(scenario.notes, briefing.notes);
  scenario.briefing = briefing;
  return scenario;
}

/// `section` takes what it lacks from the route.
Scenario read_along(const FiledRoute& route, Section section, const Given& given, Notes notes) {
  const bool is_as_filed = given.flags.is_set("as_filed");
  if (is_as_filed && !(route.cruise_level > 0))
    given.flags.refuse("as_filed", "the route file has no cruise level");
  const std::optional<Section> profile = section.table("profile");
  for (const auto& [key, end] :
       {std::pair{"start_altitude", route.points.front()}, {"end_altitude", route.points.back()}}) {
    if (route.elevation_of(end) == 0 && !(profile && profile->has(key)))
      notes.push_back(
          fmt::format("the route file has no elevation for {}, so sea level is taken; {} under "
                      "[profile] gives one",
                      end.name.empty() ? "an end" : end.name.substr(0, 64), key));
  }
  section.add_defaults(route.scenario(is_as_filed));
  Scenario scenario = read_flight(section, given);
  append(scenario.notes, notes);
  return scenario;
}

Scenario read_section(const Section& section, const Given& given) {
  if (!section.has("route")) {
    if (given.flags.is_set("as_filed"))
      given.flags.refuse("as_filed",
                         "is for a SimBrief plan or a route file, and this file is a scenario");
    return read_flight(section, given);
  }
  section.exclude("route", "waypoints");
  section.exclude("route", "stretches");
  const std::filesystem::path file = section.directory() / section.text("route");
  Notes notes;
  const FiledRoute route = read_as(file, "a route", {FileKind::route, FileKind::markup}, [&] {
    const std::string text = read_text(file, notes).content;
    if (auto found = parse_route(text, parse_document(text, file.string()), file.string()))
      return *found;
    throw Failure(file.string() + ": it is no route in .lnmpln, .pln, .fms, .fpl or .gpx");
  });
  return read_along(route, section, given, notes);
}

Scenario read_either(const std::filesystem::path& file, const Text& text, const Given& given) {
  const std::optional<Node> document = parse_document(text.content, file.string());
  if (const std::optional<FiledRoute> route = parse_route(text.content, document, file.string())) {
    for (const char* key : {"aircraft", "mass", "ci"}) {
      if (!given.flags.has(key) && given.changes.empty())
        given.flags.refuse(key, "missing; a route file has no aircraft, mass or cost index");
    }
    return read_along(*route, given.applied_to(Section(file, {"version = 1", "UTF-8"})), given, {});
  }
  return document ? read_plan(*document, file.string(), given)
                  : read_trip(Section(file, text), given);
}

}  // namespace

Scenario read_trip(Section section, const Given& given) {
  return read_section(given.applied_to(std::move(section)), given);
}

Scenario read_trip(const std::filesystem::path& file, const Given& given) {
  Notes notes;
  Scenario scenario =
      read_as(file, "a scenario, a route or a SimBrief plan",
              {FileKind::scenario, FileKind::route, FileKind::simbrief, FileKind::markup},
              [&] { return read_either(file, read_text(file, notes), given); });
  scenario.notes.insert(scenario.notes.begin(), notes.begin(), notes.end());
  return scenario;
}

}  // namespace io
