#include "support/catch.hpp"
#include "support/oracle.hpp"

#include <boost/math/differentiation/autodiff.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>

#include <array>

namespace cost_test {
namespace {

using Variable = boost::math::differentiation::autodiff_fvar<long double, 2>;

Variable variable(double airspeed) {
  return boost::math::differentiation::make_fvar<long double, 2>(airspeed);
}

/// Eq. 23 and 24.
std::array<long double, 2> constants(const support::FuelCase& c) {
  const es::Airframe& frame = c.aircraft.airframe;
  return {1 / (c.leg.gravity * c.aircraft.tsfc * std::sqrt(frame.cd0 * frame.cd2)),
          c.leg.air.density * frame.wing_area / 2 * std::sqrt(frame.cd0 / frame.cd2)};
}

/// E₀ less eq. 25.
Variable energy_used(const support::FuelCase& c, const Variable& v) {
  const auto [k1, k2] = constants(c);
  const long double weight = c.state.mass * c.leg.gravity;
  const Variable angle = -c.leg.distance / (k1 * v) + atan(weight / (k2 * v * v));
  return c.aircraft.heating_value / c.leg.gravity * (weight - k2 * v * v * tan(angle));
}

/// E₀ less eq. 31.
Variable energy_used(const support::ElectricCase& c, const Variable& v) {
  const es::Airframe& frame = c.aircraft.airframe;
  const long double weight = c.state.mass * c.leg.gravity;
  const Variable force = c.leg.air.density * frame.wing_area * v * v;
  return c.leg.distance / c.aircraft.efficiency *
         (force * frame.cd0 / 2 + 2 * frame.cd2 * weight * weight / force);
}

void check_derivatives(const es::Derivatives& computed, const Variable& expected, double v) {
  const auto term = [&](unsigned order) { return static_cast<double>(expected.derivative(order)); };
  const double tolerance = 1e-12 * term(0);
  CHECK_THAT(computed.value, WithinAbs(term(0), tolerance));
  CHECK_THAT(computed.slope, WithinAbs(term(1), tolerance / v));
  CHECK_THAT(computed.curvature, WithinAbs(term(2), 10 * tolerance / (v * v)));
}

template <class Aircraft>
void check_against_the_paper(const support::Case<Aircraft>& c, double airspeed) {
  const Variable v = variable(airspeed);
  const Variable time = c.leg.distance / v;
  const long double tau = c.ci.time_constant;
  const Variable eq18 = tau * (c.ci.initial - c.ci.commanded) * (1 - exp(-time / tau)) +
                        c.ci.commanded * time + energy_used(c, v);
  check_derivatives(c.cost().time(airspeed), time, airspeed);
  check_derivatives(c.cost().energy(airspeed), energy_used(c, v), airspeed);
  check_derivatives(c.cost()(airspeed), eq18, airspeed);
}

const support::FuelCase table_i{es::presets::gulfstream_iv,
                                {.mass = 10 * tonne},
                                {.distance = 160 * km, .air = {0.4135, 223.25}, .gravity = 9.81},
                                es::CostIndex::constant(0)};

}  // namespace

TEST_CASE("derivatives agree with autodiff of eq. 18, 25 and 31") {
  support::Random random(1);
  for (int i = 0; i < 200; ++i) {
    check_against_the_paper(support::random_jet(random), random.uniform(120, 280));
    check_against_the_paper(support::random_electric(random), random.uniform(15, 130));
  }
}

TEST_CASE("derivatives with wind and drag rise agree with differences of the oracle") {
  support::Random random(2);
  for (int i = 0; i < 200; ++i) {
    const support::FuelCase c = support::random_airliner(random);
    const double v = random.uniform(170, 270);
    const double h = 0.01;
    const double ahead = oracle::cost(c, v + h);
    const double here = oracle::cost(c, v);
    const double behind = oracle::cost(c, v - h);
    const auto [value, slope, curvature] = c.cost()(v);
    CHECK_THAT(value, WithinRel(here, 1e-13));
    CHECK_THAT(slope, WithinAbs((ahead - behind) / (2 * h), 1e-6 * here / v));
    CHECK_THAT(curvature, WithinRel((ahead - 2 * here + behind) / (h * h), 1e-4));
  }
}

TEST_CASE("the closed form agrees with numerical integration of eq. 21") {
  support::Random random(3);
  for (int i = 0; i < 50; ++i) {
    support::FuelCase c = support::random_airliner(random);
    c.leg.distance = random.log_uniform(1, 9e6);
    const double v = random.uniform(190, 230);
    using Mass = std::array<double, 1>;
    const auto eq21 = [&](const Mass& burnt, Mass& rate, double) {
      support::FuelCase now = c;
      now.state.mass -= burnt[0];
      rate[0] = oracle::power(now, v) / c.aircraft.heating_value;
    };
    Mass burnt{0};
    boost::numeric::odeint::runge_kutta4<Mass> stepper;
    for (int step = 0; step < 1000; ++step) {
      stepper.do_step(eq21, burnt, 0, oracle::time(c.leg, v) / 1000);
    }
    CHECK_THAT(c.cost().energy(v).value, WithinRel(burnt[0] * c.aircraft.heating_value, 1e-12));
    CHECK_THAT(c.aircraft.final_weight(c.state, c.leg, v),
               WithinRel((c.state.mass - burnt[0]) * c.leg.gravity, 1e-11));
  }
}

TEST_CASE("eq. 26 as printed is not the derivative of eq. 25") {
  const long double v = 890 * kmh;
  const auto eq26 = [&](int power) {
    const auto [k1, k2] = constants(table_i);
    const long double weight = 10 * tonne * 9.81;
    const long double angle = -160 * km / (k1 * v) + std::atan(weight / (k2 * v * v));
    const long double bracket =
        k2 * 160 * km / k1 - 2 * v * v * v * weight / (v * v * v * v + weight * weight / (k2 * k2));
    return static_cast<double>(
        43e6 / 9.81 * (2 * k2 * v * std::tan(angle) + bracket / std::pow(std::cos(angle), power)));
  };
  const auto truth = static_cast<double>(-energy_used(table_i, variable(890 * kmh)).derivative(1));
  CHECK_THAT(eq26(2), WithinRel(truth, 1e-12));
  CHECK_THAT(-table_i.cost().energy(890 * kmh).slope, WithinRel(truth, 1e-12));
  CHECK(eq26(3) / truth > 2.5);
}

TEST_CASE("the cost has no false values where the tangent of eq. 22 wraps around") {
  support::FuelCase c = table_i;
  for (const double distance : {4e7, 6e7, 1e8, 1.2e8, 1e9}) {
    c.leg.distance = distance;
    CHECK(c.cost()(200).value == inf);
    CHECK(std::isnan(c.aircraft.final_weight(c.state, c.leg, 200)));
  }
}

TEST_CASE("the cost is NaN for bad input or no headway") {
  support::FuelCase c = table_i;
  CHECK(std::isnan(c.cost()(-1).value));
  c.leg.tailwind = -100;
  CHECK(std::isnan(c.cost()(99).value));
  c.state.mass = -1;
  CHECK(std::isnan(c.cost()(200).value));
}

TEST_CASE("the cost index follows eq. 17") {
  const double time = GENERATE(0.0, 1e-12, 0.3, 20.0, 400.0, 1e9);
  CHECK_THAT((es::CostIndex{0, 3, 20}.at(time)), WithinRel(-3 * std::expm1(-time / 20), 1e-15));
  CHECK_THAT((es::CostIndex{3, 0, 20}.at(time)), WithinRel(3 * std::exp(-time / 20), 1e-14));
  CHECK(es::CostIndex{1, 3, 0}.at(time) == 3);
  CHECK_THAT((es::CostIndex{1, 3, inf}.at(time)), WithinRel(1, 1e-15));
  CHECK(std::isnan(es::CostIndex{1, 3, 20}.at(-1)));
}

TEST_CASE("the final charge and the current follow eq. 30 and 28") {
  const support::ElectricCase c{es::presets::yuneec_e430,
                                {.mass = 472, .energy = 13 * kWh},
                                {.distance = 50 * km, .air = es::isa(1 * km)},
                                {}};
  CHECK_THAT(c.aircraft.final_charge(c.state, c.leg, 25),
             WithinRel((13 * kWh - oracle::energy(c, 25)) / 133.2, 1e-14));
  CHECK_THAT(c.aircraft.current(c.state, c.leg, 25),
             WithinRel(oracle::power(c, 25) / 133.2, 1e-14));
  es::ElectricAircraft no_voltage = c.aircraft;
  no_voltage.voltage = missing;
  CHECK(std::isnan(no_voltage.final_charge(c.state, c.leg, 25)));
}

}  // namespace cost_test
