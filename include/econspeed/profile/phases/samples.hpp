// From the moves of a flight to the samples, the phases and the fixes of a Profile.
#pragma once

#include <econspeed/profile/motion/motion.hpp>

namespace econspeed::detail::planner {

/// s: what is shorter is part of the phase beside it.
inline constexpr double min_phase_time = 1;

/// NaN without a battery.
inline double charge_after(const Context& context, double energy) {
  return has_battery<double>(context.airplane) ? context.state_after(energy).charge : unset;
}

inline ProfileSample sample_of(const Context& context, const Position& at) {
  const Air air = context.corridor.at(at.section, at.altitude).conditions.air;
  ProfileSample sample{at.time,
                       at.distance,
                       at.altitude,
                       tas_from_mach(at.mach, air),
                       cas_from_mach(at.mach, air),
                       at.mach,
                       context.mass_after(at.energy),
                       at.energy};
  sample.stretch = context.corridor.sections[at.section].stretch;
  sample.charge = charge_after(context, at.energy);
  return sample;
}

/// A sample that counts from `origin`, as counted from where that does.
inline ProfileSample shifted(ProfileSample at, const ProfileSample& origin) {
  at.time += origin.time;
  at.distance += origin.distance;
  at.energy += origin.energy;
  return at;
}

/// Fills in what follows from the distance, the altitude, the CAS and the energy.
inline ProfileSample completed(const Context& context, ProfileSample at) {
  const std::size_t section = context.corridor.section_at(at.distance);
  const Surroundings around = context.corridor.at(section, at.altitude);
  at.mach = mach_at(at.calibrated_airspeed, around.conditions.air);
  at.airspeed = at.mach * around.sound;
  at.mass = context.mass_after(at.energy);
  at.charge = charge_after(context, at.energy);
  at.stretch = context.corridor.sections[section].stretch;
  return at;
}

/// m/s, at the CAS and the altitude of a sample.
inline double ground_speed(const Context& context, std::size_t section, const ProfileSample& at) {
  const Surroundings around = context.corridor.at(section, at.altitude);
  return std::fmax(around.ground_speed(mach_at(at.calibrated_airspeed, around.conditions.air)), 0);
}

/// At a share of the time on a straight line, along which the speed changes evenly.
inline ProfileSample on_line(const Context& context, std::size_t section, const ProfileSample& from,
                             const ProfileSample& to, double share) {
  const double first = ground_speed(context, section, from);
  const double last = ground_speed(context, section, to);
  const double flown = share * (first + std::lerp(first, last, share)) / (first + last);
  ProfileSample at = between(from, to, share);
  at.distance = std::lerp(from.distance, to.distance, flown);
  at.altitude = std::lerp(from.altitude, to.altitude, flown);
  return at;
}

/// m/s over the ground on that line, by Simpson's rule.
inline double mean_speed(const Context& context, std::size_t section, const ProfileSample& from,
                         const ProfileSample& to) {
  const auto at = [&](const ProfileSample& one) { return ground_speed(context, section, one); };
  return (at(from) + 4 * at(on_line(context, section, from, to, 0.5)) + at(to)) / 6;
}

/// From the last of `samples` to `to`, in the steps that Profile::samples promises.
inline void add_line(const Context& context, std::vector<ProfileSample>& samples,
                     const ProfileSample& to) {
  const ProfileSample from = samples.back();
  const std::size_t section = context.corridor.section_at((from.distance + to.distance) / 2);
  const double steps = std::ceil(
      (std::max)({std::abs(to.altitude - from.altitude) / (250 * units::ft),
                  std::abs(to.calibrated_airspeed - from.calibrated_airspeed) / (5 * units::knot),
                  (to.time - from.time) / (5 * units::minute)}));
  for (int step = 1; step < steps; ++step)
    samples.push_back(completed(context, on_line(context, section, from, to, step / steps)));
  samples.push_back(to);
}

inline void append(std::vector<Phase>& phases, const Phase& phase) {
  if (phases.empty() || phases.back().kind != phase.kind || phases.back().hold != phase.hold)
    return phases.push_back(phase);
  phases.back().end = phase.end;
}

inline void write_moves(Profile& profile, const Context& context, const std::vector<Move>& moves) {
  std::vector<ProfileSample>& samples = profile.samples;
  for (const Move& move : moves) {
    // Where the two halves of a flight meet, they differ by rounding.
    if (samples.empty()) samples.push_back(sample_of(context, move.from));
    if (move.to.time - samples.back().time < 1e-6) continue;
    ProfileSample start = samples.back();
    start.stretch = context.corridor.sections[move.from.section].stretch;
    start.airspeed = start.mach * std::sqrt(sound_speed_squared(context.corridor.temperature(
                                      move.from.section, start.altitude)));
    if (std::abs(start.airspeed - samples.back().airspeed) > 1e-6) samples.push_back(start);
    samples.back().stretch = start.stretch;
    start = samples.back();
    samples.push_back(sample_of(context, move.to));
    append(profile.phases, {move.kind, move.hold, start, samples.back()});
  }
  if (profile.phases.empty()) return;
  samples.back() = profile.phases.back().end = sample_of(context, moves.back().to);
}

/// A cruise keeps its altitude, so it takes in a short phase only if the other neighbour cannot.
inline void merge_short_phases(std::vector<Phase>& phases) {
  const auto is_level = [](const Phase& phase) {
    return phase.kind == PhaseKind::cruise || phase.kind == PhaseKind::level_off ||
           phase.kind == PhaseKind::holding;
  };
  std::vector<Phase> kept;
  for (std::size_t i = 0; i < phases.size(); ++i) {
    const Phase& phase = phases[i];
    const bool is_last = i + 1 == phases.size();
    const bool is_flat = phase.start.altitude == phase.end.altitude;
    if (phase.end.time - phase.start.time >= min_phase_time || (is_last && kept.empty()))
      append(kept, phase);
    else if (!kept.empty() &&
             (is_last ||
              (is_level(kept.back()) == is_flat && kept.back().kind != PhaseKind::holding) ||
              phases[i + 1].kind == PhaseKind::holding))
      kept.back().end = phase.end;
    else
      phases[i + 1].start = phase.start;
  }
  phases = std::move(kept);
}

inline void add_rates(Profile& profile, const std::vector<Stretch>& stretches) {
  const auto add = [&](ProfileSample& at, bool is_end) {
    const auto to = std::ranges::partition_point(profile.samples, [&](const ProfileSample& one) {
      return one.time < at.time || (one.time == at.time && !is_end && at.time < profile.time);
    });
    if (to == profile.samples.begin() || to == profile.samples.end()) return;
    const ProfileSample& from = to[-1];
    const Weather wind = weather_at(stretches[at.stretch].weather, at.altitude);
    const double along = std::sqrt(larger(squared(at.airspeed) - squared(wind.crosswind), 0));
    at.ground_speed = to->distance > from.distance ? larger(along + wind.tailwind, 0) : 0;
    at.vertical_speed = (to->altitude - from.altitude) / (to->time - from.time);
    // Where the two halves of a glide meet, the energy may fall by rounding.
    at.power = larger(to->energy - from.energy, 0) / (to->time - from.time);
    at.fuel_flow = larger(from.mass - to->mass, 0) / (to->time - from.time);
  };
  for (ProfileSample& at : profile.samples) add(at, false);
  for (ProfileSample& at : profile.commands) add(at, false);
  for (Phase& phase : profile.phases) add(phase.start, false);
  for (Phase& phase : profile.phases) add(phase.end, true);
}

/// Fills in what follows from the samples and the phases.
inline void summarise(Profile& profile, const std::vector<Stretch>& stretches) {
  merge_short_phases(profile.phases);
  profile.time = profile.samples.back().time;
  add_rates(profile, stretches);
  profile.climb_cas = profile.climb_mach = profile.descent_cas = profile.descent_mach = unset;
  for (const auto& [kind, hold, start, end] : profile.phases) {
    const ProfileSample& lowest = kind == PhaseKind::climb ? start : end;
    const ProfileSample fastest =
        hold == Hold::cas ? profile.at_time((start.time + end.time) / 2) : lowest;
    if (kind == PhaseKind::climb) {
      profile.climb_cas = std::fmax(profile.climb_cas, fastest.calibrated_airspeed);
      profile.climb_mach = end.mach;
    } else if (kind == PhaseKind::descent || kind == PhaseKind::speed_brake_descent) {
      profile.descent_cas = std::fmax(profile.descent_cas, fastest.calibrated_airspeed);
      profile.descent_mach = std::fmax(profile.descent_mach, start.mach);
    }
  }
  // The first sample that is at the fix, within rounding.
  profile.fixes.clear();
  double distance = 0;
  auto sample = profile.samples.begin();
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    distance += stretches[i].distance;
    while (sample + 1 != profile.samples.end() && sample->distance < distance - 1e-3) ++sample;
    profile.fixes.push_back(*sample);
    profile.fixes.back().stretch = i;
  }
}

}  // namespace econspeed::detail::planner
