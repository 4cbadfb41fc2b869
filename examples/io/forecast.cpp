#include "io/forecast.hpp"

#include "io/failure.hpp"
#include "io/file_kind.hpp"
#include "io/grib.hpp"

#include <econspeed/geo/interpolation.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

namespace io {
namespace {

std::vector<GribField> fields_in(const std::vector<std::filesystem::path>& files) {
  std::vector<GribField> all;
  for (const std::filesystem::path& file : files) {
    const auto list = [&] { return list_fields(file); };
    for (const GribField& field : read_as(file, "GRIB", {FileKind::grib}, list)) {
      if (field.pressure < 1) continue;  // far above any flight, and often without winds
      all.push_back(field);
      if (field.grid != all.front().grid)
        throw Failure(fmt::format("{}: a field's grid differs from the first of {}", file.string(),
                                  all.front().file.string()));
    }
  }
  if (all.empty()) throw Failure(files.front().string() + ": it has no level below 1 hPa");
  return all;
}

template <std::totally_ordered Value>
std::vector<Value> distinct(const std::vector<GribField>& fields, Value GribField::*member) {
  std::set<Value> values;
  for (const GribField& field : fields) values.insert(field.*member);
  return {values.begin(), values.end()};
}

/// Every `stride`th index, and the last.
std::vector<std::size_t> thinned(std::size_t count, std::size_t stride) {
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i + 1 < count; i += stride) kept.push_back(i);
  kept.push_back(count - 1);
  return kept;
}

/// rad, from degrees.
std::vector<double> even_angles(double first, double span,
                                const std::vector<std::size_t>& indices) {
  std::vector<double> angles;
  for (const std::size_t i : indices) {
    const double share = i == 0 ? 0 : static_cast<double>(i) / static_cast<double>(indices.back());
    angles.push_back(std::remainder(first + share * span, 360) * es::units::degree);
  }
  return angles;
}

/// What the files hold.
struct Inventory {
  std::vector<GribField> fields;
  GribGrid grid = fields.front().grid;
  std::vector<Instant> times = distinct(fields, &GribField::time);
  std::vector<double> pressures = distinct(fields, &GribField::pressure);  ///< hPa
  bool has_temperatures = distinct(fields, &GribField::name).back() == grib_names.size() - 1;

  [[nodiscard]] std::string field_text(std::size_t time, std::size_t level,
                                       std::size_t name) const {
    return fmt::format("{} at {} hPa for {}", grib_names[name], pressures[level],
                       instant_text(times[time]));
  }

  [[nodiscard]] std::string coverage() const {
    const double west =
        std::remainder(grid.first_longitude + std::fmin(0, grid.longitude_span), 360);
    return fmt::format("latitudes {:g} to {:g}, longitudes {:g} to {:g}, {} to {} hPa, and {}{}",
                       grid.first_latitude, grid.last_latitude, west,
                       west + std::abs(grid.longitude_span), pressures.back(), pressures.front(),
                       instant_text(times.front()),
                       times.size() > 1 ? " to " + instant_text(times.back()) : "");
  }
};

/// The values at some points of every `stride`th row and column. They are named before any is read.
class Extract {
 public:
  Extract(std::shared_ptr<const Inventory> inventory, std::size_t stride)
      : inventory_(std::move(inventory)),
        rows_(thinned(inventory_->grid.rows, stride)),
        columns_(thinned(inventory_->grid.columns, stride)),
        interpolation_(axes(), inventory_->has_temperatures),
        layers_(inventory_->times.size() * inventory_->pressures.size()) {}

  [[nodiscard]] bool is_valid() const { return interpolation_.message().empty(); }

  void keep_around(const es::geo::Position& position) {
    for (const es::geo::GridNode& node : interpolation_.nodes_around(position)) {
      const auto place = std::ranges::lower_bound(points_, point_of(node));
      if (place == points_.end() || *place != point_of(node)) points_.insert(place, point_of(node));
    }
  }

  void keep_all() {
    for (std::size_t i = 0; i < rows_.size() * columns_.size(); ++i)
      points_.push_back(point_of({i / columns_.size(), i % columns_.size()}));
    std::ranges::sort(points_);
  }

  es::geo::LocalWeather at(es::geo::Position position, double altitude, double time) {
    std::string gap;
    const auto values_at = [&](std::size_t when, std::size_t level, const es::geo::GridNode& node) {
      const Layer& layer = layer_at(when, level);
      const auto kept = static_cast<std::size_t>(std::ranges::lower_bound(points_, point_of(node)) -
                                                 points_.begin());
      std::array<double, 3> values{};
      for (std::size_t name = 0; name < values.size() - (inventory_->has_temperatures ? 0 : 1);
           ++name) {
        const bool is_absent = layer[name].empty();
        values[name] = is_absent ? std::nan("") : static_cast<double>(layer[name].at(kept));
        if (std::isnan(values[name]) && gap.empty())
          gap = (is_absent ? "the field " : "a value of ") +
                inventory_->field_text(when, level, name) + " is missing";
      }
      return values;
    };
    es::geo::LocalWeather weather = interpolation_.at(position, altitude, time, values_at);
    if (!gap.empty()) weather.message = *gaps_.insert(gap).first;
    return weather;
  }

 private:
  /// Each of grib_names at points_, for one time and level. One that the files lack is empty.
  using Layer = std::array<std::vector<float>, 3>;

  [[nodiscard]] es::geo::GridAxes axes() const {
    const GribGrid& grid = inventory_->grid;
    es::geo::GridAxes axes{
        .times = {},
        .latitudes =
            even_angles(grid.first_latitude, grid.last_latitude - grid.first_latitude, rows_),
        .longitudes = even_angles(grid.first_longitude, grid.longitude_span, columns_)};
    for (const Instant time : inventory_->times)
      axes.times.push_back(static_cast<double>((time - inventory_->times[0]).count()));
    for (const double pressure : inventory_->pressures) axes.pressures.push_back(100 * pressure);
    return axes;
  }

  [[nodiscard]] std::size_t point_of(const es::geo::GridNode& node) const {
    const GribGrid& grid = inventory_->grid;
    return grid.is_by_column ? columns_[node.longitude] * grid.rows + rows_[node.latitude]
                             : rows_[node.latitude] * grid.columns + columns_[node.longitude];
  }

  const Layer& layer_at(std::size_t time, std::size_t level) {
    std::optional<Layer>& layer = layers_[time * inventory_->pressures.size() + level];
    if (layer) return *layer;
    layer.emplace();
    const auto is_same = [](float a, float b) {
      return a == b || (std::isnan(a) && std::isnan(b));
    };
    std::vector<GribField> wanted;
    for (const GribField& field : inventory_->fields) {
      if (field.time == inventory_->times[time] && field.pressure == inventory_->pressures[level])
        wanted.push_back(field);
    }
    std::vector<std::vector<float>> decoded = decode(wanted, points_);
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      std::vector<float>& kept = (*layer)[wanted[i].name];
      if (!kept.empty() && !std::ranges::equal(kept, decoded[i], is_same))
        throw Failure(fmt::format("{} has a second, different field {}: give one run or member",
                                  wanted[i].file.string(),
                                  inventory_->field_text(time, level, wanted[i].name)));
      kept = std::move(decoded[i]);
    }
    return *layer;
  }

  std::shared_ptr<const Inventory> inventory_;
  std::vector<std::size_t> rows_;
  std::vector<std::size_t> columns_;
  es::geo::GridInterpolation interpolation_;
  std::vector<std::size_t> points_;           ///< those that are kept, rising
  std::vector<std::optional<Layer>> layers_;  ///< those that have been decoded
  std::set<std::string> gaps_;                ///< messages, which the library only views
};

}  // namespace

Forecast read_grib(const std::vector<std::filesystem::path>& files) {
  const auto inventory = std::make_shared<const Inventory>(Inventory{fields_in(files)});
  const GribGrid& grid = inventory->grid;
  const std::string description = fmt::format(
      "{}{}, with {}", files.front().string(),
      files.size() > 1 ? fmt::format(" and {} more", files.size() - 1) : "", inventory->coverage());
  if (!Extract(inventory, 1).is_valid())
    throw Failure(description + ": its grid or its levels make no sense");
  const auto along = [inventory](const es::geo::Route& route) -> WeatherAt {
    const auto extract = std::make_shared<Extract>(inventory, 1);
    for (const es::geo::Piece& piece : route.pieces()) extract->keep_around(piece.middle);
    for (const es::geo::Waypoint& waypoint : route.waypoints())
      extract->keep_around(waypoint.position);
    return std::bind_front(&Extract::at, extract);
  };
  const auto everywhere = [inventory]() -> WeatherAt {
    constexpr double most_points = 66'000;  // a global grid of 1°
    const auto points = static_cast<double>(inventory->grid.rows * inventory->grid.columns);
    const auto extract = std::make_shared<Extract>(
        inventory, static_cast<std::size_t>(std::ceil(std::sqrt(points / most_points))));
    extract->keep_all();
    return std::bind_front(&Extract::at, extract);
  };
  const double degrees = std::abs(grid.last_latitude - grid.first_latitude) /
                         std::fmax(1, static_cast<double>(grid.rows) - 1);
  return {inventory->times, 60 * es::units::nmi * degrees, description, along, everywhere, files};
}

}  // namespace io
