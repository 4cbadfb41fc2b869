// The tuned path of a performance model, for one problem or for SIMD lanes: Newton's method on the
// cheap energy until it is close, and then on the exact one. scan.hpp gets what it cannot verify.
#pragma once

#include <econspeed/core/quiet.hpp>
#include <econspeed/solver/survey.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// One problem, or one vector. A lane that is done stays as it is, whatever its neighbours do.
template <Assessed Aircraft, Number Real = RealOf<Aircraft>>
class ModelNewton {
  using Self = ModelNewton;
  using In = const Task<Aircraft>&;

 public:
  static constexpr bool surveys = !CruiseOf<Aircraft>::declares_one_minimum;

  Mask<Real> is_wanted{true};  ///< the other lanes stay unverified

  static void guess(Group auto& group) { pass_through<&Self::start>(group); }

  static void descend(Group auto& group) {
    constexpr int max_rough_steps = 16;
    constexpr int max_exact_steps = 3;
    auto distant = group;
    for (int steps = 0; steps < max_rough_steps && !distant.empty(); ++steps)
      pass_through<&Self::find_time, &Self::find_formulas, &Self::find_flow, &Self::assess_roughly,
                   &Self::step, &Self::approach>(distant);
    pass_through<&Self::give_up>(distant);
    pass_through<&Self::start_again>(group);
    for (int steps = 0; steps < max_exact_steps && !group.empty(); ++steps)
      pass_through<&Self::find_time, &Self::find_formulas, &Self::find_flow, &Self::assess_exactly,
                   &Self::step, &Self::settle>(group);
    pass_through<&Self::give_up>(group);
  }

  /// If verified, this is the global minimum.
  [[nodiscard]] Attempt<Real> conclude(In task) const {
    const Varying<Real> cost = point().cost(time_cost_);
    Attempt<Real> tried =
        move_.conclude(task, point(), cost, move_.speed - speed_, cost.curvature,
                       is_wanted && move_.ends_within(margins_, speed_, about<Real>(1e-12)));
    if constexpr (surveys) {
      tried.verified = tried.verified && survey_.confirms(tried.found);
    } else if (in_any_lane<Real>(tried.verified)) {
      // A third of the mean power stands for the least.
      const Real power = tried.found.energy / (Real(3) * tried.found.time);
      tried.verified = tried.verified && tried.found.airspeed > task.shape().one_minimum_above &&
                       task.time_cost.has_one_minimum(power);
    }
    return tried;
  }

 private:
  bool start(In task) {
    is_wanted = is_wanted && task.is_open();
    if (!in_any_lane<Real>(is_wanted)) return false;
    before_ = {};
    bend_ = Real(0);
    is_open_ = is_wanted;
    if constexpr (surveys) {
      survey_ = Surveyor<Aircraft>(task).survey();
      speed_ = survey_.start;
      is_wanted = is_wanted && survey_.is_clear;
    } else {
      const auto& [distance, tailwind, crosswind, has_crosswind] = task.track;
      const Real fast =
          about<Real>(0.9) * smaller<Real>(task.upper().speed, task.air.speed_of_sound());
      const Real time = distance / larger<Real>(fast + tailwind, about<Real>(0.25) * fast);
      speed_ = task.within_limits(task.cruise.first_guess(
          {task.state.mass, task.time_cost.roughly_at(time), tailwind, time}, fast));
    }
    return true;
  }

  void find_time(In task) {
    time_ = task.track.time(speed_);
    time_cost_ = task.time_cost(time_.value);
  }

  void find_formulas(In task) { formulas_.emplace(task.cruise, Varying<Real>{speed_, Real(1)}); }

  void find_flow(In task) {
    first_ = (*formulas_)({task.state.mass});
    margins_ = task.cruise.margins_at(*formulas_, {task.state.mass});
  }

  void assess_roughly(In task) {
    take(task.cruise.cheap_energy(*formulas_, first_, time_, Varying<Real>{task.state.mass}));
  }

  void assess_exactly(In task) {
    take(task.cruise.exact_energy(*formulas_, speed_, first_, time_, task.state, nearly_,
                                  is_wanted));
  }

  void take(const Varying<Real>& energy) {
    energy_ = energy;
    is_wanted = is_wanted && (is_finite(energy.value) || !is_open_);
  }

  /// In the lanes that still move.
  void advance() {
    nearly_ = choose<Real>(is_open_, extrapolate<Real>(energy_, move_.speed - speed_), nearly_);
    speed_ = choose<Real>(is_open_, move_.speed, speed_);
  }

  /// Halley's step, kept to between half and twice Newton's.
  void step(In task) {
    const Probe<Real> residual = point().residual(time_cost_);
    // A very short span would show the change from the cheap energy to the exact one, not the bend.
    const Real span = speed_ - before_.x;
    const Mask<Real> is_new = is_open_ && before_.slope > Real(0) && residual.slope > Real(0) &&
                              magnitude<Real>(span) > about<Real>(3e-4) * speed_;
    const Real divisor = choose<Real>(is_new, span * (residual.slope + before_.slope), Real(1));
    bend_ = choose<Real>(is_new, (residual.slope - before_.slope) / divisor, bend_);
    before_ = {choose<Real>(is_open_, speed_, before_.x), residual.value,
               choose<Real>(is_open_, residual.slope, before_.slope)};
    const Real slope = clamped<Real>(residual.slope - residual.value * bend_,
                                     about<Real>(0.5) * residual.slope, Real(2) * residual.slope);
    const Real slower = at_most<Real>(0.125, residual.value / rising<Real>(slope * speed_));
    Move<Aircraft> move = Move<Aircraft>::towards(speed_ - speed_ * slower, task);
    move.keep(margins_, speed_, task);
    move_ = move;
  }

  /// Whether the cheap energy can still lead closer.
  bool approach(In task) {
    const Mask<Real> is_close = Real(8) * squared(last_step()) <= allowed_step(task);
    advance();
    is_open_ = is_open_ && is_wanted && !is_close;
    return in_any_lane<Real>(is_open_);
  }

  void start_again(In) { is_open_ = is_wanted; }

  /// Whether another exact step is needed.
  bool settle(In task) {
    is_open_ = is_wanted && !(last_step() <= allowed_step(task));
    advance();
    return in_any_lane<Real>(is_open_);
  }

  void give_up(In) { is_wanted = is_wanted && !is_open_; }

  [[nodiscard]] Point<Real> point() const { return {speed_, time_, energy_}; }

  [[nodiscard]] Real last_step() const { return magnitude<Real>(move_.speed - speed_) / speed_; }

  /// A corner of the residual inside the last step leaves an error of its order. The burn rounds
  /// such corners off, so a long leg may take a longer one.
  [[nodiscard]] Real allowed_step(In task) const {
    const Real burnt = energy_.value * task.cruise.mass_per_energy / task.state.mass;
    const Real more = about<Real>(3e-4) * smaller<Real>(burnt, about<Real>(0.15));
    return choose<Real>(move_.is_uncut(), about<Real>(1e-6) + more, about<Real>(1e-7));
  }

  // What each stage leaves for the next.
  Survey<Real> survey_{};
  Real speed_{};
  Varying<Real> time_;
  Varying<Real> time_cost_;
  std::optional<typename CruiseOf<Aircraft>::template Formulas<Varying<Real>>> formulas_;
  Varying<Real> first_;  ///< the flow at the start of the leg
  typename CruiseOf<Aircraft>::Margins margins_{};
  Varying<Real> energy_;
  Real nearly_{};  ///< J at the next speed
  Probe<Real> before_{};
  Real bend_{};  ///< r''/(2·r'), from the last two slopes
  Move<Aircraft> move_{};
  Mask<Real> is_open_{false};  ///< the lanes that still move
};

template <Assessed Aircraft>
ECONSPEED_HINT(flatten)
Attempt<double> solve_alone(const Task<Aircraft>& task) {
  ModelNewton<Aircraft> newton;
  Alone<Aircraft, ModelNewton<Aircraft>> alone{task, newton};
  ModelNewton<Aircraft>::guess(alone);
  ModelNewton<Aircraft>::descend(alone);
  return newton.is_wanted ? newton.conclude(task) : Attempt<double>{};
}

/// ModelNewton on one problem, if it is valid.
template <Assessed Aircraft, std::predicate IsValid>
Attempt<double> attempt(const Task<Aircraft>& task, const IsValid& is_valid) {
  if (!is_valid()) return {};
  if constexpr (!ModelNewton<Aircraft>::surveys) return solve_alone(task);
  return quietly_in_double([&] { return solve_alone(task); });  // a survey meets infinities
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
