// Free routes, against the exact track in a turning wind, and the rules that any track keeps.
#include "support/places.hpp"

namespace free_route_test {
namespace {

const es::AnyAircraft jet = *es::fleet::find("B789");
const es::CostIndex ci = es::CostIndex::constant(30 * MW);
constexpr double level = es::flight_level(350);
constexpr double radius = 6'371'000;

geo::Route free_route(const Degrees& from, const Degrees& to) {
  return geo::Route({{.position = place(from)}, {.position = place(to), .is_free = true}});
}

/// At one level and Mach number from end to end.
es::Trip level_trip() {
  const double cas = es::cas_from_mach(0.82, es::isa(level));
  return {.start_altitude = level,
          .start_cas = cas,
          .end_altitude = level,
          .end_cas = cas,
          .levels = {level},
          .cruise_mach = 0.82};
}

es::Trip whole_trip() {
  return {.start_altitude = 600,
          .end_altitude = 600,
          .levels = es::cruise_levels(es::Direction::eastbound, 9 * km, 12.6 * km)};
}

template <geo::WeatherSource Source, class Aim = es::CostIndex>
auto plan(const geo::Route& route, const es::Trip& outline, const Source& weather,
          const Aim& aim = ci) {
  return geo::plan_free_route(jet, {200e3}, route, outline, weather, [&](const es::Trip& trip) {
    return es::plan_profile(jet, {200e3}, trip, aim);
  });
}

/// A westerly jet of 70 m/s that lies on `latitude` degrees at first, and drifts so many each hour.
auto jet_stream(double latitude, double drift = 0) {
  return [=](geo::Position at, double altitude, double time) {
    const double off = (at.latitude / degree - latitude - drift * time / hour) / 5;
    return geo::LocalWeather{70 * std::exp(-off * off) * std::min(altitude / 10e3, 1.0), 0,
                             es::isa(altitude).temperature};
  };
}

double sharpest_turn(const geo::Route& route) {
  double sharpest = 0;
  const geo::Route fine(route.waypoints(), 2 * km);
  for (std::size_t i = 1; i + 1 < route.waypoints().size(); ++i) {
    // The track swings near a pole, so the angle comes from the triangle round the point.
    const double at = fine.pieces()[fine.piece_of(i)].end;
    const double chord = geo::Route({{.position = fine.position_at(at - 20 * km)},
                                     {.position = fine.position_at(at + 20 * km)}})
                             .length();
    sharpest = std::max(sharpest, 2 * std::acos(std::min(chord / (40 * km), 1.0)));
  }
  return sharpest;
}

}  // namespace

TEST_CASE("in air that turns with the earth's axis, the track is a geodesic of the turning frame") {
  const auto [from, to] = GENERATE(
      std::array<Degrees, 2>{{{51, 0}, {41, -74}}}, std::array<Degrees, 2>{{{35, 140}, {34, -118}}},
      std::array<Degrees, 2>{{{-33, -71}, {-34, 151}}},
      std::array<Degrees, 2>{{{55, 10}, {50, -172}}}, std::array<Degrees, 2>{{{48, 2}, {-26, 28}}});
  const double spin = GENERATE(-60.0, 60.0) / radius;
  CAPTURE(from, to, spin);
  const auto turning = [&](geo::Position at, double altitude, double) {
    const double normal =
        6'378'137 / std::sqrt(1 - 6.69438e-3 * std::pow(std::sin(at.latitude), 2));
    return geo::LocalWeather{spin * normal * std::cos(at.latitude), 0,
                             es::isa(altitude).temperature};
  };
  double exact = 0;
  for (int pass = 0; pass < 40; ++pass)
    exact = route_of({from, {to[0], to[1] - spin * exact / degree}}, 1e8).length() /
            es::tas_from_mach(0.82, es::isa(level));
  const auto found = plan(free_route(from, to), level_trip(), turning);
  REQUIRE(found.ok());
  CHECK_THAT(found.plan->time, WithinRel(exact, 3e-4));
  CHECK(found.saving >= 0);
  CHECK(sharpest_turn(found.route) < 30 * degree);
}

TEST_CASE("in calm air the track is the geodesic") {
  for (const Degrees to : {Degrees{41, -74}, {52, 3}, {51.1, 0}, {60, 180}}) {
    const auto found = plan(free_route({51, 0}, to), level_trip(), geo::Calm());
    REQUIRE(found.ok());
    CHECK(found.route.waypoints().size() == 2);
    CHECK(found.saving == 0);
  }
}

TEST_CASE("a free leg seeks a jet stream where it will be, and the other legs stay") {
  const std::vector<geo::Waypoint> waypoints{
      {"A", place({40, -80})},
      {"B", place({40, -70}), {}, {.max_altitude = es::flight_level(330)}},
      {.name = "C", .position = place({40, -10}), .distance = 5200 * km, .is_free = true},
      {"D", place({40, 0})}};
  const auto middle = [&](double drift) {
    const auto found = plan(geo::Route(waypoints), whole_trip(), jet_stream(44, drift));
    REQUIRE(found.ok());
    const std::size_t count = found.route.waypoints().size();
    CHECK(found.given == std::vector<std::size_t>{0, 1, count - 2, count - 1});
    CHECK(found.plan->fixes[found.route.piece_of(1)].altitude <= es::flight_level(330) + 1e-6);
    CHECK(found.route.waypoints()[count - 2].distance >
          5200 * km - route_of({{40, -70}, {40, -10}}).length());
    CHECK_THAT(found.saving, WithinRel(found.geodesic->cost - found.plan->cost, 1e-12));
    CHECK(found.saving > 0);
    CHECK(sharpest_turn(geo::Route(std::span(found.route.waypoints()).subspan(1, count - 3))) <
          30 * degree);
    return found.route.position_at(found.route.length() / 2).latitude / degree;
  };
  // It is half way after about 3.6 hours.
  CHECK_THAT(middle(1.2), WithinAbs(44 + 1.2 * 3.6, 1.5));
  CHECK_THAT(middle(-1.2), WithinAbs(44 - 1.2 * 3.6, 1.5));
}

TEST_CASE("a free route meets a time that the geodesic cannot, and weighs a delay") {
  const geo::Route route = free_route({40, -70}, {40, -10});
  const auto weather = jet_stream(37);
  const auto plain = plan(route, whole_trip(), weather);
  const auto timed = plan(route, whole_trip(), weather, es::ArrivalTime{plain.plan->time});
  REQUIRE(timed.ok());
  CHECK(timed.geodesic->status == es::Status::infeasible);
  CHECK(std::isnan(timed.saving));

  const auto slow = plan(route, whole_trip(), weather, es::ArrivalTime{plain.geodesic->time});
  REQUIRE(slow.ok());
  CHECK_THAT(slow.saving, WithinAbs(slow.geodesic->energy - slow.plan->energy, 1));

  es::Trip due = whole_trip();
  due.delay = {plain.plan->time - 100, {{0, 0}, {0, 1e11}}};
  const auto punctual = plan(route, due, weather);
  CHECK_THAT(punctual.plan->delay, WithinAbs(-0.5, 0.5));
  CHECK(punctual.saving > 1e11);
}

TEST_CASE("a free route stays inside a regional forecast") {
  const double edge = GENERATE(46.0, 43.0);  // the geodesic itself passes the second
  const auto regional = [&](geo::Position at, double altitude, double time) {
    return at.latitude > edge * degree ? geo::LocalWeather{.message = "outside"}
                                       : jet_stream(50)(at, altitude, time);
  };
  const auto found = plan(free_route({40, -70}, {40, -10}), whole_trip(), regional);
  REQUIRE(found.ok());
  CHECK(found.geodesic.has_value() == (edge == 46));
  double highest = 0;
  for (double flown = 0; flown < found.route.length(); flown += 5 * km)
    highest = std::max(highest, found.route.position_at(flown).latitude / degree);
  CHECK_THAT(highest, WithinAbs(edge - 0.1, 0.1));
}

}  // namespace free_route_test
