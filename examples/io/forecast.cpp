#include "io/forecast.hpp"

#include "io/failure.hpp"
#include "io/file_kind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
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

/// rad, from degrees.
std::vector<double> even_angles(double first, double span, std::size_t count) {
  std::vector<double> angles;
  for (std::size_t i = 0; i < count; ++i) {
    const double share = i == 0 ? 0 : static_cast<double>(i) / static_cast<double>(count - 1);
    angles.push_back(std::remainder(first + share * span, 360) * es::units::degree);
  }
  return angles;
}

}  // namespace

Forecast::Forecast(const std::vector<std::filesystem::path>& files,
                   std::optional<Instant> departure)
    : files_(files),
      fields_(fields_in(files)),
      times_(distinct(fields_, &GribField::time)),
      pressures_(distinct(fields_, &GribField::pressure)),
      has_temperatures_(distinct(fields_, &GribField::name).back() == grib_names.size() - 1),
      interpolation_(axes(departure), has_temperatures_),
      layers_(times_.size() * pressures_.size()) {
  if (!interpolation_.message().empty())
    throw Failure(fmt::format("{}: its grid or its levels make no sense", description()));
}

es::geo::GridAxes Forecast::axes(std::optional<Instant> departure) const {
  const GribGrid& grid = fields_.front().grid;
  es::geo::GridAxes axes{
      .times = {},
      .latitudes =
          even_angles(grid.first_latitude, grid.last_latitude - grid.first_latitude, grid.rows),
      .longitudes = even_angles(grid.first_longitude, grid.longitude_span, grid.columns)};
  for (const Instant time : times_)
    axes.times.push_back(static_cast<double>((time - departure.value_or(times_[0])).count()));
  for (const double pressure : pressures_) axes.pressures.push_back(100 * pressure);
  return axes;
}

std::size_t Forecast::point_of(const es::geo::GridNode& node) const {
  const GribGrid& grid = fields_.front().grid;
  return grid.is_by_column ? node.longitude * grid.rows + node.latitude
                           : node.latitude * grid.columns + node.longitude;
}

void Forecast::expect(const es::geo::Position& position) {
  for (const es::geo::GridNode& node : interpolation_.nodes_around(position)) {
    const auto place = std::ranges::lower_bound(points_, point_of(node));
    if (place == points_.end() || *place != point_of(node)) points_.insert(place, point_of(node));
  }
}

std::string Forecast::field_text(std::size_t time, std::size_t level, std::size_t name) const {
  return fmt::format("{} at {} hPa for {}", grib_names[name], pressures_[level],
                     instant_text(times_[time]));
}

const Forecast::Layer& Forecast::layer_at(std::size_t time, std::size_t level) const {
  std::optional<Layer>& layer = layers_[time * pressures_.size() + level];
  if (layer) return *layer;
  layer.emplace();
  const auto is_same = [](double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
  };
  std::vector<GribField> wanted;
  for (const GribField& field : fields_) {
    if (field.time == times_[time] && field.pressure == pressures_[level]) wanted.push_back(field);
  }
  std::vector<std::vector<double>> decoded = decode(wanted, points_);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const GribField& field = wanted[i];
    std::vector<double>& values = decoded[i];
    std::vector<double>& kept = (*layer)[field.name];
    if (!kept.empty() && !std::ranges::equal(kept, values, is_same)) {
      throw Failure(fmt::format("{} has a second, different field {}: give one run or member",
                                field.file.string(), field_text(time, level, field.name)));
    }
    kept = std::move(values);
  }
  return *layer;
}

es::geo::LocalWeather Forecast::operator()(es::geo::Position position, double altitude,
                                           double time) const {
  std::string gap;
  const auto values_at = [&](std::size_t when, std::size_t level, const es::geo::GridNode& node) {
    const Layer& layer = layer_at(when, level);
    const auto kept = std::ranges::lower_bound(points_, point_of(node)) - points_.begin();
    std::array<double, 3> values{};
    for (std::size_t name = 0; name < values.size() - (has_temperatures_ ? 0 : 1); ++name) {
      const bool is_absent = layer[name].empty();
      values[name] = is_absent ? std::nan("") : layer[name].at(static_cast<std::size_t>(kept));
      if (std::isnan(values[name]) && gap.empty())
        gap = (is_absent ? "the field " : "a value of ") + field_text(when, level, name) +
              " is missing";
    }
    return values;
  };
  es::geo::LocalWeather weather = interpolation_.at(position, altitude, time, values_at);
  if (!gap.empty()) weather.message = *gaps_.insert(gap).first;
  return weather;
}

double Forecast::spacing() const {
  const GribGrid& grid = fields_.front().grid;
  const double degrees = std::abs(grid.last_latitude - grid.first_latitude);
  return 60 * es::units::nmi * degrees / std::fmax(1, static_cast<double>(grid.rows) - 1);
}

std::string Forecast::description() const {
  const GribGrid& grid = fields_.front().grid;
  const double west = grid.first_longitude + std::fmin(0, grid.longitude_span);
  return fmt::format(
      "{}{}, with latitudes {:g} to {:g}, longitudes {:g} to {:g}, {} to {} hPa, and {}{}",
      files_.front().string(),
      files_.size() > 1 ? fmt::format(" and {} more", files_.size() - 1) : "", grid.first_latitude,
      grid.last_latitude, std::remainder(west, 360),
      std::remainder(west, 360) + std::abs(grid.longitude_span), pressures_.back(),
      pressures_.front(), instant_text(times_.front()),
      times_.size() > 1 ? " to " + instant_text(times_.back()) : "");
}

}  // namespace io
