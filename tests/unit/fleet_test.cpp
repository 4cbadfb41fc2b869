#include "support/catch.hpp"
#include "support/columns.hpp"
#include "support/data.hpp"
#include "support/hard_problems.hpp"
#include "support/search.hpp"

#include <map>
#include <vector>

namespace fleet_test {
namespace {

const es::fleet::Type& a320 = *es::fleet::find("A320");
const es::Leg cruise{900 * nmi, es::isa(es::flight_level(370))};

es::CostIndex kg_per_min(double value) { return es::CostIndex::constant(value * 43.13e6 / 60); }

void check_row(const es::Solution& found, const support::Row& row) {
  CAPTURE(row.text.at("type"), row.text.at("mass"));
  REQUIRE(std::string(to_string(found.status)) == row.text.at("status"));
  if (!found.ok()) return;
  CHECK(std::string(to_string(found.limit)) == row.text.at("limit"));
  CHECK_THAT(found.airspeed, WithinRel(row["airspeed"], 1e-6));
  CHECK_THAT(found.cost, WithinRel(row["cost"], 1e-7));
}

/// His table has a maximum mass, a VMO that follows from the MMO, and no tanks.
es::fleet::Type under_polls_limits(es::fleet::Type type) {
  static const std::vector<support::Row> masses = support::read_rows("fleet_masses.csv");
  type.max_mass = masses.at(
      static_cast<std::size_t>(es::fleet::find(type.icao) - es::fleet::types.data()))["max_mass"];
  type.limits.max_cas = 0.57 * (type.limits.max_mach + 0.1) * oracle::sound(es::isa(0));
  type.fuel_capacity = inf;
  return type;
}

/// The least and the greatest speed at which the oracle holds level flight.
oracle::Speeds open_speeds(const support::FleetCase& c) {
  const auto [low, high] = oracle::envelope(c);
  const auto end = [&, low = low, high = high](double sign) {
    return sign * oracle::zoom([&](double v) { return oracle::holds_level(c, v) ? sign * v : inf; },
                               low, high);
  };
  return {end(1), end(-1)};
}

}  // namespace

static_assert(es::fleet::find("b77w")->icao == "B77W" && es::fleet::find("B77") == nullptr);

TEST_CASE("each type is valid, and found by its code") {
  CHECK(es::fleet::types.size() == 68);
  for (const es::fleet::Type& type : es::fleet::types) {
    CAPTURE(std::string(type.icao));
    CHECK(es::fleet::find(type.icao) == &type);
    CHECK(es::solve(type, {type.max_mass}, {500 * km, es::isa(7 * km)}, kg_per_min(10)).ok());
  }
}

TEST_CASE("the limits are the published ones, and refuse no mass of Poll's") {
  for (const auto& [code, vmo] :
       {std::pair{"B77W", 330}, {"A339", 330}, {"A320", 350}, {"E190", 320}})
    CHECK_THAT(es::fleet::find(code)->limits.max_cas, WithinRel(vmo * knot, 1e-15));
  CHECK(es::fleet::find("B763")->max_mass == 186'880);
  // The 390 kt that is often quoted for it is unconfirmed.
  CHECK(es::fleet::find("B722")->limits.max_cas < 378 * knot);
  CHECK(es::fleet::find("A310")->limits.max_cas < 355 * knot);  // an estimate
  for (const es::fleet::Type& type : es::fleet::types) {
    CAPTURE(std::string(type.icao));
    CHECK(std::ranges::is_sorted(std::array{type.empty_mass, type.max_zero_fuel_mass,
                                            type.max_landing_mass, type.max_mass}));
    CHECK(type.max_mass >= under_polls_limits(type).max_mass);
  }
}

TEST_CASE("a synonym has a stand-in, and no other code has") {
  CHECK(es::fleet::stand_in("crj7") == es::fleet::find("CRJ9"));
  CHECK(es::fleet::stand_in("MD11") == nullptr);
  for (const es::fleet::Synonym& synonym : es::fleet::synonyms) {
    CHECK(es::fleet::find(synonym.icao) == nullptr);
    CHECK(es::fleet::stand_in(synonym.icao) != nullptr);
  }
}

TEST_CASE("the A320's check values") {
  const auto in_air = a320.in(es::Conditions{cruise.air, es::flight_level(370)});
  const double v = 0.78 * oracle::sound(cruise.air);
  const auto at = in_air(v);
  CHECK_THAT(at.drag(64e3), WithinAbs(37'468.335, 1e-3));
  CHECK_THAT(at.consumption(at.drag(64e3)), WithinAbs(0.65179247, 1e-8));
  CHECK_THAT(at.max_thrust(), WithinAbs(48'746.370, 1e-3));
  CHECK_THAT(at.max_lift() / (0.5 * cruise.air.density * v * v * 122.4),
             WithinAbs(0.67362573, 1e-8));
  CHECK_THAT(at.consumption(0.0), WithinAbs(0.10249358, 1e-8));
  for (const auto& [index, mach] :
       {std::pair{0, 0.7553}, {20, 0.7818}, {50, 0.7960}, {100, 0.8084}}) {
    CHECK_THAT(es::solve(a320, {64e3}, {1, cruise.air}, kg_per_min(index)).mach(),
               WithinAbs(mach, 5e-5));
  }
}

TEST_CASE("the reference legs, scalar and batch") {
  const std::vector<support::Row> rows = support::read_rows("fleet_legs.csv");
  CHECK(rows.size() == 204);
  std::map<std::string, std::vector<support::Row>> by_type;
  for (const support::Row& row : rows) by_type[row.text.at("type")].push_back(row);
  for (const auto& [code, own] : by_type) {
    // The table was computed under Poll's limits, and with no flat rating.
    es::fleet::Type type = under_polls_limits(*es::fleet::find(code));
    type.flat_rating = 0;
    // Enough to fill the widest lanes.
    std::vector<support::FleetCase> cases;
    for (std::size_t i = 0; i < 16; ++i) {
      const support::Row& row = own[i % own.size()];
      cases.push_back(
          {type,
           {row["mass"]},
           {row["distance"], es::isa(es::flight_level(row["flight_level"]), row["isa_offset"]),
            row["tailwind"], row["crosswind"]},
           {row["ci_initial"], row["ci_commanded"], row["time_constant"]}});
    }
    support::Table table(cases);
    REQUIRE(table.with_every_result().solve().ok());
    for (std::size_t i = 0; i < own.size(); ++i) {
      check_row(cases[i].solve(), own[i]);
      check_row(table.row(i), own[i]);
    }
  }
}

TEST_CASE("flight outside the envelope is infeasible, and says why") {
  const es::Status infeasible = es::Status::infeasible;
  const es::CostIndex ci = kg_per_min(20);
  const auto check = [&](const auto& aircraft, double mass, double level, std::string_view words) {
    const es::Leg leg{cruise.distance, es::isa(es::flight_level(level))};
    check_failure(es::solve(aircraft, {mass}, leg, ci), infeasible, words);
    check_failure(es::solve_route(aircraft, {mass}, {leg, leg}, ci), infeasible, words);
  };
  check(a320, 50e3, 411, "ceiling");
  check(a320, 78.1e3, 300, "greatest mass");
  check(a320, 41e3, 300, "empty mass");
  check(a320, 43e3, 300, "below its empty mass");
  check(a320, 73e3, 410, "buffet");
  check(es::presets::narrowbody, 78e3, 600, "ceiling");
  check(es::presets::narrowbody, 640e3, 300, "greatest mass");
  check(es::presets::light_propeller, 1339, 250, "ceiling");
  check(es::presets::velis_electro, 601, 10, "greatest mass");
  CHECK(es::solve(a320, {50e3}, {cruise.distance, es::isa(es::flight_level(410))}, ci).ok());
  check_failure(es::solve(a320, {73e3}, {cruise.distance, es::isa(es::flight_level(380), 30)}, ci),
                infeasible, "max_thrust");
  check_failure(
      es::solve(es::presets::narrowbody, {64e3},
                {.distance = 1 * km, .air = es::isa(0), .limits = {.max_cas = 48 * knot}}, ci),
      infeasible, "max_lift_coefficient");
}

TEST_CASE("the envelope and the ceiling agree with the oracle") {
  support::Random random(1);
  std::map<es::Limit, int> least;
  std::map<es::Limit, int> greatest;
  int grounded = 0;
  for (int i = 0; i < 400; ++i) {
    CAPTURE(i);
    support::FleetCase c = support::random_fleet(random);
    const double isa_offset = random.uniform(-10, 30);
    if (i % 2 == 0) c.aircraft.thrust_margin = -0.2;
    const es::Result ceiling = es::ceiling(c.aircraft, c.state.mass, isa_offset);
    if (!ceiling.ok()) {
      // Heavy and hot, on weakened engines, it flies nowhere.
      for (int height = 0; height < 12; ++height) {
        c.leg = {1, es::isa(height * km, isa_offset)};
        CHECK(open_speeds(c).low == inf);
      }
      CHECK(++grounded <= 2);
      continue;
    }
    c.leg = {1, es::isa(ceiling.value + 1, isa_offset)};
    CHECK((!oracle::is_cleared(c) || open_speeds(c).low == inf));
    c.leg.air = es::isa(ceiling.value - random.log_uniform(50, 5000), isa_offset);
    const es::SpeedEnvelope found = es::speed_envelope(c.aircraft, c.state, c.leg);
    CHECK_THAT(found.least_speed, WithinRel(open_speeds(c).low, 1e-8));
    CHECK_THAT(found.greatest_speed, WithinRel(open_speeds(c).high, 1e-8));
    ++least[found.least_limit];
    ++greatest[found.greatest_limit];
  }
  for (const es::Limit limit : {es::Limit::max_thrust, es::Limit::buffet}) {
    CHECK(least[limit] > 5);
    CHECK(greatest[limit] > 5);
  }
}

TEST_CASE("named speeds, routes, arrival times and flights, with thrust and buffet binding") {
  support::Random random(2);
  std::map<es::Limit, int> seen;
  for (int i = 0; i < 24; ++i) {
    CAPTURE(i);
    support::FleetCase c = support::random_fleet(random);
    const double isa_offset = i % 2 == 0 ? 30 : -10;
    c.state.mass = 0.98 * c.aircraft.max_mass;
    c.leg = {400 * km,
             es::isa(es::ceiling(c.aircraft, c.state.mass, isa_offset).value - 150, isa_offset),
             -20};
    c.ci = es::CostIndex::constant(i % 3 * 3000 * c.state.mass);
    const auto& [type, state, leg, ci] = c;

    const oracle::Speeds open = open_speeds(c);
    const double least =
        oracle::zoom([&](double v) { return oracle::energy(c, v); }, open.low, open.high);
    CHECK_THAT(es::max_range_speed(type, state, leg).energy, WithinRel(least, 1e-7));
    const auto keeps_range = [&](double v) {
      return oracle::energy(c, v) <= least / 0.99 ? -v : inf;
    };
    CHECK_THAT(es::long_range_speed(type, state, leg).airspeed,
               WithinRel(-oracle::zoom(keeps_range, open.low, open.high), 1e-6));
    const auto flow = [&](double v) {
      const oracle::Airliner in_air{c.aircraft, c.leg.air};
      const oracle::Airliner::AtSpeed at(in_air, v);
      return at.flow(at.drag(c.state.mass));
    };
    CHECK_THAT(flow(es::max_endurance_speed(type, state, leg).airspeed),
               WithinRel(oracle::zoom(flow, open.low, open.high), 1e-8));

    const std::vector<es::Leg> legs{leg, {600 * km, leg.air, 30, 10}};
    const es::RouteSolution route = es::solve_route(type, state, legs, ci);
    REQUIRE(route.ok());
    CHECK_THAT(route.cost, WithinRel(oracle::least_cost(c, legs), 1e-7));
    const es::ArrivalWindow window = es::arrival_window(type, state, legs);
    const double arrival = random.uniform(window.earliest, window.latest);
    const es::ArrivalSolution timed = es::meet_arrival_time(type, state, legs, arrival);
    REQUIRE(timed.ok());
    CHECK(timed.energy <= oracle::least_energy(c, legs, arrival) * (1 + 1e-7));
    for (const es::RouteSolution& found : {route, es::RouteSolution(timed)}) {
      CHECK(oracle::fly(c, legs, oracle::speeds_of(found), 1 + 1e-9).is_allowed);
      for (const es::Solution& flown : found.legs) ++seen[flown.limit];
    }

    const es::Flight flight =
        es::fly(type, state, legs, kg_per_min(5), {{.at_distance = 0, .arrival_time = arrival}});
    CHECK_THAT(flight.energy,
               WithinRel(oracle::fly(c, legs, oracle::speeds_of(timed), 2).energy, 1e-7));
  }
  CHECK(seen[es::Limit::max_thrust] > 3);
  CHECK(seen[es::Limit::buffet] > 3);
}

}  // namespace fleet_test
