// The rules by which a crew flies: margins, holds, speed brakes, fixes in the cruise, clearances,
// and planning again.
#include "support/catch.hpp"
#include "support/random_trips.hpp"

namespace crew_test {
namespace {

using enum es::PhaseKind;
using es::flight_level;

/// From 2,000 ft to 2,000 ft, at 15 MW.
support::Journey trip_of(std::vector<es::Stretch> stretches, const std::string& type = "A320",
                         double mass = 64 * tonne) {
  return {*std::ranges::find(support::planes(), type, &support::Plane::name),
          {mass},
          {std::move(stretches), 2000 * ft, missing, 2000 * ft, missing,
           es::cruise_levels(es::Direction::eastbound, flight_level(170), flight_level(410))},
          es::CostIndex::constant(15 * MW)};
}

es::Profile checked(const support::Journey& journey, es::Profile profile) {
  const char* fault = journey.fault_in(profile);
  REQUIRE(std::string(fault == nullptr ? "" : fault).empty());
  return profile;
}

es::Profile under(const support::Journey& journey, es::View<es::Command> commands) {
  es::Profile profile =
      es::fly(journey.plane.aircraft, journey.state, journey.trip, journey.ci, commands);
  CAPTURE(profile.message);
  REQUIRE(profile.ok());
  CHECK(oracle::profile_fault(journey.plane.machine, journey.state.mass, journey.trip, profile) ==
        nullptr);
  return profile;
}

double time_in(const es::Profile& profile, es::PhaseKind kind) {
  double time = 0;
  for (const es::Phase& phase : profile.phases)
    time += phase.kind == kind ? phase.end.time - phase.start.time : 0;
  return time;
}

double fastest(const es::Profile& profile, double es::ProfileSample::*speed) {
  return std::ranges::max(profile.samples, {}, speed).*speed;
}

}  // namespace

TEST_CASE("economy speeds keep their margin, and a given speed may use it") {
  support::Journey journey = trip_of({{600 * nmi}});
  journey.ci = es::CostIndex::constant(500 * MW);
  const es::Profile hurried = checked(journey, journey.plan());
  CHECK_THAT(fastest(hurried, &es::ProfileSample::calibrated_airspeed),
             WithinRel(0.975 * 350 * knot, 1e-6));
  CHECK_THAT(fastest(hurried, &es::ProfileSample::mach), WithinRel(0.975 * 0.82, 1e-6));
  journey.trip.cruise_mach = 0.82;
  const es::Profile given = checked(journey, journey.plan());
  CHECK(given.status == es::Status::optimal);
  CHECK_THAT(fastest(given, &es::ProfileSample::mach), WithinRel(0.82, 1e-6));
  journey.trip.rules.speed_margin = 2.5;
  check_failure(journey.plan(), es::Status::invalid_input, "speed_margin");
}

TEST_CASE("a late time is met by a hold, which burns the least that level flight can") {
  support::Journey journey = trip_of({{300 * nmi}, {300 * nmi}});
  journey.trip.levels = {flight_level(350)};
  es::Fix& fix = journey.trip.stretches[0].fix;
  fix = {.phase = es::FlightPhase::cruise, .arrival_time = 90 * minute};
  const es::Profile found = checked(journey, journey.plan());
  const auto hold = std::ranges::find(found.phases, holding, &es::Phase::kind);
  REQUIRE(hold != found.phases.end());
  CHECK(hold->end.time <= found.fixes[0].time);
  const double time = hold->end.time - hold->start.time;
  const es::Air air = oracle::air_in({}, flight_level(350));
  const double mass = (hold->start.mass + hold->end.mass) / 2;
  double least = inf;
  for (int speed = 150; speed < 240; ++speed) {
    const auto at = [&](double thrust) {
      return journey.plane.machine.at(air, flight_level(350), speed, mass, thrust);
    };
    if (at(0).max_lift > 1.01 * mass * oracle::gravity)
      least = std::min(least, at(at(0).drag).power);
  }
  CHECK_THAT((hold->end.energy - hold->start.energy) / time, WithinRel(least, 0.003));

  journey.trip.rules.max_holding_time = time - 10 * minute;
  const es::Profile refused = journey.plan();
  check_failure(refused, es::Status::infeasible, "later");
  CHECK_THAT(refused.latest, WithinAbs(80 * minute, 3 * minute));
}

TEST_CASE("in flight, a time that is a few seconds out of reach gets the nearest flight") {
  support::Journey journey = trip_of({{300 * nmi}});
  journey.trip.start_altitude = flight_level(350);
  journey.trip.start_cas = 260 * knot;
  const double earliest = journey.plan_for_time(1).earliest;
  const es::Profile near = journey.plan_for_time(earliest - 8);
  CHECK(oracle::says(near, "out of reach by 8 s"));
  CHECK_THAT(near.time, WithinAbs(earliest, 0.5));
  check_failure(journey.plan_for_time(earliest - 12), es::Status::infeasible, "12 s earlier");
}

TEST_CASE("the cost index of a time arrives at that time") {
  const support::Journey journey = trip_of({{700 * nmi}});
  support::Journey again = journey;
  const double time = GENERATE(0.975, 0.985, 0.995, 1.005) * journey.plan().time;
  again.ci = es::CostIndex::constant(journey.plan_for_time(time).cost_index);
  CHECK_THAT(again.plan().time, WithinRel(time, 0.005));
}

TEST_CASE("speed brakes let an A350 keep 2.9 degrees at 250 kt in a tailwind of 40 kt") {
  const std::vector<es::Weather> wind{{0, 40 * knot}};
  support::Journey journey = trip_of(
      {{500 * nmi, wind, {}, {11'000 * ft, 11'000 * ft, 250 * knot, es::FlightPhase::descent}},
       {13 * nmi, wind, {}, {7000 * ft, 7000 * ft, inf, es::FlightPhase::descent}},
       {30 * nmi, wind}},
      "A359", 200 * tonne);
  const es::Profile found = checked(journey, journey.plan());
  CHECK(time_in(found, speed_brake_descent) > 2 * minute);
  CHECK_THAT(found.at_distance(506.5 * nmi).altitude, WithinAbs(9000 * ft, 10 * ft));
  journey.trip.rules.speed_brake_drag = 0;
  check_failure(journey.plan(), es::Status::infeasible,
                "stretches[0]: fix.min_altitude cannot be met");
}

TEST_CASE("a fix far from both ends is in the cruise, and binds there alone") {
  // An A320's ceiling is 41,000 ft, so far is 246 nmi.
  const auto altitude_after = [](double miles) {
    const es::Profile found = trip_of({{miles * nmi, {}, {}, {.max_altitude = flight_level(290)}},
                                       {(1000 - miles) * nmi}})
                                  .plan();
    CHECK(found.fixes[0].altitude <= flight_level(290) + 1e-6);
    return found.at_distance(850 * nmi).altitude;
  };
  CHECK(altitude_after(600) > flight_level(350));
  CHECK(altitude_after(760) <= flight_level(290) + 1e-6);
}

TEST_CASE("a level and a speed are separate clearances") {
  const support::Journey journey = trip_of({{900 * nmi}});
  const es::Profile found = under(journey, {{.at_distance = 200 * nmi, .level = flight_level(330)},
                                            {.at_distance = 200 * nmi, .mach = 0.74},
                                            {.at_distance = 300 * nmi, .level = flight_level(310)},
                                            {.at_distance = 400 * nmi, .cost_index = 60 * MW},
                                            {.at_distance = 500 * nmi, .resume = true}});
  CHECK(found.at_distance(290 * nmi).altitude == flight_level(330));
  CHECK_THAT(found.at_distance(290 * nmi).mach, WithinAbs(0.74, 1e-6));
  CHECK_THAT(found.at_distance(390 * nmi).mach, WithinAbs(0.74, 1e-6));
  CHECK(found.at_distance(490 * nmi).altitude == flight_level(310));
  CHECK(found.at_distance(490 * nmi).mach > 0.78);
  CHECK(found.at_distance(650 * nmi).altitude > flight_level(310));
}

TEST_CASE("a hold lasts for its time, in any phase, unless resume ends it") {
  const support::Journey journey = trip_of({{500 * nmi}});
  const double place = GENERATE(40, 250, 450) * nmi;
  const es::Profile found = under(journey, {{.at_distance = place, .hold = 10 * minute}});
  CHECK_THAT(time_in(found, holding), WithinAbs(10 * minute, 1));
  CHECK_THAT(found.arrival_shift, WithinAbs(10 * minute, 30));
  const double start = found.commands[0].time;
  CHECK(found.at_time(start + 9 * minute).altitude == found.commands[0].altitude);
  const es::Command hold{.at_time = start, .hold = 10 * minute};
  CHECK_THAT(time_in(under(journey, {hold, {.at_time = start + 200, .resume = true}}), holding),
             WithinAbs(200, 1));
  CHECK_THAT(time_in(under(journey, {hold, {.at_time = start + 200, .cost_index = 0}}), holding),
             WithinAbs(10 * minute, 1));
  check_failure(es::fly(journey.plane.aircraft, journey.state, journey.trip, journey.ci,
                        {{.at_time = 1, .hold = -1}}),
                es::Status::invalid_input, "hold must be positive");
}

TEST_CASE("the rest of a trip keeps its fixes, and plans made again and again do not flicker") {
  support::Journey journey = trip_of({{20 * nmi, {}, {}, {.max_altitude = 7000 * ft}},
                                      {480 * nmi, {}, {}, {.not_after = 3 * hour}},
                                      {50 * nmi, {}, {}, {9000 * ft, 12'000 * ft, 280 * knot}},
                                      {50 * nmi}});
  const es::Profile whole = journey.plan();
  const es::fleet::Type& a320 = *es::fleet::find("A320");
  const es::Trip late =
      es::rest_of_trip(a320, journey.trip, whole.at_distance(560 * nmi), es::FlightPhase::descent);
  CHECK(late.stretches[2].distance == 0);
  CHECK(
      (late.stretches[2].fix.max_cas == 280 * knot && late.stretches[2].fix.min_altitude == -inf));
  CHECK(late.stretches[0].fix.max_altitude == inf);
  CHECK_THAT(late.stretches[3].distance, WithinRel(40 * nmi, 1e-9));
  for (int miles = 10; miles < 600; miles += 30) {
    CAPTURE(miles);
    const es::ProfileSample now = whole.at_distance(miles * nmi);
    const es::Trip rest =
        es::rest_of_trip(a320, journey.trip, now,
                         now.distance > whole.top_of_descent ? es::FlightPhase::descent
                                                             : es::FlightPhase::automatic);
    if (miles < 500) CHECK(rest.stretches[1].fix.not_after == 3 * hour - now.time);
    const es::Profile anew = es::plan_profile(a320, {now.mass}, rest, journey.ci);
    REQUIRE(anew.status == es::Status::optimal);
    CHECK_THAT(anew.at_time(20).calibrated_airspeed,
               WithinAbs(whole.at_time(now.time + 20).calibrated_airspeed, knot));
  }
}

}  // namespace crew_test
