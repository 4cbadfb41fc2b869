// A forecast from GRIB files, as the library's WeatherSource.
#pragma once

#include "io/grib.hpp"
#include "io/instant.hpp"

#include <econspeed/geo/interpolation.hpp>

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace io {

/// It decodes a field when that is first needed, and keeps only the points round the route.
class Forecast {
 public:
  /// With several times, it is of no use without a `departure`.
  Forecast(const std::vector<std::filesystem::path>& files, std::optional<Instant> departure);

  /// It will be asked about this place. All must be named before the first call.
  void expect(const econspeed::geo::Position& position);

  econspeed::geo::LocalWeather operator()(econspeed::geo::Position position, double altitude,
                                          double time) const;

  [[nodiscard]] const std::vector<std::filesystem::path>& files() const { return files_; }
  [[nodiscard]] const std::vector<Instant>& times() const { return times_; }

  /// m between its rows.
  [[nodiscard]] double spacing() const;

  /// Its files, and what they cover.
  [[nodiscard]] std::string description() const;

 private:
  /// Each of grib_names at points_, for one time and level. One that the files lack is empty.
  using Layer = std::array<std::vector<double>, 3>;

  [[nodiscard]] econspeed::geo::GridAxes axes(std::optional<Instant> departure) const;
  [[nodiscard]] std::size_t point_of(const econspeed::geo::GridNode& node) const;
  [[nodiscard]] const Layer& layer_at(std::size_t time, std::size_t level) const;
  [[nodiscard]] std::string field_text(std::size_t time, std::size_t level, std::size_t name) const;

  std::vector<std::filesystem::path> files_;
  std::vector<GribField> fields_;
  std::vector<Instant> times_;     ///< rising
  std::vector<double> pressures_;  ///< hPa, rising
  bool has_temperatures_;
  econspeed::geo::GridInterpolation interpolation_;
  std::vector<std::size_t> points_;                   ///< those that are kept, rising
  mutable std::vector<std::optional<Layer>> layers_;  ///< those that have been decoded
  mutable std::set<std::string> gaps_;                ///< messages, which the library only views
};

}  // namespace io
