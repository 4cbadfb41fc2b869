#include "examples/paper_scenario.hpp"
#include "support/catch.hpp"

#include <array>

namespace paper_test {
namespace {

template <class Flight>
void check_speeds(const Flight& flight, const std::array<double, 3>& speeds) {
  REQUIRE(flight.status == es::Status::optimal);
  REQUIRE(flight.segments.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK_THAT(flight.segments[i].airspeed / kmh, WithinAbs(speeds[i], 0.01));
  }
}

/// t_f0, t_1, t_f1, t_2 and t_3
template <class Flight>
void check_times(const Flight& flight, const std::array<double, 5>& times) {
  const auto& s = flight.segments;
  const std::array computed{s[0].planned_time, s[0].time, s[1].planned_time, s[1].time, s[2].time};
  for (std::size_t i = 0; i < 5; ++i) CHECK_THAT(computed[i], WithinAbs(times[i], 1));
}

}  // namespace

TEST_CASE("Table II, fuel") {
  const es::Flight flight = paper::fuel_recovered.fly();
  check_speeds(flight, {283.03, 398.24, 345.16});
  // The paper prints 18 min 46 s for t_f1, but 120 km at its own 398.24 km/h takes 18 min 5 s.
  check_times(flight, {33 * minute + 55, 8 * minute + 28, 18 * minute + 5, 9 * minute + 2,
                       10 * minute + 25});
  CHECK(std::lround(flight.arrival_shift / minute) == -6);
  CHECK_THAT(paper::fuel_recovered.ci_max() / MW, WithinAbs(13.785, 0.0005));
}

TEST_CASE("Table II, electric") {
  const es::Flight flight = paper::electric_recovered.fly();
  check_speeds(flight, {84.21, 96.02, 90.42});
  check_times(flight, {114 * minute, 28 * minute + 30, 74 * minute + 59, 37 * minute + 29,
                       39 * minute + 49});
  CHECK_THAT(flight.arrival_shift, WithinAbs(-(8 * minute + 12), 1));
  CHECK_THAT(paper::electric_recovered.ci_max() / kW, WithinAbs(43.637, 0.0005));
}

TEST_CASE("Table I as printed") {
  const auto& jet = paper::fuel_as_printed;
  check_speeds(jet.fly(), {559.90, 595.12, 576.26});
  CHECK_THAT(es::max_cost_index(jet.aircraft, jet.state, jet.leg()).value / MW,
             WithinAbs(12.128, 0.0005));

  const auto& e430 = paper::electric_as_printed;
  check_speeds(e430.fly(), {87.42, 101.15, 94.69});
  CHECK_THAT(es::max_cost_index(e430.aircraft, e430.state, e430.leg()).value / kW,
             WithinAbs(54.596, 0.0005));
}

}  // namespace paper_test
