// The seeded properties are in soak/profiles.cpp, and the reference flights in tool/test_plan.py.
#include "support/catch.hpp"
#include "support/rules.hpp"
#include "support/simple_profile.hpp"

#include <econspeed/profile.hpp>

#include <cfenv>

namespace profile_test {
namespace {

const es::fleet::Type& a320 = *es::fleet::find("A320");
const oracle::Machine machine = oracle::machine_of(a320);
const es::State state{64 * tonne};
const es::CostIndex ci = es::CostIndex::constant(15 * MW);

es::Trip trip_of(double distance) {
  return {{{distance}},
          2000 * ft,
          250 * knot,
          2000 * ft,
          220 * knot,
          es::cruise_levels(es::Direction::eastbound, es::flight_level(170), a320.ceiling)};
}

struct Glider {
  es::Limits limits;

  struct AtSpeed {
    [[nodiscard]] double level_consumption(double mass) const { return mass; }
  };

  [[nodiscard]] auto in(const es::Conditions&) const {
    return [](double) { return AtSpeed{}; };
  }
};

}  // namespace

static_assert(to_string(es::PhaseKind::holding) == "holding" &&
              to_string(es::Limit::battery_power) == "battery_power");

TEST_CASE("a B738 matches Boeing's trip table") {
  // At FL350 and 10 kg/min, landing near 50 t: the table has 5.3 t and 149 min, and 15.6 t and 420
  // min.
  for (const auto& [miles, tonnes, minutes] : {std::tuple{1000, 5.3, 149.0}, {3000, 15.6, 420.0}}) {
    es::Trip trip = trip_of(miles * nmi);
    trip.levels = {es::flight_level(350)};
    const es::Profile found = es::plan_profile(*es::fleet::find("B738"), {(50 + tonnes) * tonne},
                                               trip, es::CostIndex::constant(10 * 43.13e6 / 60));
    CHECK_THAT(found.energy / 43.13e9, WithinRel(tonnes, 0.03));
    CHECK_THAT(found.time / minute, WithinRel(minutes, 0.03));
  }
}

TEST_CASE("a flight keeps its rules, and its phases join") {
  const es::Trip trip = trip_of(135 * nmi);
  std::feclearexcept(FE_ALL_EXCEPT);
  const es::Profile found = es::plan_profile(a320, state, trip, ci);
  CHECK(std::fetestexcept(FE_INVALID | FE_DIVBYZERO) == 0);
  REQUIRE(found.ok());
  CHECK(oracle::profile_fault(machine, state.mass, trip, found) == nullptr);
  CHECK(oracle::rule_fault(machine, trip, found) == nullptr);
  CHECK(found.at_distance(found.top_of_descent).altitude < es::flight_level(300));
  for (std::size_t i = 1; i < found.phases.size(); ++i)
    CHECK(found.phases[i].start.time == found.phases[i - 1].end.time);
  CHECK_THAT(found.at_time(found.time).mass, WithinRel(found.final_state.mass, 1e-12));
  CHECK(std::isnan(found.at_time(found.time + 1).altitude));
}

TEST_CASE("a sample's rates are those of the model and the wind") {
  es::Trip trip = trip_of(600 * nmi);
  trip.stretches[0].weather = {{0, -10, 5}, {12 * km, -40, 35}};
  const es::Profile found = es::plan_profile(a320, state, trip, ci);
  REQUIRE(found.ok());
  std::size_t checked = 0;
  for (const es::Phase& phase : found.phases) {
    const auto from =
        std::ranges::lower_bound(found.samples, (phase.start.time + phase.end.time) / 2, {},
                                 &es::ProfileSample::time) -
        1;
    const es::ProfileSample at = found.at_time((from[0].time + from[1].time) / 2);
    CAPTURE(at.time);
    CHECK_THAT(
        at.ground_speed,
        WithinRel((from[1].distance - from[0].distance) / (from[1].time - from[0].time), 1e-3));
    CHECK_THAT(at.power, WithinRel(at.fuel_flow * a320.heating_value, 1e-9));
    if (phase.kind == es::PhaseKind::cruise) {
      const auto in_air = a320.in(es::Conditions{es::isa(at.altitude), at.altitude});
      const auto level = in_air(at.airspeed);
      CHECK_THAT(at.fuel_flow, WithinRel(level.consumption(level.drag(at.mass)), 5e-3));
      CHECK(phase.end.vertical_speed == 0);
      ++checked;
    } else if (phase.hold != es::Hold::none) {
      const es::Thrust thrust =
          phase.end.altitude > at.altitude ? es::Thrust::climb : es::Thrust::idle;
      CHECK_THAT(at.vertical_speed,
                 WithinRel(es::vertical_speed(a320, {at.mass, at.altitude, at.airspeed}, phase.hold,
                                              thrust)
                               .value,
                           2e-3));
      ++checked;
    }
  }
  CHECK(checked >= 5);
  CHECK(found.delay_cost == 0);
  CHECK(std::isnan(es::plan_profile(a320, {1}, trip, ci).delay_cost));
}

TEST_CASE("the cost index that counts is the one on arrival") {
  const es::Trip trip = trip_of(600 * nmi);
  const es::CostIndex moving{0, 60 * MW, 3000};
  const es::Profile found = es::plan_profile(a320, state, trip, moving);
  CHECK_THAT(found.cost, WithinRel(found.energy + oracle::time_cost(moving, found.time), 1e-12));
  for (const double watts : {0.0, 30 * MW, 48 * MW, 60 * MW}) {
    const es::Profile other = es::plan_profile(a320, state, trip, es::CostIndex::constant(watts));
    CHECK(found.cost <= (other.energy + oracle::time_cost(moving, other.time)) * (1 + 1e-5));
  }
}

TEST_CASE("a short flight meets a time near its minimum speeds, and one where its level is brief") {
  const auto [miles, share] =
      GENERATE(table<double, double>({{200, 1.2}, {135, 0.98}, {135, 1.05}}));
  const es::Trip trip = trip_of(miles * nmi);
  const double time = share * es::plan_profile(a320, state, trip, es::CostIndex::constant(0)).time;
  const es::Profile found = es::plan_profile(a320, state, trip, es::ArrivalTime{time});
  REQUIRE(found.ok());
  CHECK(std::abs(found.time - time) <= 0.5);
  CHECK(oracle::profile_fault(machine, state.mass, trip, found) == nullptr);
  CHECK(oracle::rule_fault(machine, trip, found) == nullptr);
}

TEST_CASE("the rules can be changed") {
  es::Trip trip = trip_of(400 * nmi);
  const double usual = es::plan_profile(a320, state, trip, ci).cost;
  trip.rules = {.speed_limit = inf, .min_cruise_time = 0, .min_climb_rate = 0};
  const es::Profile free = es::plan_profile(a320, state, trip, ci);
  CHECK(free.cost < usual);
  CHECK(free.at_time(100).calibrated_airspeed > 260 * knot);
  CHECK(oracle::profile_fault(machine, state.mass, trip, free) == nullptr);
}

TEST_CASE("end speeds that are left out depend on no choice") {
  es::Trip trip = trip_of(400 * nmi);
  trip.start_cas = trip.end_cas = missing;
  const es::Profile slow = es::plan_profile(a320, state, trip, es::CostIndex::constant(0));
  const es::Profile fast = es::plan_profile(a320, state, trip, es::CostIndex::constant(90 * MW));
  REQUIRE((slow.ok() && fast.ok()));
  CHECK(slow.samples.front().airspeed == fast.samples.front().airspeed);
  CHECK_THAT(slow.samples.back().airspeed, WithinRel(fast.samples.back().airspeed, 1e-14));
}

TEST_CASE("an electric aircraft climbs at its greatest power, and glides") {
  es::ElectricAircraft velis = es::presets::velis_electro;
  velis.battery = {};
  const es::Trip trip{{{40 * nmi}}, 0, 73 * knot, 0, 70 * knot, {2000 * ft, 4000 * ft}};
  const es::Profile found = es::plan_profile(velis, {600}, trip, es::CostIndex::constant(20 * kW));
  REQUIRE(found.ok());
  for (const auto& [kind, hold, start, end] : found.phases) {
    const double power = (end.energy - start.energy) / (end.time - start.time);
    if (kind == es::PhaseKind::climb) CHECK_THAT(power, WithinRel(velis.max_power, 1e-9));
    if (kind == es::PhaseKind::descent) CHECK(power == 0);
  }
  check_failure(es::plan_profile(velis, {600, 5 * kWh}, trip, ci), es::Status::infeasible,
                "state.energy");
}

TEST_CASE("the paper's aircraft need a thrust or a power") {
  const es::Status invalid = es::Status::invalid_input;
  const es::Trip trip = trip_of(600 * nmi);
  CHECK(es::plan_profile(es::presets::narrowbody, state, trip, ci).ok());
  check_failure(es::plan_profile(es::presets::gulfstream_iv, {20e3}, trip, ci), invalid,
                "aircraft.max_thrust");
  check_failure(es::plan_profile(es::presets::yuneec_e430, {472}, trip, ci), invalid,
                "aircraft.max_power");
  check_failure(es::plan_profile(Glider{}, {472}, trip, ci), invalid, "max_thrust()");
  check_failure(es::vertical_speed(es::presets::yuneec_e430, {472, 0, 25}, es::Hold::cas), invalid,
                "aircraft.max_power");
}

TEST_CASE("a flight that cannot be flown says why") {
  const es::Status infeasible = es::Status::infeasible;
  es::Trip trip = trip_of(600 * nmi);
  check_failure(es::plan_profile(a320, state, trip_of(60 * nmi), ci), infeasible, "too short");
  check_failure(es::plan_profile(a320, {64 * tonne, 2 * tonne * 43e6}, trip, ci), infeasible,
                "too little");
  check_failure(es::plan_profile(a320, {43 * tonne}, trip, ci), infeasible, "empty mass");
  const es::Profile early = es::plan_profile(a320, state, trip, es::ArrivalTime{1 * hour});
  check_failure(early, infeasible, "earlier");
  CHECK((early.earliest > 1 * hour && early.latest > early.earliest));
  check_failure(es::plan_profile(a320, state, trip, es::ArrivalTime{10 * hour}), infeasible,
                "later");
  check_failure(es::plan_profile(*es::fleet::find("B743"), {340 * tonne}, trip, ci), infeasible,
                "trip.end_cas");
  trip.levels = {es::flight_level(430)};
  check_failure(es::plan_profile(a320, state, trip, ci), infeasible, "no level");
}

TEST_CASE("hostile numbers in a trip give a status") {
  es::Trip sane = trip_of(300 * nmi);
  sane.levels = {es::flight_level(250), es::flight_level(310)};
  sane.stretches = {{100 * nmi}, {200 * nmi, {{0, 5}, {9000, 20, 5, 3}}}};
  for (const double value : {missing, inf, -inf, 0.0, 1e-300, -1.0, 1e29, -1e29}) {
    for (std::size_t i = 0; i < 28; ++i) {
      CAPTURE(value, i);
      es::Trip trip = sane;
      es::Weather& row = trip.stretches[1].weather[1];
      *std::array{&row.altitude,
                  &row.tailwind,
                  &row.crosswind,
                  &row.isa_offset,
                  &trip.stretches[1].distance,
                  &trip.start_altitude,
                  &trip.start_cas,
                  &trip.end_altitude,
                  &trip.end_cas,
                  &trip.levels[1],
                  &trip.rules.speed_limit,
                  &trip.rules.speed_limit_altitude,
                  &trip.rules.min_cruise_time,
                  &trip.rules.min_climb_rate,
                  &trip.rules.step_down_charge,
                  &trip.rules.speed_brake_drag,
                  &trip.rules.speed_margin,
                  &trip.rules.max_holding_time,
                  &trip.climb_cas,
                  &trip.climb_mach,
                  &trip.cruise_mach,
                  &trip.descent_mach,
                  &trip.descent_cas,
                  &trip.stretches[0].fix.min_altitude,
                  &trip.stretches[0].fix.max_altitude,
                  &trip.stretches[0].fix.max_cas,
                  &trip.stretches[0].fix.arrival_time,
                  &trip.stretches[0].fix.not_before}[i] = value;
      const es::Profile found = es::plan_profile(a320, state, trip, ci);
      CHECK(found.ok() == std::isfinite(found.cost));
      CHECK((found.status == es::Status::optimal) == found.message.empty());
      if ((i < 4 && !std::isfinite(value)) || (i == 3 && value > 1000))
        check_failure(found, es::Status::invalid_input, "stretches[1]: weather[1]");
    }
  }
}

TEST_CASE("a trip that is too short is told what its lowest level needs") {
  // With a measured speed it would be a start in flight, which may stay level to the end.
  const auto plan = [](double miles) {
    es::Trip trip = trip_of(miles * nmi);
    trip.start_cas = es::Trip{}.start_cas;
    return es::plan_profile(a320, state, trip, ci);
  };
  for (const double miles : {1, 10, 30, 60}) {
    const std::string message = plan(miles).message;
    INFO(message);
    const double needed = miles + std::stod(message.substr(message.find_first_of("123456789")));
    CHECK(plan(1.05 * needed).ok());
    CHECK(!plan(0.95 * needed).ok());
  }
}

TEST_CASE("an endless minimum time yields, and a vanishing distance is too short") {
  es::Trip hop{{{40 * nmi}}, 0, 73 * knot, 0, 70 * knot, {2000 * ft}};
  hop.rules.min_cruise_time = 1e12;
  CHECK(oracle::says(es::plan_profile(es::presets::velis_electro, {600}, hop, ci),
                     "min_cruise_time"));
  check_failure(es::plan_profile(a320, state, trip_of(5e-324), ci), es::Status::infeasible,
                "too short");
}

TEST_CASE("the oracle finds a plan that has been tampered with") {
  es::Trip trip = trip_of(300 * nmi);
  const es::Profile found = es::plan_profile(a320, state, trip, ci);
  es::Profile wrong = found;
  wrong.energy *= 1.004;
  CHECK(oracle::profile_fault(machine, state.mass, trip, wrong) != nullptr);
  wrong = found;
  wrong.samples[10].altitude += 10;
  CHECK(oracle::profile_fault(machine, state.mass, trip, wrong) != nullptr);
  trip.rules.min_cruise_time = 1 * hour;
  CHECK(oracle::rule_fault(machine, trip, found) != nullptr);
  trip.rules = {.speed_margin = 0.2};
  CHECK(oracle::margin_fault(machine, trip, found) != nullptr);
  trip.rules = {};
  wrong = found;
  wrong.status = es::Status::at_limit;
  CHECK(oracle::rule_fault(machine, trip, wrong) != nullptr);
  const es::Profile held = es::plan_profile(a320, state, trip, es::ArrivalTime{2 * found.time});
  CHECK(oracle::rule_fault(machine, trip, held) == nullptr);
  trip.rules.max_holding_time = 60;
  CHECK(oracle::holding_fault(machine, trip, held) != nullptr);
  trip.stretches[0].fix = {.max_cas = 240 * knot, .phase = es::FlightPhase::climb};
  CHECK(oracle::restriction_fault(trip, found) != nullptr);
  CHECK(oracle::has_simple_profile(machine, state.mass, trip_of(300 * nmi)));
  CHECK(!oracle::has_simple_profile(machine, state.mass, trip_of(60 * nmi)));
}

TEST_CASE("the usual levels") {
  const auto levels = [](es::Direction direction) {
    std::vector<long> numbers;
    for (const double level :
         es::cruise_levels(direction, es::flight_level(360), es::flight_level(490)))
      numbers.push_back(std::lround(level / 30.48));
    return numbers;
  };
  CHECK(levels(es::Direction::eastbound) == std::vector<long>{370, 390, 410, 450, 490});
  CHECK(levels(es::Direction::westbound) == std::vector<long>{360, 380, 400, 430, 470});
}

}  // namespace profile_test
