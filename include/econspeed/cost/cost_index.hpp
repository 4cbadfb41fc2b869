#pragma once

#include <econspeed/core/checks.hpp>
#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/series.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {

/// Eq. 17: the price of time over the price of energy, in watts, moving from `initial` towards
/// `commanded` through a first-order filter.
template <Number Real>
struct BasicCostIndex {
  Real initial = detail::not_a_number<Real>();        ///< W
  Real commanded = detail::not_a_number<Real>();      ///< W
  Real time_constant = detail::not_a_number<Real>();  ///< s; 0 is a step, infinity never moves

  /// One that stays at `watts`.
  [[nodiscard]] static constexpr BasicCostIndex constant(const Real& watts) {
    return {watts, watts, detail::infinity<Real>()};
  }

  /// The cost index, in W, `time` seconds after the command. NaN if either time is negative.
  [[nodiscard]] Real at(const Real& time) const;
};

using CostIndex = BasicCostIndex<double>;  ///< BasicCostIndex in double

/// CostIndex, in an aircraft's number type.
template <class Aircraft>
using CostIndexOf = BasicCostIndex<typename Aircraft::Real>;

namespace detail {

template <Number Real>
void validate(const BasicCostIndex<Real>& ci, BasicChecks<Real>& checks) {
  non_negative<"cost_index.initial">(ci.initial, checks);
  non_negative<"cost_index.commanded">(ci.commanded, checks);
  checks.require(ci.time_constant >= Real(0),
                 "cost_index.time_constant must be zero, positive or infinite");
}

/// The cost of time under a cost index.
template <Number Real>
class TimeCost {
 public:
  /// A filter that never moves, or has moved at once, becomes a constant index.
  explicit TimeCost(const BasicCostIndex<Real>& ci)
      : initial_(choose<Real>(ci.time_constant < instant(), ci.commanded, ci.initial)),
        commanded_(choose<Real>(ci.time_constant > Real(1) / instant(), ci.initial, ci.commanded)),
        time_constant_(choose<Real>(initial_ == commanded_, Real(1), ci.time_constant)),
        rate_(Real(1) / time_constant_),
        horizon_(time_constant_ * decay_horizon<Real>()) {}

  /// ∫CI dt, CI and dCI/dt. The first two are sums of positive terms, so neither cancels.
  [[nodiscard]] Varying<Real> operator()(const Real& time) const {
    const Real moving = smaller<Real>(time, horizon_);
    const Decay<Real> filter = decay<Real>(moving * rate_);
    return {initial_ * (time_constant_ * filter.settled) +
                commanded_ * ((time - moving) + time_constant_ * filter.integral),
            initial_ * filter.remaining + commanded_ * filter.settled,
            (commanded_ - initial_) * rate_ * filter.remaining};
  }

  [[nodiscard]] const Real& commanded() const { return commanded_; }

  [[nodiscard]] Mask<Real> is_constant() const { return initial_ == commanded_; }
  [[nodiscard]] Mask<Real> falls() const { return initial_ > commanded_; }

  /// CI within 3% of the step, for first guesses.
  [[nodiscard]] Real roughly_at(const Real& time) const {
    const Real u = smaller<Real>(time, horizon_) * rate_;
    const Real growth = (Real(1) + u) + u * u * (about<Real>(0.44) + about<Real>(0.28) * u);
    return commanded_ + (initial_ - commanded_) / growth;
  }

  /// Whether J has one minimum for a built-in aircraft that draws `power` at the speed of least
  /// drag. Only a steep fall gives more; docs/methods.md derives the bound.
  [[nodiscard]] Mask<Real> has_one_minimum(const Real& power) const {
    return initial_ - commanded_ <= Real(12) * larger<Real>(commanded_, Real(0)) + Real(6) * power;
  }

 private:
  static Real instant() { return power_of_two<Real, -4 * precision_bits<Real>>(); }

  Real initial_;
  Real commanded_;
  Real time_constant_;
  Real rate_;     ///< 1/τ
  Real horizon_;  ///< s, after which the filter has settled
};

/// `watts` may be negative.
template <Number Real>
TimeCost<Real> constant_time_cost(const Real& watts) {
  return TimeCost<Real>(BasicCostIndex<Real>::constant(watts));
}

}  // namespace detail

template <Number Real>
Real BasicCostIndex<Real>::at(const Real& time) const {
  if (!(time >= 0 && time_constant >= 0)) return detail::not_a_number<Real>();
  const detail::TimeCost<Real> cost(*this);
  return cost.is_constant() ? cost.commanded() : cost(time).slope;
}

}  // namespace econspeed
ECONSPEED_END_HOT_PATH
