// The cost of delay, against a scan of required times.
#include "support/catch.hpp"

#include <random>

namespace delay_test {
namespace {

const es::fleet::Type& a320 = *es::fleet::find("A320");
const es::AnyAircraft jet = a320;
const double kilogram = a320.heating_value;
const es::CostIndex ci = es::CostIndex::constant(10 * kilogram / minute);

/// The definition, written out again.
double cost_at(const es::DelayCost& curve, double time) {
  const double late = time - curve.scheduled_time;
  double cost = curve.costs[0].cost;
  double slope = 0;
  for (std::size_t i = 1; i < curve.costs.size() && late > curve.costs[i - 1].delay; ++i) {
    const auto [from, low] = curve.costs[i - 1];
    const auto [to, high] = curve.costs[i];
    if (to > from) slope = (high - low) / (to - from);
    cost = late >= to ? high : low + slope * (late - from);
  }
  return cost + slope * std::max(late - curve.costs.back().delay, 0.0);
}

/// Round a flight of `time` s at `power` W: with jumps, slopes that fall, and a charge for being
/// early in one of four.
es::DelayCost random_curve(std::mt19937& random, double time, double power) {
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 4'294'967'296.0;
  };
  es::DelayCost curve{between(0.88, 1.04) * time, {{0, 0}}};
  if (random() % 4 == 0)
    curve.costs.insert(curve.costs.begin(), {-0.1 * time, between(0, 0.1) * time * power});
  for (int i = 0; i < 4; ++i) {
    const double width = between(0.005, 0.04) * time;
    const auto [delay, cost] = curve.costs.back();
    curve.costs.push_back({delay + width, cost + width * power * std::pow(between(0, 1.6), 3)});
    if (random() % 2 == 0)
      curve.costs.push_back(
          {delay + width, curve.costs.back().cost + between(0, 0.06) * time * power});
  }
  return curve;
}

/// Even steps over the window, and a moment before each point of the curve.
std::vector<double> scan(const es::TimeWindow& window, const es::DelayCost& curve, int steps,
                         double moment) {
  std::vector<double> times;
  for (int i = 0; i <= steps; ++i)
    times.push_back(std::lerp(window.earliest, window.latest, 1.0 * i / steps));
  for (const es::DelayPoint& point : curve.costs)
    times.push_back(curve.scheduled_time + point.delay - moment);
  return times;
}

es::Trip trip_of(double distance) {
  return {.stretches = {{distance / 2, {{0}, {11 * km, -20}}}, {distance / 2}},
          .start_altitude = 0,
          .end_altitude = 0,
          .levels = es::cruise_levels(es::Direction::eastbound, 0, es::flight_level(390)),
          .start_phase = es::FlightPhase::takeoff,
          .end_phase = es::FlightPhase::landing};
}

/// A connection that is missed so many s from the start, at the price of five tonnes.
es::DelayCost connection(double time) { return {time - 600, {{600, 0}, {600, 5000 * kilogram}}}; }

}  // namespace

TEST_CASE("a cost of delay is flat before its points, jumps after one, and keeps its last slope") {
  const es::DelayCost curve{1000, {{0, 5}, {10, 25}, {10, 40}, {20, 45}, {20, 60}}};
  for (const auto& [time, cost] :
       {std::pair{0.0, 5.0}, {1005, 15}, {1010, 25}, {1012, 41}, {1020, 45}, {1030, 65}})
    CHECK(curve.at(time) == cost);
  CHECK(es::DelayCost{}.at(1e4) == 0);
}

TEST_CASE("a bad cost of delay is refused") {
  const es::Leg leg{500 * km, es::isa(10 * km)};
  for (const auto& [curve, words] : std::vector<std::pair<es::DelayCost, const char*>>{
           {{3000}, "together"},
           {{missing, {{0, 0}}}, "together"},
           {{3000, {{0, inf}}}, "finite"},
           {{3000, {{60, 0}, {0, 0}}}, "order"},
           {{3000, {{0, 0}, {0, 1}, {0, 2}}}, "thrice"},
           {{3000, {{0, 9}, {60, 0}}}, "falling"}}) {
    check_failure(es::solve_route(jet, {64e3}, leg, ci, curve), es::Status::invalid_input, words);
    es::Trip trip = trip_of(500 * km);
    trip.delay = curve;
    check_failure(es::plan_profile(jet, {64e3}, trip, ci), es::Status::invalid_input, words);
  }
}

TEST_CASE("no required time is cheaper than the route planned for a cost of delay") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const bool is_electric = seed % 3 == 0;
    const es::AnyAircraft aircraft = is_electric ? es::AnyAircraft(es::presets::yuneec_e430) : jet;
    const es::State state{is_electric ? 470 : 64e3};
    std::vector<es::Leg> legs(seed % 2 == 0 ? 1 : 3, {is_electric ? 30 * km : 700 * km,
                                                      es::isa(is_electric ? 1000 : 9500)});
    legs[0].tailwind = -5;
    const es::RouteSolution frugal =
        es::solve_route(aircraft, state, legs, es::CostIndex::constant(0));
    const double power = frugal.energy / frugal.time;
    const es::CostIndex moving{0.3 * power, 0.1 * power, seed % 5 == 0 ? 900 : inf};
    const auto of_time = [&](double time) {
      return seed % 5 == 0 ? power * (0.1 * time - 180 * std::expm1(-time / 900))
                           : 0.3 * power * time;
    };
    const es::DelayCost curve = random_curve(random, frugal.time, power);
    const es::RouteSolution best = es::solve_route(aircraft, state, legs, moving, curve);
    REQUIRE(best.ok());
    CHECK_THAT(best.delay, WithinAbs(best.time - curve.scheduled_time, 1e-9));
    CHECK_THAT(best.cost,
               WithinRel(best.energy + of_time(best.time) + cost_at(curve, best.time), 1e-12));
    double of_legs = 0;
    for (const es::Solution& leg : best.legs) of_legs += leg.cost;
    CHECK_THAT(of_legs + best.delay_cost, WithinRel(best.cost, 1e-12));
    CHECK_THAT(best.cost_index, WithinRel(moving.at(best.time), 1e-9));
    double least = inf;
    for (const double time : scan(es::arrival_window(aircraft, state, legs), curve, 100, 1e-9)) {
      const double energy = es::meet_arrival_time(aircraft, state, legs, time).energy;
      least = std::fmin(least, energy + of_time(time) + cost_at(curve, time));
    }
    CHECK_THAT(best.cost, WithinRel(std::fmin(least, best.cost), 1e-9));
    CHECK(least < 1.01 * best.cost);
    if (best.equivalent_cost_index < 0) continue;
    CHECK_THAT(
        es::solve_route(aircraft, state, legs, es::CostIndex::constant(best.equivalent_cost_index))
            .time,
        WithinRel(best.time, 1e-6));
  }
}

TEST_CASE("a route that is slowed on the way makes up for it, to arrive just before a jump") {
  const std::vector<es::Leg> legs(2, {900 * km, es::isa(9500)});
  const double due = es::solve_route(jet, {64e3}, legs, ci).time - 30;
  const auto flight =
      es::fly(jet, {64e3}, legs, ci,
              {{.at_time = 600, .mach = 0.68}, {.at_time = 1500, .resume = true}}, connection(due));
  REQUIRE(flight.ok());
  CHECK_THAT(flight.time, WithinAbs(due, 1e-6));
  CHECK(flight.delay_cost == 0);
  CHECK(flight.equivalent_cost_index > ci.initial);
}

TEST_CASE("no required time is cheaper than the whole flight planned for a cost of delay") {
  for (unsigned seed = 0; seed < 2; ++seed) {
    es::Trip trip = trip_of((seed + 1) * 900 * km);
    const es::Profile plain = es::plan_profile(jet, {66e3}, trip, ci);
    const es::TimeWindow window{es::plan_profile(jet, {66e3}, trip, es::ArrivalTime{600}).earliest,
                                1.1 * plain.time};
    std::vector<es::Profile> timed;
    for (const double time : scan(window, {}, 30, 0))
      timed.push_back(es::plan_profile(jet, {66e3}, trip, es::ArrivalTime{time}));
    std::mt19937 random(seed);
    for (int count = 0; count < 6; ++count) {
      CAPTURE(seed, count);
      trip.delay = random_curve(random, plain.time, plain.energy / plain.time);
      const auto cost = [&](const es::Profile& one) {
        return one.energy + ci.initial * one.time + cost_at(trip.delay, one.time);
      };
      const es::Profile best = es::plan_profile(jet, {66e3}, trip, ci);
      REQUIRE(best.ok());
      CHECK_THAT(best.cost, WithinRel(cost(best), 1e-12));
      CHECK_THAT(best.cost_index, WithinRel(ci.initial, 1e-9));
      for (const es::Profile& other : timed) CHECK_FALSE(cost(other) < 0.997 * best.cost);
    }
  }
}

TEST_CASE("a flight makes its connection from the gate, from the air, and under commands") {
  es::Trip trip = trip_of(1500 * km);
  const es::FuelPlan plain = es::plan_fuel(jet, 56e3, trip, ci);
  const double due = plain.profile.time - 100;
  trip.delay = connection(due);
  const es::FuelPlan load = es::plan_fuel(jet, 56e3, trip, ci);
  const es::Profile& flight = load.profile;
  CHECK(load.fuel.trip > plain.fuel.trip);
  const es::ProfileSample now = flight.at_time(2500);
  const es::Profile rest = es::plan_profile(jet, {now.mass}, es::rest_of_trip(jet, trip, now), ci);
  const std::vector<es::Command> slowed{{.at_time = 1800, .mach = 0.74},
                                        {.at_time = 2100, .resume = true}};
  for (const es::Profile& one : {flight, rest, es::fly(jet, load, trip, ci, slowed).profile}) {
    REQUIRE(one.ok());
    CHECK_THAT(one.delay, WithinAbs(599.5, 0.5));
    CHECK(one.delay_cost == 0);
    CHECK_THAT(one.cost, WithinRel(one.energy + ci.initial * one.time, 1e-9));
  }
  const es::Profile entered =
      es::plan_profile(jet, {load.takeoff_mass}, trip_of(1500 * km),
                       es::CostIndex::constant(flight.equivalent_cost_index));
  CHECK_THAT(entered.time, WithinAbs(due, 30));

  // It does not hurry for one that is out of reach.
  trip.delay = connection(due - 1800);
  const es::FuelPlan missed = es::plan_fuel(jet, 56e3, trip, ci);
  CHECK(missed.profile.time == plain.profile.time);
  CHECK_THAT(missed.profile.cost, WithinRel(plain.profile.cost + 5000 * kilogram, 1e-12));
}

TEST_CASE("a required time comes before the cost of delay") {
  es::Trip trip = trip_of(1500 * km);
  const es::Profile plain = es::plan_profile(jet, {66e3}, trip, ci);
  trip.delay = {plain.time - 600, {{0, 0}, {60, 80 * kilogram}}};
  const es::Profile timed = es::plan_profile(jet, {66e3}, trip, es::ArrivalTime{plain.time + 60});
  CHECK_THAT(timed.delay_cost, WithinAbs(880 * kilogram, kilogram));
  trip.stretches[0].fix.arrival_time = plain.fixes[0].time;
  const es::Profile metered = es::plan_profile(jet, {66e3}, trip, ci);
  CHECK(metered.status == es::Status::at_limit);
  CHECK_THAT(metered.fixes[0].time, WithinAbs(plain.fixes[0].time, 0.5));
  CHECK(metered.time < plain.time - 30);
}

}  // namespace delay_test
