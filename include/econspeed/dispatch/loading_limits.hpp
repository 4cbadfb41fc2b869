// The limits of an aircraft that only the fuel to load is held to.
#pragma once

#include <econspeed/aircraft/performance.hpp>

namespace econspeed::detail {

/// In kg.
struct LoadingLimits {
  double max_landing_mass = infinity<double>();
  double max_zero_fuel_mass = infinity<double>();
  double fuel_capacity = infinity<double>();

  template <PerformanceModel Model>
  explicit LoadingLimits(const Model& model) {
    if constexpr (member::has_max_landing_mass<Model>)
      max_landing_mass = member::max_landing_mass(model);
    if constexpr (member::has_max_zero_fuel_mass<Model>)
      max_zero_fuel_mass = member::max_zero_fuel_mass(model);
    if constexpr (member::has_fuel_capacity<Model>) fuel_capacity = member::fuel_capacity(model);
  }
};

inline void validate(const LoadingLimits& limits, Checks& checks) {
  checks.require(limits.max_landing_mass > 0, "aircraft.max_landing_mass must be positive");
  checks.require(limits.max_zero_fuel_mass > 0, "aircraft.max_zero_fuel_mass must be positive");
  checks.require(limits.fuel_capacity > 0, "aircraft.fuel_capacity must be positive");
}

}  // namespace econspeed::detail
