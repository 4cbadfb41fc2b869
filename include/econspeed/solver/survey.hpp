// A look at the whole envelope of a model that may have several minima, on the cheap energy. It has
// no branch, so it serves SIMD lanes. It tells where to start, and what any other minimum must
// cost.
#pragma once

#include <econspeed/cost/cost_index.hpp>
#include <econspeed/solver/solution.hpp>
#include <econspeed/solver/tuned.hpp>

namespace econspeed::detail {

template <Number Real>
struct Survey {
  // The most promising cell.
  Real slow;
  Real fast;
  Real start;
  Real floor = infinity<Real>();  ///< J: no speed in it costs less
  Real next_floor =
      infinity<Real>();  ///< J: likewise, for every other cell that may hold a minimum
  Mask<Real> is_clear = Mask<Real>(true);  ///< the model had a value wherever its margins hold

  ECONSPEED_HINT(hot_path)
  void offer(const Mask<Real>& may_hold_one, const Real& least, const Real& from, const Real& to,
             const Real& guess) {
    const Real cost = choose<Real>(may_hold_one, least, infinity<Real>());
    const Mask<Real> is_best = cost < floor;
    next_floor = smaller<Real>(next_floor, larger<Real>(cost, floor));
    floor = smaller<Real>(cost, floor);
    slow = choose<Real>(is_best, from, slow);
    fast = choose<Real>(is_best, to, fast);
    start = choose<Real>(is_best, guess, start);
  }

  /// Whether a minimum is that of the cell, and beats the others by more than the cheap energy
  /// errs.
  [[nodiscard]] Mask<Real> confirms(const Optimum<Real>& found) const {
    const Real slack = about<Real>(1e-3) * found.airspeed;
    return found.airspeed >= slow - slack && found.airspeed <= fast + slack &&
           found.cost + about<Real>(3e-4) * found.energy < next_floor;
  }
};

template <Number Real>
struct SurveyPoint {
  Real airspeed;
  BasicDerivatives<Real> cost;
  Mask<Real> is_allowed;
};

/// Offers a cell, if a minimum or the edge of a margin may lie in it.
template <Number Real>
ECONSPEED_HINT(hot_path)
inline void survey_cell(const SurveyPoint<Real>& a, const SurveyPoint<Real>& b,
                        Survey<Real>& survey) {
  const Real zero(0);
  const Real width = b.airspeed - a.airspeed;
  // The cost falls into the cell from an allowed end: at once, or once its slope has turned.
  const Real from_a = smaller<Real>(a.cost.slope, a.cost.slope + width * a.cost.curvature);
  const Real from_b = larger<Real>(b.cost.slope, b.cost.slope - width * b.cost.curvature);
  const Mask<Real> falls_from_a = a.is_allowed && from_a <= zero;
  const Mask<Real> falls_from_b = b.is_allowed && from_b > zero;
  const Mask<Real> may_hold_one =
      (falls_from_a && (falls_from_b || !b.is_allowed)) || (falls_from_b && !a.is_allowed);
  if (!in_any_lane<Real>(may_hold_one)) return;
  const Real by_a = choose<Real>(a.is_allowed, a.cost.value + width * from_a, -infinity<Real>());
  const Real by_b = choose<Real>(b.is_allowed, b.cost.value - width * from_b, -infinity<Real>());
  const Real share = choose<Real>(a.is_allowed && b.is_allowed, from_a / (from_a - from_b),
                                  choose<Real>(a.is_allowed, zero, Real(1)));
  survey.offer(may_hold_one, larger<Real>(by_a, by_b), a.airspeed, b.airspeed,
               a.airspeed + share * width);
}

/// The cells get finer towards the top, where the drag rise is, and with it any second minimum.
template <Assessed Aircraft, Number Real>
ECONSPEED_HINT(hot_path)
inline Survey<Real> survey_of(const Problem<Aircraft>& problem, const TimeCost<Real>& time_cost) {
  constexpr int cells = CruiseOf<Aircraft>::scan_cells;
  const Real& low = problem.lower.speed;
  const Real& high = problem.upper().speed;
  Survey<Real> survey{low, high, high};
  SurveyPoint<Real> faster{high, {}, Mask<Real>(false)};
  for (int i = 0; i <= cells; ++i) {
    const Real speed =
        i == cells
            ? low
            : high - (high - low) * Real(static_cast<double>(i * (i + 2)) / (cells * (cells + 2)));
    const BasicDerivatives<Real> time = problem.track.time(speed);
    const auto at = problem.cruise.assess(speed, time, problem.state, false);
    SurveyPoint<Real> here{speed, Point<Real>{speed, time, at.energy}.cost(time_cost(time.value)),
                           Mask<Real>(true)};
    for (const Margin<Real>& margin : at.margins) {
      here.is_allowed = here.is_allowed && !(margin.spare.value < Real(0));
    }
    survey.is_clear =
        survey.is_clear && (!here.is_allowed || is_finite<Real>(here.cost.value + here.cost.slope));
    if (i == 0)
      survey.offer(here.is_allowed && here.cost.slope <= Real(0), here.cost.value, high, high,
                   high);
    if (i > 0) survey_cell(here, faster, survey);
    if (i == cells)
      survey.offer(here.is_allowed && here.cost.slope > Real(0), here.cost.value, low, low, low);
    faster = here;
  }
  survey.is_clear =
      survey.is_clear && survey.floor < infinity<Real>() && high <= problem.air.speed_of_sound();
  return survey;
}

}  // namespace econspeed::detail
