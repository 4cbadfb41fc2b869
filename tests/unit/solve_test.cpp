#include "support/catch.hpp"
#include "support/hard_problems.hpp"

#include <cstdlib>
#include <new>

static std::size_t allocations = 0;

[[gnu::noinline]] void* operator new(std::size_t size) {
  ++allocations;
  return std::malloc(size);
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return operator new(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

namespace solve_test {
namespace {

support::FuelCase airliner(double kg_per_min = 20) {
  return {es::presets::narrowbody,
          {.mass = 64 * tonne},
          {.distance = 1, .air = es::isa(es::flight_level(370))},
          es::CostIndex::constant(es::ci_from_kg_per_min(kg_per_min))};
}

support::ElectricCase trainer() {
  return {es::presets::yuneec_e430,
          {.mass = 472},
          {.distance = 60 * km, .air = es::isa(1 * km)},
          es::CostIndex::constant(30 * kW)};
}

template <class Case, class Change>
es::Solution solve_with(Case c, const Change& change) {
  change(c);
  return c.solve();
}

es::Solution bound_by(es::Limit limit, const es::Solution& found) {
  CHECK(found.status == es::Status::at_limit);
  CHECK(to_string(found.limit) == to_string(limit));
  return found;
}

}  // namespace

TEST_CASE("solve allocates nothing") {
  REQUIRE(allocations > 0);
  support::Random random(1);
  const std::size_t before = allocations;
  int solved = 0;
  for (int i = 0; i < 2000; ++i) {
    solved += support::hard_fuel(random).solve().ok() ? 1 : 0;
    solved += support::hard_electric(random).solve().ok() ? 1 : 0;
    solved += support::hard_fleet(random).solve().ok() ? 1 : 0;
    solved += support::FuelCase{}.solve().ok() ? 1 : 0;
  }
  const std::size_t after = allocations;
  CHECK(after == before);
  CHECK(solved > 4000);
}

TEST_CASE("the narrow-body cruises at Mach 0.774") {
  const es::Solution best = airliner().solve();
  CHECK(best.status == es::Status::optimal);
  CHECK(best.curvature > 0);
  CHECK_THAT(best.mach(), WithinAbs(0.774, 0.0005));
  CHECK(best.calibrated_airspeed() == es::cas_from_tas(best.airspeed, airliner().leg.air));
  CHECK(solve_with(airliner(), [](auto& c) { c.leg.tailwind = -30; }).airspeed > best.airspeed);
  CHECK(solve_with(airliner(), [](auto& c) { c.leg.tailwind = 30; }).airspeed < best.airspeed);
}

TEST_CASE("the narrow-body's speed rises strictly with the cost index until a limit binds") {
  es::Solution last = airliner(0).solve();
  for (int kg_per_min = 1; last.status == es::Status::optimal; ++kg_per_min) {
    const es::Solution next = airliner(kg_per_min).solve();
    REQUIRE(next.airspeed > last.airspeed);
    last = next;
  }
  CHECK_THAT(bound_by(es::Limit::max_mach, last).mach(), WithinRel(0.82, 1e-15));
}

TEST_CASE("each limit binds, and is named") {
  support::FuelCase c = airliner();
  es::Limits& limits = GENERATE(true, false) ? c.aircraft.limits : c.leg.limits;
  SECTION("min_speed") {
    limits.min_speed = 235;
    CHECK(bound_by(es::Limit::min_speed, c.solve()).airspeed == 235);
  }
  SECTION("max_speed") {
    limits.max_speed = 200;
    CHECK(bound_by(es::Limit::max_speed, c.solve()).airspeed == 200);
  }
  SECTION("max_cas") {
    c.leg.air = es::isa(es::flight_level(90));
    limits.max_cas = 250 * knot;
    CHECK_THAT(bound_by(es::Limit::max_cas, c.solve()).calibrated_airspeed(),
               WithinRel(250 * knot, 1e-14));
  }
  SECTION("max_mach") {
    limits.max_mach = 0.7;
    CHECK_THAT(bound_by(es::Limit::max_mach, c.solve()).mach(), WithinRel(0.7, 1e-15));
  }
  SECTION("max_lift_coefficient") {
    limits.max_lift_coefficient = 0.53;
    CHECK_THAT(bound_by(es::Limit::max_lift_coefficient, c.solve()).airspeed,
               WithinRel(oracle::envelope(c).low, 1e-14));
  }
}

TEST_CASE("power and energy bind, and are named") {
  support::ElectricCase c = trainer();
  c.aircraft.auxiliary_power = 1 * kW;
  c.aircraft.max_power = 12 * kW;
  CHECK_THAT(oracle::power(c, bound_by(es::Limit::max_power, c.solve()).airspeed),
             WithinRel(12 * kW, 1e-14));
  c.state.energy = 5.5 * kWh;
  const es::Solution found = bound_by(es::Limit::energy, c.solve());
  CHECK_THAT(oracle::energy(c, found.airspeed), WithinRel(5.5 * kWh, 1e-14));
  CHECK_THAT(found.final_state.energy, WithinAbs(0, 1e-7));
  CHECK(found.final_state.energy >= 0);
}

TEST_CASE("an infeasible problem says why") {
  const auto says = [](const char* words, auto c, const auto& change) {
    check_failure(solve_with(c, change), es::Status::infeasible, words);
  };
  says("state.energy", trainer(), [](auto& c) { c.state.energy = 1 * kWh; });
  says("max_power", trainer(), [](auto& c) { c.aircraft.max_power = 1 * kW; });
  says("min_speed is above max_speed", trainer(), [](auto& c) { c.leg.limits.min_speed = 50; });
  says("no headway", trainer(), [](auto& c) { c.leg.tailwind = -50; });
  says("no headway", trainer(), [](auto& c) { c.leg.crosswind = 50; });
  says("max_lift_coefficient needs a speed above max_mach", airliner(),
       [](auto& c) { c.aircraft.limits.max_lift_coefficient = 0.2; });
  says("state.mass", airliner(), [](auto& c) { c.leg.distance = 1e6 * km; });
}

TEST_CASE("bad input names its field") {
  const auto names = [](const char* field, auto c, const auto& change) {
    check_failure(solve_with(c, change), es::Status::invalid_input, field);
  };
  names("efficiency", trainer(), [](auto& c) { c.aircraft.efficiency = 1.01; });
  names("tsfc", airliner(), [](auto& c) { c.aircraft.tsfc = 0; });
  names("state.mass", airliner(), [](auto& c) { c.state = {}; });
  names("leg.air.density", airliner(), [](auto& c) { c.leg.air = es::isa(40 * km); });
  names("cost_index.initial", airliner(), [](auto& c) { c.ci = es::CostIndex::constant(-1); });
  names("cost_index.time_constant", airliner(), [](auto& c) { c.ci = {1, 2}; });
  names("leg.limits.max_cas", airliner(), [](auto& c) { c.leg.limits.max_cas = 0; });
}

TEMPLATE_TEST_CASE("seeded properties", "", es::FuelAircraft, es::ElectricAircraft) {
  support::Random random(2);
  int inside = 0;
  for (int i = 0; i < 2000; ++i) {
    support::Case<TestType> c;
    if constexpr (std::is_same_v<TestType, es::FuelAircraft>) {
      c = support::hard_fuel(random);
    } else {
      c = support::hard_electric(random);
    }
    const es::Solution found = c.solve();
    CAPTURE(i);

    // No feasible speed on a grid beats the answer, and a refusal leaves none.
    const auto [low, high] = oracle::envelope(c);
    double least = inf;
    for (int k = 1; k < 200; ++k) {
      const double v = low + (high - low) * k / 200;
      if (oracle::lasts(c, v)) least = std::min(least, oracle::cost(c, v));
    }
    if (!found.ok()) {
      CHECK((found.status == es::Status::infeasible && (least == inf || low > high)));
      continue;
    }
    CHECK(found.cost <= least * (1 + 1e-10));

    // The speed never falls as the cost index rises.
    auto costlier = c;
    costlier.ci.initial *= random.uniform(1, 2);
    costlier.ci.commanded *= random.uniform(1, 2);
    CHECK(costlier.solve().airspeed >= found.airspeed * (1 - 1e-12));

    // τ = ∞ gives eq. 16: the marginal cost of time is the initial cost index.
    c.ci.time_constant = inf;
    const es::Solution still = c.solve();
    REQUIRE(still.ok());
    if (still.status != es::Status::optimal) continue;
    ++inside;
    const double v = still.airspeed;
    const double h = 1e-5 * (v - low);
    const double marginal = (oracle::energy(c, v + h) - oracle::energy(c, v - h)) /
                            (oracle::time(c.leg, v - h) - oracle::time(c.leg, v + h));
    CHECK_THAT(marginal, WithinAbs(c.ci.initial, 1e-5 * (c.ci.initial + oracle::power(c, v))));
  }
  CHECK(inside > 200);
}

}  // namespace solve_test
