// The cheapest track between two waypoints: a dynamic programme over points beside the geodesic.
// It works in vectors from the earth's centre, so the poles and the date line are no special case.
#pragma once

#include <econspeed/geo/geodesic.hpp>
#include <econspeed/profile/motion/holding.hpp>

#include <boost/qvm/vec.hpp>
#include <boost/qvm/vec_operations.hpp>

namespace econspeed::detail::planner {

using Vector = boost::qvm::vec<double, 3>;

inline constexpr double earth_radius = 6'378'137;  ///< m, at the equator

/// A place, with its unit vectors.
struct Frame {
  geo::Position position;
  Vector east{{-std::sin(position.longitude), std::cos(position.longitude), 0}};
  Vector up = cross(east, pole) * std::cos(position.latitude) + pole * std::sin(position.latitude);
  Vector north = cross(up, east);
  /// m, on the ellipsoid.
  Vector place = (up - pole * (eccentricity_squared * up.a[2])) *
                 (earth_radius / std::sqrt(1 - eccentricity_squared * squared(up.a[2])));

  static constexpr Vector pole{{0, 0, 1}};
  static constexpr double eccentricity_squared = 6.694'379'990'14e-3;
};

/// A point of the geodesic, with the ways to cruise there in calm standard air.
struct Station {
  Frame frame;
  double track = 0;                                      ///< rad
  std::vector<std::pair<double, LevelFlight>> levels{};  ///< by altitude in m
};

template <geo::WeatherSource Source>
struct TrackSearch {
  const Source& source;
  std::vector<Station> stations;
  double spacing = 0;  ///< m between them
  double ci = 0;       ///< W
  Interval times{};    ///< s: at the first station, and the latest that the weather is asked for

  /// The points between the ends. There are none unless they are cheaper than the geodesic.
  [[nodiscard]] std::vector<geo::Position> points() const {
    constexpr int slopes = 8;            // to each side, of which the last is 45°
    constexpr double least_gain = 3e-4;  // less is not worth a list of waypoints
    Track best = cheapest(std::vector<double>(stations.size()), 0, 0);
    const double direct = best.cost;
    // The first lattice reaches a third of the leg's length to each side.
    int reach = static_cast<int>(stations.size() - 1) * slopes / 3;
    for (double step = spacing / slopes; step > earth_radius * arc_minute; step /= 2) {
      Track finer = cheapest(best.offsets, step, std::exchange(reach, slopes));
      if (finer.cost < best.cost) best = std::move(finer);
    }
    return best.cost < direct * (1 - least_gain) ? best.points : std::vector<geo::Position>();
  }

 private:
  static constexpr double arc_minute = units::degree / 60;

  struct Track {
    double cost = endless;        ///< J
    std::vector<double> offsets;  ///< m to the right of each station
    std::vector<geo::Position> points{};
  };

  struct Aloft {
    Vector wind;      ///< m/s
    double airspeed;  ///< m/s
    double power;     ///< W, with the cost index
  };

  struct Node {
    Frame frame;
    double offset = 0;  ///< m
    std::vector<Aloft> levels{};
    // Of the cheapest way here.
    double cost = endless;  ///< J
    double time = 0;        ///< s
    Vector heading{};
    const Node* before = nullptr;

    /// J/m and s/m along a unit vector, at the best level.
    [[nodiscard]] std::pair<double, double> per_metre(const Vector& way) const {
      std::pair best{endless, 0.0};
      for (const auto& [wind, airspeed, power] : levels) {
        const double tailwind = dot(wind, way);
        const double speed =
            tailwind + std::sqrt(squared(airspeed) - mag_sqr(wind) + squared(tailwind));
        if (speed > 0 && power < best.first * speed) best = {power / speed, 1 / speed};
      }
      return best;
    }
  };

  /// On a whole minute of arc, as a flight plan writes it.
  static Frame beside(const Station& station, double offset) {
    const Frame& at = station.frame;
    const Vector right = at.east * std::cos(station.track) - at.north * std::sin(station.track);
    const auto [x, y, z] =
        (at.up * std::cos(offset / earth_radius) + right * std::sin(offset / earth_radius)).a;
    const auto rounded = [](double angle) { return std::round(angle / arc_minute) * arc_minute; };
    return {
        {within(rounded(std::atan2(z, std::hypot(x, y))), -90 * units::degree, 90 * units::degree),
         rounded(std::atan2(y, x))}};
  }

  /// At one Mach number, the speed and the power go as the root of the temperature. A geodesic
  /// bulges towards the pole, so a forecast must reach so far beyond a point that `is_new`.
  void add_weather(Node& node, const Station& station, bool is_new) const {
    const auto [latitude, longitude] = node.frame.position;
    const double bulge = squared(spacing / earth_radius) * std::tan(latitude) / 4;
    const geo::Position beyond{within(latitude + bulge, -90 * units::degree, 90 * units::degree),
                               longitude};
    const double time = smaller(node.time, times.end);
    for (const auto& [altitude, flight] : station.levels) {
      const geo::LocalWeather air = source(node.frame.position, altitude, time);
      if (!air.message.empty() ||
          (is_new && node.levels.empty() && !source(beyond, altitude, time).message.empty()))
        continue;
      node.levels.push_back(
          {node.frame.east * air.east_wind + node.frame.north * air.north_wind,
           flight.mach * std::sqrt(sound_speed_squared(air.temperature)),
           flight.power * std::sqrt(air.temperature / standard_temperature(altitude)) + ci});
    }
  }

  /// By the trapezoidal rule, from the row before.
  static void join(Node& node, const Node& from) {
    const double least_cosine = std::cos(25 * units::degree);  // of a turn
    const double length = mag(node.frame.place - from.frame.place);
    const Vector way = (node.frame.place - from.frame.place) / length;
    if (from.before != nullptr && dot(way, from.heading) < least_cosine) return;
    const auto [first_cost, first_time] = from.per_metre(way);
    const auto [last_cost, last_time] = node.per_metre(way);
    const double cost = from.cost + length * (first_cost + last_cost) / 2;
    if (cost < node.cost)
      std::tie(node.cost, node.time, node.heading, node.before) =
          std::tuple(cost, from.time + length * (first_time + last_time) / 2, way, &from);
  }

  /// Through points `step` m apart, `reach` to each side of the `offsets`.
  [[nodiscard]] Track cheapest(std::vector<double> offsets, double step, int reach) const {
    std::vector<std::vector<Node>> rows(stations.size());
    rows[0] = {{stations[0].frame, 0, {}, 0, times.begin}};
    add_weather(rows[0][0], stations[0], false);
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const int side = i + 1 < rows.size() ? reach : 0;
      for (int k = -side; k <= side; ++k) {
        const double offset = offsets[i] + k * step;
        const auto first_past = [&](double limit) {
          return std::ranges::upper_bound(rows[i - 1], limit, {}, &Node::offset);
        };
        const std::span<const Node> ways(first_past(offset - spacing - 1),
                                         first_past(offset + spacing + 1));
        if (ways.empty()) continue;
        Node node{side > 0 ? beside(stations[i], offset) : stations[i].frame, offset};
        const Node& nearest = ways[ways.size() / 2];
        node.time =
            nearest.time +
            spacing * nearest.per_metre(normalized(node.frame.place - nearest.frame.place)).second;
        add_weather(node, stations[i], side > 0);
        for (const Node& from : ways) join(node, from);
        if (node.cost < endless) rows[i].push_back(std::move(node));
      }
    }
    if (rows.back().empty()) return {endless, offsets};
    Track track{rows.back()[0].cost, std::move(offsets)};
    const Node* node = rows.back()[0].before;
    for (std::size_t i = rows.size() - 2; i > 0; --i, node = node->before) {
      track.offsets[i] = node->offset;
      track.points.insert(track.points.begin(), node->frame.position);
    }
    return track;
  }
};

}  // namespace econspeed::detail::planner
