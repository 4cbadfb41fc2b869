// Routes that step up early.
#include "support/catch.hpp"
#include "support/search.hpp"

#include <cmath>
#include <string>
#include <vector>

namespace gates_test {

TEST_CASE("a route that steps up as soon as a level opens meets every time in its window") {
  const es::fleet::Type& type = *es::fleet::find("B738");
  std::vector<es::Leg> legs;
  for (const auto& [miles, level] : {std::pair{380, 370}, {840, 390}, {556, 410}})
    legs.push_back({miles * nmi, es::isa(es::flight_level(level), -14), -79 * knot});
  const support::Case<es::fleet::Type> c{type, {74'060}, {}, {}};
  const es::ArrivalWindow window = es::arrival_window(type, c.state, legs);
  REQUIRE(window.ok());
  for (int i = 0; i <= 40; ++i) {
    const double time = std::lerp(window.earliest, window.latest, i / 40.0);
    const es::ArrivalSolution found = es::meet_arrival_time(type, c.state, legs, time);
    CAPTURE(i, found.message);
    REQUIRE(found.ok());
    const oracle::Flown flown = oracle::fly(c, legs, oracle::speeds_of(found), 1 + 1e-6);
    CHECK(flown.is_allowed);
    CHECK_THAT(flown.time, WithinAbs(time, 1e-5));
  }
  // Only dawdling on the second leg would open the third for this time.
  const es::ArrivalSolution late = es::meet_arrival_time(type, c.state, legs, 18'135.67);
  check_failure(late, es::Status::infeasible, "later than");
  CHECK_THAT(late.latest, WithinRel(window.latest, 1e-9));
}

TEST_CASE("only flying faster opens a gate") {
  const es::fleet::Type& type = *es::fleet::find("B738");
  const support::Case<es::fleet::Type> c{
      type, {74'060}, {}, es::CostIndex::constant(GENERATE(0.0, 5 * MW))};
  std::vector<es::Leg> legs{{380 * nmi, es::isa(es::flight_level(370), -14), -79 * knot},
                            {840 * nmi, es::isa(es::flight_level(390), -14), -79 * knot}};
  const es::Solution frugal = es::solve(type, c.state, legs[0], es::CostIndex::constant(0));
  legs[0].distance = 1;
  // The step comes 3 km before the least fuel would allow it.
  for (double step = 512 * km; step > 10; step /= 2) {
    legs[0].distance += step;
    const es::State there =
        es::solve(type, c.state, legs[0], es::CostIndex::constant(0)).final_state;
    if (es::solve(type, there, legs[1], c.ci).ok()) legs[0].distance -= step;
  }
  legs[0].distance -= 3 * km;
  const es::RouteSolution found = es::solve_route(type, c.state, legs, c.ci);
  REQUIRE(found.ok());
  CHECK(found.legs[0].airspeed > frugal.airspeed);
  std::vector<es::Leg> fast = legs;
  fast[0].limits.min_speed = frugal.airspeed;
  CHECK(found.cost <= oracle::least_cost(c, fast) * (1 + 2e-5));

  const auto excess = [&](double distance) {
    legs[0].distance = distance;
    const es::RouteSolution refused = es::solve_route(type, c.state, legs, c.ci);
    check_failure(refused, es::Status::infeasible, "kg too heavy");
    const double lightest =
        es::solve(type, c.state, legs[0], es::CostIndex::constant(1e12)).final_state.mass;
    return lightest - std::stod(refused.message.substr(refused.message.find("at least") + 8));
  };
  const double opening = excess(100 * km);
  CHECK(es::speed_envelope(type, {opening}, legs[1]).ok());
  CHECK(!es::speed_envelope(type, {opening + 1.1}, legs[1]).ok());
}

}  // namespace gates_test
