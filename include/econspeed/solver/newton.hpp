// The tuned path: Newton's method, projected onto the limits, for one problem or for SIMD lanes.
// Boost.Math's own Newton is scalar and can throw, so it serves neither. Whatever this cannot
// verify goes to scan.hpp.
#pragma once

#include <econspeed/aircraft/estimate.hpp>
#include <econspeed/cost/cost_index.hpp>
#include <econspeed/cost/problem.hpp>
#include <econspeed/solver/move.hpp>

namespace econspeed::detail {

inline constexpr int max_newton_steps = 10;

/// One evaluation, and the moves from it.
template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Iterate {
 public:
  ECONSPEED_HINT(hot_path)
  Iterate(const Problem<Aircraft>& problem, const TimeCost<Real>& time_cost,
          const Point<Real>& point)
      : problem_(problem),
        point_(point),
        time_cost_(time_cost(point_.time.value)),
        residual_(point_.residual(time_cost_)),
        per_speed_(Real(1) / point.airspeed) {}

  [[nodiscard]] const Probe<Real>& residual() const { return residual_; }
  [[nodiscard]] Real relative(const Real& change) const {
    return magnitude<Real>(change) * per_speed_;
  }

  /// Halley's step, for a guessed v·r''/(2·r').
  ECONSPEED_HINT(hot_path)
  [[nodiscard]] Move<Aircraft> halley(const Real& bend) const {
    return move_along(residual_.slope - residual_.value * (bend * per_speed_));
  }

  /// The last step, near to `next`. It takes r'' from this evaluation and the one `before`, which
  /// saves an evaluation.
  ECONSPEED_HINT(hot_path)
  [[nodiscard]] Attempt<Real> conclude(const Probe<Real>& before, const Real& next,
                                       const Mask<Real>& settled) const {
    const auto& [speed, value, slope] = residual_;
    const Real per_stride = Real(1) / (speed - before.x);
    const Real secant = (value - before.value) * per_stride;
    const Real half_second = (slope + slope + before.slope - Real(3) * secant) * per_stride;
    const Move<Aircraft> move = move_along(slope + half_second * (next - speed));
    const Real step = move.speed - speed;

    const BasicDerivatives<Real>& time = point_.time;
    const BasicDerivatives<Real> cost = point_.cost(time_cost_);
    // From dJ/dv = −r·t', where t''' is about 1.5·t''²/t'.
    const Real third =
        Real(-2) * (half_second * time.slope + slope * time.curvature) +
        about<Real>(1.5) * value * time.curvature * (time.curvature * (Real(-1) / time.slope));
    Mask<Real> is_done = settled;
    if (problem_.has_margins()) [[unlikely]] {
      is_done = is_done && move.ends_within(problem_.margins(speed), margin_rounding<Real>());
    }
    return move.conclude(point_, cost, cost.curvature + third * step, is_done);
  }

 private:
  ECONSPEED_HINT(hot_path)
  [[nodiscard]] Move<Aircraft> move_along(const Real& slope) const {
    Move<Aircraft> move = detail::move_along(problem_, residual_, slope, per_speed_ + per_speed_);
    move.keep(problem_.capacity.energy - point_.energy.value, -point_.energy.slope,
              problem_.capacity.limit);
    if (problem_.has_margins()) [[unlikely]] {
      move.keep(problem_.margins(residual_.x));
    }
    return move;
  }

  const Problem<Aircraft>& problem_;
  const Point<Real>& point_;
  BasicDerivatives<Real> time_cost_;
  Probe<Real> residual_;
  Real per_speed_;
};

/// Finds a local minimum in the lanes that are `wanted`.
template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
ECONSPEED_HINT(hot_path)
inline Attempt<Real> descend(const Problem<Aircraft>& problem, const TimeCost<Real>& time_cost,
                             const Guess<Real>& guess, const Mask<Real>& wanted) {
  Probe<Real> before{infinity<Real>(), Real(0), Real(0)};
  Real speed = guess.airspeed;
  for (int steps = 1;; ++steps) {
    const Point<Real> point = problem.at(speed);
    if constexpr (RealNumber<Real>) {
      if (!is_finite(point.energy.value)) [[unlikely]]
        return no_attempt<Real>();
    }
    const Iterate<Aircraft> here(problem, time_cost, point);
    const auto move = here.halley(guess.bend);

    // The relative error that conclude() leaves is about step²·(step + span·(span + roughness)).
    const Real step = here.relative(move.speed - speed);
    const Real stride = smaller<Real>(here.relative(speed - before.x), Real(8));
    const Real span = choose<Real>(move.cut_by == code_of<Real>(Limit::none), stride, Real(8));
    const Mask<Real> settled = step * step * (step + span * (span + guess.roughness)) <=
                               power_of_two<Real, 5 - precision_bits<Real>>();
    if (!in_any_lane<Real>(wanted && !settled) || steps == max_newton_steps) {
      return here.conclude(before, move.speed, wanted && settled);
    }

    // A lane that has settled stays where it is, whatever its neighbours do.
    before = {choose<Real>(settled, before.x, speed),
              choose<Real>(settled, before.value, here.residual().value),
              choose<Real>(settled, before.slope, here.residual().slope)};
    speed = choose<Real>(settled, speed, move.speed);
  }
}

}  // namespace econspeed::detail
