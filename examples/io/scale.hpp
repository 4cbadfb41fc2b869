#pragma once

#include <econspeed/core/units.hpp>

#include <string_view>

namespace io {

/// A unit for people to read: of fuel for an aircraft with a heating value, and else of
/// electricity.
struct Scale {
  std::string_view unit;
  double size;

  /// Those worth printing of so many J.
  [[nodiscard]] int decimals(double energy) const {
    return unit == "kg" && energy > 200 * size ? 0 : 2;
  }

  static Scale of_energy(double heating_value) {
    return heating_value > 0 ? Scale{"kg", heating_value} : Scale{"kWh", econspeed::units::kWh};
  }

  static Scale of_cost_index(double heating_value) {
    return heating_value > 0 ? Scale{"kg/min", heating_value / econspeed::units::minute}
                             : Scale{"kW", econspeed::units::kW};
  }
};

}  // namespace io
