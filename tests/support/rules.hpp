// Holds a profile to the rules of docs/profiles.md. It shares no code with the planner.
#pragma once

#include "support/refly.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace oracle {

/// Whether the maxima of a fix at `place` hold for a sample.
inline bool is_under(const es::Fix& fix, double place, const es::ProfileSample& at) {
  if (fix.phase == es::FlightPhase::cruise) return std::abs(at.distance - place) < 1e-3;
  return fix.phase == es::FlightPhase::climb ? at.distance <= place : at.distance >= place;
}

/// Null if each fix has its sample, and keeps its restrictions. No fix's phase is automatic.
inline const char* restriction_fault(const es::Trip& trip, const es::Profile& profile) {
  if (profile.fixes.size() != trip.stretches.size()) return "a fix is not listed";
  const auto cruise = std::ranges::find(profile.phases, es::PhaseKind::cruise, &es::Phase::kind);
  const double cruises_from = cruise == profile.phases.end() ? inf : cruise->start.time + 1;
  double place = 0;
  for (std::size_t i = 0; i < trip.stretches.size(); ++i) {
    const es::Fix& fix = trip.stretches[i].fix;
    const double begin = std::exchange(place, place + trip.stretches[i].distance);
    const es::ProfileSample& at_fix = profile.fixes[i];
    if (std::abs(at_fix.distance - place) > 0.01) return "a fix has no sample";
    if (profile.at_distance(place).altitude < fix.min_altitude - 0.01)
      return "under a fix's minimum";
    const double opens = std::fmax(fix.arrival_time, fix.not_before);
    const double lateness = says(profile, "out of reach") ? std::max(10.0, 1e-3 * opens) : 0.5;
    if (at_fix.time < opens - lateness ||
        at_fix.time > std::fmin(fix.arrival_time, fix.not_after) + lateness)
      return "a fix's time is missed";
    for (const es::ProfileSample& at : profile.samples) {
      const bool is_on_stretch = fix.phase == es::FlightPhase::cruise && at.time > cruises_from &&
                                 at.distance > begin && at.distance < place;
      // A start may be 5 kt fast, until it has slowed.
      const bool is_fast = at.calibrated_airspeed > fix.max_cas + (at.time < 20 ? 2.6 : 1e-4);
      if (is_under(fix, place, at) ? is_fast || at.altitude > fix.max_altitude + 0.01
                                   : is_fast && is_on_stretch)
        return "over a fix's maximum";
    }
  }
  return nullptr;
}

/// Null if the economy speeds keep their margin, once the start's own speed is given up.
inline const char* margin_fault(const Machine& machine, const es::Trip& trip,
                                const es::Profile& profile) {
  const double share = (1 - trip.rules.speed_margin) * (1 + 1e-6);
  bool is_inside = false;
  const auto climb_out =
      std::ranges::find(profile.phases, es::PhaseKind::climb_out, &es::Phase::kind);
  for (const es::ProfileSample& at : profile.samples) {
    if (!(at.power >= 0 && at.fuel_flow >= 0 && at.ground_speed >= 0 &&
          std::abs(at.vertical_speed) <= at.airspeed + 50))
      return "a sample's rates make no sense";
    if (climb_out != profile.phases.end() && at.time < climb_out->end.time) continue;
    const bool keeps = (at.calibrated_airspeed <= share * machine.limits.max_cas ||
                        at.calibrated_airspeed <= trip.end_cas + 1e-6 || trip.climb_cas > 0 ||
                        trip.descent_cas > 0) &&
                       at.mach <= share * machine.limits.max_mach;
    if (!keeps && (is_inside || at.time > 600) && std::isnan(trip.cruise_mach))
      return "inside the speed margin";
    is_inside = is_inside || keeps;
  }
  return nullptr;
}

/// Null if no hold is too long, and no cruise ends well under the speed of least consumption.
inline const char* holding_fault(const Machine& machine, const es::Trip& trip,
                                 const es::Profile& profile) {
  for (const auto& [kind, hold, start, end] : profile.phases) {
    if (kind == es::PhaseKind::holding && end.time - start.time > trip.rules.max_holding_time + 2)
      return "a hold is too long";
    const es::ProfileSample at = profile.at_time((start.time + end.time) / 2);
    const es::Stretch& stretch = trip.stretches[at.stretch];
    const bool is_free = std::isnan(trip.cruise_mach) &&
                         std::ranges::all_of(trip.stretches, [](const es::Stretch& one) {
                           return one.fix.max_cas == inf;
                         });
    if (kind != es::PhaseKind::cruise || !is_free || end.time - start.time < 1200) continue;
    const es::Air air = air_in(stretch, at.altitude);
    const auto power = [&](double v) {
      return machine
          .at(air, at.altitude, v, at.mass, machine.at(air, at.altitude, v, at.mass, 0).drag)
          .power;
    };
    const double faster = 1.05 * at.airspeed;
    if (power(faster) < 0.997 * power(at.airspeed) &&
        1.05 * at.calibrated_airspeed < trip.rules.speed_limit &&
        1.05 * at.mach < (1 - trip.rules.speed_margin) * machine.limits.max_mach)
      return "a cruise is under the holding speed";
  }
  return nullptr;
}

/// Null if each level is offered, usable on arrival, and held for the minimum time.
inline const char* level_fault(const Machine& machine, const es::Trip& trip,
                               const es::Profile& profile) {
  for (const es::Phase& phase : profile.phases) {
    if (phase.end.time - phase.start.time < 1 && profile.time >= 1)
      return "a phase of under a second";
    if (phase.kind != es::PhaseKind::cruise) continue;
    const double level = profile.at_time((phase.start.time + phase.end.time) / 2).altitude;
    for (const es::ProfileSample& at : profile.samples) {
      const es::Stretch& stretch = trip.stretches[at.stretch];
      if (at.time >= phase.start.time + 1 && at.time < phase.end.time - 1 &&
          std::ranges::none_of(stretch.levels.empty() ? trip.levels : stretch.levels,
                               [&](double offered) { return std::abs(offered - level) < 1e-6; }))
        return "a level is not offered";
    }
    auto reached = std::ranges::find_if(profile.samples, [&](const auto& at) {
      return at.time >= phase.start.time && at.altitude == level;
    });
    while (reached != profile.samples.begin() && (reached - 1)->altitude == level) --reached;
    if (reached == profile.samples.begin() || (&phase - 1)->kind == es::PhaseKind::climb_out)
      continue;
    // A hold, or slowing for a fix, divides the time at a level.
    if (std::any_of(profile.phases.data(), &phase, [&](const es::Phase& other) {
          return other.kind == es::PhaseKind::cruise && other.end.time > reached->time + 1;
        }))
      continue;
    auto left = reached;
    while (left + 1 != profile.samples.end() && (left + 1)->altitude == level) ++left;
    const es::Phase& before = *(&phase - 1);
    const bool slows_for_fix =
        before.kind == es::PhaseKind::deceleration &&
        std::any_of(&trip.stretches[before.start.stretch], &trip.stretches[left->stretch] + 1,
                    [](const es::Stretch& stretch) { return stretch.fix.max_cas < inf; });
    if (left->time - (slows_for_fix ? reached->time : phase.start.time) <
            trip.rules.min_cruise_time - 1 &&
        !says(profile, "min_cruise_time") && before.kind != es::PhaseKind::holding)
      return "a level is left too soon";
    if (before.kind == es::PhaseKind::holding) continue;
    const auto is_usable = [&](double time) {
      const es::ProfileSample start = profile.at_time(time);
      const es::Air air = air_in(trip.stretches[start.stretch], level);
      const Point at = machine.at(air, level, start.airspeed, start.mass, 0);
      return (at.max_thrust - at.drag) * start.airspeed * standard_temperature(level) /
                 (start.mass * gravity * air.temperature) >
             trip.rules.min_climb_rate * (1 - 1e-3);
    };
    // A change of speed that lasts under a second is part of the cruise.
    if (std::none_of(reached, left + 1, [&](const auto& at) {
          return std::abs(at.time - phase.start.time) < 1 && is_usable(at.time);
        }))
      return "a level is not usable";
  }
  return nullptr;
}

/// Null if the profile keeps every rule, and says what yielded if anything did.
inline const char* rule_fault(const Machine& machine, const es::Trip& trip,
                              const es::Profile& profile) {
  if ((profile.status == es::Status::at_limit) == profile.message.empty())
    return "the status and the message disagree";
  for (const auto check : {level_fault, margin_fault, holding_fault}) {
    if (const char* fault = check(machine, trip, profile)) return fault;
  }
  return restriction_fault(trip, profile);
}

}  // namespace oracle
