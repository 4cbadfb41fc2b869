// Places, and what a forecast says of them.
#pragma once

#include <econspeed/core/air.hpp>

namespace econspeed::geo {

/// On the WGS 84 ellipsoid, in radians: write 49.01 * units::degree.
struct Position {
  double latitude = detail::unset;   ///< north is positive
  double longitude = detail::unset;  ///< east is positive
};

/// The weather at one place, altitude and time. If there is none, it holds NaN and a message.
struct LocalWeather {
  double east_wind = detail::unset;    ///< m/s towards the east: a forecast's u
  double north_wind = detail::unset;   ///< m/s towards the north: its v
  double temperature = detail::unset;  ///< K
  /// It follows from the lowest level, which will do for a climb or a descent alone.
  bool is_below_forecast = false;
  std::string_view message = "";   ///< must outlive the call: pass a string literal
  bool is_above_forecast = false;  ///< so there is none
  std::string_view note = "";      ///< what stands in for the forecast, if anything does; likewise
};

/// weather(position, pressure altitude in m, s since the departure)
template <class Source>
concept WeatherSource = std::is_invocable_r_v<LocalWeather, const Source, Position, double, double>;

/// Calm standard air.
struct Calm {
  /// No wind, and the standard temperature at this pressure altitude in m.
  [[nodiscard]] LocalWeather operator()(Position, double altitude, double /*time*/) const {
    return {0, 0, detail::standard_temperature(altitude)};
  }
};

}  // namespace econspeed::geo
