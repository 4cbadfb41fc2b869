// A look at the whole envelope of a model that may have several minima. It takes the values of the
// cheap energy alone, and their differences stand in for derivatives. It tells where to start, and
// what any other minimum must cost.
#pragma once

#include <econspeed/solver/solution.hpp>
#include <econspeed/solver/stages.hpp>
#include <econspeed/solver/tuned.hpp>

#include <array>
#include <cstddef>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

template <Number Real>
struct Survey {
  // The most promising cell, with its two neighbours.
  Real slow{};
  Real fast{};
  Real start{};
  Real floor = infinity<Real>();           ///< J: no speed in it costs less
  Real next_floor = infinity<Real>();      ///< J: likewise, for the others that may hold a minimum
  Mask<Real> is_clear = Mask<Real>(true);  ///< the model had a value wherever its margins hold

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
    return found.airspeed >= slow && found.airspeed <= fast &&
           found.cost + about<Real>(3e-4) * found.energy < next_floor;
  }
};

/// Samples 1 to `count` span the envelope, slowest first. One more at either end is not allowed, so
/// that a limit on speed is like the edge of a margin.
template <Assessed Aircraft>
class Surveyor {
  using Real = RealOf<Aircraft>;
  static constexpr std::size_t count = 20;
  using Samples = std::array<Real, count + 2>;

 public:
  explicit Surveyor(const Task<Aircraft>& task) : task_(task) {
    sample();
    differentiate();
  }

  [[nodiscard]] Survey<Real> survey() const {
    Survey<Real> survey;
    const Real to_beat = first_low_from_the_top();
    Mask<Real> last_is_allowed(false);
    for (std::size_t i = 1; i <= count; ++i) {
      // A speed that costs more than one that is allowed passes as allowed, which spares its
      // margins. At worst, that offers a cell in vain.
      Mask<Real> is_allowed = costs_[i] >= to_beat;
      if (in_any_lane<Real>(!is_allowed)) {
        const Mask<Real> passes = !is_allowed && allows(speeds_[i]);
        survey.is_clear = survey.is_clear && (!passes || is_finite(onward_[i]));
        is_allowed = is_allowed || passes;
      }
      offer_cell(i - 1, last_is_allowed, is_allowed, survey);
      last_is_allowed = is_allowed;
    }
    offer_cell(count, last_is_allowed, Mask<Real>(false), survey);
    survey.is_clear = survey.is_clear && survey.floor < infinity<Real>() &&
                      speeds_[count] <= task_.air.speed_of_sound();
    return survey;
  }

 private:
  /// The speeds get closer towards the top, where the drag rise is, and with it any second minimum.
  void sample() {
    static constexpr auto shares = [] {
      std::array<double, count> below_top{};
      for (std::size_t i = 0; i < count; ++i) {
        below_top[i] = static_cast<double>((count - i) * (count - i) - 1) / (count * count - 1);
      }
      return below_top;
    }();
    const Real low = task_.lower.speed;
    const Real high = task_.upper().speed;
    for (std::size_t i = 1; i <= count; ++i) speeds_[i] = high - (high - low) * Real(shares[i - 1]);
    speeds_[0] = speeds_[1] = low;
    speeds_[count + 1] = high;
    Samples times{};
    for (std::size_t i = 1; i <= count; ++i) times[i] = task_.track.duration(speeds_[i]).value;
    for (std::size_t i = 1; i <= count; ++i) costs_[i] = task_.time_cost(times[i]).value;
    for (std::size_t i = 1; i <= count; ++i) {
      costs_[i] = costs_[i] + task_.cruise.glance(speeds_[i], times[i], task_.state.mass);
    }
    costs_[0] = costs_[count + 1] = not_a_number<Real>();
  }

  /// By the parabola through three samples, or the line to the one neighbour that has a cost.
  void differentiate() {
    for (std::size_t i = 1; i <= count; ++i) {
      const Real from_last = costs_[i] - costs_[i - 1];
      const Real to_next = costs_[i + 1] - costs_[i];
      const Real below = choose<Real>(is_nan(from_last), to_next, from_last);
      const Real above = choose<Real>(is_nan(to_next), from_last, to_next);
      const Real slope = about<Real>(0.5) * (below + above);
      onward_[i] = smaller<Real>(slope, slope + (above - below));
      backward_[i] = larger<Real>(slope, slope - (above - below));
    }
  }

  /// The cost of the fastest sample that is lower than its neighbours. NaN unless it is allowed.
  [[nodiscard]] Real first_low_from_the_top() const {
    Real speed = speeds_[count];
    Real cost = costs_[count];
    Mask<Real> falls(true);
    for (std::size_t i = count - 1; in_any_lane<Real>(falls); --i) {
      falls = falls && costs_[i] < cost;
      speed = choose<Real>(falls, speeds_[i], speed);
      cost = choose<Real>(falls, costs_[i], cost);
    }
    return choose<Real>(allows(speed), cost, not_a_number<Real>());
  }

  /// Offers the cell from sample `a` to the next, if a minimum or an edge may lie in it.
  void offer_cell(std::size_t a, const Mask<Real>& a_is_allowed, const Mask<Real>& b_is_allowed,
                  Survey<Real>& survey) const {
    const std::size_t b = a + 1;
    const Real zero(0);
    const Mask<Real> may_hold_one = (!a_is_allowed || onward_[a] <= zero) &&
                                    (!b_is_allowed || backward_[b] > zero) &&
                                    (a_is_allowed || b_is_allowed);
    if (!in_any_lane<Real>(may_hold_one)) return;
    const Real by_a = choose<Real>(a_is_allowed, costs_[a] + onward_[a], -infinity<Real>());
    const Real by_b = choose<Real>(b_is_allowed, costs_[b] - backward_[b], -infinity<Real>());
    const Real share =
        choose<Real>(a_is_allowed && b_is_allowed, onward_[a] / (onward_[a] - backward_[b]),
                     choose<Real>(a_is_allowed, zero, Real(1)));
    survey.offer(may_hold_one, larger<Real>(by_a, by_b), speeds_[a == 0 ? a : a - 1],
                 speeds_[b > count ? b : b + 1], speeds_[a] + share * (speeds_[b] - speeds_[a]));
  }

  [[nodiscard]] Mask<Real> allows(const Real& airspeed) const {
    return task_.cruise.allows(airspeed, task_.state.mass);
  }

  const Task<Aircraft>& task_;
  Samples speeds_{};
  Samples costs_{};
  Samples onward_{};    ///< the least slope of the cost over the next cell, for each cell's width
  Samples backward_{};  ///< the greatest over the last
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
