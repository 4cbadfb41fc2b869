// Geodesics, the weather grid, and weather that moves. Whole flights are in tool/test_forecast.py.
#include "support/catch.hpp"

#include <econspeed/geo.hpp>

#include <array>
#include <cfenv>
#include <random>
#include <vector>

namespace {

namespace geo = es::geo;
using Degrees = std::array<double, 2>;

geo::Position place(const Degrees& at) { return {at[0] * degree, at[1] * degree}; }

geo::Route route_of(const std::vector<Degrees>& places, double piece_length = 40 * km) {
  std::vector<geo::Waypoint> waypoints;
  waypoints.reserve(places.size());
  for (const Degrees& at : places) waypoints.push_back({.position = place(at)});
  return geo::Route(waypoints, piece_length);
}

constexpr double flattening = 1 / 298.257223563;

double reduced_latitude(const geo::Position& at) {
  return std::atan2((1 - flattening) * std::sin(at.latitude), std::cos(at.latitude));
}

/// m, in a straight line.
double chord(const geo::Position& from, const geo::Position& to) {
  const auto centred = [](const geo::Position& at) {
    const double beta = reduced_latitude(at);
    return std::array{std::cos(beta) * std::cos(at.longitude),
                      std::cos(beta) * std::sin(at.longitude), (1 - flattening) * std::sin(beta)};
  };
  const std::array a = centred(from);
  const std::array b = centred(to);
  return 6'378'137 * std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

template <class Result>
void check_refused(const Result& result, std::optional<std::size_t> waypoint,
                   std::string_view words, es::Status status = es::Status::invalid_input) {
  CAPTURE(result.message, words);
  CHECK(result.status == status);
  CHECK(result.failed_waypoint == waypoint);
  CHECK(result.message.find(words) != std::string::npos);
}

const es::Trip outline{.start_altitude = 500, .end_altitude = 100, .levels = {9 * km, 11 * km}};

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

TEST_CASE("a leg is GeographicLib's geodesic") {
  struct Case {
    Degrees from;
    Degrees to;
    double length;
    Degrees middle;
  };
  // From its GeodSolve.
  for (const auto& [from, to, length, middle] : std::vector<Case>{
           {{49.01, 2.55}, {40.64, -73.78}, 5849496.3247, {51.631084228, -38.876299127}},
           {{45, -35}, {45.1, 0}, 2735433.0038, {46.411496661, -17.515740363}},
           {{-33.95, 151.18}, {-33.39, -70.79}, 11362151.9470, {-61.825176952, -139.320048135}},
           {{35.55, 139.78}, {21.32, -157.92}, 6201705.8684, {32.325580264, 173.258592808}},
           {{80, 10}, {80, -170}, 2233651.7148, {90.000000000, -170.000000000}},
           {{90, 30}, {60, -100}, 3347892.9098, {75.009690936, -100.000000000}},
           {{0, 0}, {0.5, 179.5}, 19936288.5790, {64.401804185, 89.233389569}},
           {{51.47, -0.46}, {51.48, 0.01}, 32673.7872, {51.475235452, -0.225025692}},
       }) {
    CAPTURE(from, to);
    const geo::Route route = route_of({from, to});
    CHECK_THAT(route.length(), WithinAbs(length, 1e-3));
    CHECK(chord(route.position_at(length / 2), place(middle)) < 1e-2);
  }
}

TEST_CASE("seeded routes pass their waypoints, and their pieces have their lengths") {
  std::mt19937 random(18);
  const auto draw = [&](double most) {
    // One in four is on a pole, the equator, Greenwich or the date line.
    const double value = std::uniform_real_distribution(-most, most)(random);
    return random() % 4 == 0 ? most * std::round(value / most) : value;
  };
  int antipodal = 0;
  for (int i = 0; i < 100; ++i) {
    const std::vector<Degrees> places{
        {draw(90), draw(180)}, {draw(90), draw(180)}, {draw(90), draw(180)}};
    CAPTURE(places);
    const geo::Route route = route_of(places, 400 * km);
    if (!route.ok()) {
      const std::size_t at = route.failed_waypoint().value();
      CHECK(chord(place(places[at - 1]), place({-places[at][0], places[at][1] + 180})) < 70 * km);
      ++antipodal;
      continue;
    }
    for (std::size_t j = 0; j < places.size(); ++j)
      CHECK(chord(route.position_at(route.pieces()[route.piece_of(j)].end), place(places[j])) <
            1e-2);
    for (const geo::Piece& piece : route.pieces()) {
      // An arc of 200 km is 4e-5 longer than its chord.
      const double half = chord(piece.middle, route.position_at(piece.end));
      REQUIRE_THAT(half, WithinAbs(piece.length / 2, 3e-5 * piece.length + 1e-2));
    }
  }
  CHECK(antipodal < 10);
}

TEST_CASE("bad waypoints are refused by name, and a repeated one is not") {
  const auto trip = [](const std::vector<Degrees>& places) {
    return geo::trip_along(route_of(places), outline);
  };
  check_refused(trip({{0, 0}, {10, 20}, {-10, -160}}), 2, "waypoints[2]: it is antipodal");
  check_refused(trip({{90, 0}, {-90, 0}}), 1, "antipodal");
  check_refused(trip({{0, 0}, {90.1, 0}}), 1, "latitude must lie");
  check_refused(trip({{0, missing}, {1, 0}}), 0, "longitude must lie");
  check_refused(trip({{5, 180}, {5, -180}}), {}, "two different places");
  check_refused(trip({}), {}, "two different places");
  check_refused(geo::trip_along(route_of({{0, 0}, {1, 0}}, 0), outline), {}, "piece_length");
  const geo::Route named({{"A", place({0, 0})}, {"B", place({1, 0}), {}, {.max_cas = -1}}});
  check_refused(geo::trip_along(named, outline), 1, "waypoints[1] (B): fix.max_cas");
  CHECK(std::isnan(named.position_at(named.length() + 1).latitude));
  CHECK(route_of({{0, 0}, {0, 1}, {0, 1}, {0, 2}}).length() ==
        2 * route_of({{0, 0}, {0, 1}}).length());
}

TEST_CASE("the semicircular rule goes by the true track") {
  const auto is_eastbound = [](const Degrees& from, const Degrees& to) {
    return geo::direction(place(from), place(to)) == es::Direction::eastbound;
  };
  CHECK(is_eastbound({40, 179}, {41, -179}));
  CHECK(!is_eastbound({-40, 1}, {-41, 359}));
  CHECK(is_eastbound({10, -73}, {20, 287}));
  CHECK(!is_eastbound({20, 287}, {10, -73}));
}

TEST_CASE("a trip has each waypoint's fix and levels, and the wind along its track") {
  // Air that turns with the earth has one tailwind along a whole geodesic, by Clairaut's relation.
  const auto turning = [](geo::Position at, double altitude, double) {
    return geo::LocalWeather{altitude / 200 * std::cos(reduced_latitude(at)), 0,
                             es::isa(altitude).temperature + 7};
  };
  const geo::Route route({{"A", place({49.01, 2.55}), {}, {.max_cas = 110}},
                          {"B", place({40.64, -73.78}), {10 * km}, {.min_altitude = 50}}});
  const double track = -68.372593366 * degree;  // GeodSolve
  const double share = std::sin(track) * std::cos(reduced_latitude(place({49.01, 2.55})));
  std::feclearexcept(FE_ALL_EXCEPT);
  const geo::Converted<es::Trip> trip =
      geo::trip_along(route, outline, turning, {.other_levels = {12 * km}});
  CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO) == 0);
  REQUIRE(trip.ok());
  const std::vector<es::Stretch>& stretches = trip.value.stretches;
  CHECK((stretches[0].distance == 0 && stretches[0].fix.max_cas == 110));
  CHECK(stretches.back().fix.min_altitude == 50);
  for (std::size_t i = 1; i + 1 < stretches.size(); ++i) {
    const auto& [distance, rows, levels, fix] = stretches[i];
    REQUIRE((distance <= 40 * km && levels == std::vector{10 * km} && fix.min_altitude == -inf));
    REQUIRE((rows.front().altitude == 100 && rows.back().altitude == 12 * km));
    for (const es::Weather& row : rows) {
      REQUIRE_THAT(row.tailwind, WithinRel(row.altitude / 200 * share, 1e-8));
      REQUIRE_THAT(row.isa_offset, WithinAbs(7, 1e-9));
    }
  }
  CHECK(geo::trip_along(route, outline).value.stretches[1].weather.empty());

  const geo::Converted<std::vector<es::Leg>> legs = geo::legs_along(route, 9 * km, turning);
  CHECK_THAT(legs.value.at(1).tailwind, WithinRel(50 * share, 1e-8));
  CHECK_THAT(legs.value.at(0).tailwind, WithinRel(50 * share, 1e-2));
  CHECK_THAT(legs.value.at(1).air.temperature, WithinAbs(223.15 + 7, 1e-9));
  const geo::Route capped(
      {{"A", place({0, 0})}, {"B", place({0, 1}), {}, {.max_altitude = 8 * km}}});
  check_refused(geo::legs_along(capped, 9 * km), 1, "breaks its restriction",
                es::Status::infeasible);
}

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

TEST_CASE("each piece gets the weather of the time at which it is passed") {
  // At a steady airspeed v in a tailwind a·t, the distance is v·t + a·t²/2.
  constexpr double v = 200;
  constexpr double a = 10 / hour;
  es::FuelAircraft jet = es::presets::narrowbody;
  jet.limits.max_speed = v;
  const geo::Route route = route_of({{0, 170}, {0, -170}}, 100 * km);
  const double arrival = (std::sqrt(v * v + 2 * a * route.length()) - v) / a;
  double last_time = inf;
  const auto rising = [&](geo::Position, double, double time) {
    return time <= last_time ? geo::LocalWeather{a * time, 0, 223.15}
                             : geo::LocalWeather{.message = "too late"};
  };
  const es::CostIndex ci = es::CostIndex::constant(50 * MW);
  const auto solve = [&](const auto& legs) { return es::solve_route(jet, {64 * tonne}, legs, ci); };
  const auto fly = [&](const auto& legs) { return es::fly(jet, {64 * tonne}, legs, ci); };
  const auto check = [&](const auto& planned) {
    REQUIRE(planned.ok());
    CHECK(planned.time_error <= 30);
    // Weather 30 s off is a·30 s of wind.
    CHECK_THAT(planned.plan->time, WithinRel(arrival, a * 30 / v));
  };
  check(geo::plan_along(route, 10 * km, rising, solve));
  check(geo::plan_along(route, 10 * km, rising, fly));

  // The plan's times count, and not the first guess's.
  last_time = arrival + 60;
  check(geo::plan_along(route, 10 * km, rising, solve, {.ground_speed = 50}));
  last_time = arrival - 60;
  check_refused(geo::plan_along(route, 10 * km, rising, solve, {.ground_speed = 900}), 1,
                "too late");

  int plans = 0;
  const auto counted = [&](const auto& legs) { return ++plans, solve(legs); };
  CHECK(geo::plan_along(route, 10 * km, geo::Calm(), counted).time_error == 0);
  CHECK(plans == 1);
  const auto gale = [](geo::Position at, double, double) {
    return geo::LocalWeather{at.longitude < 0 ? -300.0 : 0, 0, 223};
  };
  check_refused(geo::plan_along(route, 10 * km, gale, solve), 1,
                "waypoints[1]: ", es::Status::infeasible);
}
