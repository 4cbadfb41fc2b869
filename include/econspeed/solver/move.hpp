// One step of Newton's method, projected onto the limits, for one problem or for SIMD lanes.
#pragma once

#include <econspeed/cost/problem.hpp>
#include <econspeed/solver/solution.hpp>

#include <array>
#include <cstddef>

namespace econspeed::detail {

template <Number Real>
struct Attempt {
  Optimum<Real> found;
  BasicState<Real> final_state;
  Mask<Real> verified;
};

template <Number Real>
Attempt<Real> no_attempt() {
  return {{}, {}, Mask<Real>(false)};
}

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
struct Move {
  const Problem<Aircraft>& problem;
  Real from;
  Real wanted;  ///< the next speed, before any limit
  Real speed = problem.within_limits(wanted);
  Real cut_by = code_of<Real>(Limit::none);  ///< the energy or the margin that shortened the move

  /// If what is `spare` would fall below zero, the move ends where its tangent gets there. So a
  /// margin's root is sought only while the free optimum breaks it.
  ECONSPEED_HINT(hot_path)
  void keep(const Real& spare, const Real& slope, const Real& limit) {
    const Mask<Real> breaks = slope * (from - speed) > spare && slope != Real(0);
    if (in_any_lane<Real>(breaks)) [[unlikely]] {
      speed = choose<Real>(breaks, problem.within_limits(from - spare / slope), speed);
      cut_by = choose<Real>(breaks, limit, cut_by);
    }
  }

  template <std::size_t Count>
  ECONSPEED_HINT(hot_path)
  void keep(const std::array<Margin<Real>, Count>& margins) {
    for (const Margin<Real>& margin : margins) {
      keep(margin.spare.value, margin.spare.slope, code_of<Real>(margin.limit));
    }
  }

  /// Whether the margins hold where it ends, within `rounding`.
  template <std::size_t Count>
  ECONSPEED_HINT(hot_path)
  [[nodiscard]] Mask<Real> ends_within(const std::array<Margin<Real>, Count>& margins,
                                       const Real& rounding) const {
    Mask<Real> holds(true);
    for (const Margin<Real>& margin : margins) {
      holds = holds && extrapolate<Real>(margin.spare, speed - from) >= -rounding;
    }
    return holds;
  }

  /// The limit that the cost presses against.
  ECONSPEED_HINT(hot_path)
  [[nodiscard]] Real limit() const {
    const Bound<Real>& upper = problem.upper();
    const Bound<Real>& lower = problem.lower;
    return choose<Real>(wanted > speed && speed == upper.speed, upper.limit,
                        choose<Real>(wanted < speed && speed == lower.speed, lower.limit, cut_by));
  }

  /// The results where it ends, from the derivatives where it began, which saves an evaluation.
  /// They are verified if they are a root of eq. 19 that passes eq. 33, or press against a limit.
  ECONSPEED_HINT(hot_path)
  [[nodiscard]] Attempt<Real> conclude(const Point<Real>& point, const BasicDerivatives<Real>& cost,
                                       const Real& curvature, const Mask<Real>& settled) const {
    const Real step = speed - from;
    const Real energy = extrapolate(point.energy, step);
    const Real used = smaller<Real>(energy, problem.capacity.energy);
    const Real total = extrapolate(cost, step);
    const Real binding = limit();
    // Convexity is not relied on once half of the mass is burnt.
    return {{speed, extrapolate(point.time, step), used, total, curvature, binding},
            problem.state_after(used),
            settled && is_finite<Real>(total + curvature + wanted) &&
                problem.capacity.covers(energy) &&
                (energy + energy) * problem.cruise.mass_per_energy < problem.state.mass &&
                (curvature > Real(0) || binding != code_of<Real>(Limit::none))};
  }
};

/// Newton's step along `slope`. It goes downhill, by at most 1/`parts_per_speed`, even where the
/// residual falls.
template <AircraftPolicy Aircraft, Number Real>
ECONSPEED_HINT(hot_path)
inline Move<Aircraft> move_along(const Problem<Aircraft>& problem, const Probe<Real>& residual,
                                 const Real& slope, const Real& parts_per_speed) {
  const Real least_slope = magnitude<Real>(residual.value) * parts_per_speed;
  return {problem, residual.x, residual.x - residual.value / larger<Real>(slope, least_slope)};
}

}  // namespace econspeed::detail
