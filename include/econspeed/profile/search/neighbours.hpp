// The flights that differ little from one in their levels. The grid judges a list of levels by one
// try at each step, so it can miss one that only just fits.
#pragma once

#include <econspeed/profile/search/ends.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

/// The next level up or down that is open where segment `i` of a flight has been held.
inline std::optional<std::size_t> next_level(const Levels& levels, const Flight& flight,
                                             std::size_t i, bool is_up) {
  std::size_t level = flight.schedule.segments[i].level;
  if (!levels[level].is_offered) return std::nullopt;
  while ((is_up ? ++level : --level) < levels.size() && levels[level].is_offered) {
    if (levels[level].is_open_at(flight.stages[2 * i].end.distance)) return level;
  }
  return std::nullopt;
}

/// With one level or all moved up or down, and with one left out. They are not refined.
inline std::vector<Flight> neighbours_of(const Pilot& pilot, const Flight& flight) {
  const std::vector<CruiseSegment>& own = flight.schedule.segments;
  const Ends ends(pilot, flight.schedule.objective);
  std::vector<Flight> flights;
  const auto add = [&](std::vector<CruiseSegment> segments) {
    const auto is_repeated = [](const auto& a, const auto& b) { return a.level == b.level; };
    segments.erase(std::unique(segments.begin(), segments.end(), is_repeated), segments.end());
    Schedule schedule = flight.schedule;
    schedule.share = 0;
    schedule.segments = std::move(segments);
    const auto is_it = [&](const Flight& one) { return one.schedule.has_levels_of(schedule); };
    if (is_it(flight) || std::ranges::any_of(flights, is_it)) return;
    if (Flight other = pilot.fly(schedule); other.fault == Fault::none)
      flights.push_back(std::move(other));
  };
  for (const bool is_up : {true, false}) {
    std::vector<CruiseSegment> all = own;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const std::optional<std::size_t> level = next_level(pilot.levels, flight, i, is_up);
      const auto speed =
          level ? ends.arrival_speed(*level, flight.stages[2 * i].end, {1.0, 0.7}) : std::nullopt;
      if (!speed) continue;
      std::vector<CruiseSegment> one = own;
      one[i] = all[i] = {*level, ends.wanted_mach(*level, speed->mach), own[i].start};
      add(std::move(one));
    }
    add(std::move(all));
  }
  for (std::size_t i = 0; i < own.size() && own.size() > 1; ++i) {
    std::vector<CruiseSegment> fewer = own;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    add(std::move(fewer));
  }
  return flights;
}

}  // namespace econspeed::detail::planner
