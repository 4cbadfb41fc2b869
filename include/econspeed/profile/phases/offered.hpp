// Which levels a flight may use, and where.
#pragma once

#include <econspeed/profile/phases/levels.hpp>

#include <set>

namespace econspeed::detail::planner {

/// m between the nodes of the lattice, at most: 2¹⁸, or some 20 minutes of an airliner's cruise.
inline constexpr double longest_cell = 262'144;

/// m, anywhere on a trip: each once, and lowest first.
inline std::vector<double> offered_levels(const Trip& trip) {
  std::set<double> all(trip.levels.begin(), trip.levels.end());
  for (const Stretch& one : trip.stretches) all.insert(one.levels.begin(), one.levels.end());
  return {all.begin(), all.end()};
}

/// A fix in the cruise that no level can pass is passed in a level-off at its altitude. That opens
/// a cell before the fix, so that a step from some node ends on it.
inline void add_crossing_levels(const Context& context, std::vector<Level>& levels) {
  for (const Section& section : context.corridor.sections) {
    const auto passes = [&](const Level& level) {
      return section.ends_at(level.altitude) && level.is_open_at(section.end);
    };
    double altitude = section.max_altitude_at_end.value;
    for (const Level& level : levels) {
      if (std::abs(level.altitude - altitude) < same_altitude) altitude = level.altitude;
    }
    if (!is_finite(altitude) || altitude < context.trip.end_altitude ||
        std::ranges::any_of(levels, passes))
      continue;
    levels.push_back({altitude, {{section.end - longest_cell, section.end}}, PhaseKind::level_off});
  }
}

/// Those that are open somewhere, lowest first, and last the start's altitude if it may be held.
inline std::vector<Level> levels_of(const Context& context) {
  const Trip& trip = context.trip;
  const Orders& orders = context.orders;
  const bool descends = trip.start_phase == FlightPhase::descent;
  const bool is_held = !is_nan(orders.held_level);
  std::vector<double> altitudes;
  if (!descends && (!is_held || orders.is_level_ended())) altitudes = offered_levels(trip);
  if (is_held) altitudes.push_back(orders.held_level);
  const auto is_same = [](double a, double b) { return std::abs(b - a) < same_altitude; };
  std::ranges::sort(altitudes);
  altitudes.erase(std::unique(altitudes.begin(), altitudes.end(), is_same), altitudes.end());

  std::vector<Level> levels;
  bool is_on_level = false;
  for (const double altitude : altitudes) {
    if (altitude < larger(trip.end_altitude, orders.lowest_level) - same_altitude ||
        altitude > context.airplane.ceiling + same_altitude)
      continue;
    const bool is_assigned = is_same(altitude, orders.held_level);
    const bool interrupts = descends || (orders.is_level_ended() && !orders.starts_in_cruise);
    Level level{altitude, context.corridor.open_intervals(altitude, is_assigned),
                is_assigned && interrupts ? PhaseKind::level_off : PhaseKind::cruise};
    if (level.open.empty()) continue;
    is_on_level = is_on_level || (is_same(altitude, context.start_altitude) &&
                                  level.open[0].begin == -endless && level.open[0].end == endless);
    levels.push_back(std::move(level));
  }
  if (!descends) add_crossing_levels(context, levels);
  std::ranges::stable_sort(levels, {}, &Level::altitude);
  const bool may_stay = context.start_altitude > trip.end_altitude && !is_on_level &&
                        context.start_altitude > orders.lowest_level + 2 * same_altitude;
  if (!is_held && (descends || may_stay))
    levels.push_back({context.start_altitude, {{-endless, endless}}, PhaseKind::level_off, true});
  return levels;
}

}  // namespace econspeed::detail::planner
