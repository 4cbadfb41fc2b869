// The weather of each piece of a route, from a forecast and the times at which it is passed.
#pragma once

#include <econspeed/core/wind.hpp>
#include <econspeed/flight/route_solution.hpp>
#include <econspeed/geo/route.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace econspeed::detail {

/// Whether a piece is the last of its leg.
inline bool ends_at_waypoint(const geo::Route& route, std::size_t piece) {
  return piece == route.piece_of(route.pieces()[piece].waypoint);
}

/// Why a route cannot be converted.
struct RouteFault {
  std::string message;
  std::optional<std::size_t> waypoint{};
  Status status = Status::invalid_input;

  static RouteFault at(const geo::Route& route, std::size_t index, const std::string& cause,
                       Status kind = Status::invalid_input) {
    return {waypoint_text(index, route.waypoints()[index].name) + ": " + cause, index, kind};
  }
};

/// Where the weather is wanted on one leg, in m.
struct WantedAltitudes {
  std::vector<double> rows;           ///< rising
  std::vector<double> cruise_levels;  ///< those of the rows that the forecast must reach down to
};

/// The rows of each piece, and the time in s that they are for.
struct RouteWeather {
  std::vector<std::vector<Weather>> rows{};
  std::vector<double> times{};
  std::optional<RouteFault> fault{};      ///< the first
  std::vector<WantedAltitudes> wanted{};  ///< by waypoint
  std::vector<std::string> notes{};

  void note(std::string_view text) {
    if (!text.empty() && std::ranges::find(notes, text) == notes.end()) notes.emplace_back(text);
  }

  [[nodiscard]] bool has_rows_of(const RouteWeather& other) const {
    const auto is_same = [](const Weather& a, const Weather& b) {
      return a.tailwind == b.tailwind && a.crosswind == b.crosswind && a.isa_offset == b.isa_offset;
    };
    return std::ranges::equal(rows, other.rows, [&](const auto& one, const auto& another) {
      return std::ranges::equal(one, another, is_same);
    });
  }
};

/// "53.20N 15.00W, 35000 ft, 192 min after the departure"
inline std::string whereabouts(const geo::Position& position, double altitude, double time) {
  const auto angle = [](double radians, const char* signs) {
    const double degrees = std::remainder(radians / units::degree, 360);
    return decimal_text(std::abs(degrees)) + signs[degrees < 0 ? 1 : 0];
  };
  return angle(position.latitude, "NS") + " " + angle(position.longitude, "EW") + ", " +
         std::to_string(std::lround(altitude / units::ft)) + " ft, " +
         std::to_string(std::lround(time / units::minute)) + " min after the departure";
}

/// Fills `rows`, or says why it cannot.
template <geo::WeatherSource Source>
std::string sample_column(const Source& source, const TrackPoint& point,
                          const WantedAltitudes& wanted, double time, std::vector<Weather>& rows,
                          RouteWeather& noted) {
  rows.clear();
  for (const double altitude : wanted.rows) {
    const geo::LocalWeather here = source(point.position, altitude, time);
    std::string cause(here.message);
    if (cause.empty() &&
        !(is_finite(here.east_wind + here.north_wind + here.temperature) && here.temperature > 0))
      cause = "the weather must have a finite wind, and a positive temperature";
    if (here.is_below_forecast && std::ranges::count(wanted.cruise_levels, altitude) > 0)
      cause = "a cruise level is below the forecast's lowest level";
    if (!cause.empty()) return cause + ", at " + whereabouts(point.position, altitude, time);
    noted.note(here.note);
    const Wind wind = wind_from_components(point.track, here.east_wind, here.north_wind);
    rows.push_back({altitude, wind.tailwind, wind.crosswind,
                    here.temperature - standard_temperature(altitude)});
  }
  return "";
}

/// At the altitudes that `before` wanted, and with its notes. `ends` is the time at the end of each
/// piece. Those may be guesses, so a piece with no weather at its time is a fault, but takes that
/// of the time before it. Only if that fails too are there no rows.
template <geo::WeatherSource Source>
RouteWeather sample_weather(const Source& source, const geo::Route& route,
                            const RouteWeather& before, const std::vector<double>& ends) {
  RouteWeather weather{.wanted = before.wanted, .notes = before.notes};
  double last_time = 0;
  const auto sample = [&](std::size_t waypoint, const TrackPoint& point, double time,
                          std::vector<Weather>& rows) {
    for (const double attempt : {time, last_time}) {
      const std::string cause =
          sample_column(source, point, weather.wanted[waypoint], attempt, rows, weather);
      if (cause.empty()) {
        last_time = attempt;
        return true;
      }
      if (!weather.fault || attempt != time) weather.fault = RouteFault::at(route, waypoint, cause);
    }
    return false;
  };
  std::vector<Weather> at_waypoint;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const geo::Piece& piece = route.pieces()[i];
    const double time = (ends[i] + (i == 0 ? 0 : ends[i - 1])) / 2;
    if (!sample(piece.waypoint, {piece.middle, piece.track}, time, weather.rows.emplace_back()))
      return {.fault = weather.fault};
    weather.times.push_back(last_time);
    // The forecast must hold each waypoint too, and so the arrival.
    const TrackPoint waypoint{route.waypoints()[piece.waypoint].position, piece.track};
    if (ends_at_waypoint(route, i) && !sample(piece.waypoint, waypoint, ends[i], at_waypoint))
      return {.fault = weather.fault};
  }
  return weather;
}

}  // namespace econspeed::detail
