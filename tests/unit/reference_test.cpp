// The tables in tests/data hold global optima from 60-digit arithmetic.
#include "support/catch.hpp"
#include "support/columns.hpp"
#include "support/data.hpp"

#include <map>
#include <vector>

namespace reference_test {
namespace {

using support::read_rows;
using support::Row;

template <class Aircraft>
constexpr const char* kind = std::is_same_v<Aircraft, es::FuelAircraft> ? "fuel" : "electric";

template <class Aircraft>
support::Case<Aircraft> case_of(const Row& row) {
  support::Case<Aircraft> c{{},
                            {row["mass"], row["energy"]},
                            {.distance = row["distance"],
                             .air = {row["density"], row["temperature"]},
                             .tailwind = row["tailwind"],
                             .crosswind = row["crosswind"],
                             .gravity = row["gravity"]},
                            {row["ci_initial"], row["ci_commanded"], row["time_constant"]}};
  c.aircraft.airframe = {row["wing_area"], row["cd0"], row["cd2"], row["critical_mach"]};
  c.aircraft.limits = {row["min_speed"], row["max_speed"], row["max_cas"], row["max_mach"],
                       row["max_lift_coefficient"]};
  if constexpr (std::is_same_v<Aircraft, es::FuelAircraft>) {
    c.aircraft.tsfc = row["tsfc"];
    c.aircraft.tsfc_per_speed = row["tsfc_per_speed"];
    c.aircraft.heating_value = row["heating_value"];
  } else {
    c.aircraft.efficiency = row["efficiency"];
    c.aircraft.auxiliary_power = row["auxiliary_power"];
  }
  return c;
}

void check_row(const es::Solution& found, const Row& row) {
  CAPTURE(row.text.at("group"), row.text.at("mass"));
  REQUIRE(std::string(to_string(found.status)) == row.text.at("status"));
  if (!found.ok()) {
    CHECK(std::isnan(found.airspeed));
    CHECK(!found.message.empty());
    return;
  }
  CHECK_THAT(found.airspeed, WithinRel(row["airspeed"], 1e-12));
  CHECK_THAT(found.time, WithinRel(row["time"], 1e-11));
  CHECK_THAT(found.energy, WithinRel(row["energy_used"], 1e-11));
  CHECK_THAT(found.cost, WithinRel(row["cost"], 1e-11));
  CHECK_THAT(found.curvature, WithinRel(row["curvature"], 1e-8));
}

void check_route(const es::RouteSolution& found, const std::vector<Row>& rows) {
  REQUIRE(found.status == es::Status::optimal);
  REQUIRE(found.legs.size() == rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    CHECK_THAT(found.legs[i].airspeed, WithinRel(rows[i]["airspeed"], 1e-12));
    CHECK_THAT(found.legs[i].time, WithinRel(rows[i]["time"], 1e-11));
    CHECK_THAT(found.legs[i].energy, WithinRel(rows[i]["energy_used"], 1e-11));
  }
}

}  // namespace

TEST_CASE("the tables are read whole") {
  CHECK(read_rows("single_leg.csv", "fuel").size() +
            read_rows("single_leg.csv", "electric").size() ==
        270);
  CHECK(read_rows("routes.csv", "fuel").size() + read_rows("routes.csv", "electric").size() == 66);
}

TEMPLATE_TEST_CASE("single legs, scalar and batch", "", es::FuelAircraft, es::ElectricAircraft) {
  const std::vector<Row> rows = read_rows("single_leg.csv", kind<TestType>);
  std::vector<support::Case<TestType>> cases;
  // Twice, so that no row is only in the scalar tail of the batch.
  for (std::size_t i = 0; i < 2 * rows.size(); ++i) {
    cases.push_back(case_of<TestType>(rows[i % rows.size()]));
  }
  support::Table table(cases);
  REQUIRE(table.with_every_result().solve().ok());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    check_row(cases[i].solve(), rows[i]);
    check_row(es::minimize(cases[i].cost()), rows[i]);
    check_row(table.row(i), rows[i]);
  }
}

TEMPLATE_TEST_CASE("routes, by cost index and by arrival time", "", es::FuelAircraft,
                   es::ElectricAircraft) {
  std::map<std::string, std::vector<Row>> routes;
  for (const Row& row : read_rows("routes.csv", kind<TestType>)) {
    routes[row.text.at("group")].push_back(row);
  }
  for (const auto& route : routes) {
    CAPTURE(route.first);
    const std::vector<Row>& rows = route.second;
    const auto c = case_of<TestType>(rows[0]);
    std::vector<es::Leg> legs;
    double time = 0;
    for (const Row& row : rows) {
      legs.push_back(case_of<TestType>(row).leg);
      time += row["time"];
    }
    const es::RouteSolution by_index = es::solve_route(c.aircraft, c.state, legs, c.ci);
    check_route(by_index, rows);
    CHECK_THAT(by_index.cost, WithinRel(rows[0]["cost"], 1e-12));

    const es::ArrivalSolution by_time = es::meet_arrival_time(c.aircraft, c.state, legs, time);
    check_route(by_time, rows);
    CHECK_THAT(by_time.time, WithinAbs(time, 1e-6));
    CHECK_THAT(by_time.cost_index, WithinAbs(c.ci.at(time), 1e-10 * by_time.energy / time));
  }
}

}  // namespace reference_test
