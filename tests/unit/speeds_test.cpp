#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace speeds_test {
namespace {

const support::FuelCase jet{es::presets::gulfstream_iv,
                            {.mass = 20 * tonne},
                            {.distance = 1e-3, .air = es::isa(7 * km)},
                            {}};
const support::ElectricCase electric{es::presets::yuneec_e430,
                                     {.mass = 472, .energy = 10 * kWh},
                                     {.distance = 50 * km, .air = es::isa(1 * km)},
                                     {}};

}  // namespace

TEST_CASE("range and endurance speeds are the textbook multiples of the least-drag speed") {
  const double root = std::pow(3, 0.25);
  CHECK_THAT(es::max_range_speed(jet.aircraft, jet.state, jet.leg).airspeed,
             WithinRel(root * least_drag_speed(jet), 1e-9));
  CHECK_THAT(es::max_endurance_speed(jet.aircraft, jet.state, jet.leg).airspeed,
             WithinRel(least_drag_speed(jet), 1e-14));
  CHECK_THAT(es::max_range_speed(electric.aircraft, electric.state, electric.leg).airspeed,
             WithinRel(least_drag_speed(electric), 1e-14));
  const es::Solution loiter =
      es::max_endurance_speed(electric.aircraft, electric.state, electric.leg);
  CHECK_THAT(loiter.airspeed, WithinRel(least_drag_speed(electric) / root, 1e-14));
  CHECK_THAT(loiter.energy, WithinRel(oracle::energy(electric, loiter.airspeed), 1e-14));
}

TEST_CASE("the long-range speed gives up 1% of the specific range") {
  // The energy goes as (y + 1/y)/2, with y = (v/v_md)².
  const double y = 1 / 0.99 + std::sqrt(1 / (0.99 * 0.99) - 1);
  const es::Solution found = es::long_range_speed(electric.aircraft, electric.state, electric.leg);
  CHECK(found.status == es::Status::optimal);
  CHECK_THAT(found.airspeed, WithinRel(std::sqrt(y) * least_drag_speed(electric), 1e-13));
}

TEST_CASE("named speeds keep to the limits") {
  es::Leg leg = electric.leg;
  leg.limits = {.min_speed = 16, .max_speed = 20};
  CHECK(es::long_range_speed(electric.aircraft, electric.state, leg).limit == es::Limit::max_speed);
  CHECK(es::max_endurance_speed(electric.aircraft, electric.state, leg).airspeed == 16);
  check_failure(es::max_endurance_speed(electric.aircraft, {472, 1 * kWh}, leg),
                es::Status::infeasible, "state.energy");
}

TEST_CASE("the range uses up the energy on board") {
  const double least_drag = 2 * 472 * 9.80665 * std::sqrt(0.035 * 0.009);
  CHECK_THAT(es::range(electric.aircraft, electric.state, {.air = electric.leg.air}).value,
             WithinRel(10 * kWh * 0.7 / least_drag, 1e-14));

  support::FuelCase c = jet;
  c.state.energy = 7 * tonne * 43e6;
  c.leg.tailwind = -25;
  c.leg.distance = es::range(c.aircraft, c.state, c.leg).value;
  double least = inf;
  for (int i = 0; i < 10'000; ++i) least = std::min(least, oracle::energy(c, 140 + 0.01 * i));
  CHECK_THAT(least, WithinRel(c.state.energy, 1e-8));

  CHECK(es::range(c.aircraft, {20 * tonne, 0}, c.leg).value == 0);
  check_failure(es::range(c.aircraft, jet.state, c.leg), es::Status::invalid_input, "state.energy");
}

TEST_CASE("the cost index for a speed gives that speed back") {
  support::Random random(1);
  int inside = 0;
  for (int i = 0; i < 200; ++i) {
    support::FuelCase c = support::random_airliner(random);
    c.state.energy = inf;
    const es::Solution found = c.solve();
    if (found.status != es::Status::optimal) continue;
    ++inside;
    CHECK_THAT(es::cost_index_for_speed(c.aircraft, c.state, c.leg, found.airspeed).value,
               WithinAbs(c.ci.at(found.time), 1e-11 * typical_power(c)));
  }
  CHECK(inside > 50);
  CHECK(es::cost_index_for_speed(jet.aircraft, jet.state, jet.leg, 120).value < 0);
  check_failure(es::cost_index_for_speed(jet.aircraft, jet.state, jet.leg, 300),
                es::Status::infeasible, "outside the limits");
}

TEST_CASE("CI_max just reaches the top of the envelope") {
  support::ElectricCase c = electric;
  c.state.energy = inf;
  c.aircraft.max_power = GENERATE(as<double>{}, inf, 15 * kW);
  const double most = es::max_cost_index(c.aircraft, electric.state, c.leg).value;
  c.ci = es::CostIndex::constant(most * (1 - 1e-9));
  CHECK(c.solve().status == es::Status::optimal);
  c.ci = es::CostIndex::constant(most * (1 + 1e-9));
  CHECK(c.solve().status == es::Status::at_limit);
}

TEST_CASE("the propeller preset's top speed takes its 230 hp") {
  const support::FuelCase c{es::presets::light_propeller, {.mass = 1339}, {.air = es::isa(0)}, {}};
  const double flow = oracle::power(c, c.aircraft.limits.max_speed) / c.aircraft.heating_value;
  CHECK_THAT(flow / (0.45 * lb / hour), WithinAbs(230, 0.5));
}

}  // namespace speeds_test
