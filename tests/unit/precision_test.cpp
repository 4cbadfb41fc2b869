#include "support/catch.hpp"
#include "support/hard_problems.hpp"

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

namespace precision_test {
namespace {

using boost::multiprecision::cpp_bin_float_50;
using boost::multiprecision::cpp_dec_float_50;  // with expression templates

template <class Real>
double in_epsilons(const Real& computed, const std::type_identity_t<Real>& expected) {
  using std::abs;
  return static_cast<double>(
      Real(abs(computed / expected - 1) / std::numeric_limits<Real>::epsilon()));
}

}  // namespace

TEMPLATE_TEST_CASE("each number type is solved to its own precision", "", float, double,
                   long double, cpp_bin_float_50, cpp_dec_float_50) {
  using Real = TestType;
  using std::atan;
  using std::exp;
  using std::tan;
  // The paper's jet, with k1 = 1/(g·tsfc·√(cd0·cd2)) and k2 = ρS/2·√(cd0/cd2).
  const es::BasicFuelAircraft<Real> jet{.airframe = {100, Real(1) / 64, Real(1) / 16},
                                        .limits = {100, 280},
                                        .tsfc = Real(1) / 65'536};
  const es::BasicState<Real> state{20'000};
  const es::BasicLeg<Real> leg{.distance = 2'000'000, .air = {Real(1) / 2, 240}, .gravity = 8};
  const Real k1 = 262'144;
  const Real k2 = Real(25) / 2;
  const Real weight = 160'000;

  // The cost index for which the corrected eq. 19 has its root at 200 m/s.
  const Real v = 200;
  const Real tangent = tan(Real(atan(Real(weight / (k2 * v * v))) - leg.distance / (k1 * v)));
  const Real bracket = k2 * leg.distance / k1 -
                       2 * v * v * v * weight / (v * v * v * v + weight * weight / (k2 * k2));
  const Real eq26 =
      jet.heating_value / 8 * (2 * k2 * v * tangent + bracket * (1 + tangent * tangent));
  const Real on_arrival = -eq26 * v * v / leg.distance;
  const es::BasicCostIndex<Real> ci{0, on_arrival / (1 - exp(Real(-2))), 5'000};

  const es::BasicSolution<Real> found = es::solve(jet, state, leg, ci);
  REQUIRE(found.status == es::Status::optimal);
  CHECK(in_epsilons(found.airspeed, v) < 16);
  CHECK(in_epsilons<Real>(found.final_state.mass * 8, k2 * v * v * tangent) < 16);

  const es::BasicArrivalSolution<Real> timed = es::meet_arrival_time(jet, state, leg, 10'000);
  REQUIRE(timed.status == es::Status::optimal);
  CHECK(in_epsilons(timed.cost_index, on_arrival) < 1000);
}

TEMPLATE_TEST_CASE("the rest of the library works in each number type", "", float, long double,
                   cpp_bin_float_50, cpp_dec_float_50) {
  const auto answers = [](auto zero) {
    using Real = decltype(zero);
    auto [aircraft, state, leg, ci] = support::converted<Real>(support::ElectricCase{
        es::presets::yuneec_e430, {472, 20 * kWh}, {40 * km}, es::CostIndex::constant(5 * kW)});
    leg.air = es::isa(es::flight_level(Real(30)), 5);
    leg.tailwind = es::wind_from_direction(Real(1), 2, 8).tailwind;
    leg.limits.max_cas = 40;
    const auto flight =
        es::fly(aircraft, state, {leg, leg}, ci,
                {{.at_time = 600, .arrival_time = 4000},
                 {.at_distance = 50'000, .cost_index = 9000, .time_constant = 300}});
    std::vector<double> all;
    for (const Real& x :
         {flight.time, flight.at_time(3000).energy,
          es::long_range_speed(aircraft, state, leg).calibrated_airspeed(),
          es::max_endurance_speed(aircraft, state, leg).airspeed,
          es::max_cost_index(aircraft, state, leg).value, es::range(aircraft, state, leg).value}) {
      all.push_back(static_cast<double>(x));
    }
    return all;
  };
  const std::vector<double> expected = answers(0.0);
  const std::vector<double> computed = answers(TestType(0));
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CAPTURE(i);
    CHECK(std::abs(computed[i] / expected[i] - 1) < (sizeof(TestType) == 4 ? 1e-4 : 1e-13));
  }
}

}  // namespace precision_test
