#include "commands/stall_watch.hpp"

#include <fmt/format.h>

#include <cmath>

namespace tool {

StallWatch::StallWatch(const Aircraft& aircraft) {
  const auto watch = [this](const auto& model) {
    if constexpr (requires { model.airframe; }) {
      if (std::isinf(model.limits.max_lift_coefficient)) wing_area_ = model.airframe.wing_area;
    }
  };
  std::visit(watch, aircraft.kind);
}

void StallWatch::check(double mass, const es::Leg& leg, double airspeed) {
  if (!wing_area_ || std::isfinite(leg.limits.max_lift_coefficient)) return;
  const double lift_coefficient =
      2 * mass * leg.gravity / (leg.air.density * airspeed * airspeed * *wing_area_);
  if (!(lift_coefficient > 1.6)) return;
  wing_area_.reset();
  tell(
      fmt::format("warning: this needs a lift coefficient C_L of {:.2f}. Few wings give more "
                  "than 1.6, and this aircraft has no stall: set max_lift_coefficient",
                  lift_coefficient));
}

}  // namespace tool
