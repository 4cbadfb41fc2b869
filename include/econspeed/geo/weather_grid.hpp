#pragma once

#include <econspeed/geo/interpolation.hpp>

#include <ranges>

namespace econspeed {
namespace detail {

/// Numbers that outlive the expression in which they are named.
template <class Array>
concept LastingArray = std::ranges::contiguous_range<Array> && std::ranges::borrowed_range<Array>;

}  // namespace detail

namespace geo {

/// A WeatherSource that views three arrays, and copies none. Each is indexed
/// [time][pressure][latitude][longitude], with the longitude varying fastest. NaN is a missing
/// value. Below the lowest level, the wind and the ISA offset are that level's; if it is above 700
/// hPa, they fade to nothing at sea level. It does not interpolate over more than 24 hours.
template <std::floating_point Value>
class WeatherGrid {
 public:
  /// The winds are u and v in m/s, and the temperature is in K. The arrays must outlive the grid.
  template <detail::LastingArray East, detail::LastingArray North, detail::LastingArray Temperature>
  WeatherGrid(const GridAxes& axes, East&& east_wind, North&& north_wind, Temperature&& temperature)
      : WeatherGrid(axes, {Field(east_wind), Field(north_wind), Field(temperature)}, true) {}

  /// Of winds alone, in standard temperatures.
  template <detail::LastingArray East, detail::LastingArray North>
  WeatherGrid(const GridAxes& axes, East&& east_wind, North&& north_wind)
      : WeatherGrid(axes, {Field(east_wind), Field(north_wind), Field(east_wind)}, false) {}

  /// Unless so, every call gives the message.
  [[nodiscard]] bool ok() const { return message_.empty(); }
  /// Why the axes or the arrays are refused; empty if they are not.
  [[nodiscard]] std::string_view message() const { return message_; }

  /// At a pressure altitude in m, and a time in s.
  [[nodiscard]] LocalWeather operator()(Position position, double altitude, double time) const {
    if (!ok()) return {.message = message_};
    const auto values = [&](std::size_t when, std::size_t level, const GridNode& node) {
      const std::size_t i =
          ((when * levels_ + level) * latitudes_ + node.latitude) * longitudes_ + node.longitude;
      return std::array{static_cast<double>(fields_[0][i]), static_cast<double>(fields_[1][i]),
                        static_cast<double>(fields_[2][i])};
    };
    return interpolation_.at(position, altitude, time, values);
  }

 private:
  using Field = std::span<const Value>;

  WeatherGrid(const GridAxes& axes, const std::array<Field, 3>& fields, bool has_temperatures)
      : interpolation_(axes, has_temperatures),
        levels_(axes.pressures.size()),
        latitudes_(axes.latitudes.size()),
        longitudes_(axes.longitudes.size()),
        fields_(fields),
        message_(interpolation_.message()) {
    for (const Field& field : fields_) {
      if (ok() && field.size() != axes.times.size() * levels_ * latitudes_ * longitudes_)
        message_ = "each array must have a value for every time, pressure, latitude and longitude";
    }
  }

  GridInterpolation interpolation_;
  std::size_t levels_ = 0;
  std::size_t latitudes_ = 0;
  std::size_t longitudes_ = 0;
  std::array<Field, 3> fields_;
  std::string_view message_;
};

/// Deduces the number type from the arrays.
template <std::ranges::range East, std::ranges::range... Others>
WeatherGrid(const GridAxes&, East&&, Others&&...) -> WeatherGrid<std::ranges::range_value_t<East>>;

}  // namespace geo
}  // namespace econspeed
