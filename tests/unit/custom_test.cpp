#include "support/catch.hpp"
#include "support/flow_table.hpp"
#include "support/search.hpp"

#include <econspeed/batch.hpp>
#include <econspeed/custom.hpp>

#include <functional>
#include <vector>

namespace custom_test {
namespace {

using Variable = es::Differentiable<double>;

/// One type for all the models here, to compile the solvers once.
using Model = std::function<Variable(const Variable&, const Variable&, const es::Air&)>;

auto restated(const es::FuelAircraft& jet) {
  const Model flow = [jet](const auto& v, const auto& mass, const es::Air& air) {
    const auto force = 0.5 * air.density * jet.airframe.wing_area * v * v;
    const auto weight = 9.80665 * mass;
    auto drag = force * jet.airframe.cd0 + jet.airframe.cd2 * weight * weight / force;
    const auto excess = v / air.speed_of_sound() - jet.airframe.critical_mach;
    if (excess > 0) drag += 20 * force * excess * excess * excess * excess;
    return (jet.tsfc + jet.tsfc_per_speed * v) * drag;
  };
  return es::custom_fuel_aircraft(flow, {jet.limits, jet.heating_value, jet.airframe.wing_area});
}

/// Two dips in the power, near 20 m/s and 40 m/s.
const auto two_dips = [](const auto& v, const auto&, const es::Air&) {
  return v * (300 - 100 * exp(-(v - 20) * (v - 20) / 9) - 90 * exp(-(v - 40) * (v - 40) / 9) +
              0.02 * v * v);
};

const es::Leg hop{.distance = 50 * km, .air = es::isa(0)};
const es::Limits open{.min_speed = 10, .max_speed = 50};

}  // namespace

static_assert(!es::AircraftPolicy<es::Airframe>);
static_assert(!es::ConsumptionModel<double (*)(double, double, es::Air), double>);

TEST_CASE("a callable that restates the built-in jet agrees with it") {
  support::Random random(1);
  for (int i = 0; i < 40; ++i) {
    support::FuelCase c =
        i % 2 == 0 ? support::random_jet(random) : support::random_airliner(random);
    if (i % 5 == 0) c.state.energy = 0.995 * c.solve().energy;
    if (i % 7 == 0) c.aircraft.limits.max_lift_coefficient = 0.4;
    if (i % 8 == 0) c.aircraft.limits.min_speed = 0;
    CAPTURE(i);
    const es::Solution built_in = c.solve();
    const es::Solution custom = es::solve(restated(c.aircraft), c.state, c.leg, c.ci);
    REQUIRE(custom.status == built_in.status);
    if (!custom.ok()) continue;
    CHECK_THAT(custom.airspeed, WithinRel(built_in.airspeed, 1e-11));
    CHECK_THAT(custom.cost, WithinRel(built_in.cost, 1e-11));
    CHECK_THAT(custom.curvature, WithinRel(built_in.curvature, 1e-9));
  }
}

TEST_CASE("a custom model works wherever a built-in one does") {
  es::FuelAircraft jet = es::presets::narrowbody;
  jet.limits.min_speed = 150;
  jet.max_thrust = inf;  // a callable has none
  const auto custom = restated(jet);
  const es::State state{64 * tonne, 9 * tonne * 43e6};
  const es::Leg leg{.distance = 900 * km, .air = es::isa(10 * km), .tailwind = -20};
  const std::vector<es::Leg> legs{leg, {.distance = 700 * km, .air = es::isa(11 * km)}};
  const es::CostIndex ci{30 * MW, 10 * MW, 3000};
  const auto agree = [&](const auto& ask) { CHECK_THAT(ask(custom), WithinRel(ask(jet), 1e-10)); };

  agree([&](const auto& a) {
    return es::minimize(es::DirectOperatingCost{a, state, leg, ci}).cost;
  });
  agree([&](const auto& a) { return es::long_range_speed(a, state, leg).airspeed; });
  agree([&](const auto& a) { return es::max_endurance_speed(a, state, leg).airspeed; });
  agree([&](const auto& a) { return es::max_cost_index(a, state, leg).value; });
  agree([&](const auto& a) { return es::range(a, state, leg).value; });
  agree([&](const auto& a) { return es::solve_route(a, state, legs, ci).legs.at(0).airspeed; });
  agree([&](const auto& a) { return es::meet_arrival_time(a, state, legs, 8000).cost_index; });
  agree([&](const auto& a) { return es::arrival_window(a, state, legs).latest; });
  agree([&](const auto& a) { return es::best_level(a, state, legs, ci).levels.at(1).cost; });
  agree([&](const auto& a) {
    return es::fly(a, state, legs, ci, {{.at_time = 600, .arrival_time = 7800}})
        .at_time(5000)
        .energy;
  });

  const std::vector<double> masses(40, state.mass);
  std::vector<es::Status> status(40);
  std::vector<double> speeds(40);
  REQUIRE(es::batch::solve(custom, {.mass = masses},
                           {leg.distance, {leg.air.density, leg.air.temperature}, leg.tailwind},
                           {ci.initial, ci.commanded, ci.time_constant}, {status, speeds}, {2})
              .ok());
  CHECK_THAT(speeds.back(), WithinRel(es::solve(jet, state, leg, ci).airspeed, 1e-11));
}

TEST_CASE("a model with two minima gets the lower one, on a leg and on a route") {
  const auto aircraft = es::custom_electric_aircraft(Model(two_dips), {open});
  const double watts = GENERATE(0.0, 1000.0, 2000.0, 20000.0);
  double best = missing;
  double least = inf;
  for (int i = 0; i <= 40'000; ++i) {
    const double v = 10 + 0.001 * i;
    const double cost = (two_dips(v, 0, {}) + watts) / v;
    if (cost < least) best = v;
    least = std::min(cost, least);
  }
  const es::CostIndex ci = es::CostIndex::constant(watts);
  CHECK_THAT(es::solve(aircraft, {500}, hop, ci).airspeed, WithinAbs(best, 0.001));
  CHECK_THAT(es::solve_route(aircraft, {500}, {hop, hop}, ci).legs.at(1).airspeed,
             WithinAbs(best, 0.001));
}

TEST_CASE("an arrival time between two minima is met with the least energy") {
  const auto aircraft = es::custom_electric_aircraft(Model(two_dips), {open});
  const double time = 2 * hop.distance / 30;
  const auto energy = [&](double first) {
    const double second = hop.distance / (time - hop.distance / first);
    return hop.distance * (two_dips(first, 0, {}) / first + two_dips(second, 0, {}) / second);
  };
  const es::ArrivalSolution found = es::meet_arrival_time(aircraft, {500}, {hop, hop}, time);
  CHECK_THAT(found.time, WithinAbs(time, 1e-6));
  CHECK_THAT(found.energy, WithinRel(oracle::zoom(energy, 30, 50), 1e-4));
  CHECK_THAT(es::meet_arrival_time(aircraft, {500}, hop, hop.distance / 30).energy,
             WithinRel(two_dips(30.0, 0, {}) * hop.distance / 30, 1e-14));
}

TEST_CASE("an optimum on the corner of a table is found, on a leg and on a route") {
  const Model table = [](const auto& v, const auto&, const es::Air&) {
    return v < 30 ? Variable(6000 + 100 * (v - 30)) : Variable(6000 + 600 * (v - 30));
  };
  const auto aircraft = es::custom_electric_aircraft(table, {open});
  const es::CostIndex ci = es::CostIndex::constant(2 * kW);
  CHECK_THAT(es::solve(aircraft, {500}, hop, ci).airspeed, WithinRel(30, 1e-14));
  CHECK_THAT(es::solve_route(aircraft, {500}, {hop, hop}, ci).legs.at(1).airspeed,
             WithinRel(30, 1e-14));
}

TEST_CASE("the mass is integrated across a kink in a table") {
  // 1 kg/s down to 900 kg, then proportional to the mass.
  const Model flow = [](const auto&, const auto& mass, const es::Air&) {
    return mass > 900 ? Variable(1) : Variable(mass / 900);
  };
  const es::DirectOperatingCost cost{es::custom_fuel_aircraft(flow), {1000}, hop, {0, 0, 0}};
  const double final_mass = 900 * std::exp(-(500.0 - 100) / 900);
  CHECK_THAT(cost.final_state(100).mass, WithinRel(final_mass, 1e-11));
  CHECK_THAT(cost.energy(100).slope, WithinRel(-43e6 * final_mass / 900 * 5, 1e-10));
}

TEMPLATE_TEST_CASE("a custom model takes other number types", "", float, long double) {
  // The least of (1 + v²/10⁴)/v lies at 100 m/s.
  const auto jet = es::custom_fuel_aircraft<TestType>(
      [](auto v, auto, const auto&) { return 1 + v * v / 10'000; }, {.limits = {50, 200}});
  const auto found = es::max_range_speed(jet, {20'000}, {500'000, {1, 250}});
  CHECK(std::abs(found.airspeed / 100 - 1) < 16 * std::numeric_limits<TestType>::epsilon());
}

TEST_CASE("a model that fails gives a failure status") {
  const double bad = GENERATE(as<double>{}, missing, inf, 0.0, -1.0);
  const Model model = [bad](const auto& v, const auto&, const es::Air&) {
    return v > 45 ? Variable(bad) : Variable(1e-5 * v * v);
  };
  const es::CostIndex ci = es::CostIndex::constant(0);
  const auto check = [&](const auto& aircraft) {
    check_failure(es::solve(aircraft, {500}, hop, ci), es::Status::invalid_input, "model");
    check_failure(es::solve_route(aircraft, {500}, {hop, hop}, ci), es::Status::invalid_input,
                  "model");
  };
  check(es::custom_fuel_aircraft(model, {open}));
  check(es::custom_electric_aircraft(model, {open}));
}

TEST_CASE("a custom model takes a power limit, and a lift limit with a wing area") {
  const es::CostIndex ci = es::CostIndex::constant(1 * MW);
  auto aircraft = es::custom_electric_aircraft(Model(two_dips), {open, 10 * kW});
  const es::Solution found = es::solve(aircraft, {500}, hop, ci);
  CHECK(found.limit == es::Limit::max_power);
  CHECK(found.airspeed > 40);
  CHECK_THAT(two_dips(found.airspeed, 0, {}), WithinRel(10 * kW, 1e-13));
  aircraft.limits.max_lift_coefficient = 1.2;
  check_failure(es::solve(aircraft, {500}, hop, ci), es::Status::invalid_input, "wing_area");
}

TEST_CASE("a failure gives the speed and the mass, and tells roughness from a bad value") {
  const es::CostIndex ci = es::CostIndex::constant(0);
  const Model short_table = [](const auto& v, const auto& mass, const es::Air&) {
    return mass < 490 ? Variable(missing) : Variable(0.02 + 1e-5 * v * v);
  };
  const es::Solution failed =
      es::solve(es::custom_fuel_aircraft(short_table, {open}), {500}, hop, ci);
  check_failure(failed, es::Status::invalid_input, "NaN");
  CHECK((failed.failed_airspeed >= 10 && failed.failed_airspeed <= 50));
  CHECK((failed.failed_mass > 470 && failed.failed_mass < 490));
  check_failure(
      es::solve_route(es::custom_fuel_aircraft(short_table, {open}), {500}, {hop, hop}, ci),
      es::Status::invalid_input, " m/s, 4");

  const Model rough = [](const auto& v, const auto& mass, const es::Air&) {
    return Variable((0.02 + 1e-5 * v * v) * (1.5 + sin(1e6 * mass)));
  };
  check_failure(es::solve(es::custom_fuel_aircraft(rough, {open}), {500}, hop, ci),
                es::Status::not_converged, "too rough");
}

TEST_CASE("pow() has a value at zero") {
  const Model flow = [](const Variable& speed, const Variable& mass, const es::Air& air) {
    const Variable force = 0.5 * air.density * 124 * speed * speed;
    const Variable lift = 9.80665 * mass / force;
    const Variable excess = std::max<Variable>(speed / air.speed_of_sound() - 0.69, Variable(0));
    return Variable(1.5e-5 * force *
                    (0.018 + 0.039 * lift * lift + 20 * pow(excess, 4) + 0 * pow(excess, 2.5)));
  };
  const auto jet = es::custom_fuel_aircraft(flow, {.limits = {.min_speed = 120, .max_mach = 0.85}});
  CHECK_THAT(es::solve(jet, {64e3}, {1e6, es::isa(11e3)}, es::CostIndex::constant(5e6)).airspeed,
             WithinAbs(224.785223421, 1e-9));
}

TEST_CASE("a smooth jet takes few model calls") {
  const auto smooth = restated(es::presets::narrowbody);
  int calls = 0;
  const Model counted = [&](const auto& v, const auto& mass, const es::Air& air) {
    ++calls;
    return smooth.fuel_flow(v, mass, air);
  };
  const auto jet =
      es::custom_fuel_aircraft(counted, {.limits = {.min_speed = 120, .max_mach = 0.82}});
  const es::CostIndex ci = es::CostIndex::constant(15 * MW);
  const auto count = [&](std::size_t legs, double distance) {
    calls = 0;
    CHECK(es::solve_route(jet, {64 * tonne}, std::vector(legs, es::Leg{distance, es::isa(11 * km)}),
                          ci)
              .ok());
    UNSCOPED_INFO(calls << " calls");
    return calls;
  };
  CHECK(count(1, 500 * km) <= 250);
  CHECK(count(1, 2000 * km) <= 800);
  CHECK(count(100, 30 * km) <= 30'000);
}

TEST_CASE("a table meets every arrival time in its window") {
  const es::Air air = es::isa(es::flight_level(350));
  const support::FlowTable table(air, 0.68, 0.02, 8);
  int calls = 0;
  const Model counted = [&](const Variable& v, const Variable& mass, const es::Air& at) {
    ++calls;
    return table(v, mass, at);
  };
  const es::CustomFuelOptions options{{.min_speed = 0.68 * air.speed_of_sound(), .max_mach = 0.82}};
  const auto jet = es::custom_fuel_aircraft(counted, options);
  std::vector<es::Leg> legs{{450 * nmi, air, -20 * knot}, {450 * nmi, air, 10 * knot}};
  for (const auto& [minutes, kilograms] : {std::pair{120, 4197.6}, {124, 4047.5}, {130, 4065.9}}) {
    CHECK_THAT(es::meet_arrival_time(jet, {66e3}, legs, minutes * minute).energy / 43e6,
               WithinRel(kilograms, 1e-4));
  }

  support::Case<support::TableJet> c{
      es::custom_fuel_aircraft(table, options), {66e3}, {}, es::CostIndex::constant(80 * MW)};
  SECTION("an energy limit inside a jump") {
    c.state.energy = 4150 * 43e6;
    const es::RouteSolution found = es::solve_route(jet, c.state, legs, c.ci);
    CHECK(found.energy <= c.state.energy);
    CHECK_THAT(found.cost, WithinRel(oracle::least_cost(c, legs), 1e-4));
  }
  SECTION("three legs") {
    legs = {{300 * nmi, air, -20 * knot}, {300 * nmi, air, 10 * knot}, {300 * nmi, air}};
    for (const double time : {118 * minute, 126 * minute, 135 * minute}) {
      calls = 0;
      const es::ArrivalSolution found = es::meet_arrival_time(jet, c.state, legs, time);
      CHECK(calls <= 500'000);
      CHECK_THAT(found.time, WithinAbs(time, 1e-6));
      CHECK_THAT(found.energy, WithinRel(oracle::least_energy(c, legs, time), 1e-4));
    }
  }
}

}  // namespace custom_test
