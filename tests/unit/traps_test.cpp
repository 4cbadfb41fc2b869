// A host may trap floating-point exceptions, so scalar calls on valid input must raise none.
#include "support/catch.hpp"
#include "support/hard_problems.hpp"

#include <cfenv>

namespace traps_test {
namespace {

template <class Call>
[[gnu::noinline]] bool raises(const Call& call) {
  std::feclearexcept(FE_ALL_EXCEPT);
  const volatile es::Status status = call().status;
  return std::fetestexcept(FE_INVALID | FE_DIVBYZERO) != 0 || status == es::Status::invalid_input;
}

template <class Draw>
void check_calls(const Draw& draw) {
  support::Random random(1);
  int raised = 0;
  for (int i = 0; i < 20'000; ++i) {
    const auto c = draw(random);
    raised += raises([&] { return c.solve(); }) ? 1 : 0;
    if (i >= 100) continue;
    CAPTURE(i);
    const std::array legs{c.leg, c.leg};
    CHECK(!raises([&] { return es::solve_route(c.aircraft, c.state, legs, c.ci); }));
    CHECK(!raises([&] { return es::arrival_window(c.aircraft, c.state, legs); }));
    CHECK(!raises([&] { return es::meet_arrival_time(c.aircraft, c.state, legs, 5000); }));
    CHECK(!raises([&] { return es::best_level(c.aircraft, c.state, legs, c.ci); }));
    CHECK(!raises([&] { return es::long_range_speed(c.aircraft, c.state, c.leg); }));
    CHECK(!raises([&] { return es::max_endurance_speed(c.aircraft, c.state, c.leg); }));
    CHECK(!raises([&] { return es::speed_envelope(c.aircraft, c.state, c.leg); }));
    CHECK(!raises([&] { return es::ceiling(c.aircraft, c.state.mass); }));
    CHECK(!raises([&] {
      return es::fly(c.aircraft, c.state, legs, c.ci,
                     {{.at_distance = c.leg.distance / 2, .cost_index = 0}});
    }));
  }
  CHECK(raised == 0);
}

}  // namespace

TEST_CASE("valid input raises neither invalid nor divide-by-zero") {
  check_calls(support::hard_fuel);
  check_calls(support::hard_electric);
  check_calls(support::hard_fleet);
}

}  // namespace traps_test
