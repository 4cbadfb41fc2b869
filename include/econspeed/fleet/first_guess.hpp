// Where Newton's method starts for a type of the fleet.
#pragma once

#include <econspeed/aircraft/performance.hpp>
#include <econspeed/core/elementary.hpp>

#include <array>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// The constants of the first guess, as `tests/run fit` prints them.
using FleetFit = std::array<double, 12>;
inline constexpr FleetFit fleet_fit{0.3797, 1.332,   0.8696, 1.28,    1.126,  0.2372,
                                    1.4,    -0.1982, 0.0186, -0.1252, 0.4394, 0.1972};

/// m/s: the lower of a jet's optimum without wave drag and the drag rise.
template <PerformanceModel Type, Number N>
N fleet_guess(const Type& type, const BasicConditions<N>& conditions,
              const BasicOutlook<N>& outlook, const FleetFit& k) {
  const auto& wing = type.wing;
  const N design_speed = conditions.air.speed_of_sound() * N(wing.design_mach);
  const N weight = outlook.mass * conditions.gravity;
  // C_L over its design value, and the cost index over a typical power.
  const N loading =
      weight * (N(1) - N(k[0] * 1e-5) * math::smaller(outlook.time, 4e4)) /
      (N(0.7 * wing.design_mach * wing.design_mach * type.wing_area * wing.design_lift) *
       conditions.air.pressure());
  const N per_speed = N(1) / design_speed;
  const N scaled_ci = outlook.cost_index * per_speed *
                      N(wing.design_lift * type.engines.efficiency / type.engines.design_thrust) /
                      weight;
  const N urge = math::larger(
      N(scaled_ci - outlook.tailwind * per_speed * (N(k[1]) + N(k[2]) * scaled_ci)), -0.3);
  const N free = math::sqrt(N(loading * (N(k[3]) + N(k[4]) * urge) + N(k[5])));
  const N steep =
      N(k[6]) + (N(k[7]) + N(k[8]) * loading) * loading + N(k[9]) * urge / (urge + N(k[10]));
  return design_speed * N(0.5) *
         (free + steep - math::sqrt(N(math::square(N(free - steep)) + N(k[11]))));
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
