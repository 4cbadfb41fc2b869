#include "io/route_file.hpp"

#include "io/scenario_limits.hpp"
#include "io/spelling.hpp"
#include "io/toml.hpp"

#include <econspeed/core/units.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <sstream>

namespace io {
namespace {

constexpr double most_feet = 1e7;

std::string text_if(const Field& field) { return field.is_empty() ? "" : printable(field.text()); }
double height_if(const Field& field) {
  return field.is_empty() ? 0 : field.number(-most_feet, most_feet);
}

RoutePoint point_at(std::string name, const Field& latitude, const Field& longitude, double feet,
                    bool is_airport) {
  return {std::move(name), latitude.number(-90, 90), longitude.number(-180, 360), feet, is_airport};
}

std::vector<std::string> words_of(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), {}};
}

/// For a format that states no cruise level.
FiledRoute at_highest(std::vector<RoutePoint> points) {
  double highest = 0;
  for (std::size_t i = 1; i + 1 < points.size(); ++i)
    highest = std::max(highest, points[i].altitude);
  const bool is_aloft =
      points.size() > 2 && highest > std::max(points.front().altitude, points.back().altitude);
  return {std::move(points), is_aloft ? highest : 0};
}

FiledRoute read_lnmpln(const Field& plan) {
  FiledRoute route{{}, height_if(plan["Header"]["CruisingAlt"])};
  for (const Field& point : plan["Waypoints"].all("Waypoint", most_waypoints)) {
    const Field at = point["Pos"];
    route.points.push_back(point_at(text_if(point["Ident"]), at.attribute("Lat"),
                                    at.attribute("Lon"), height_if(at.attribute("Alt")),
                                    text_if(point["Type"]) == "AIRPORT"));
  }
  return route;
}

/// From N54° 54' 44.66", whose marks vary and whose seconds may be rounded up to 60, or a number.
double pln_degrees(const Field& position, std::string text, std::string_view signs, double most) {
  if (const auto words = words_of(text);
      words.size() == 1 && words[0].find_first_of(signs) == std::string::npos)
    return position.part(words[0], -most, most);
  const std::size_t sign = signs.find(text[std::min(text.find_first_not_of(' '), text.size())]);
  std::ranges::replace_if(
      text, [](char c) { return c != '.' && (c < '0' || c > '9'); }, ' ');
  std::vector<std::string> parts = words_of(text);
  if (sign == std::string_view::npos || parts.empty() || parts.size() > 3)
    position.refuse(R"(give a place such as N54° 54' 44.66",E8° 20' 29.46",+000035.25)");
  parts.resize(3, "0");
  return (sign == 0 ? 1 : -1) *
         (position.part(parts[0], 0, most) + position.part(parts[1], 0, 60) / 60 +
          position.part(parts[2], 0, 60) / 3600);
}

RoutePoint pln_point(const Field& name, const Field& position, bool is_airport) {
  if (position.is_empty())
    position.refuse(
        "missing. This plan has no coordinates, as those of Flight Simulator 2024 have none, and "
        "there is no navigation database here to look its names up: export it from your planner "
        "as .lnmpln, .fms, .fpl, .gpx or a .pln of 2020");
  std::vector<std::string> parts;
  std::istringstream stream(position.text());
  for (std::string part; std::getline(stream >> std::ws, part, ',');) parts.push_back(part);
  if (parts.size() > 3) position.refuse("has a comma too many: write decimals with a point");
  parts.resize(3, "0");
  return {text_if(name), pln_degrees(position, parts[0], "NS", 90),
          pln_degrees(position, parts[1], "EW", 180),
          position.part(parts[2], -most_feet, most_feet), is_airport};
}

FiledRoute read_pln(const Field& plan) {
  std::vector<RoutePoint> points;
  for (const Field& point : plan.all("ATCWaypoint", most_waypoints)) {
    const Field name =
        point.attribute("id").is_empty() ? point["ICAO"]["ICAOIdent"] : point.attribute("id");
    points.push_back(
        pln_point(name, point["WorldPosition"], text_if(point["ATCWaypointType"]) == "Airport"));
  }
  // Some writers leave the airports out of the list.
  const auto lacks = [&](const char* id, const RoutePoint& end) {
    return plan.has(id) && !end.is_airport && end.name != text_if(plan[id]);
  };
  if (lacks("DepartureID", points.empty() ? RoutePoint{} : points.front()))
    points.insert(points.begin(), pln_point(plan["DepartureID"], plan["DepartureLLA"], true));
  if (lacks("DestinationID", points.size() < 2 ? RoutePoint{} : points.back()))
    points.push_back(pln_point(plan["DestinationID"], plan["DestinationLLA"], true));
  return {points, height_if(plan["CruisingAlt"])};
}

FiledRoute read_fpl(const Field& plan) {
  const auto key_of = [](const Field& point, const std::string& prefix) {
    return std::array{text_if(point[prefix + "identifier"]), text_if(point[prefix + "type"]),
                      text_if(point[prefix + "country-code"])};
  };
  std::map<std::array<std::string, 3>, Field> table;
  for (const Field& point : plan["waypoint-table"].all("waypoint", 2 * most_waypoints))
    table.emplace(key_of(point, ""), point);
  FiledRoute route;
  for (const Field& step : plan["route"].all("route-point", most_waypoints)) {
    const auto key = key_of(step, "waypoint-");
    auto found = table.find(key);
    // The type and the country matter only between points of one name.
    const auto is_named = [&](const auto& entry) { return entry.first[0] == key[0]; };
    if (found == table.end() && std::ranges::count_if(table, is_named) == 1)
      found = std::ranges::find_if(table, is_named);
    if (found == table.end())
      step.refuse("the waypoint-table has no coordinates for " + key[0].substr(0, 64));
    const Field& point = found->second;
    route.points.push_back(point_at(key[0], point["lat"], point["lon"],
                                    height_if(point["elevation"]) / es::units::ft,
                                    found->first[1] == "AIRPORT"));
  }
  return route;
}

FiledRoute read_gpx(const Field& file) {
  if (!file.has("rte")) file.refuse("it has no route, <rte>; a recorded track is no plan");
  std::vector<RoutePoint> points;
  for (const Field& point : file["rte"].all("rtept", most_waypoints))
    points.push_back(point_at(text_if(point["name"]), point.attribute("lat"),
                              point.attribute("lon"), height_if(point["ele"]) / es::units::ft,
                              true));
  return at_highest(points);
}

/// A point's line is its type, its name, in version 1100 its airway, and then its altitude, its
/// latitude and its longitude. The type 0 is filler.
std::optional<FiledRoute> read_fms(std::string_view text, const std::string& file) {
  std::istringstream lines{std::string(text)};
  std::string platform;
  std::string version;
  std::string word;
  lines >> platform >> version >> word;
  if ((platform != "I" && platform != "A") || lower_case(word) != "version") return std::nullopt;
  if (version != "3" && version != "1100")
    throw Failure(file + ": X-Plane's versions 3 and 1100 are read, and this is neither");
  std::vector<RoutePoint> points;
  std::vector<double> counts;  // version 3 has a flag, and then the last index or the number
  std::size_t filler = 0;
  auto number = std::ranges::count(text.substr(0, text.find(word)), '\n');
  for (std::string line; std::getline(lines, line);) {
    const Node node{"", line};
    const Field field(node, fmt::format("{}:{}", file, ++number));
    const std::vector<std::string> words = words_of(line);
    if (words.empty()) continue;
    const bool is_keyed = words[0][0] < '0' || words[0][0] > '9';
    if (words[0] == "NUMENR" || (version == "3" && words.size() == 1 && points.empty())) {
      counts.push_back(field.part(words.back(), 0, most_waypoints));
    } else if (words[0] == "0") {
      ++filler;
    } else if (!is_keyed || !points.empty()) {
      if (words.size() < (version == "3" ? 5U : 6U) || is_keyed)
        field.refuse("a point needs its type, name, altitude, latitude and longitude");
      if (points.size() == most_waypoints)
        field.refuse(fmt::format("over the limit of {} points", most_waypoints));
      const auto last = words.rbegin();
      points.push_back({printable(words[1]), field.part(last[1], -90, 90),
                        field.part(last[0], -180, 360), field.part(last[2], -most_feet, most_feet),
                        words[0] == "1"});
    }
  }
  // Some writers count points that they leave out, so one that ends at an airport is whole.
  if (!counts.empty() && (points.size() < 2 || !points.back().is_airport) &&
      static_cast<double>(points.size() + filler) < counts.back())
    throw Failure(fmt::format("{}: it is truncated: it counts {} points, and has {}", file,
                              counts.back(), points.size()));
  return at_highest(points);
}

std::optional<FiledRoute> read_markup(const Field& root) {
  if (root.has("LittleNavmap")) return read_lnmpln(root["LittleNavmap"]["Flightplan"]);
  if (root.has("SimBase.Document"))
    return read_pln(root["SimBase.Document"]["FlightPlan.FlightPlan"]);
  if (root.has("flight-plan")) return read_fpl(root["flight-plan"]);
  if (root.has("gpx")) return read_gpx(root["gpx"]);
  return std::nullopt;
}

}  // namespace

double FiledRoute::elevation_of(const RoutePoint& end) const {
  constexpr double highest_airport = 15'000;
  const bool is_ground = end.is_airport || end.altitude < cruise_level;
  return is_ground && end.altitude > -1500 && end.altitude < highest_airport ? end.altitude : 0;
}

std::string FiledRoute::scenario(bool is_as_filed) const {
  toml::array waypoints;
  for (const RoutePoint& point : points) {
    toml::table keys{{"latitude", fmt::format("{} deg", point.latitude)},
                     {"longitude", fmt::format("{} deg", point.longitude)}};
    if (!point.name.empty()) keys.insert("name", point.name);
    if (is_as_filed) keys.insert("levels", toml::array{fmt::format("{:.0f} ft", cruise_level)});
    waypoints.push_back(std::move(keys));
  }
  const auto feet = [&](const RoutePoint& end) {
    return fmt::format("{:.0f} ft", elevation_of(end));
  };
  toml::table whole{{"version", 1},
                    {"profile", toml::table{{"start_phase", "takeoff"},
                                            {"end_phase", "landing"},
                                            {"start_altitude", feet(points.front())},
                                            {"end_altitude", feet(points.back())},
                                            {"levels", "semicircular"}}},
                    {"waypoints", waypoints}};
  if (!points.front().name.empty() && !points.back().name.empty())
    whole.insert("name", points.front().name + " to " + points.back().name);
  return toml_text(whole);
}

std::optional<FiledRoute> parse_route(std::string_view text, const std::optional<Node>& document,
                                      const std::string& file) {
  std::optional<FiledRoute> route =
      document ? read_markup(Field(*document, file + ": ")) : read_fms(text, file);
  if (route && route->points.size() < 2)
    throw Failure(fmt::format("{}: a route needs two points with coordinates, and this has {}",
                              file, route->points.size()));
  return route;
}

}  // namespace io
