// Routes by waypoint, and their weather. Whole flights are in tool/test_forecast.py.
#include "support/places.hpp"

#include <array>
#include <cfenv>
#include <random>
#include <vector>

namespace geo_test {
namespace {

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

const es::Trip outline{.start_altitude = 500, .end_altitude = 100, .levels = {9 * km, 11 * km}};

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

TEST_CASE("the track turns along a geodesic, by Clairaut's relation") {
  const geo::Route route = route_of({{49.01, 2.55}, {49.01, 2.55}, {40.64, -73.78}});
  const auto invariant = [&](double share) {
    const double reduced = std::atan((1 - 1 / 298.257223563) *
                                     std::tan(route.position_at(share * route.length()).latitude));
    return std::cos(reduced) * std::sin(route.track_at(share * route.length()));
  };
  CHECK(invariant(0) < -0.5);
  for (const double share : {0.3, 1.0}) CHECK_THAT(invariant(share), WithinRel(invariant(0), 1e-8));
  CHECK(std::isnan(route.track_at(-1)));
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

TEST_CASE(
    "a turn across the meridian changes the levels only if it lasts and leaves the meridian") {
  const auto letters = [](const std::vector<Degrees>& points) {
    std::vector<geo::Waypoint> waypoints;
    waypoints.reserve(points.size());
    for (const Degrees& point : points) waypoints.push_back({.position = place(point)});
    std::string all;
    for (const es::Direction one : geo::directions(waypoints))
      all += one == es::Direction::eastbound ? 'E' : 'W';
    return all;
  };
  // A degree of latitude is 60 nmi, and at the equator one of longitude too.
  CHECK(letters({{0, 0}, {4, 1}, {7, 0}}) == "EW");
  CHECK(letters({{0, 0}, {4, 1}, {5, 0}, {9, 1}}) == "EEE");
  CHECK(letters({{0, 0}, {4, 1}, {9, 0.5}}) == "EE");
  CHECK(letters({{0, 0}, {4, 1}, {5.5, 0.5}, {7, 0}}) == "EWW");
  CHECK(letters({{0, 0}, {0, 0.3}, {0, -9}}) == "WW");
  CHECK(letters({{0, 0}, {0, 0.3}, {0, -1}}) == "WW");
  CHECK(letters({{0, 0}}).empty());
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

}  // namespace geo_test
