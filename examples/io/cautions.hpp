// What a crew would not accept, although no rule of the plan forbids it.
#pragma once

#include "io/legs.hpp"

#include <optional>

namespace io {

/// Speaks once, when an aircraft with no lift limit is flown past any likely stall.
class StallWatch {
 public:
  explicit StallWatch(const Aircraft& aircraft);

  [[nodiscard]] bool is_watching() const { return wing_area_.has_value(); }
  [[nodiscard]] Notes check(double mass, const es::Leg& leg, double airspeed);

 private:
  std::optional<double> wing_area_;  ///< m²; none if there is nothing more to watch
};

Notes cautions(const Scenario& scenario, const Answer& found);
Notes cautions(const Scenario& scenario, const LegsFlown& flight);
Notes cautions(const Scenario& scenario, const es::Profile& profile);

}  // namespace io
