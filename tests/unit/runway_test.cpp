// The take-off and the landing. The expected figures are worked from the cycle's definition.
#include "support/catch.hpp"

#include <econspeed/profile.hpp>

namespace runway_test {
namespace {

using enum es::PhaseKind;

const es::fleet::Type& a320 = *es::fleet::find("A320");
const es::Status infeasible = es::Status::infeasible;
const es::CostIndex ci = es::CostIndex::constant(15 * MW);
const es::State state{64 * tonne};

// kg, from the A320's 2.1462 kg/s.
constexpr double departure_fuel = 2.1462 * (42 + 0.82 * 132);
constexpr double approach_fuel = 2.1462 * 0.28 * 240;

/// 300 nmi, with fixes in the climb-out and the approach.
es::Trip between_runways() {
  return {.stretches = {{5 * nmi}, {15 * nmi}, {274 * nmi}, {6 * nmi}},
          .start_altitude = 400 * ft,
          .end_altitude = 1000 * ft,
          .levels = {es::flight_level(310), es::flight_level(330)},
          .start_phase = es::FlightPhase::takeoff,
          .end_phase = es::FlightPhase::landing};
}

es::Profile good(es::Profile profile) {
  CAPTURE(profile.message);
  REQUIRE(profile.ok());
  for (std::size_t i = 1; i < profile.samples.size(); ++i) {
    const es::ProfileSample& before = profile.samples[i - 1];
    const es::ProfileSample& at = profile.samples[i];
    CHECK((at.time > before.time && at.distance > before.distance && at.mass <= before.mass));
    CHECK(std::abs(at.altitude - before.altitude) < 500.1 * ft);
  }
  return profile;
}

}  // namespace

TEST_CASE("a flight between runways is the cycle round a plain flight") {
  const es::CostIndex moving{60 * MW, 5 * MW, 600};
  const es::Profile whole = good(es::plan_profile(a320, state, between_runways(), moving));
  const es::Trip inner{.stretches = {{12 * nmi}, {270 * nmi}},
                       .start_altitude = 3400 * ft,
                       .end_altitude = 4000 * ft,
                       .levels = between_runways().levels};
  const es::Profile plain = good(
      es::plan_profile(a320, {state.mass - departure_fuel}, inner, {moving.at(174), 5 * MW, 600}));
  CHECK_THAT(whole.time, WithinAbs(plain.time + 174 + 240, 1e-2));
  CHECK_THAT(whole.final_state.mass, WithinAbs(plain.final_state.mass - approach_fuel, 1e-2));
  CHECK_THAT(whole.top_of_descent, WithinAbs(plain.top_of_descent + 8 * nmi, 1));
  CHECK_THAT(whole.cost, WithinRel(whole.energy + 5 * MW * whole.time +
                                       55 * MW * 600 * -std::expm1(-whole.time / 600),
                                   1e-12));
  CHECK((whole.phases[0].kind == takeoff && whole.phases[1].kind == climb_out &&
         whole.phases.back().kind == approach));
  CHECK_THAT(whole.phases[0].end.mass, WithinAbs(state.mass - 2.1462 * 42, 1e-6));
  CHECK(whole.samples.front().altitude == 400 * ft);
  CHECK(whole.samples.back().altitude == 1000 * ft);
  CHECK_THAT(whole.fixes[2].time, WithinAbs(whole.time - 0.6 * 240, 1e-6));
  CHECK_THAT(whole.fixes[2].altitude, WithinAbs(2800 * ft, 1e-6));
}

TEST_CASE("a model with no take-off flow takes that of its maximum thrust") {
  es::Trip trip{
      .stretches = {{20 * nmi}},
      .start_altitude = 0,
      .end_altitude = 0,
      .levels = {2000 * ft},
      .start_phase = es::FlightPhase::takeoff,
      .cycle = {.height = 1000 * ft, .climb_out_share = 0.9, .departure_distance = 3 * nmi}};
  const es::Profile profile = good(es::plan_profile(es::presets::velis_electro, {600}, trip, ci));
  CHECK_THAT(profile.phases[1].end.energy, WithinRel(49.2 * kW * (42 + 0.9 * 132), 1e-9));
  check_failure(es::plan_profile(es::presets::yuneec_e430, {470}, trip, ci),
                es::Status::invalid_input, "max_power");
}

TEST_CASE("a flight from a runway never cruises below it") {
  es::Trip trip{.stretches = {{40 * nmi}},
                .start_altitude = 13'325 * ft,
                .end_altitude = 12'152 * ft,
                .levels = es::cruise_levels(es::Direction::eastbound, 0, 12 * km),
                .start_phase = es::FlightPhase::takeoff};
  const es::fleet::Type& b733 = *es::fleet::find("B733");
  for (const double miles : {40, 80}) {
    trip.stretches[0].distance = miles * nmi;
    for (const es::Phase& phase : good(es::plan_profile(b733, {50 * tonne}, trip, ci)).phases)
      CHECK((phase.kind != level_off &&
             (phase.kind != cruise || phase.start.altitude > 16'325 * ft)));
  }
  trip.stretches[0].distance = 20 * nmi;
  check_failure(es::plan_profile(b733, {50 * tonne}, trip, ci), infeasible, "too short");
}

TEST_CASE("restrictions hold in the cycle, or are refused") {
  es::Trip trip = between_runways();
  trip.stretches[0].fix = {.min_altitude = 2400 * ft, .max_cas = 190 * knot};
  trip.stretches[1].fix = {.max_altitude = 3000 * ft};
  trip.stretches[2].fix = {2500 * ft, 2500 * ft, 160 * knot};
  const es::Profile profile = good(es::plan_profile(a320, state, trip, ci));
  CHECK_THAT(profile.fixes[0].altitude, WithinAbs(2400 * ft, 1e-6));
  CHECK_THAT(profile.fixes[2].altitude, WithinAbs(2500 * ft, 1e-6));
  for (const es::ProfileSample& at : profile.samples) {
    CHECK(at.altitude < (at.distance <= 20 * nmi ? 3000.1 * ft : inf));
    CHECK(at.calibrated_airspeed < (at.distance <= 5 * nmi     ? 190.1
                                    : at.distance >= 294 * nmi ? 160.1
                                                               : inf) *
                                       knot);
  }
  trip.stretches[2].fix = {.min_altitude = 4500 * ft};
  const es::Profile high = es::plan_profile(a320, state, trip, ci);
  check_failure(high, infeasible, "missed by 500 ft");
  CHECK(high.failed_stretch == 2);
}

TEST_CASE("a start in the descent that is already low holds its altitude up to the approach") {
  es::Trip trip = between_runways();
  trip.stretches = {{16 * nmi}};
  trip.start_altitude = 3500 * ft;
  trip.start_phase = es::FlightPhase::descent;
  const es::Profile profile = good(es::plan_profile(a320, state, trip, ci));
  CHECK_THAT(profile.phases.back().start.altitude, WithinAbs(3500 * ft, 1e-6));
}

TEST_CASE("times count from the start of the take-off") {
  es::Trip trip = between_runways();
  const es::Profile window = es::plan_profile(a320, state, trip, es::ArrivalTime{100});
  check_failure(window, infeasible, "earlier than");
  const double wanted = window.earliest + 5;
  const es::Profile timed = good(es::plan_profile(a320, state, trip, es::ArrivalTime{wanted}));
  CHECK_THAT(timed.time, WithinAbs(wanted, 0.5));
  CHECK_THAT(timed.cost, WithinRel(timed.energy + timed.cost_index * timed.time, 1e-12));
  check_failure(es::plan_profile(a320, state, trip, es::ArrivalTime{wanted - 10}), infeasible,
                "earlier than");

  const es::Profile flown =
      good(es::fly(a320, state, trip, ci,
                   {{.at_time = 60, .cost_index = 5 * MW},
                    {.at_distance = 100 * nmi, .arrival_time = wanted + 200, .leg = 2}}));
  CHECK_THAT(flown.commands[0].time, WithinAbs(174, 1e-6));
  CHECK_THAT(flown.commands[1].distance, WithinAbs(100 * nmi, 1e-3));
  CHECK_THAT(flown.fixes[2].time, WithinAbs(wanted + 200, 0.5));
  CHECK_THAT(flown.cost, WithinRel(flown.energy + 5 * MW * flown.time + 10 * MW * 174, 1e-9));
  check_failure(es::fly(a320, state, trip, ci, {{.at_distance = 295 * nmi, .resume = true}}),
                es::Status::invalid_input, "in the approach");
  trip.stretches[0].fix.not_before = 200;
  check_failure(es::plan_profile(a320, state, trip, ci), es::Status::invalid_input,
                "can have no required time");
}

TEST_CASE("the cycle counts against the mass, the energy and the distance") {
  es::Trip trip = between_runways();
  const double least = good(es::plan_profile(a320, state, trip, es::CostIndex::constant(0))).energy;
  const es::Profile frugal = good(
      es::plan_profile(a320, {state.mass, 1.005 * least}, trip, es::CostIndex::constant(90 * MW)));
  CHECK(frugal.status == es::Status::at_limit);
  CHECK_THAT(frugal.samples.back().energy, WithinRel(1.005 * least, 2e-4));
  check_failure(es::plan_profile(a320, {state.mass, 0.99 * least}, trip, ci), infeasible,
                "too little");
  check_failure(es::plan_profile(a320, {a320.max_mass + 1}, trip, ci), infeasible, "max_mass");
  trip.stretches = {{18 * nmi}};
  check_failure(es::plan_profile(a320, state, trip, ci), infeasible, "too short");
  trip.end_phase = es::FlightPhase::takeoff;
  check_failure(es::plan_profile(a320, state, trip, ci), es::Status::invalid_input, "end_phase");
}

}  // namespace runway_test
