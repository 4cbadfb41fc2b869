#include "output/geojson.hpp"

#include "io/samples.hpp"

#include <array>
#include <cmath>

namespace tool {
namespace {

/// Lines of longitude, latitude and altitude, cut at the date line as RFC 7946 asks.
Json lines_of(const es::geo::Route& route, const es::Profile& profile) {
  using Point = std::array<double, 3>;
  std::vector<std::vector<Point>> lines(1);
  for (const es::ProfileSample& at : profile.samples) {
    auto [east, north] = map_point(route, at.distance);
    if (!lines.back().empty()) {
      const Point last = lines.back().back();
      const double edge = std::copysign(180, last[0]);
      if (std::abs(east) == 180) east = edge;
      if (last == Point{east, north, at.altitude}) continue;
      if (std::abs(east - last[0]) > 180) {
        const double share = (edge - last[0]) / (east + 2 * edge - last[0]);
        const Point cut{edge, std::lerp(last[1], north, share),
                        std::lerp(last[2], at.altitude, share)};
        if (cut != last) lines.back().push_back(cut);
        if (lines.back().size() == 1) lines.pop_back();
        lines.push_back({{-edge, cut[1], cut[2]}});
      }
    }
    lines.back().push_back({east, north, at.altitude});
  }
  if (lines.size() == 1) return {{"type", "LineString"}, {"coordinates", lines[0]}};
  return {{"type", "MultiLineString"}, {"coordinates", lines}};
}

}  // namespace

std::string geojson_of(const Scenario& scenario, const es::Profile& profile) {
  const auto feature = [](const Json& geometry, const Json& properties) {
    return Json{{"type", "Feature"}, {"geometry", geometry}, {"properties", properties}};
  };
  const es::geo::Route route =
      scenario.routing ? scenario.routing->route : es::geo::Route(scenario.briefing->track);
  Json features = Json::array({feature(
      lines_of(route, profile), {{"name", scenario.name}, {"aircraft", scenario.aircraft.name}})});
  for (const Json& fix : fixes_of(scenario, profile)) {
    const auto [east, north] = map_point(route, fix["distance"].get<double>());
    const Json place{east, north, fix["altitude"]};
    features.push_back(feature({{"type", "Point"}, {"coordinates", place}}, fix));
  }
  const Json map{{"type", "FeatureCollection"}, {"features", features}};
  return map.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace tool
