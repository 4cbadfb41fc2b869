// What controllers ask for: times at waypoints, assigned speeds and least speeds.
#include "support/catch.hpp"
#include "support/search.hpp"

#include <vector>

namespace instructions_test {
namespace {

const es::FuelAircraft& jet = es::presets::narrowbody;
const es::State state{64 * tonne};
const es::Air air = es::isa(es::flight_level(370));
const es::CostIndex ci = es::CostIndex::constant(es::ci_from_kg_per_min(20));
const std::vector<es::Leg> two_legs{{500 * nmi, air}, {400 * nmi, air}};

double mach_of(const es::Segment& segment) {
  return segment.airspeed / oracle::sound(segment.leg.air);
}

}  // namespace

TEST_CASE("a time at a fix") {
  std::vector<es::Leg> legs = two_legs;
  (GENERATE(true, false) ? legs[0].arrival_time : legs[0].not_before) = 70 * minute;
  const es::RouteSolution found = es::solve_route(jet, state, legs, ci);
  REQUIRE(found.ok());
  CHECK_THAT(found.legs[0].mach(), WithinAbs(0.7472, 5e-5));
  CHECK_THAT(found.legs[0].energy / 43e6, WithinAbs(2151.66, 0.005));
  CHECK_THAT(found.legs[1].mach(), WithinAbs(0.7719, 5e-5));
  CHECK_THAT(found.legs[1].energy / 43e6, WithinAbs(1684.69, 0.005));
}

TEST_CASE("no search beats a route with a window at each waypoint") {
  support::Random random(1);
  int binding = 0;
  for (int i = 0; i < 30; ++i) {
    CAPTURE(i);
    support::FuelCase c{jet,
                        {64 * tonne, i % 3 == 0 ? 3900 * 43e6 : inf},
                        {},
                        {random.uniform(0, 4e7), random.uniform(0, 4e7), 3000}};
    std::vector<es::Leg> legs = two_legs;
    const double free = es::solve_route(jet, c.state, legs, c.ci).cost;
    legs[0].not_before = random.uniform(63, 71) * minute;
    legs[0].not_after = legs[0].not_before + 2 * minute;
    legs[1].not_before = legs[0].not_before + random.uniform(50, 57) * minute;
    legs[1].not_after = legs[1].not_before + 3 * minute;
    const es::RouteSolution found = es::solve_route(jet, c.state, legs, c.ci);
    const double least = oracle::least_cost(c, legs);
    if (!found.ok()) {
      CHECK(found.status == es::Status::infeasible);
      CHECK(least == inf);
      continue;
    }
    CHECK(oracle::fly(c, legs, oracle::speeds_of(found), 1 + 1e-9).is_allowed);
    CHECK(found.cost <= least * (1 + 1e-10));
    binding += found.cost > free * (1 + 1e-9) ? 1 : 0;
  }
  CHECK(binding > 15);
}

TEST_CASE("a window that binds at first is let go when another makes the aircraft heavier") {
  const auto air_of = [](double altitude, double kelvin) {
    return es::isa(altitude, kelvin - es::isa(altitude).temperature);
  };
  std::vector<es::Leg> legs{{434'464, air_of(8985.4, 244.17), -12.779, 3.470},
                            {264'290, air_of(10'133.4, 225.517), -43.226, -11.243},
                            {859'696, air_of(11'397.45, 230.956), 9.095, -43.325}};
  legs[1].not_before = 3213.855;
  legs[2].not_before = 6623.809;
  support::Case<es::fleet::Type> c{
      *es::fleet::find("B737"), {68'950.17}, {}, es::CostIndex::constant(417 * MW)};
  c.aircraft.flat_rating = 0;  // so that the thrust binds
  const es::RouteSolution found = es::solve_route(c.aircraft, c.state, legs, c.ci);
  REQUIRE(found.ok());
  CHECK(found.legs[2].limit == es::Limit::max_thrust);
  CHECK(oracle::fly(c, legs, oracle::speeds_of(found), 1 + 1e-6).is_allowed);
}

TEST_CASE("a time that cannot be met gives its leg and its window") {
  std::vector<es::Leg> legs{two_legs[0], two_legs[1], two_legs[1]};
  legs[0].arrival_time = 70 * minute;
  legs[1].not_after = 100 * minute;
  const es::RouteSolution found = es::solve_route(jet, state, legs, ci);
  check_failure(found, es::Status::infeasible, "legs[1]: the arrival time is earlier");
  CHECK(found.failed_leg == 1);
  CHECK(found.message == "legs[1]: " + found.cause);
  CHECK_THAT(found.window.earliest,
             WithinRel(70 * minute + 400 * nmi / (0.82 * oracle::sound(air)), 1e-9));
  CHECK(found.window.latest > found.window.earliest);

  legs[1].not_before = 101 * minute;
  check_failure(es::solve_route(jet, state, legs, ci), es::Status::invalid_input, "not_after");
}

TEST_CASE("a lone leg keeps its time") {
  const es::Solution found =
      es::solve(jet, state, {.distance = 500 * nmi, .air = air, .not_before = 70 * minute}, ci);
  CHECK(found.limit == es::Limit::arrival_time);
  CHECK_THAT(found.time, WithinRel(70 * minute, 1e-12));
}

TEST_CASE("a command sets a time at a fix") {
  const es::Flight flight = es::fly(
      jet, state, two_legs, ci, {{.at_time = 10 * minute, .arrival_time = 70 * minute, .leg = 0}});
  CHECK_THAT(flight.at_distance(500 * nmi).time, WithinAbs(70 * minute, 1e-5));
  CHECK_THAT(mach_of(flight.segments.back()), WithinAbs(0.7719, 1e-4));
  const es::Flight late = es::fly(jet, state, two_legs, ci,
                                  {{.at_time = 10 * minute, .not_after = 20 * minute, .leg = 0}});
  check_failure(late, es::Status::infeasible, "earlier");
  CHECK((late.failed_command == 0 && late.failed_leg == 0 && late.earliest > 1 * hour));
  check_failure(es::fly(jet, state, two_legs, ci,
                        {{.at_time = 90 * minute, .not_after = 3 * hour, .leg = 0}}),
                es::Status::invalid_input, "has been flown");
}

TEST_CASE("an assigned speed holds until the next command") {
  const std::vector<es::Leg> legs{two_legs[0], {400 * nmi, es::isa(es::flight_level(330))}};
  const es::Flight flight = es::fly(jet, state, legs, ci,
                                    {{.at_time = 30 * minute, .mach = 0.76},
                                     {.at_time = 80 * minute, .cas = 270 * knot},
                                     {.at_time = 90 * minute, .speed = 220},
                                     {.at_time = 100 * minute, .resume = true}});
  REQUIRE(flight.segments.size() == 6);
  CHECK_THAT(mach_of(flight.segments[1]), WithinRel(0.76, 1e-14));
  CHECK_THAT(mach_of(flight.segments[2]), WithinRel(0.76, 1e-14));
  CHECK_THAT(mach_of(flight.segments[3]),
             WithinRel(oracle::mach_of_cas(270 * knot, legs[1].air), 1e-12));
  CHECK(flight.segments[4].airspeed == 220);
  CHECK(flight.segments[4].limit == es::Limit::assigned_speed);
  const es::Segment& resumed = flight.segments[5];
  const support::FuelCase rest{jet, resumed.start.state, resumed.leg, ci};
  CHECK_THAT(oracle::cost(rest, resumed.airspeed),
             WithinRel(oracle::least_cost(rest, {resumed.leg}), 1e-10));
}

TEST_CASE("an assigned speed outside the envelope names the limit") {
  const auto check = [](const auto& aircraft, const es::Command& command, std::string_view limit) {
    check_failure(es::fly(aircraft, state, two_legs, ci, command), es::Status::infeasible, limit);
  };
  check(jet, {.at_time = 60, .mach = 0.83}, "max_mach");
  check(jet, {.at_time = 60, .cas = 900 * knot}, "max_mach");
  check(jet, {.at_time = 60, .cas = 100 * knot}, "max_lift_coefficient");
  check(*es::fleet::find("A320"), {.at_time = 60, .mach = 0.5}, "buffet");
  check_failure(es::fly(jet, state, two_legs, ci, {{.at_time = 60, .speed = 220, .mach = 0.7}}),
                es::Status::invalid_input, "exactly one");
}

TEST_CASE("this speed or greater") {
  es::Leg leg{.distance = 100 * nmi,
              .air = es::isa(es::flight_level(240)),
              .limits = {.min_cas = 300 * knot}};
  const es::Solution found = es::max_range_speed(jet, state, leg);
  CHECK(found.limit == es::Limit::min_cas);
  CHECK_THAT(found.airspeed / knot, WithinAbs(425.0, 0.05));
  CHECK_THAT(found.energy / 43e6, WithinAbs(513.68, 0.005));
  leg.limits.min_mach = 0.75;
  CHECK(es::max_range_speed(jet, state, leg).limit == es::Limit::min_mach);
  leg.limits.max_cas = 290 * knot;
  check_failure(es::max_range_speed(jet, state, leg), es::Status::infeasible,
                "min_mach is above max_cas");
}

TEST_CASE("a measured temperature") {
  const es::Solution found =
      es::solve(jet, state, {900 * nmi, es::air_at(es::flight_level(350), 273.15 - 44)}, ci);
  CHECK_THAT(found.airspeed / knot, WithinAbs(452.7, 0.05));
  CHECK_THAT(found.energy / 43e6, WithinAbs(3822.28, 0.005));
  CHECK(std::isnan(es::air_at(1000, 0).density));
}

TEST_CASE("a leg of no length takes nothing, and keeps its index") {
  const es::Leg half{450 * nmi, air};
  const es::Leg none{0, air};
  const es::RouteSolution found = es::solve_route(jet, state, {none, half, none, half, none}, ci);
  REQUIRE(found.legs.size() == 5);
  CHECK_THAT(found.time, WithinAbs(2 * hour + 109, 0.5));
  CHECK_THAT(found.energy / 43e6, WithinAbs(3842.87, 0.005));
  CHECK((found.legs[2].time == 0 && found.legs[2].energy == 0));
  CHECK(es::fly(jet, state, {half, none, half}, ci).segments.back().leg_index == 2);
  CHECK(es::solve_route(jet, state, {none, half, {1, air, -300}}, ci).failed_leg == 2);
  check_failure(es::solve_route(jet, state, none, ci), es::Status::invalid_input, "distance");
  check_failure(es::solve(jet, state, none, ci), es::Status::invalid_input, "distance");
}

TEST_CASE("a route of 10,000 legs converges") {
  support::Random random(7);
  std::vector<es::Leg> legs;
  legs.reserve(10'000);
  for (int i = 0; i < 10'000; ++i) legs.push_back({300, es::isa(10'668), (i * 7 % 40 - 20) * knot});
  for (int i = 0; i < 20; ++i) {
    const es::State start{random.uniform(6e4, 7e4)};
    const es::RouteSolution found = es::solve_route(
        jet, start, legs, {random.uniform(7e6, 28e6), random.uniform(7e6, 28e6), 60});
    CHECK_THAT(es::meet_arrival_time(jet, start, legs, 1.02 * found.time).time,
               WithinAbs(1.02 * found.time, 1e-5));
  }
}

}  // namespace instructions_test
