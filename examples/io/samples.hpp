// A flight from moment to moment, for the tool's CSV and Python's tables.
#pragma once

#include "io/legs.hpp"

#include <econspeed/geo/route.hpp>

#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <string>
#include <vector>

namespace io {

struct Column {
  /// A name is an index in `names`, and an instant a Unix time.
  enum class Kind : std::uint8_t { number, index, name, instant };

  std::string key;
  Kind kind = Kind::number;
  std::vector<double> values{};
  std::vector<std::string> names{};
};

using Table = std::vector<Column>;

/// Calls visit(segment, sample) about 500 times over the flight, and at both ends of each segment.
template <std::invocable<es::Segment, es::Sample> Visit>
void trace(const LegsFlown& flight, const Visit& visit) {
  for (const es::Segment& segment : flight.segments) {
    // Alone, so that the next segment does not answer for this one's end.
    LegsFlown alone{{}, flight.aircraft};
    alone.segments = {segment};
    const int steps = static_cast<int>(std::ceil(500 * segment.time / flight.time));
    for (int step = 0; step <= steps; ++step) {
      visit(segment, alone.at_time(segment.start.time + segment.time * step / steps));
    }
  }
}

/// Degrees east and north, as a map has them.
std::array<double, 2> map_point(const es::geo::Route& route, double distance);

/// Degrees from true north, on a leg or a stretch. NaN if the scenario does not say.
double track_degrees(const Scenario& scenario, std::size_t place, double distance);

/// A column that the scenario does not give is left out.
Table samples_of(const Scenario& scenario, const LegsFlown& flight);

/// Likewise. Where two phases meet, the sample belongs to the later one.
Table samples_of(const Scenario& scenario, const es::Profile& profile);

}  // namespace io
