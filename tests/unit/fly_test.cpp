#include "support/catch.hpp"
#include "support/oracle.hpp"

#include <vector>

namespace fly_test {
namespace {

const es::FuelAircraft& jet = es::presets::narrowbody;
const es::State state{64 * tonne, 8 * tonne * 43e6};
const es::Leg cruise{.distance = 600 * km, .air = es::isa(10 * km), .limits = {.min_speed = 160}};
const std::vector<es::Leg> route{
    cruise, {400 * km, es::isa(11 * km), -30, 10, cruise.limits}, cruise};
const es::CostIndex ci = es::CostIndex::constant(10 * MW);

auto fly(const std::vector<es::Command>& commands) {
  return es::fly(jet, state, route, ci, commands);
}

}  // namespace

TEST_CASE("with no command a flight is its plan") {
  const es::Flight flight = fly({});
  const es::RouteSolution plan = es::solve_route(jet, state, route, ci);
  REQUIRE(flight.segments.size() == 3);
  CHECK(flight.arrival_shift == 0);
  CHECK_THAT(flight.energy, WithinRel(plan.energy, 1e-14));
  CHECK(flight.segments[1].airspeed == plan.legs[1].airspeed);
  CHECK_THAT(flight.segments[2].planned_time, WithinRel(plan.legs[2].time, 1e-14));
  CHECK_THAT(flight.segments[2].planned_energy, WithinRel(plan.legs[2].energy, 1e-14));
}

TEST_CASE("a command carries the mass, the energy and the unsettled filter") {
  const es::Flight flight =
      es::fly(jet, state, cruise, ci,
              {{.at_time = 100, .cost_index = 40 * MW, .time_constant = 900},
               {.at_time = 400, .cost_index = 2 * MW, .time_constant = 1500}});
  REQUIRE(flight.segments.size() == 3);
  support::FuelCase c{jet, state, cruise, ci};
  const auto fly_for = [&](double seconds) {
    const double v = c.solve().airspeed;
    support::FuelCase part = c;
    part.leg.distance = v * seconds;
    c.leg.distance -= part.leg.distance;
    c.state.mass -= oracle::energy(part, v) / 43e6;
    c.state.energy -= oracle::energy(part, v);
  };
  fly_for(100);
  c.ci = {10 * MW, 40 * MW, 900};
  fly_for(300);
  c.ci = {40 * MW - 30 * MW * std::exp(-300.0 / 900), 2 * MW, 1500};

  const es::Segment& last = flight.segments[2];
  CHECK_THAT(last.start.cost_index, WithinRel(c.ci.initial, 1e-13));
  CHECK_THAT(last.start.state.mass, WithinRel(c.state.mass, 1e-13));
  CHECK_THAT(last.airspeed, WithinRel(c.solve().airspeed, 1e-13));
  CHECK_THAT(flight.final_state.energy, WithinRel(c.solve().final_state.energy, 1e-13));
  CHECK_THAT(flight.arrival_shift,
             WithinAbs(400 + c.solve().time - es::solve(jet, state, cruise, ci).time, 1e-9));
  CHECK(last.command_index == 1);
  CHECK(!flight.segments[0].command_index);
}

TEST_CASE("a command by time and the same by distance give one flight") {
  const es::Flight by_distance = fly({{.at_distance = 750 * km, .cost_index = 50 * MW}});
  const double when = by_distance.at_distance(750 * km).time;
  CHECK_THAT(fly({{.at_time = when, .cost_index = 50 * MW}}).time,
             WithinRel(by_distance.time, 1e-13));
  REQUIRE(by_distance.segments.size() == 4);
  CHECK(by_distance.segments[2].leg_index == 1);
  CHECK(by_distance.arrival_shift < 0);
}

TEST_CASE("commands at the start, at a waypoint and at one spot leave no empty segment") {
  const es::Flight flight = fly({{.at_distance = 0, .cost_index = 5 * MW},
                                 {.at_distance = 600 * km, .cost_index = 50 * MW},
                                 {.at_distance = 600 * km, .cost_index = 0, .time_constant = 60}});
  REQUIRE(flight.segments.size() == 3);
  CHECK(flight.segments[0].start.cost_index == 5 * MW);
  CHECK(flight.segments[1].start.cost_index == 50 * MW);
}

TEST_CASE("an arrival time is met, and a later cost index starts from its equivalent") {
  const double late = fly({}).time + 12 * minute;
  const es::Flight delayed = fly({{.at_distance = 200 * km, .arrival_time = late}});
  CHECK_THAT(delayed.time, WithinAbs(late, 1e-6));
  CHECK_THAT(delayed.arrival_shift, WithinAbs(12 * minute, 1e-6));
  const double equivalent = delayed.at_distance(300 * km).cost_index;
  CHECK(equivalent < 0);

  const double where = GENERATE(800 * km, 1300 * km);
  const es::Flight released =
      fly({{.at_distance = 200 * km, .arrival_time = late},
           {.at_distance = where, .cost_index = 10 * MW, .time_constant = 2000}});
  REQUIRE(released.ok());
  CHECK_THAT(released.at_distance(where).cost_index, WithinRel(equivalent, 1e-12));
  const es::Segment& last = released.segments.back();
  CHECK_THAT(es::cost_index_for_speed(jet, last.start.state, last.leg, last.airspeed).value,
             WithinRel(released.at_time(released.time).cost_index, 1e-10));
}

TEST_CASE("samples follow the flight, and are NaN outside it") {
  const es::Flight flight = fly({{.at_distance = 700 * km, .cost_index = 0, .time_constant = 100}});
  const es::Sample sample = flight.at_distance(250 * km);
  const support::FuelCase part{jet, state, {250 * km, cruise.air}, ci};
  CHECK_THAT(sample.energy, WithinRel(oracle::energy(part, sample.airspeed), 1e-13));
  CHECK_THAT(flight.at_time(sample.time).distance, WithinRel(250 * km, 1e-14));
  CHECK_THAT(flight.at_time(flight.at_distance(700 * km).time + 100).cost_index,
             WithinRel(10 * MW / std::exp(1), 1e-12));
  const es::Sample before = flight.at_time(sample.time - 1);
  const es::Sample after = flight.at_time(sample.time + 1);
  CHECK_THAT(sample.ground_speed, WithinRel((after.distance - before.distance) / 2, 1e-8));
  CHECK_THAT(sample.power, WithinRel((after.energy - before.energy) / 2, 1e-8));
  CHECK_THAT(sample.fuel_flow, WithinRel((before.state.mass - after.state.mass) / 2, 1e-8));
  CHECK(flight.segments[0].start.power > sample.power);
  CHECK(flight.at_time(0).energy == 0);
  CHECK_THAT(flight.at_distance(1600 * km).state.mass, WithinRel(flight.final_state.mass, 1e-14));
  for (const double time : {-1.0, flight.time + 1, missing}) {
    CHECK(std::isnan(flight.at_time(time).airspeed));
  }
}

TEST_CASE("a command that cannot be obeyed is named, and the segments before it are kept") {
  const double arrival = GENERATE(10.0, 5000.0, 1e5);
  const es::Flight flight = fly({{.at_distance = 100 * km, .cost_index = 0},
                                 {.at_distance = 700 * km, .arrival_time = arrival}});
  check_failure(flight, es::Status::infeasible, "commands[1]: the arrival time");
  CHECK(flight.failed_command == 1);
  CHECK(flight.segments.size() == 3);
  const es::Flight at_once = fly({{.at_distance = 100 * km, .cost_index = 0},
                                  {.at_distance = 700 * km, .arrival_time = flight.earliest}});
  CHECK_THAT(at_once.segments.back().airspeed, WithinRel(0.82 * oracle::sound(cruise.air), 1e-12));
  CHECK(flight.latest > flight.earliest);
}

TEST_CASE("bad commands are invalid input") {
  const auto says = [](const char* words, const std::vector<es::Command>& commands) {
    const es::Flight flight = fly(commands);
    check_failure(flight, es::Status::invalid_input, words);
    CHECK(flight.failed_command == commands.size() - 1);
  };
  says("out of order",
       {{.at_distance = 9e4, .cost_index = 0}, {.at_distance = 5e4, .cost_index = 0}});
  says("out of order", {{.at_distance = 9e4, .cost_index = 0}, {.at_time = 60, .cost_index = 0}});
  says("past the destination", {{.at_distance = 1600 * km, .cost_index = 0}});
  says("past the destination", {{.at_time = 9 * hour, .cost_index = 0}});
  says("at_distance and at_time", {{.cost_index = 0}});
  says("at_distance must", {{.at_distance = -1, .cost_index = 0}});
  says("cost_index and arrival_time", {{.at_time = 1, .cost_index = 0, .arrival_time = 9000}});
  says("cost_index must", {{.at_time = 1, .cost_index = -1}});
  says("time_constant", {{.at_time = 1, .cost_index = 0, .time_constant = -1}});
  says("time_constant", {{.at_time = 1, .time_constant = 5, .arrival_time = 9000}});
  says("arrival_time must", {{.at_time = 1, .arrival_time = 0}});
  check_failure(es::fly(jet, state, {cruise, {}}, ci), es::Status::invalid_input,
                "legs[1]: leg.distance");
}

}  // namespace fly_test
