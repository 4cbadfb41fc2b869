// A host plans a whole flight, and plans the rest anew in cruise when ATC changes the cost index.
#include <econspeed/fleet.hpp>
#include <econspeed/profile.hpp>

#include <cstdio>

namespace es = econspeed;
using namespace es::units;

namespace {

bool show(const char* title, const es::Profile& profile) {
  std::printf("%s %s\n", title, profile.message.c_str());
  for (const auto& [kind, hold, start, end] : profile.phases) {
    if (kind != es::PhaseKind::cruise) continue;
    std::printf("  FL%.0f at Mach %.3f, for %.0f nmi\n", start.altitude / es::flight_level(1),
                start.mach, (end.distance - start.distance) / nmi);
  }
  std::printf("  %.1f min to go, landing at %.0f kg\n", profile.time / minute,
              profile.final_state.mass);
  return profile.ok();
}

}  // namespace

int main() {
  const es::fleet::Type& jet = *es::fleet::find("B738");
  const auto kg_per_min = [&](double value) {
    return es::ci_from_kg_per_min(value, jet.heating_value);
  };
  es::Trip trip{
      .stretches = {{.distance = 1800 * nmi}},
      .start_altitude = 2000 * ft,
      .end_altitude = 2000 * ft,
      .levels = es::cruise_levels(es::Direction::eastbound, es::flight_level(250), jet.ceiling)};
  const es::Profile planned =
      es::plan_profile(jet, {.mass = 76 * tonne}, trip, es::CostIndex::constant(kg_per_min(10)));
  if (!show("As planned, at 10 kg/min:", planned)) return 1;

  // After an hour the index moves to 60 kg/min. The new trip starts where the aircraft is.
  const es::ProfileSample now = planned.at_time(1 * hour);
  trip.stretches[0].distance -= now.distance;
  trip.start_altitude = now.altitude;
  trip.start_cas = now.calibrated_airspeed;
  const es::CostIndex moving{
      .initial = kg_per_min(10), .commanded = kg_per_min(60), .time_constant = 2 * minute};
  return show("After an hour, at 60 kg/min:",
              es::plan_profile(jet, {.mass = now.mass}, trip, moving))
             ? 0
             : 1;
}
