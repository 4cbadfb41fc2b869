#include "weather.hpp"

#include "io/failure.hpp"

#include <econspeed/geo/weather_grid.hpp>

#include <cmath>
#include <memory>
#include <span>

namespace python {
namespace {

namespace geo = econspeed::geo;

struct Grid {
  Fields fields;
  geo::WeatherGrid<float> source;
};

geo::WeatherGrid<float> view_of(const Fields& fields, const geo::GridAxes& axes) {
  const std::size_t count = fields.shape(0);
  if (count != 2 && count != 3) throw io::Failure("a forecast has two fields or three");
  const auto field = [&](std::size_t i) {
    return std::span(fields.data() + i * (fields.size() / count), fields.size() / count);
  };
  if (count == 2) return {axes, field(0), field(1)};
  return {axes, field(0), field(1), field(2)};
}

}  // namespace

io::Forecast forecast_of(const Fields& fields, const std::vector<std::int64_t>& times,
                         std::vector<double> pressures, std::vector<double> latitudes,
                         std::vector<double> longitudes, const std::string& description) {
  using namespace econspeed::units;
  io::Forecast forecast;
  forecast.description = description;
  geo::GridAxes axes{{}, std::move(pressures), std::move(latitudes), std::move(longitudes)};
  for (const std::int64_t time : times) {
    forecast.times.emplace_back(std::chrono::seconds(time));
    axes.times.push_back(static_cast<double>(time) - static_cast<double>(times[0]));
  }
  if (times.empty()) axes.times = {0};
  if (const std::vector<double>& rows = axes.latitudes; rows.size() > 1)
    forecast.spacing =
        60 * nmi * (std::abs(rows.back() - rows.front()) / static_cast<double>(rows.size() - 1));
  for (double& angle : axes.latitudes) angle *= degree;
  for (double& angle : axes.longitudes) angle = std::remainder(angle, 360) * degree;
  const auto grid = std::make_shared<const Grid>(Grid{fields, view_of(fields, axes)});
  if (!grid->source.ok()) throw io::Failure(description + ": its grid or its levels make no sense");
  const io::WeatherAt source = [grid](geo::Position position, double altitude, double time) {
    return grid->source(position, altitude, time);
  };
  forecast.along = [source](const geo::Route&) -> const io::WeatherAt& { return source; };
  forecast.everywhere = [source]() -> const io::WeatherAt& { return source; };
  return forecast;
}

}  // namespace python
