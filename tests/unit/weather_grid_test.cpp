// The weather grid, against fields that are known in closed form.
#include "support/places.hpp"

#include <algorithm>
#include <utility>

namespace weather_grid_test {
namespace {

/// 11 km is 226.32 hPa, and the others are from the same table of the standard atmosphere.
const std::vector<double> pressures{79'495.2, 47'181.0, 22'632.0};
constexpr std::array<double, 3> altitudes{2 * km, 6 * km, 11 * km};

/// A grid, with the arrays that it views.
struct Filled {
  template <class Field>
  Filled(const geo::GridAxes& axes, const Field& field) {
    for (const double time : axes.times) {
      for (const double pressure : axes.pressures) {
        const double altitude = altitudes[pressure > 7e4 ? 0 : pressure > 4e4 ? 1 : 2];
        for (const double latitude : axes.latitudes) {
          for (const double longitude : axes.longitudes) {
            const geo::LocalWeather here = field({latitude, longitude}, altitude, time);
            east.push_back(here.east_wind);
            north.push_back(here.north_wind);
            temperature.push_back(here.temperature);
          }
        }
      }
    }
    grid.emplace(axes, east, north, temperature);
  }

  std::vector<double> east{};
  std::vector<double> north{};
  std::vector<double> temperature{};
  std::optional<geo::WeatherGrid<double>> grid{};
};

std::vector<double> angles(double first, double step, int count) {
  std::vector<double> values;
  values.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) values.push_back((first + i * step) * degree);
  return values;
}

}  // namespace

TEST_CASE("a grid gives a multilinear field exactly, whichever way its axes run") {
  const double seam = GENERATE(0, 180);
  const auto field = [&](geo::Position at, double altitude, double time) {
    const double x = std::remainder(at.longitude / degree - seam, 360);
    const double y = at.latitude / degree;
    return geo::LocalWeather{3 + x * y / 50 + time * altitude / 1e7, x - 2 * y + time / 900,
                             es::isa(altitude).temperature + x * altitude / 1e4};
  };
  for (unsigned form = 0; form < 32; ++form) {
    CAPTURE(seam, form);
    geo::GridAxes axes{{-600, 3600, 5000}, pressures, angles(-30, 10, 4), angles(seam - 10, 5, 5)};
    for (double& east : axes.longitudes) {
      const double from = (form & 16U) == 0 ? 0 : -180 * degree;
      east -= 360 * degree * std::floor((east - from) / (360 * degree));
    }
    unsigned bit = 1;
    for (auto* axis : {&axes.times, &axes.pressures, &axes.latitudes, &axes.longitudes}) {
      if ((form & std::exchange(bit, 2 * bit)) != 0) std::reverse(axis->begin(), axis->end());
    }
    const Filled filled(axes, field);
    for (const Degrees at :
         {Degrees{-7, seam - 1}, {-30, seam + 10}, {0, seam - 370}, {-22, seam + 2}}) {
      const geo::LocalWeather got = (*filled.grid)(place(at), 7 * km, 4000);
      const geo::LocalWeather expected = field(place(at), 7 * km, 4000);
      CHECK_THAT(got.east_wind, WithinAbs(expected.east_wind, 1e-4));
      CHECK_THAT(got.north_wind, WithinAbs(expected.north_wind, 1e-4));
      CHECK_THAT(got.temperature, WithinAbs(expected.temperature, 1e-4));
    }
  }
}

TEST_CASE("a global grid carries a wind round the earth and over both poles") {
  // The air turns about an axis through the equator at Greenwich.
  const auto field = [](geo::Position at, double altitude, double) {
    return geo::LocalWeather{-40 * std::sin(at.latitude) * std::cos(at.longitude),
                             40 * std::sin(at.longitude), es::isa(altitude).temperature};
  };
  const bool has_poles = GENERATE(true, false);
  const Filled filled(
      {{0}, pressures, has_poles ? angles(90, -5, 37) : angles(-87.5, 5, 36), angles(0, 5, 72)},
      field);
  for (const Degrees at :
       {Degrees{90, 77}, {89, -130}, {-88.5, 12}, {-90, 0}, {40, -2}, {40, 359.9}, {-9, 180}}) {
    CAPTURE(has_poles, at);
    const geo::LocalWeather got = (*filled.grid)(place(at), 9 * km, 1e6);
    // Linear interpolation errs by up to step²/8 of the amplitude on each axis.
    CHECK_THAT(got.east_wind, WithinAbs(field(place(at), 9 * km, 0).east_wind, 0.08));
    CHECK_THAT(got.north_wind, WithinAbs(field(place(at), 9 * km, 0).north_wind, 0.08));
  }
}

TEST_CASE("a grid says where it has no weather") {
  const auto field = [](geo::Position at, double altitude, double) {
    return geo::LocalWeather{at.latitude > 25 * degree ? missing : altitude / 100, 0,
                             es::isa(altitude).temperature + altitude / 500};
  };
  const geo::GridAxes axes{{0, 3600}, pressures, angles(0, 10, 4), angles(-10, 10, 3)};
  const Filled filled(axes, field);
  const geo::WeatherGrid<double>& grid = *filled.grid;
  const auto trip = [&](const Degrees& to, const std::vector<double>& levels) {
    return geo::trip_along(route_of({{19, 9}, to}), {{}, 0, missing, 0, missing, levels}, grid);
  };
  CHECK(trip({20, 10}, {2 * km, 11 * km}).ok());
  check_refused(trip({19, 10.01}, {9 * km}), 1, "leaves the forecast's grid, at 19.00N 10.01E");
  check_refused(trip({20.1, 9}, {9 * km}), 1, "is missing");
  check_refused(trip({10, 9}, {9 * km}), 1, "the time lies outside");
  check_refused(trip({18, 9}, {11.1 * km}), 0, "above the forecast's highest level");
  check_refused(trip({18, 9}, {1.9 * km}), 1, "a cruise level is below");
  const geo::LocalWeather low = grid(place({5, 0}), 0, 0);
  CHECK_THAT(low.east_wind, WithinAbs(20, 1e-9));
  CHECK_THAT(low.temperature, WithinAbs(288.15 + 4, 1e-3));

  const auto message = [&](const geo::GridAxes& other) {
    return geo::WeatherGrid(other, filled.east, filled.north, filled.temperature)(place({5, 0}), 0,
                                                                                  0)
        .message;
  };
  CHECK(message({{0}, pressures, axes.latitudes, axes.longitudes}).starts_with("each array"));
  CHECK(message({{0, 0}, pressures, axes.latitudes, axes.longitudes}).starts_with("axes.times"));
  CHECK(message({axes.times, {800, 500, 250}, axes.latitudes, axes.longitudes})
            .starts_with("axes.pressures"));
  CHECK(message({axes.times, pressures, {0, 10, 20, 30}, axes.longitudes})
            .starts_with("axes.latitudes"));
  CHECK(message({axes.times, pressures, axes.latitudes, {-10, 0, 10}})
            .starts_with("axes.longitudes"));
  using Array = std::vector<float>;
  STATIC_REQUIRE(
      std::is_constructible_v<geo::WeatherGrid<float>, geo::GridAxes, Array&, Array&, Array&>);
  STATIC_REQUIRE(
      !std::is_constructible_v<geo::WeatherGrid<float>, geo::GridAxes, Array, Array&, Array&>);
}

TEST_CASE("a grid of winds aloft fades to calm standard air, and a route keeps to its levels") {
  const std::vector<double> east(4, 40);
  const std::vector<double> north(4, 0);
  const geo::WeatherGrid grid(
      {.pressures = {pressures[2]}, .latitudes = angles(-5, 10, 2), .longitudes = angles(0, 10, 2)},
      east, north);
  for (const double altitude : {-100.0, 2750.0, 11e3}) {
    const geo::LocalWeather here = grid({0, 0}, altitude, 0);
    CHECK_THAT(here.east_wind, WithinAbs(40 * std::max(altitude, 0.0) / 11e3, 1e-3));
    CHECK_THAT(here.temperature, WithinAbs(288.15 - 0.0065 * altitude, 1e-9));
  }
  const geo::Route route({{"A", {0, degree}}, {"B", {0, 2 * degree}}});
  const auto trip = geo::trip_along(
      route, {.start_altitude = 0, .end_altitude = 0, .levels = {9 * km, 11 * km, 12 * km}}, grid);
  REQUIRE(trip.ok());
  CHECK(trip.value.stretches.back().levels == std::vector{11 * km});
  CHECK(trip.notes.size() == 4);
}

}  // namespace weather_grid_test
