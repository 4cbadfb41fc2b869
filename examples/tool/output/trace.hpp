#pragma once

#include "io/calls.hpp"
#include "output/output.hpp"

#include <cmath>
#include <concepts>

namespace tool {

/// Calls visit(segment, sample) about 500 times over the flight, and at both ends of each segment.
template <std::invocable<es::Segment, es::Sample> Visit>
void trace(const es::Flight<es::AnyAircraft>& flight, const Visit& visit) {
  for (const es::Segment& segment : flight.segments) {
    // Alone, so that the next segment does not answer for this one's end.
    es::Flight<es::AnyAircraft> alone{{}, flight.aircraft};
    alone.segments = {segment};
    const int steps = static_cast<int>(std::ceil(500 * segment.time / flight.time));
    for (int step = 0; step <= steps; ++step) {
      visit(segment, alone.at_time(segment.start.time + segment.time * step / steps));
    }
  }
}

}  // namespace tool
