// Long-range cruise, as a cost index.
#pragma once

#include "io/calls.hpp"
#include "io/failure.hpp"

#include <boost/math/tools/roots.hpp>

#include <cstdint>

namespace io {

/// W: the cost index that keeps 99% of the best specific range in calm standard air, at this mass
/// and level, or at the highest level below it that is open. Zero if none is.
inline double long_range_ci(const es::AnyAircraft& aircraft, double mass, double level) {
  const auto flown = [&](double ci) {
    return es::solve(aircraft, {mass}, {.distance = es::units::nmi, .air = es::isa(level)},
                     es::CostIndex::constant(ci));
  };
  while (!flown(0).ok() && level > 0) level -= 1000 * es::units::ft;
  const es::Solution frugal = flown(0);
  if (!frugal.ok()) return 0;
  // A limit may come first: the speed on it is then the long-range one.
  const double highest = 4 * frugal.energy / frugal.time;
  const double fastest = flown(highest).airspeed;
  const auto is_past = [&](double ci) {
    const es::Solution one = flown(ci);
    return ci > 0 && (one.energy > frugal.energy / 0.99 || one.airspeed >= fastest) ? 1.0 : -1.0;
  };
  std::uintmax_t steps = 16;
  return boost::math::tools::bisect(
             is_past, 0.0, highest, [](double, double) { return false; }, steps)
      .first;
}

}  // namespace io
