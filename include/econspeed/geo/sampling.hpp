// The weather of each piece of a route, from a forecast and the times at which it is passed.
#pragma once

#include <econspeed/flight/route_solution.hpp>
#include <econspeed/geo/route.hpp>

namespace econspeed::detail {

inline Outcome fault_at(const geo::Route& route, std::size_t waypoint, std::string_view cause,
                        Status status = Status::invalid_input) {
  return blamed(failed(status, cause), waypoint, route.waypoints()[waypoint].name);
}

/// Where the weather is wanted on one leg, in m.
struct WantedAltitudes {
  std::vector<double> rows;           ///< rising
  std::vector<double> cruise_levels;  ///< those of the rows that the forecast must reach down to
};

/// The rows of each piece, and the time in s that they are for.
struct SampledWeather {
  std::vector<std::vector<Weather>> rows{};
  std::vector<double> times{};
  std::optional<Outcome> fault{};         ///< the first
  std::vector<WantedAltitudes> wanted{};  ///< by waypoint
  std::vector<std::string> notes{};

  void note(std::string_view text) {
    if (!text.empty() && std::ranges::find(notes, text) == notes.end()) notes.emplace_back(text);
  }

  [[nodiscard]] bool has_rows_of(const SampledWeather& other) const {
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
                          SampledWeather& noted) {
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
SampledWeather sample_weather(const Source& source, const geo::Route& route,
                              const SampledWeather& before, const std::vector<double>& ends) {
  SampledWeather weather{.wanted = before.wanted, .notes = before.notes};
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
      if (!weather.fault || attempt != time) weather.fault = fault_at(route, waypoint, cause);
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
    if (route.ends_at_waypoint(i) && !sample(piece.waypoint, waypoint, ends[i], at_waypoint))
      return {.fault = weather.fault};
  }
  return weather;
}

}  // namespace econspeed::detail
