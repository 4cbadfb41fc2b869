#include "io/cautions.hpp"

#include <fmt/format.h>

#include <cmath>

namespace io {

StallWatch::StallWatch(const Aircraft& aircraft) {
  const auto watch = [this](const auto& model) {
    if constexpr (requires { model.airframe; }) {
      if (std::isinf(model.limits.max_lift_coefficient)) wing_area_ = model.airframe.wing_area;
    }
  };
  std::visit(watch, aircraft.kind);
}

Notes StallWatch::check(double mass, const es::Leg& leg, double airspeed) {
  if (!wing_area_ || std::isfinite(leg.limits.max_lift_coefficient)) return {};
  const double lift_coefficient =
      2 * mass * leg.gravity / (leg.air.density * airspeed * airspeed * *wing_area_);
  if (!(lift_coefficient > 1.6)) return {};
  wing_area_.reset();
  return {
      fmt::format("warning: this needs a lift coefficient C_L of {:.2f}. Few wings give more "
                  "than 1.6, and this aircraft has no stall: set max_lift_coefficient",
                  lift_coefficient)};
}

Notes cautions(const Scenario& scenario, const Answer& found) {
  return StallWatch(scenario.aircraft)
      .check(scenario.state.mass, scenario.legs[0], found.leg.airspeed);
}

Notes cautions(const Scenario& scenario, const LegsFlown& flight) {
  Notes notes;
  StallWatch watch(scenario.aircraft);
  for (const es::Segment& s : flight.segments)
    append(notes, watch.check(s.start.state.mass, s.leg, s.airspeed));
  return notes;
}

Notes cautions(const Scenario& scenario, const es::Profile& profile) {
  Notes notes;
  if (!profile.ok()) return notes;
  if (const std::size_t at = profile.message.find("it lands "); at != std::string::npos)
    notes.push_back("warning: " + profile.message.substr(at));
  StallWatch watch(scenario.aircraft);
  for (const es::Phase& phase : profile.phases) {
    using enum es::PhaseKind;
    if (phase.kind == takeoff || phase.kind == climb_out || phase.kind == approach) continue;
    for (const es::ProfileSample& at : profile.samples) {
      if (!watch.is_watching() || at.time < phase.start.time || at.time > phase.end.time) continue;
      // The Mach number and the altitude give the dynamic pressure, whatever the temperature.
      const es::Air air = es::isa(at.altitude);
      append(notes, watch.check(at.mass, {.air = air}, es::tas_from_mach(at.mach, air)));
    }
  }
  return notes;
}

}  // namespace io
