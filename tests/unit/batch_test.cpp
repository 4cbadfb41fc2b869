#include "support/catch.hpp"
#include "support/columns.hpp"
#include "support/hard_problems.hpp"

#include <algorithm>
#include <vector>

namespace batch_test {
namespace {

template <class Draw>
auto draw_cases(std::size_t count, const Draw& draw) {
  support::Random random(count);
  std::vector<decltype(draw(random))> cases(count);
  for (auto& c : cases) c = draw(random);
  return cases;
}

template <class Case>
void check_against_solve(const std::vector<Case>& cases, double tolerance = 1e-12) {
  support::Table table(cases);
  REQUIRE(table.with_every_result().solve().ok());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CAPTURE(i);
    const auto scalar = cases[i].solve();
    const auto row = table.row(i);
    REQUIRE(row.status == scalar.status);
    CHECK(row.limit == scalar.limit);
    CHECK(std::string(row.message) == std::string(scalar.message));
    if (!scalar.ok()) {
      CHECK(std::isnan(row.airspeed));
      continue;
    }
    CHECK(std::abs(row.airspeed / scalar.airspeed - 1) < tolerance);
    CHECK(std::abs(row.cost / scalar.cost - 1) < 10 * tolerance);
    CHECK(std::abs(row.final_state.mass - scalar.final_state.mass) <
          tolerance * cases[i].state.mass);
  }
}

/// In reverse, and one row on, every row has other neighbours and another place in its block.
template <class Case>
void check_order_is_nothing(const std::vector<Case>& cases) {
  std::vector<Case> others(cases.rbegin(), cases.rend());
  others.insert(others.begin(), cases.front());
  support::Table forward(cases);
  support::Table backward(others);
  REQUIRE(forward.with_every_result().solve().ok());
  REQUIRE(backward.with_every_result().solve().ok());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CAPTURE(i);
    const es::Solution one = forward.row(i);
    const es::Solution other = backward.row(cases.size() - i);
    REQUIRE(one.status == other.status);
    if (!one.ok()) continue;
    CHECK(std::array{one.airspeed, one.cost, one.curvature} ==
          std::array{other.airspeed, other.cost, other.curvature});
  }
}

/// Puts `value` into one field after another, in all rows or in every third.
template <class Case>
void check_each_field(const Case& plain, double value, std::size_t every) {
  for (int field = 0, fields = 1; field < fields; ++field) {
    std::string name;
    fields = 0;
    const auto replace = [&](double old, const char* its_name) {
      if (fields++ != field) return old;
      name = its_name;
      return value;
    };
    Case changed = plain;
    changed.aircraft = es::detail::map_fields(plain.aircraft, replace);
    changed.leg = es::detail::map_fields(plain.leg, replace);
    std::vector<Case> cases(9, plain);
    for (std::size_t i = 0; i < cases.size(); i += every) cases[i] = changed;
    CAPTURE(name, value, every);
    check_against_solve(cases, 1e-10);
  }
}

}  // namespace

TEST_CASE("a batch of any length agrees with solve") {
  const std::size_t rows = GENERATE(0U, 1U, 7U, 16U, 33U, 1001U);
  check_against_solve(draw_cases(rows, support::hard_fuel));
  check_against_solve(draw_cases(rows, support::hard_electric));
}

TEST_CASE("a batch in float agrees with solve") {
  check_against_solve(draw_cases(500,
                                 [](support::Random& random) {
                                   return support::converted<float>(support::random_jet(random));
                                 }),
                      1e-5);
}

TEST_CASE("a bad row does not disturb its neighbours") {
  auto cases = draw_cases(256, support::random_airliner);
  support::Table clean(cases);
  REQUIRE(clean.solve().ok());
  for (std::size_t i = 0; i < cases.size(); i += 5) {
    cases[i].state.mass = i % 2 == 0 ? missing : -1;
  }
  support::Table spoilt(cases);
  REQUIRE(spoilt.with_every_result().solve().ok());
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (i % 5 == 0) {
      check_failure(spoilt.row(i), es::Status::invalid_input, "state.mass");
    } else {
      CHECK(spoilt.airspeed[i] == clean.airspeed[i]);
    }
  }
}

TEST_CASE("a row's result depends on neither its neighbours nor its place, to the last bit") {
  check_order_is_nothing(draw_cases(1001, support::hard_fuel));
  check_order_is_nothing(draw_cases(1001, support::hard_electric));
  check_order_is_nothing(draw_cases(1001, support::random_jet));
  check_order_is_nothing(draw_cases(201, [](support::Random& random) {
    return support::airline_leg(*es::fleet::find("B738"), random);
  }));
}

// A batch that has only the paper's inputs leaves the terms of all others out.
TEST_CASE("any one field that goes beyond the paper's problem counts") {
  const double value = GENERATE(-1, 1e-8, 0.1, 0.75, 20, 100, 240, 5e3, 69.9e3);
  const std::size_t every = GENERATE(1U, 3U);
  check_each_field(support::FuelCase{{.airframe = {124, 0.018, 0.039}, .tsfc = 1.6e-5},
                                     {70e3},
                                     {1e6, es::isa(9e3)},
                                     {2e6, 9e6, 600}},
                   value, every);
  check_each_field(support::ElectricCase{{.airframe = {11.4, 0.035, 0.009}, .efficiency = 0.7},
                                         {470},
                                         {5e4, es::isa(1e3)},
                                         {2e4, 4e4, 60}},
                   value, every);
}

TEST_CASE("threads do not change the results") {
  const auto cases = draw_cases(30'000, support::random_airliner);
  support::Table alone(cases);
  support::Table together(cases);
  REQUIRE(alone.solve(1).ok());
  REQUIRE(together.solve(GENERATE(0U, 2U, 7U)).ok());
  CHECK(together.status == alone.status);
  CHECK(together.airspeed == alone.airspeed);
}

TEST_CASE("ordinary rows, limit-bound ones included, need no fallback") {
  const auto draw =
      GENERATE(support::random_jet, support::random_airliner, support::random_propeller);
  std::size_t bound = 0;
  std::size_t fallbacks = 0;
  for (const support::FuelCase& c : draw_cases(5000, draw)) {
    if (c.solve().status == es::Status::at_limit) ++bound;
    if (!es::detail::attempt(c.aircraft, c.state, c.leg, c.ci).verified) ++fallbacks;
  }
  CHECK(bound > 100);
  CHECK(fallbacks < 10);
}

TEST_CASE("columns may be shared, and must have one length") {
  const std::vector<double> masses{55e3, 60e3, 65e3};
  const std::vector<double> winds{0, 10};
  const es::Air air = es::isa(10 * km);
  std::vector<es::Status> status(3, es::Status::not_converged);
  std::vector<double> speeds(3, -1);
  es::batch::Leg leg{.distance = 500 * km, .air = {air.density, air.temperature}};
  const auto run = [&](const es::batch::Results& results) {
    return es::batch::solve(es::presets::narrowbody, {.mass = masses}, leg,
                            es::batch::CostIndex::constant(10 * MW), results);
  };
  SECTION("shared") {
    REQUIRE(run({.status = status, .airspeed = speeds}).ok());
    CHECK(speeds[2] == es::solve(es::presets::narrowbody, {65e3}, {500 * km, air},
                                 es::CostIndex::constant(10 * MW))
                           .airspeed);
  }
  SECTION("a short input") {
    leg.tailwind = winds;
    const es::batch::Report report = run({.status = status, .airspeed = speeds});
    check_failure(report, es::Status::invalid_input, "length");
    CHECK(std::string(report.column) == "tailwind");
    CHECK(speeds == std::vector<double>(3, -1));
  }
  SECTION("a short output") {
    speeds.pop_back();
    CHECK(std::string(run({.status = status, .airspeed = speeds}).column) == "results.airspeed");
    CHECK(status[0] == es::Status::not_converged);
  }
}

}  // namespace batch_test
