// What a route is flown for: the least cost, an arrival time, or the earliest or latest arrival.
#pragma once

#include <econspeed/cost/cost_index.hpp>
#include <econspeed/route/plan.hpp>
#include <econspeed/route/progress.hpp>

#include <cstdint>

namespace econspeed::detail {

enum class Aim : std::uint8_t { least_cost, on_time, earliest, latest };

template <RealNumber Real>
struct Goal {
  Aim aim = Aim::least_cost;
  TimeCost<Real> time_cost = constant_time_cost<Real>(0);
  Real seconds = 0;  ///< on_time: the time to take. least_cost: that flown before the first leg

  [[nodiscard]] bool is_extreme() const { return aim == Aim::earliest || aim == Aim::latest; }

  /// It rises with the first equivalent CI, and is zero where the goal is met. For the least cost
  /// it is eq. 19: the equivalent CI that the last leg hands on is the cost index on arrival.
  [[nodiscard]] Tangent<Real> residual(const Progress<Real>& arrival) const {
    if (is_extreme()) return {Real(aim == Aim::earliest ? -1 : 1), 0};
    if (aim == Aim::on_time) return {gap(seconds, arrival.time.value), -arrival.time.slope};
    const BasicDerivatives<Real> ci = time_cost(seconds + arrival.time.value);
    return {gap(arrival.equivalent_ci.value, ci.slope),
            arrival.equivalent_ci.slope - ci.curvature * arrival.time.slope};
  }

  /// Whether that is zero, but for the rounding of a long route.
  [[nodiscard]] bool is_met(const Progress<Real>& arrival) const {
    const Real miss = magnitude<Real>(residual(arrival).value);
    if (aim == Aim::on_time) return miss <= punctuality(seconds, arrival.rounding_error);
    const Real scale =
        magnitude<Real>(arrival.equivalent_ci.value) + arrival.energy.value / arrival.time.value;
    return aim == Aim::least_cost && miss <= half_precision<Real>() / 16 * scale;
  }

  /// What is to be least, in J or in s.
  [[nodiscard]] Real score(const Real& time, const Real& energy) const {
    if (is_extreme()) return aim == Aim::earliest ? time : Real(-time);
    return aim == Aim::on_time ? energy : Real(energy + time_cost(seconds + time).value);
  }

  /// By how much a score may be above the least, where the least cannot be found by an equivalent
  /// CI alone.
  [[nodiscard]] Real tolerance(const Real& time, const Real& energy) const {
    return is_extreme() ? Real(about<Real>(1e-5) * time) : Real(about<Real>(2e-5) * energy);
  }
};

}  // namespace econspeed::detail
