// Starts in flight, restrictions, given speeds and commands on whole flights.
#include "support/catch.hpp"
#include "support/random_trips.hpp"

namespace restrictions_test {
namespace {

using enum es::PhaseKind;
using es::flight_level;

const es::fleet::Type& a320 = *es::fleet::find("A320");
const es::Status infeasible = es::Status::infeasible;

const support::Plane& plane_named(const std::string& name) {
  return *std::ranges::find(support::planes(), name, &support::Plane::name);
}

/// An A320 over 40, 460, 70 and 30 nmi.
support::Journey usual() {
  es::Trip trip{{{40 * nmi}, {460 * nmi}, {70 * nmi}, {30 * nmi}},
                2000 * ft,
                250 * knot,
                2000 * ft,
                220 * knot,
                es::cruise_levels(es::Direction::eastbound, flight_level(170), a320.ceiling)};
  trip.stretches[0].fix.phase = es::FlightPhase::climb;
  for (std::size_t i = 1; i < 4; ++i) trip.stretches[i].fix.phase = es::FlightPhase::descent;
  return {plane_named("A320"), {64 * tonne}, trip, es::CostIndex::constant(15 * MW)};
}

support::Journey in_descent(double miles) {
  support::Journey journey = usual();
  journey.trip.stretches = {{miles * nmi}};
  journey.trip.start_altitude = flight_level(200);
  journey.trip.start_cas = 290 * knot;
  journey.trip.start_phase = es::FlightPhase::descent;
  return journey;
}

es::Profile flyable(const support::Journey& journey) {
  es::Profile profile = journey.plan();
  const char* fault = journey.fault_in(profile);
  REQUIRE(std::string(fault == nullptr ? "" : fault).empty());
  return profile;
}

es::Profile flown(const support::Journey& journey, es::View<es::Command> commands) {
  es::Profile profile =
      es::fly(journey.plane.aircraft, journey.state, journey.trip, journey.ci, commands);
  CAPTURE(profile.message);
  REQUIRE(profile.ok());
  CHECK(oracle::profile_fault(journey.plane.machine, journey.state.mass, journey.trip, profile) ==
        nullptr);
  CHECK(oracle::restriction_fault(journey.trip, profile) == nullptr);
  return profile;
}

bool has(const es::Profile& profile, es::PhaseKind kind) {
  return std::ranges::count(profile.phases, kind, &es::Phase::kind) > 0;
}

}  // namespace

TEST_CASE("a start in the descent holds, then descends faster, then brakes, and then is too high") {
  const es::Profile early = flyable(in_descent(200));
  CHECK((has(early, level_off) && !has(early, climb) && !has(early, speed_brake_descent)));
  CHECK(early.at_distance(100 * nmi).altitude == flight_level(200));
  // At a glide ratio of 12 to 17, 18,000 ft and 70 kt take from 45 to 65 nmi.
  CHECK(!has(flyable(in_descent(64)), speed_brake_descent));
  CHECK(has(flyable(in_descent(56)), speed_brake_descent));
  check_failure(in_descent(30).plan(), infeasible, "ft too high");
  support::Journey without = in_descent(56);
  without.trip.rules.speed_brake_drag = 0;
  check_failure(without.plan(), infeasible, "ft too high");
}

TEST_CASE("a measured start may lie a little outside a limit, and no more") {
  support::Journey journey = usual();
  journey.trip.start_cas = 254 * knot;
  CHECK(flyable(journey).phases[0].kind == deceleration);
  journey.trip.start_cas = 256 * knot;
  check_failure(journey.plan(), infeasible, "trip.start_cas");
  journey.state.mass = 54 * tonne;
  journey.trip.start_cas = 230 * knot;
  journey.trip.start_altitude = 41'290 * ft;
  CHECK(flyable(journey).phases[0].kind == cruise);
  journey.trip.start_altitude = 41'310 * ft;
  check_failure(journey.plan(), infeasible, "ceiling");
}

TEST_CASE("restrictions are kept, or refused by stretch and amount") {
  support::Journey journey = usual();
  const double free = journey.plan().cost;
  std::vector<es::Stretch>& stretches = journey.trip.stretches;
  stretches[0].fix.max_altitude = 6000 * ft;
  stretches[2].fix = {7000 * ft, 7000 * ft, 230 * knot, es::FlightPhase::descent};
  const es::Profile found = flyable(journey);
  CHECK((has(found, level_off) && found.cost > free));
  CHECK_THAT(found.fixes[0].altitude, WithinAbs(6000 * ft, 1e-6));
  CHECK_THAT(found.fixes[2].altitude, WithinAbs(7000 * ft, 1e-6));

  stretches[0].fix = {.min_altitude = flight_level(300)};
  check_failure(journey.plan(), infeasible,
                "stretches[0]: fix.min_altitude cannot be met: it is missed by");
  stretches[0].fix = {.min_altitude = 2, .max_altitude = 1};
  check_failure(journey.plan(), es::Status::invalid_input,
                "stretches[0]: fix.min_altitude is above");
  stretches[0].fix = {};
  stretches[2].fix.max_cas = 200 * knot;
  check_failure(journey.plan(), infeasible,
                "stretches[2]: fix.max_cas cannot be met: it is missed by 20 kt");
  stretches[2].fix.max_cas = 150 * knot;
  journey.trip.end_cas = missing;
  check_failure(journey.plan(), infeasible, "stretches[2]: fix.max_cas");
}

TEST_CASE("a stretch's own levels replace the trip's, and a stretch may have no length") {
  support::Journey journey = usual();
  journey.trip.stretches = {{0}, {400 * nmi}, {0}, {400 * nmi, {}, {flight_level(300)}}, {0}};
  const es::Profile found = flyable(journey);
  CHECK(found.at_distance(300 * nmi).altitude > flight_level(330));
  CHECK(found.at_distance(500 * nmi).altitude == flight_level(300));
  CHECK(found.fixes[1].time == found.fixes[2].time);
}

TEST_CASE("a required time at a fix is met, and the cost index rules after it") {
  support::Journey journey = usual();
  journey.trip.stretches = {{300 * nmi}, {600 * nmi}};
  journey.trip.levels = {flight_level(350)};
  const es::Profile free = journey.plan();
  es::Fix& fix = journey.trip.stretches[0].fix;
  fix.not_after = free.fixes[0].time + 60;
  CHECK_THAT(journey.plan().cost, WithinRel(free.cost, 1e-5));
  fix = {.not_before = free.fixes[0].time + 180};
  const es::Profile late = flyable(journey);
  CHECK_THAT(late.fixes[0].time, WithinAbs(fix.not_before, 0.5));
  CHECK_THAT(late.at_distance(600 * nmi).mach, WithinAbs(free.at_distance(600 * nmi).mach, 0.002));
  fix = {.arrival_time = 600};
  const es::Profile early = journey.plan();
  check_failure(early, infeasible, "stretches[0]: the arrival time is");
  CHECK((early.earliest < free.fixes[0].time && early.latest > free.fixes[0].time));
  journey.trip.stretches[1].fix.not_before = 1;
  check_failure(journey.plan(), es::Status::invalid_input, "only one fix");
}

TEST_CASE("given speeds are flown, unless a limit or a restriction comes first") {
  support::Journey journey = usual();
  es::Trip& trip = journey.trip;
  trip.climb_cas = 320 * knot;
  trip.climb_mach = 0.76;
  trip.cruise_mach = 0.79;
  trip.descent_mach = 0.77;
  trip.descent_cas = 280 * knot;
  const es::Profile found = flyable(journey);
  CHECK(found.status == es::Status::optimal);
  CHECK_THAT(found.climb_cas, WithinRel(trip.climb_cas, 1e-6));
  CHECK_THAT(found.climb_mach, WithinRel(0.76, 1e-6));
  CHECK_THAT(found.at_distance(300 * nmi).mach, WithinRel(0.79, 1e-6));
  CHECK_THAT(found.descent_mach, WithinRel(0.77, 1e-6));
  CHECK_THAT(found.descent_cas, WithinRel(trip.descent_cas, 1e-6));

  trip.stretches[0].fix.min_altitude = found.fixes[0].altitude + 1500 * ft;
  const es::Profile steeper = flyable(journey);
  CHECK((steeper.status == es::Status::at_limit && steeper.climb_cas < trip.climb_cas));
  CHECK_THAT(steeper.descent_cas, WithinRel(trip.descent_cas, 1e-6));
  trip.cruise_mach = 0.9;
  CHECK_THAT(flyable(journey).at_distance(300 * nmi).mach, WithinRel(a320.limits.max_mach, 1e-6));
}

TEST_CASE("commands are obeyed in each phase") {
  const support::Journey journey = usual();
  const es::Profile planned = journey.plan();
  CHECK_THAT(flown(journey, {}).cost, WithinRel(planned.cost, 1e-12));
  const es::Profile found = flown(journey, {{.at_distance = 35 * nmi, .cas = 270 * knot},
                                            {.at_distance = 70 * nmi, .level = flight_level(300)},
                                            {.at_distance = 200 * nmi, .mach = 0.72},
                                            {.at_distance = 300 * nmi, .resume = true},
                                            {.at_distance = 520 * nmi, .cas = 300 * knot}});
  CHECK_THAT(found.at_distance(60 * nmi).calibrated_airspeed, WithinAbs(270 * knot, 0.01));
  CHECK(found.at_distance(280 * nmi).altitude == flight_level(300));
  CHECK_THAT(found.at_distance(280 * nmi).mach, WithinAbs(0.72, 1e-6));
  CHECK(found.at_distance(420 * nmi).altitude > flight_level(300));
  CHECK_THAT(found.at_distance(550 * nmi).calibrated_airspeed, WithinAbs(300 * knot, 0.01));
  CHECK(found.commands.size() == 5);
  CHECK_THAT(found.arrival_shift, WithinAbs(found.time - planned.time, 1e-9));

  CHECK_THAT(flown(journey, {{.at_time = 1800, .arrival_time = planned.time + 300}}).time,
             WithinAbs(planned.time + 300, 0.5));
  const double at_fix = planned.fixes[1].time + 120;
  CHECK_THAT(flown(journey, {{.at_time = 900, .arrival_time = at_fix, .leg = 1}}).fixes[1].time,
             WithinAbs(at_fix, 0.5));
  const es::Profile hurried =
      flown(journey, {{.at_time = 1800, .cost_index = 60 * MW, .time_constant = 300}});
  const double time_cost =
      15 * MW * 1800 + oracle::time_cost({15 * MW, 60 * MW, 300}, hurried.time - 1800);
  CHECK(hurried.arrival_shift < -60);
  CHECK_THAT(hurried.cost, WithinRel(hurried.energy + time_cost, 1e-9));
  const es::Profile held = flown(journey, {{.at_distance = 500 * nmi, .level = flight_level(200)}});
  CHECK(held.at_time(held.commands[0].time + 450).altitude <= flight_level(200) + 1500);
}

TEST_CASE("a command that cannot be obeyed is named") {
  const support::Journey journey = usual();
  const auto after = [&](const es::Command& command) {
    es::Profile profile = es::fly(a320, journey.state, journey.trip, journey.ci,
                                  {{.at_time = 1500, .resume = true}, command});
    CHECK(profile.failed_command == 1);
    return profile;
  };
  check_failure(after({.at_time = 1800, .mach = 0.85}), infeasible, "max_mach");
  check_failure(after({.at_time = 1800, .cas = 150 * knot}), infeasible, "buffet");
  check_failure(after({.at_time = 1800, .level = flight_level(430)}), infeasible, "level");
  check_failure(after({.at_time = 1800, .arrival_time = 1700}), infeasible, "earlier");
  check_failure(after({.at_time = 600, .resume = true}), es::Status::invalid_input, "out of order");
  check_failure(after({.at_time = 9 * hour, .resume = true}), es::Status::invalid_input,
                "past the destination");
  const es::Leg leg{100 * km, es::isa(flight_level(350))};
  check_failure(
      es::fly(a320, journey.state, leg, journey.ci, es::Command{.at_time = 1, .level = 9e3}),
      es::Status::invalid_input, "level needs a trip");
}

TEST_CASE("BADA, a user's model and an electric aircraft take restrictions and commands too") {
  const support::Plane& plane = support::planes()[GENERATE(0U, 1U, 2U, 3U, 4U)];
  CAPTURE(plane.name);
  const double length = plane.range / 3;
  const double level = 1000 * ft * std::floor(0.5 * plane.ceiling / (1000 * ft));
  support::Journey journey{plane,
                           {0.9 * plane.machine.max_mass},
                           {{{0.05 * length}, {0.9 * length}, {0.05 * length}},
                            0,
                            missing,
                            0,
                            missing,
                            {level - 2000 * ft, level}},
                           es::CostIndex::constant(30 * plane.machine.max_mass)};
  journey.trip.stretches[0].fix = {.max_altitude = level / 8, .phase = es::FlightPhase::climb};
  journey.trip.stretches[1].fix = {.max_altitude = level / 8, .phase = es::FlightPhase::descent};
  const es::Profile found =
      flown(journey, {{.at_distance = 0.3 * length, .level = level - 3000 * ft}});
  CHECK_THAT(found.at_distance(0.55 * length).altitude, WithinAbs(level - 3000 * ft, 1e-6));
}

TEST_CASE("a turboprop in calm air never steps down") {
  const support::Plane& plane = plane_named("BADA 3 turboprop");
  const support::Journey journey{
      plane,
      {22e3},
      {{{1100 * nmi}}, 0, missing, 0, missing, es::cruise_levels(es::Direction::eastbound, 0, 9e3)},
      es::CostIndex::constant(6 * MW)};
  CHECK(!has(flyable(journey), step_descent));
}

}  // namespace restrictions_test
