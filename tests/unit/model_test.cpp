// A user's own performance models.
#include "support/catch.hpp"
#include "support/hard_problems.hpp"

#include <econspeed/custom.hpp>
#include <econspeed/model.hpp>

#include <memory>
#include <vector>

namespace model_test {
namespace {

/// The paper's jet, with every part that a model may have in level flight.
struct Jet {
  es::FuelAircraft figures;
  es::Limits limits = figures.limits;
  double heating_value = figures.heating_value;
  double max_lift_coefficient = 0.5;

  template <class X>
  struct AtSpeed {
    const Jet& jet;
    double density_ratio;
    X force;
    X zero_lift;
    X per_thrust;

    [[nodiscard]] X drag(const X& mass) const {
      return zero_lift + jet.figures.airframe.cd2 * es::math::square(9.80665 * mass) / force;
    }
    [[nodiscard]] X consumption(const X& thrust) const { return per_thrust * thrust; }
    [[nodiscard]] double max_thrust() const { return jet.figures.max_thrust * density_ratio; }
    [[nodiscard]] X max_lift() const { return jet.max_lift_coefficient * force; }
  };

  [[nodiscard]] auto in(const es::Conditions& conditions) const {
    return [this, air = conditions.air]<class X>(const X& speed) {
      const X force = 0.5 * air.density * figures.airframe.wing_area * speed * speed;
      const X rise =
          20 *
          es::math::pow(
              es::math::larger(speed / air.speed_of_sound() - figures.airframe.critical_mach, 0.0),
              4);
      return AtSpeed<X>{*this, air.density / 1.225, force, force * (figures.airframe.cd0 + rise),
                        figures.tsfc + figures.tsfc_per_speed * speed};
    };
  }
};

/// A power alone.
struct Airship {
  es::Limits limits{.max_speed = 35};

  template <class X>
  struct AtSpeed {
    X power;
    [[nodiscard]] X level_consumption(const X&) const { return power; }
  };

  [[nodiscard]] auto in(const es::Conditions& conditions) const {
    return [density = conditions.air.density]<class X>(const X& v) {
      return AtSpeed<X>{10 * density * v * v * v};
    };
  }
};

/// The airship, with a smooth hollow in its power.
struct Hollowed {
  double middle;  ///< m/s
  double depth;   ///< as a share of the power
  es::Limits limits{.min_speed = 10, .max_speed = 35};

  template <class X>
  [[nodiscard]] X power(const X& v) const {
    return 10 * v * v * v * (1 - depth * es::math::exp(-es::math::square((v - middle) / 2.0)));
  }

  [[nodiscard]] auto in(const es::Conditions&) const {
    return [this]<class X>(const X& v) { return Airship::AtSpeed<X>{power(v)}; };
  }
};

}  // namespace

static_assert(es::PerformanceModel<es::FuelAircraft> && es::PerformanceModel<es::ElectricAircraft>);
static_assert(!es::PerformanceModel<es::Airframe>);

TEST_CASE("a model that restates the paper's jet agrees with it, at its thrust and its lift too") {
  support::Random random(1);
  int at_thrust = 0;
  int at_lift = 0;
  for (int i = 0; i < 300; ++i) {
    CAPTURE(i);
    support::FuelCase c = support::random_airliner(random);
    c.aircraft.max_thrust = c.state.mass * random.uniform(0.55, 0.9) * 1.225 / c.leg.air.density;
    const es::Modelled jet{Jet{c.aircraft}};
    c.aircraft.limits.max_lift_coefficient = jet.max_lift_coefficient;
    if (i % 3 == 0) c.ci = es::CostIndex::constant(0);
    const es::Solution expected = c.solve();
    const es::Solution found = es::solve(jet, c.state, c.leg, c.ci);
    REQUIRE(found.status == expected.status);
    if (!found.ok()) continue;
    CHECK_THAT(found.airspeed, WithinRel(expected.airspeed, 1e-6));
    CHECK_THAT(found.cost, WithinRel(expected.cost, 1e-7));
    at_thrust += found.limit == es::Limit::max_thrust ? 1 : 0;
    at_lift += found.limit == es::Limit::buffet ? 1 : 0;
  }
  CHECK(at_thrust > 10);
  CHECK(at_lift > 10);
}

TEST_CASE("an optional member may be a field or a const function") {
  struct ByFunctions {
    Jet jet{es::presets::narrowbody};
    es::Limits limits = jet.limits;
    [[nodiscard]] double heating_value() const { return jet.heating_value; }
    [[nodiscard]] static int ceiling() { return 9000; }
    [[nodiscard]] static double max_mass() { return 70e3; }
    [[nodiscard]] static double empty_mass() { return 40e3; }
    [[nodiscard]] const double& wing_area() const { return jet.figures.airframe.wing_area; }
    [[nodiscard]] auto in(const es::Conditions& conditions) const { return jet.in(conditions); }
  };
  const auto solve = [](double mass, double altitude) {
    return es::solve(es::Modelled{ByFunctions{}}, {mass}, {1e6, es::isa(altitude)},
                     es::CostIndex::constant(5e6));
  };
  const es::Solution best = solve(64e3, 5000);
  REQUIRE(best.ok());
  CHECK_THAT(64e3 - best.final_state.mass, WithinRel(best.energy / 43e6, 1e-12));
  check_failure(solve(64e3, 9001), es::Status::infeasible, "ceiling");
  check_failure(solve(71e3, 5000), es::Status::infeasible, "max_mass");
  check_failure(solve(39e3, 5000), es::Status::infeasible, "empty_mass");
}

TEST_CASE("a stage that comes from a temporary outlives it") {
  // The sanitizers catch a reference to what is gone.
  const auto check = [](const auto& aircraft) {
    const es::Conditions conditions{es::isa(1000.0), 1000};
    const auto in_air = aircraft.in(conditions);
    const double expected = in_air(60.0).consumption(in_air(60.0).drag(600));
    const auto copy_of = [](const auto& original) { return original; };
    const auto at = copy_of(copy_of(aircraft).in(conditions)(60.0));
    const auto kept = copy_of(aircraft).in(conditions);
    const auto direct = aircraft.in(conditions)(60.0);
    CHECK(at.consumption(at.drag(600)) == expected);
    CHECK(kept(60.0).consumption(kept(60.0).drag(600)) == expected);
    CHECK(direct.consumption(direct.drag(600)) == expected);
  };
  check(es::presets::narrowbody);
  check(es::presets::velis_electro);
  check(*es::fleet::find("A320"));
}

TEST_CASE("a cruise that comes from a temporary aircraft outlives it") {
  const auto check = [](auto aircraft) {
    const es::Leg leg{100 * km, es::isa(9 * km)};
    const double expected = aircraft.cruise(leg).power(220, {60e3}).value;
    auto gone = std::make_unique<decltype(aircraft)>(aircraft);
    const auto cruise = std::move(*gone).cruise(leg);
    gone.reset();
    CHECK(cruise.power(220, {60e3}).value == expected);
  };
  const auto flow = [table = std::vector{1e-5}](auto v, auto, auto) { return table[0] * v * v; };
  check(*es::fleet::find("A320"));
  check(es::custom_fuel_aircraft(flow));
  check(es::custom_electric_aircraft(flow));
}

TEST_CASE("a model needs no more than a consumption") {
  // 2·10·v³ = CI
  const es::Leg leg{50 * km, {1, 280}};
  const es::CostIndex ci = es::CostIndex::constant(160 * kW);
  CHECK_THAT(es::solve(es::Modelled{Airship{}}, {8000}, leg, ci).airspeed, WithinRel(20, 1e-9));
  CHECK_THAT(es::solve_route(es::Modelled{Airship{}}, {8000}, {leg, leg}, ci).time,
             WithinRel(5000, 1e-9));
}

TEST_CASE("a model with two minima gets the lower one") {
  support::Random random(2);
  int in_the_hollow = 0;
  for (int i = 0; i < 300; ++i) {
    const Hollowed model{random.uniform(24, 34), random.uniform(0.1, 0.4)};
    CAPTURE(model.middle, model.depth);
    double least = inf;
    for (int step = 0; step <= 2500; ++step) {
      const double v = 10 + 0.01 * step;
      least = std::min(least, (160 * kW + model.power(v)) * 50 * km / v);
    }
    const es::Solution found = es::solve(es::Modelled{model}, {8000}, {50 * km, {1, 280}},
                                         es::CostIndex::constant(160 * kW));
    CHECK_THAT(found.cost, WithinRel(least, 1e-5));
    in_the_hollow += found.airspeed > 22 ? 1 : 0;
  }
  CHECK(in_the_hollow > 50);
  CHECK(in_the_hollow < 250);
}

TEST_CASE("a type in long double agrees with double") {
  const es::fleet::Type& type = *es::fleet::find("B738");
  const es::Solution usual =
      es::solve(type, {65e3}, {2e6, es::isa(11e3)}, es::CostIndex::constant(2e7));
  const auto wide = es::solve(es::detail::ModelledIn<long double, es::fleet::Type>(type), {65e3},
                              {2e6, es::isa(11e3L)}, {2e7, 2e7, 0});
  CHECK_THAT(usual.airspeed, WithinRel(static_cast<double>(wide.airspeed), 1e-7));
  CHECK_THAT(usual.cost, WithinRel(static_cast<double>(wide.cost), 1e-9));
}

TEST_CASE("the elementary functions carry their derivatives") {
  const auto f = [](const auto& x) {
    using namespace es::math;
    return sqrt(x) * exp(-x / 3.0) + log(1.0 + x) / pow(x, 1.7) + sin(x) * cos(2.0 * x) -
           tanh(2.0 / x);
  };
  constexpr double h = 1e-4;
  const es::Derivatives found = f(es::Derivatives{1.3, 1, 0});
  CHECK_THAT(found.value, WithinRel(f(1.3), 1e-14));
  CHECK_THAT(found.slope, WithinRel((f(1.3 + h) - f(1.3 - h)) / (2 * h), 1e-6));
  CHECK_THAT(found.curvature, WithinRel((f(1.3 + h) - 2 * f(1.3) + f(1.3 - h)) / (h * h), 1e-6));
}

}  // namespace model_test
