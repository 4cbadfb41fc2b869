// Newton's method on the paper's aircraft, projected onto the limits, for one problem or for SIMD
// lanes. Boost.Math's own is scalar and can throw. scan.hpp gets what this cannot verify.
#pragma once

#include <econspeed/solver/stages.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

template <class Aircraft>
concept Tuned = AircraftPolicy<Aircraft> && Estimable<CruiseOf<Aircraft>, RealOf<Aircraft>>;

template <Number Real>
Foresight<Real> foresee(const Estimate<Real>& estimate, const Track<Real>& track,
                        const TimeCost<Real>& time_cost) {
  const Real pace = rough_pace(estimate, time_cost.commanded(), Real(track.tailwind));
  const Real time = track.distance * pace;
  return {time, track.tailwind * pace, time_cost.roughly_at(time)};
}

/// The first stages of Newton at once, for routes and for the fit.
template <Number Real, Estimable<Real> Cruise>
Guess<Real> first_guess(const Cruise& cruise, const Real& mass, const Track<Real>& track,
                        const TimeCost<Real>& time_cost, const GuessFit& fit = guess_fit) {
  const Estimate<Real> estimate = estimate_of(cruise, mass);
  const Foresight<Real> ahead = foresee(estimate, track, time_cost);
  return with_drag_rise(subcritical_guess(cruise, estimate, ahead, fit), cruise.drag, fit);
}

/// One problem, or one vector of them, on its way from a guess to a verdict. It seeks the root of
/// the residual r of eq. 19. Derivatives are scaled by the airspeed.
template <Tuned Aircraft, Number Real = RealOf<Aircraft>>
class Newton {
  using Self = Newton;
  using In = const Task<Aircraft>&;

 public:
  Mask<Real> is_wanted{true};  ///< the other lanes stay unverified

  static void guess(Group auto& group) {
    pass_through<&Self::estimate, &Self::look_ahead, &Self::guess_subcritical, &Self::start>(group);
  }

  /// The steps are bounded on any input.
  static void descend(Group auto& group) {
    constexpr int max_steps = 10;
    // Lanes always take a second step, so their first needs no cost.
    pass_through<&Self::find_time, &Self::find_energy, &Self::find_residual<RealNumber<Real>>,
                 &Self::step_from_guess>(group);
    for (int steps = 1; steps < max_steps && !group.empty(); ++steps)
      pass_through<&Self::find_time, &Self::find_energy, &Self::find_residual<true>, &Self::step,
                   &Self::settle>(group);
    pass_through<&Self::give_up>(group);
  }

  /// If verified, this is the global minimum.
  [[nodiscard]] Attempt<Real> conclude(In task) const {
    const Point<Real> here = point();
    const Varying<Real> cost = here.cost(time_cost_);
    const Real step = (move_.speed - speed_) * per_speed_;
    // From dJ/dv = −r·t', at a root.
    const Real third =
        Real(-2) * (half_second_ * here.time.slope + residual_.slope * here.time.curvature);
    Mask<Real> is_done = is_wanted;
    if (task.has_own_margins()) [[unlikely]]
      is_done =
          is_done && move_.ends_within(task.own_margins(speed_), speed_, margin_rounding<Real>());
    if constexpr (HasBattery<CruiseOf<Aircraft>>) {
      if (Extra<Real>(has_battery<Real>(task.cruise)))
        is_done =
            is_done && is_at_ease(task, choose<Real>(is_done, extrapolate(energy_, step), Real(0)));
    }
    return move_.conclude(task, here, cost, step,
                          (cost.curvature + third * step) * squared(per_speed_), is_done);
  }

 private:
  /// Whether the battery has the power at the leg's end. Past half of what its resistance lets
  /// through, the residual is rougher than settle() assumes.
  [[nodiscard]] Mask<Real> is_at_ease(In task, const Real& used) const {
    const BasicBattery<Real>& battery = task.cruise.battery;
    const Real charge = battery.charge_after(task.state.charge, used);
    const Real power = task.cruise.power(move_.speed, {task.state.mass}).value;
    return power < battery.max_power(charge) &&
           Real(8) * battery.resistance * power < squared(battery.voltage(charge));
  }

  void estimate(In task) { estimate_ = estimate_of(task.cruise, task.state.mass); }

  void look_ahead(In task) {
    ahead_ = foresee(estimate_, task.track, task.time_cost);
    is_wanted = is_wanted && task.is_open() &&
                task.time_cost.has_one_minimum(Real(2) * estimate_.half_power);
  }

  void guess_subcritical(In task) {
    subcritical_ = subcritical_guess(task.cruise, estimate_, ahead_, guess_fit);
  }

  void start(In task) {
    const Guess<Real> guess = with_drag_rise(subcritical_, task.cruise.drag, guess_fit);
    speed_ = task.within_limits(guess.airspeed);
    bend_ = guess.bend;
    // A crosswind bends the residual without bound as the airspeed comes down to it.
    if constexpr (!has_extras<Real>) return;
    const Real least = choose<Real>(task.track.crosswind == Real(0), Real(0), Real(16));
    roughness_ = larger<Real>(guess.roughness, least);
  }

  void find_time(In task) {
    const Real speed = speed_;
    const Factor<Real> time = task.track.duration(speed);
    per_speed_ = Real(1) / speed;
    time_.value = time.value;
    if constexpr (has_extras<Real>) time_ = time;
  }

  void find_energy(In task) {
    energy_ = task.cruise.scaled_energy(speed_, per_speed_, time(), task.state);
    if constexpr (RealNumber<Real>) is_wanted = is_finite(energy_.value);
  }

  template <bool KeepsCost>
  void find_residual(In task) {
    const Varying<Real> time_cost = task.time_cost(time_.value);
    const Probe<Real> residual = point().residual(time_cost);
    residual_ = {residual.value, residual.slope};
    if constexpr (KeepsCost) time_cost_ = time_cost;
  }

  /// Halley's step, with the guess's r''. A lone problem that its limit holds fast needs no other.
  auto step_from_guess(In task) {
    const Real from = speed_;
    const auto [value, slope] = residual_;
    const Move<Aircraft> move =
        move_by(task, at_most<Real>(0.5, value / rising<Real>(slope - value * bend_)));
    before_ = {from, value, slope * per_speed_};
    speed_ = move.speed;
    if constexpr (RealNumber<Real>) {
      move_ = move;
      return move.speed != from;
    }
  }

  /// Chebyshev's step, with r'' from this evaluation and the one before.
  void step(In task) {
    const auto [value, slope] = residual_;
    const Real span = speed_ - before_.x;
    const Real per_span = speed_ / choose<Real>(span == Real(0), speed_, span);
    const Real secant = (value - before_.value) * per_span;
    half_second_ = (slope + slope + (before_.slope * speed_ - Real(3) * secant)) * per_span;
    const Real per_slope = Real(1) / rising<Real>(slope);
    const Real newton = at_most<Real>(0.5, value * per_slope);
    move_ = move_by(task, newton + newton * at_most<Real>(0.5, newton * half_second_ * per_slope));
  }

  /// Whether another step is needed. A lane that has settled stays, whatever its neighbours do.
  bool settle(In) {
    // The relative error that is left is about step²·(step + span·(span + roughness)).
    const Real step = magnitude<Real>(move_.speed - speed_) * per_speed_;
    const Real span =
        choose<Real>(move_.is_uncut(), magnitude<Real>(speed_ - before_.x) * per_speed_, Real(8));
    const Mask<Real> settled = step * step * (step + span * plus_extra<Real>(span, roughness_)) <=
                               power_of_two<Real, 5 - precision_bits<Real>>();
    if (!in_any_lane<Real>(is_wanted && !settled)) return false;
    is_settled_ = settled;
    before_ = {choose<Real>(settled, before_.x, speed_),
               choose<Real>(settled, before_.value, residual_.value),
               choose<Real>(settled, before_.slope, residual_.slope * per_speed_)};
    speed_ = choose<Real>(settled, speed_, move_.speed);
    return true;
  }

  void give_up(In) { is_wanted = is_wanted && is_settled_; }

  [[nodiscard]] Factor<Real> time() const {
    return has_extras<Real> ? time_ : Factor<Real>::power(time_.value, -1);
  }

  [[nodiscard]] Point<Real> point() const { return {speed_, time().scaled(), energy_}; }

  /// Slower by the share `step` of the speed.
  [[nodiscard]] Move<Aircraft> move_by(In task, const Real& step) const {
    auto move = Move<Aircraft>::towards(speed_ - speed_ * step, task);
    move.keep({speed_, task.capacity.usable - energy_.value, -energy_.slope * per_speed_},
              task.capacity.limit, task);
    if (task.has_own_margins()) [[unlikely]]
      move.keep(task.own_margins(speed_), speed_, task);
    return move;
  }

  // What each stage leaves for the next.
  Estimate<Real> estimate_{};
  Foresight<Real> ahead_{};
  Subcritical<Real> subcritical_{};
  Real bend_{};
  Real roughness_{};
  Real speed_{};
  Real per_speed_{};
  Factor<Real> time_{};
  Varying<Real> energy_;
  Varying<Real> time_cost_;
  struct {
    Real value, slope;
  } residual_{};
  Probe<Real> before_{};  ///< its slope is not scaled
  Real half_second_{};    ///< r''/2
  Move<Aircraft> move_{};
  Mask<Real> is_settled_{false};
};

/// Newton on one problem. Its checks come half way, and fill the wait for the guess's divisions.
template <Tuned Aircraft, std::predicate IsValid>
Attempt<RealOf<Aircraft>> attempt(const Task<Aircraft>& task, const IsValid& is_valid) {
  Newton<Aircraft> newton;
  Alone<Aircraft, Newton<Aircraft>> alone{task, newton};
  Newton<Aircraft>::guess(alone);
  newton.is_wanted = newton.is_wanted && is_valid();
  Newton<Aircraft>::descend(alone);
  return newton.is_wanted ? newton.conclude(task) : Attempt<RealOf<Aircraft>>{};
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
