// A free route and its geodesic, over the wind.
#include "io/waypoints.hpp"
#include "output/gnuplot.hpp"
#include "output/plot.hpp"

#include <fmt/format.h>

#include <cmath>
#include <complex>

namespace tool {
namespace {

using namespace es::units;
using es::geo::Position;

/// East and north of the middle, in radians of arc.
using MapPoint = std::complex<double>;

/// Azimuthal equidistant, which has no seam at the date line or a pole.
struct Projection {
  Position middle;

  [[nodiscard]] MapPoint of(const Position& at) const {
    const double east = at.longitude - middle.longitude;
    const MapPoint meridian =
        MapPoint(std::cos(at.latitude) * std::cos(east), std::sin(at.latitude)) *
        std::polar(1.0, -middle.latitude);
    const MapPoint across(std::cos(at.latitude) * std::sin(east), meridian.imag());
    return std::polar(std::atan2(std::abs(across), meridian.real()), std::arg(across));
  }

  [[nodiscard]] Position place(const MapPoint& point) const {
    const MapPoint across = std::sin(std::abs(point)) * std::polar(1.0, std::arg(point));
    const MapPoint meridian =
        MapPoint(std::cos(std::abs(point)), across.imag()) * std::polar(1.0, middle.latitude);
    return {std::atan2(meridian.imag(), std::hypot(meridian.real(), across.real())),
            middle.longitude + std::atan2(across.real(), meridian.real())};
  }
};

std::string row_of(const MapPoint& point, const std::string& more = "") {
  return fmt::format("{:.7f}\t{:.7f}\t{}\n", point.real(), point.imag(), more);
}

struct Map {
  static constexpr int columns = 150;
  static constexpr int rows = 90;

  Projection projection;
  double cell = 0;  ///< rad

  [[nodiscard]] bool shows(const MapPoint& point) const {
    return std::abs(point.real()) < cell * columns / 2 && std::abs(point.imag()) < cell * rows / 2;
  }

  /// The map grows to hold it.
  std::string track(const es::geo::Route& route) {
    constexpr int steps = 400;
    std::string text;
    for (int i = 0; i <= steps; ++i) {
      const MapPoint point = projection.of(route.position_at(route.length() * i / steps));
      cell = std::max(
          {cell, 2.4 * std::abs(point.real()) / columns, 2.4 * std::abs(point.imag()) / rows});
      text += row_of(point);
    }
    return text;
  }

  /// The speed in kt in each cell, and an arrow in every sixth.
  [[nodiscard]] Files winds(const WeatherAt& weather, const es::ProfileSample& when) const {
    std::string speeds;
    std::string arrows = "9\t9\t0\t0\n";
    for (int i = 0; i < columns * rows; ++i) {
      const int column = i % columns;
      const int row = i / columns;
      const MapPoint point = cell * MapPoint(column - (columns - 1) / 2.0, row - (rows - 1) / 2.0);
      const Position at = projection.place(point);
      const es::geo::LocalWeather air = weather(at, when.altitude, when.time);
      const double speed = std::hypot(air.east_wind, air.north_wind);
      speeds += row_of(point, fmt::format("{:.1f}", std::fmax(speed / knot, 0)));
      if (column % 6 != 3 || row % 6 != 3 || !(speed > 0)) continue;
      const Position downwind{at.latitude + 1e-7 * air.north_wind,
                              at.longitude + 1e-7 * air.east_wind / std::cos(at.latitude)};
      const MapPoint arrow = std::polar(cell * std::min(1 + speed / 15, 5.0),
                                        std::arg(projection.of(downwind) - point));
      arrows +=
          row_of(point - arrow / 2.0, fmt::format("{:.7f}\t{:.7f}", arrow.real(), arrow.imag()));
    }
    return {{"map_wind.tsv", speeds}, {"map_arrows.tsv", arrows}};
  }

  /// Parallels and meridians. Each is named where it enters the map.
  [[nodiscard]] Files graticule() const {
    const int step = cell * columns > 50 * degree ? 10 : cell * columns > 12 * degree ? 5 : 1;
    const double fine = std::max(cell / degree, 0.05);
    std::string lines = "9\t9\n\n";
    std::string names = "9\t9\t-\n";
    const auto draw_line = [&](int degrees, const char* signs, double from, double to,
                               const auto& place) {
      bool is_named = false;
      bool is_inside = false;
      for (int i = 0; from + i * fine <= to; ++i) {
        const MapPoint point = projection.of(place(degrees * degree, (from + i * fine) * degree));
        if (std::exchange(is_inside, shows(point)) && !is_inside) lines += '\n';
        if (is_inside) lines += row_of(point);
        if (shows(1.06 * point) && !std::exchange(is_named, true) && i > 0)
          names +=
              row_of(point, fmt::format("{}°{}", std::abs(degrees), signs[degrees < 0 ? 1 : 0]));
      }
      lines += '\n';
    };
    const double west = projection.middle.longitude / degree - 180;
    for (int north = step - 90; north < 90; north += step)
      draw_line(north, "NS", west, west + 360, [](double own, double along) {
        return Position{own, along};
      });
    const double hemisphere = std::copysign(1.0, projection.middle.latitude);
    for (int east = -180; east < 180; east += step)
      draw_line(east, "EW", -85, 85, [&](double own, double along) {
        return Position{hemisphere * along, own};
      });
    return {{"map_grid.tsv", lines}, {"map_degrees.tsv", names}};
  }
};

}  // namespace

const char* const map_script = R"(set output 'map.png'
stats 'map_wind.tsv' using 1:2 name 'MAP' nooutput
stats 'map_wind.tsv' using 3 name 'AIR' nooutput
set title label[1] . "\n" . label[2]
set size ratio -1
unset xtics
unset ytics
set palette defined (0 'white', 1 '#9ecae1', 2 '#9e9ac8')
set cbrange [0:AIR_max + 1]
set cblabel 'Wind (kt)'
set key below horizontal
plot [MAP_min_x:MAP_max_x][MAP_min_y:MAP_max_y] 'map_wind.tsv' using 1:2:3 with image notitle, \
     'map_grid.tsv' using 1:2 with lines linewidth 1 linecolor '#c0c0c0' notitle, \
     'map_arrows.tsv' using 1:2:3:4 with vectors head size screen 0.005,25 fixed linewidth 1 linecolor '#607080' notitle, \
     'map_degrees.tsv' using 1:2:3 with labels font ',8' textcolor '#404040' notitle, \
     'map_geodesic.tsv' using 1:2 with lines dashtype 2 linewidth 2 linecolor 'black' title 'geodesic', \
     'map_track.tsv' using 1:2 with lines linetype 2 linewidth 3 title 'free route', \
     'map_waypoints.tsv' using 1:2:3 with labels point pointtype 7 offset 0,0.8 font ',10' notitle
set size noratio
set xtics
set ytics
set key default

)";

std::pair<Files, std::string> map_data(const Scenario& scenario, const PlannedFlight& flight) {
  const Routing& routing = *scenario.routing;
  const es::geo::Route& geodesic = flight.geodesic->route;
  Map map{{geodesic.position_at(geodesic.length() / 2)}};
  Files files{{"map_geodesic.tsv", map.track(geodesic)},
              {"map_track.tsv", map.track(routing.route)}};
  std::string waypoints;
  for (const es::geo::Waypoint& waypoint : geodesic.waypoints())
    waypoints += row_of(map.projection.of(waypoint.position), data_text(waypoint.name));
  files.emplace_back("map_waypoints.tsv", waypoints);
  const es::ProfileSample middle = flight.profile.at_time(flight.profile.time / 2);
  for (const Files& more : {map.winds(routing.everywhere(), middle), map.graticule()})
    files.insert(files.end(), more.begin(), more.end());
  return {files, "The wind at " + level_text(middle.altitude) + ", half way through the flight"};
}

}  // namespace tool
