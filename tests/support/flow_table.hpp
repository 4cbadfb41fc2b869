// A narrow-body's fuel flow as users have it: whole kg/h by mass and Mach number, linear in
// between.
#pragma once

#include <econspeed/custom.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace support {

class FlowTable {
 public:
  FlowTable() = default;

  /// From 50 t to 80 t in steps of 5 t, and at up to 16 Mach numbers.
  FlowTable(const econspeed::Air& air, double first_mach, double step, std::size_t machs)
      : first_mach_(first_mach), step_(step), machs_(machs) {
    for (std::size_t i = 0; i < flows_.size(); ++i) {
      for (std::size_t j = 0; j < machs; ++j) {
        const double mach = first_mach + step * static_cast<double>(j);
        const double force = 0.7 * air.pressure() * mach * mach * 124;
        const double lift = (50e3 + 5e3 * static_cast<double>(i)) * 9.80665 / force;
        flows_[i][j] = std::round(
            3600 * 1.54e-5 * force *
            (0.018 + 20 * std::pow(std::max(mach - 0.69, 0.0), 4) + 0.039 * lift * lift));
      }
    }
  }

  template <class X>
  X operator()(const X& speed, const X& mass, const econspeed::Air& air) const {
    X x = (mass - 50e3) / 5e3;
    X y = (speed / air.speed_of_sound() - first_mach_) / step_;
    std::size_t i = 0;
    std::size_t j = 0;
    for (; i + 2 < flows_.size() && x > 1.0; ++i) x -= 1.0;
    for (; j + 2 < machs_ && y > 1.0; ++j) y -= 1.0;
    const auto row = [&](std::size_t k) -> X {
      return flows_[k][j] + y * (flows_[k][j + 1] - flows_[k][j]);
    };
    const X lighter = row(i);
    return (lighter + x * (row(i + 1) - lighter)) / 3600.0;
  }

 private:
  double first_mach_ = 0;
  double step_ = 1;
  std::size_t machs_ = 0;
  std::array<std::array<double, 16>, 7> flows_{};
};

using TableJet = econspeed::CustomFuelAircraft<double, FlowTable>;

}  // namespace support
