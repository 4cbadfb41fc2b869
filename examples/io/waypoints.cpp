#include "io/waypoints.hpp"

#include "io/coordinates.hpp"
#include "io/scenario_limits.hpp"
#include "io/trip.hpp"
#include "io/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace io {
namespace {

/// As in a flight plan: "53N015W", or with minutes "4901N00233E".
std::string name_of(const es::geo::Position& position) {
  std::string name = packed(position.latitude, Coordinate::latitude) +
                     packed(position.longitude, Coordinate::longitude);
  return name.substr(2, 2) + name.substr(8, 2) == "0000" ? name.erase(8, 2).erase(2, 2) : name;
}

es::geo::Waypoint read_waypoint(const Section& section) {
  section.allow(
      {{"latitude", "longitude", "latitude_deg", "longitude_deg", "levels", "distance", "free"},
       fix_keys,
       time_keys});
  const auto coordinate = [&](const std::string& key, Coordinate kind) {
    section.exclude(key, key + "_deg");
    if (const std::optional<double> angle = section.si_number(key)) {
      if (std::abs(*angle) <= (kind == Coordinate::latitude ? 90 : 360) * es::units::degree)
        return *angle;
      section.refuse(key, fmt::format("a number is in radians; for degrees, give {}_deg", key));
    }
    if (!section.has(key + "_deg"))
      return section.parsed(key,
                            [&](std::string_view text) { return parse_coordinate(text, kind); });
    const std::string degrees =
        fmt::format("{:.14f} deg", section.quantity(key + "_deg", Kind::number));
    return section.parsed(key + "_deg",
                          [&](std::string_view) { return parse_coordinate(degrees, kind); });
  };
  const es::geo::Position position{coordinate("latitude", Coordinate::latitude),
                                   coordinate("longitude", Coordinate::longitude)};
  es::geo::Waypoint waypoint{section.has("name") ? section.text("name") : name_of(position),
                             position,
                             {},
                             read_fix(section)};
  section.read("distance", Kind::distance, waypoint.distance);
  waypoint.is_free = section.boolean("free");
  return waypoint;
}

std::optional<Forecast> read_forecast(const Section& file, const Given& given,
                                      std::optional<Instant> departure) {
  const Section& source = given.flags.has("weather") ? given.flags : file;
  if (!source.has("weather")) return std::nullopt;
  std::vector<std::filesystem::path> files;
  for (const std::string& name : source.texts("weather"))
    files.push_back(source.directory() / name);
  Forecast forecast = given.open_forecast(files);
  if (forecast.times.size() > 1 && !departure) {
    file.refuse("departure", "missing, and the forecast has several times; write departure = " +
                                 instant_text(forecast.times.front()) + ", or later");
  }
  return forecast;
}

/// Those that `source` offers on a leg. A forecast need not reach those above the aircraft's
/// ceiling.
std::vector<double> levels_on(es::Direction direction, const Section& source,
                              const Aircraft& aircraft, bool has_forecast) {
  std::vector<double> levels = read_levels(source, direction);
  const double ceiling = aircraft.model().ceiling;
  const auto is_too_high = [&](double level) { return level > ceiling + 1e-6; };
  if (has_forecast && !std::ranges::all_of(levels, is_too_high)) std::erase_if(levels, is_too_high);
  if (levels.empty()) source.refuse("levels", "give at least one");
  return levels;
}

/// A first guess of the times, from a required one if there is any.
es::geo::Options options_for(const Scenario& scenario, const es::geo::Route& route) {
  es::geo::Options options;
  const auto pace = [&](double distance, double time) {
    if (distance / time >= 1 && time > 0) options.ground_speed = distance / time;
  };
  pace(route.length(), scenario.arrival_time.value_or(0));
  for (std::size_t i = 0; i < route.waypoints().size(); ++i)
    pace(route.pieces()[route.piece_of(i)].end, route.waypoints()[i].fix.arrival_time);
  for (const es::Command& command : scenario.commands) {
    if (!std::isnan(es::isa(command.level).density)) options.other_levels.push_back(command.level);
  }
  return options;
}

WeatherAt from_departure(WeatherAt source, double age) {
  return
      [source = std::move(source), age](es::geo::Position position, double altitude, double time) {
        return source(position, altitude, time + age);
      };
}

/// Names each stretch, and takes each command's `leg` from a given waypoint to its stretch.
void adopt(Scenario& scenario, Routing routing) {
  const es::geo::Route& route = routing.route;
  for (es::Command& command : scenario.commands) {
    if (command.leg) command.leg = route.piece_of(routing.given[*command.leg]);
  }
  scenario.place_names.clear();
  for (const es::geo::Piece& piece : route.pieces()) {
    const std::size_t index = scenario.place_names.size();
    const es::geo::Waypoint& end = route.waypoints()[piece.waypoint];
    scenario.place_names.push_back(!route.ends_at_waypoint(index) ? std::to_string(index)
                                   : end.name.empty()             ? name_of(end.position)
                                                                  : end.name);
  }
  routing.weather = routing.along(route);
  scenario.routing = std::make_shared<const Routing>(std::move(routing));
}

}  // namespace

bool Routing::is_free() const {
  return std::ranges::any_of(route.waypoints(), &es::geo::Waypoint::is_free);
}

WeatherAt Routing::along(const es::geo::Route& way) const {
  return forecast ? from_departure(forecast->along(way), forecast_age) : es::geo::Calm();
}

WeatherAt Routing::everywhere() const {
  return forecast ? from_departure(forecast->everywhere(), forecast_age) : es::geo::Calm();
}

void follow(Scenario& scenario, const es::geo::Route& route,
            const std::vector<std::size_t>& given) {
  Routing routing = *scenario.routing;
  if (given == routing.given) return;
  for (es::Command& command : scenario.commands) {
    if (command.leg) command.leg = routing.route.pieces()[*command.leg].waypoint;
  }
  routing.route = route;
  routing.given = given;
  adopt(scenario, std::move(routing));
}

void read_waypoints(const Section& section, const Given& given, Scenario& scenario) {
  const std::vector<Section> tables = section.tables("waypoints", most_waypoints);
  std::vector<es::geo::Waypoint> waypoints;
  std::vector<std::string> names;
  for (const Section& table : tables) {
    names.push_back(waypoints.emplace_back(read_waypoint(table)).name);
    if (waypoints.size() == 1 && waypoints[0].is_free)
      table.refuse("free", "no leg ends at the first waypoint; write it at the end of the leg");
    waypoints.back().is_free = waypoints.back().is_free || given.flags.is_set("free_route");
    if (scenario.arrival_time && has_time(waypoints.back().fix))
      table.refuse("arrival_time", "a trip may have one required time, and this one has two");
  }
  std::optional<Forecast> forecast = read_forecast(section, given, scenario.departure);
  const Section profile = section.required_table("profile");
  const std::vector<es::Direction> directions = es::geo::directions(waypoints);
  for (std::size_t i = 1; i < tables.size(); ++i) {
    const Section& source = tables[i].has("levels") ? tables[i] : profile;
    if (!source.has("levels") && scenario.trip.start_phase == es::FlightPhase::descent) continue;
    waypoints[i].levels =
        levels_on(directions[i - 1], source, scenario.aircraft, forecast.has_value());
  }

  using es::units::km;
  const es::geo::Route route(waypoints,
                             std::clamp(forecast ? forecast->spacing : 40 * km, 10 * km, 40 * km));
  const es::geo::Converted<es::Trip> calm = es::geo::trip_along(route, scenario.trip);
  if (calm.failed_waypoint) tables[*calm.failed_waypoint].refuse(worded(calm.message, scenario));
  if (!calm.ok()) section.refuse(worded(calm.message, scenario));
  if (route.pieces().size() > most_stretches)
    section.refuse("waypoints", fmt::format("over the limit of {} stretches", most_stretches));

  scenario.place_names = names;
  read_commands(section, scenario);
  Routing routing{route, scenario.trip, forecast, 0, options_for(scenario, route)};
  if (forecast && forecast->times.size() > 1)
    routing.forecast_age = static_cast<double>((*scenario.departure - forecast->times[0]).count());
  for (std::size_t i = 0; i < waypoints.size(); ++i) routing.given.push_back(i);
  if (routing.is_free() && !forecast)
    scenario.notes.emplace_back("with no forecast the air is calm, so a free leg is the geodesic");
  adopt(scenario, std::move(routing));
  scenario.trip = calm.value;
}

}  // namespace io
