#pragma once

#include "io/aircraft.hpp"
#include "output/output.hpp"

#include <optional>

namespace tool {

/// Warns once, on standard error, when an aircraft with no lift limit is flown past any likely
/// stall.
class StallWatch {
 public:
  explicit StallWatch(const Aircraft& aircraft);

  void check(double mass, const es::Leg& leg, double airspeed);

 private:
  std::optional<double> wing_area_;  ///< m²; none if there is nothing more to watch
};

}  // namespace tool
