// An AnyAircraft against the aircraft that it holds.
#include "support/catch.hpp"
#include "support/columns.hpp"
#include "support/hard_problems.hpp"

#include <econspeed/custom.hpp>

#include <functional>
#include <vector>

namespace any_aircraft_test {
namespace {

/// The two are compiled apart, so they round differently.
template <class Result>
void check_same(const Result& erased, const Result& typed, double Result::*figure) {
  CHECK(erased.status == typed.status);
  CHECK(std::string(erased.message) == std::string(typed.message));
  if (typed.ok()) CHECK_THAT(erased.*figure, WithinRel(typed.*figure, 1e-7));
}

template <class Aircraft>
void check_legs_and_routes(const support::Case<Aircraft>& c) {
  const es::AnyAircraft any = c.aircraft;
  const auto& [typed, state, leg, ci] = c;
  check_same(es::solve(any, state, leg, ci), c.solve(), &es::Solution::cost);
  check_same(es::long_range_speed(any, state, leg), es::long_range_speed(typed, state, leg),
             &es::Solution::airspeed);
  check_same(es::max_endurance_speed(any, state, leg), es::max_endurance_speed(typed, state, leg),
             &es::Solution::energy);
  check_same(es::speed_envelope(any, state, leg), es::speed_envelope(typed, state, leg),
             &es::SpeedEnvelope::least_speed);
  std::vector<es::Leg> legs(3, leg);
  for (es::Leg& part : legs) part.distance /= 3;
  legs[1].tailwind += 5;
  const es::RouteSolution route = es::solve_route(typed, state, legs, ci);
  check_same(es::solve_route(any, state, legs, ci), route, &es::RouteSolution::cost);
  if (!route.ok()) return;
  check_same<es::RouteSolution>(es::meet_arrival_time(any, state, legs, 1.02 * route.time),
                                es::meet_arrival_time(typed, state, legs, 1.02 * route.time),
                                &es::RouteSolution::energy);
}

const es::Trip hop{.stretches = {{.distance = 500 * nmi}},
                   .start_altitude = 0,
                   .end_altitude = 0,
                   .levels = es::cruise_levels(es::Direction::eastbound, 0, 12 * km),
                   .start_phase = es::FlightPhase::takeoff,
                   .end_phase = es::FlightPhase::landing};

}  // namespace

static_assert(!std::is_constructible_v<es::AnyAircraft, es::BasicFuelAircraft<float>>);
static_assert(
    !std::is_assignable_v<decltype((std::declval<es::AnyAircraft&>().limits)), es::Limits>);

TEST_CASE("an AnyAircraft gives its aircraft's legs and routes") {
  support::Random random(29);
  for (int i = 0; i < 60; ++i) {
    CAPTURE(i);
    check_legs_and_routes(i % 2 == 0 ? support::hard_fuel(random)
                                     : support::random_airliner(random));
    check_legs_and_routes(support::hard_electric(random));
    check_legs_and_routes(support::hard_fleet(random));
  }
}

TEST_CASE("an AnyAircraft gives its aircraft's whole flights and batch") {
  const es::fleet::Type& type = *es::fleet::find("A320");
  std::vector<es::AnyAircraft> all{es::presets::velis_electro, type};
  all.erase(all.begin());
  const es::AnyAircraft& any = all[0];
  const es::CostIndex ci = es::CostIndex::constant(es::ci_from_kg_per_min(20, any));
  CHECK(ci.initial == es::ci_from_kg_per_min(20, type));
  check_same(es::plan_fuel(any, 60 * tonne, hop, ci), es::plan_fuel(type, 60 * tonne, hop, ci),
             &es::FuelPlan::takeoff_mass);
  check_same(es::vertical_speed(any, {60e3, 3e3, 160}, es::Hold::cas),
             es::vertical_speed(type, {60e3, 3e3, 160}, es::Hold::cas), &es::Result::value);
  check_same(es::ceiling(any, 70e3), es::ceiling(type, 70e3), &es::Result::value);

  const es::Leg leg{.distance = 500 * km, .air = es::isa(11 * km)};
  std::vector<double> masses(20, 60e3);
  masses.back() = 70e3;
  std::vector<es::Status> status(masses.size());
  std::vector<double> costs(masses.size());
  REQUIRE(es::batch::solve(
              any, {.mass = masses}, {leg.distance, {leg.air.density, leg.air.temperature}},
              es::batch::CostIndex::constant(ci.initial), {.status = status, .cost = costs})
              .ok());
  CHECK_THAT(costs.back(), WithinRel(es::solve(type, {70e3}, leg, ci).cost, 1e-7));
}

TEST_CASE("an AnyAircraft holds a callable, which cannot climb") {
  using Variable = es::Differentiable<double>;
  const std::function<Variable(const Variable&, const Variable&, const es::Air&)> power =
      [](const Variable& v, const Variable&, const es::Air&) { return 10 * v * v * v; };
  // Its cruise outlives it.
  const es::Leg leg{50e3, {1, 280}};
  const auto airship = [&] {
    return es::AnyAircraft(es::custom_electric_aircraft(power, {{.max_speed = 35}, 100 * kW}));
  };
  const auto cruise = airship().cruise(leg);
  CHECK(cruise.power(20, {1}).value == 80 * kW);
  const auto speed = [&](double watts) {
    return es::solve_route(airship(), {8000}, {leg, leg}, es::CostIndex::constant(watts))
        .legs.at(1)
        .airspeed;
  };
  CHECK_THAT(speed(160 * kW), WithinAbs(20, 1e-9));            // 2·10·v³ = CI
  CHECK_THAT(speed(1 * MW), WithinAbs(std::cbrt(1e4), 1e-9));  // 10·v³ = max_power
  check_failure(es::plan_profile(airship(), {8000}, hop, es::CostIndex::constant(0)),
                es::Status::invalid_input, "performance model");
}

}  // namespace any_aircraft_test
