// The tuned path of a performance model, for one problem or for SIMD lanes: Newton's method on the
// cheap energy until it is close, and then on the exact one. Whatever this cannot verify goes to
// scan.hpp.
#pragma once

#include <econspeed/core/quiet.hpp>
#include <econspeed/cost/cost_index.hpp>
#include <econspeed/solver/move.hpp>
#include <econspeed/solver/survey.hpp>
#include <econspeed/solver/tuned.hpp>

#include <concepts>

namespace econspeed::detail {

inline constexpr int max_model_steps = 20;

/// Finds a local minimum from `speed`, in the lanes that are `wanted`.
template <Assessed Aircraft, Number Real>
ECONSPEED_HINT(hot_path)
inline Attempt<Real> descend_model(const Problem<Aircraft>& problem,
                                   const TimeCost<Real>& time_cost, Real speed, Mask<Real> wanted) {
  Real bend = Real(0);  // r''/(2·r'), from the last two slopes
  Probe<Real> before{Real(0), Real(0), Real(0)};
  Mask<Real> is_close(false);
  bool exactly = false;
  for (int steps = 1;; ++steps) {
    const BasicDerivatives<Real> time = problem.track.time(speed);
    const auto here = problem.cruise.assess(speed, time, problem.state, exactly);
    const Point<Real> point{speed, time, here.energy};
    wanted = wanted && is_finite(here.energy.value) && here.is_accurate;
    if (!in_any_lane<Real>(wanted)) return no_attempt<Real>();
    const BasicDerivatives<Real> of_time = time_cost(time.value);
    const Probe<Real> residual = point.residual(of_time);
    const Real per_speed = Real(1) / speed;

    // Over a very short stride, the change from the cheap energy to the exact one would show
    // instead.
    const Real stride = speed - before.x;
    const Mask<Real> is_new = before.slope > Real(0) && residual.slope > Real(0) &&
                              magnitude<Real>(stride) * per_speed > about<Real>(3e-4);
    bend = choose<Real>(is_new,
                        (residual.slope - before.slope) /
                            choose<Real>(is_new, stride * (residual.slope + before.slope), Real(1)),
                        bend);
    before = residual;
    // Halley's step, kept to between half and twice Newton's.
    const Real slope = clamped<Real>(residual.slope - residual.value * bend,
                                     about<Real>(0.5) * residual.slope, Real(2) * residual.slope);
    Move<Aircraft> move = move_along(problem, residual, slope, Real(8) * per_speed);
    move.keep(here.margins);
    const Real step = magnitude<Real>(move.speed - speed) * per_speed;

    // A corner of the residual inside the last step leaves an error of its order. The burn rounds
    // such corners off, so a long leg may take a longer one.
    const Real burnt = here.energy.value * problem.cruise.mass_per_energy / problem.state.mass;
    const Real last_step = choose<Real>(
        move.cut_by == code_of<Real>(Limit::none),
        about<Real>(1e-6) + about<Real>(3e-4) * smaller<Real>(burnt, about<Real>(0.15)),
        about<Real>(1e-7));
    if (exactly) {
      const Mask<Real> settled = step <= last_step;
      if (!in_any_lane<Real>(wanted && !settled) || steps >= max_model_steps) {
        const BasicDerivatives<Real> cost = point.cost(of_time);
        return move.conclude(
            point, cost, cost.curvature,
            wanted && settled && move.ends_within(here.margins, about<Real>(1e-12)));
      }
      // A lane that has settled stays where it is, whatever its neighbours do.
      speed = choose<Real>(settled, speed, move.speed);
    } else {
      speed = choose<Real>(is_close, speed, move.speed);
      is_close = is_close || Real(8) * step * step <= last_step;
      if (steps == max_model_steps - 4) wanted = wanted && is_close;
      exactly = !in_any_lane<Real>(wanted && !is_close);
      if (exactly) steps = max_model_steps - 3;
    }
  }
}

template <Assessed Aircraft, Number Real>
ECONSPEED_HINT(flatten)
ECONSPEED_HINT(noinline) Attempt<Real> survey_and_descend(const Problem<Aircraft>& problem,
                                                          const TimeCost<Real>& time_cost,
                                                          const Mask<Real>& wanted) {
  const Survey<Real> survey = survey_of(problem, time_cost);
  Attempt<Real> tried = descend_model(problem, time_cost, survey.start, wanted && survey.is_clear);
  tried.verified = tried.verified && survey.confirms(tried.found);
  return tried;
}

/// If verified, and `is_valid`, this is the global minimum.
template <Assessed Aircraft, Number Real, std::invocable IsValid>
ECONSPEED_HINT(hot_path)
inline Attempt<Real> attempt(const Problem<Aircraft>& problem, const TimeCost<Real>& time_cost,
                             const IsValid& is_valid) {
  const Mask<Real> wanted = is_valid() && problem.is_open();
  if (!in_any_lane<Real>(wanted)) return no_attempt<Real>();
  if constexpr (CruiseOf<Aircraft>::declares_one_minimum) {
    const Real fast =
        about<Real>(0.9) * smaller<Real>(problem.upper().speed, problem.air.speed_of_sound());
    const Real time = problem.track.distance /
                      larger<Real>(fast + problem.track.tailwind, about<Real>(0.25) * fast);
    const Real guess = problem.cruise.first_guess(
        {problem.state.mass, time_cost.roughly_at(time), problem.track.tailwind, time}, fast);
    Attempt<Real> tried = descend_model(problem, time_cost, problem.within_limits(guess), wanted);
    if (!in_any_lane<Real>(tried.verified)) return tried;
    // A third of the mean power stands for the least.
    const Real power = tried.found.energy / (Real(3) * tried.found.time);
    tried.verified = tried.verified && problem.cruise.is_only_minimum(tried.found.airspeed) &&
                     time_cost.has_one_minimum(power);
    return tried;
  } else {
    return quietly([&] { return survey_and_descend(problem, time_cost, wanted); });
  }
}

}  // namespace econspeed::detail
