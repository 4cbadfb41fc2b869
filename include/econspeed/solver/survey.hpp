// A look at the whole envelope of a model that may have several minima. It takes the values of the
// cheap energy alone, and their differences stand in for derivatives. It tells where to start, and
// what any other minimum must cost.
#pragma once

#include <econspeed/solver/tuned.hpp>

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

  /// Whether a minimum is the cell's, and beats the others by more than the cheap energy errs.
  [[nodiscard]] Mask<Real> confirms(const Optimum<Real>& found) const {
    return found.airspeed >= slow && found.airspeed <= fast &&
           found.cost + about<Real>(3e-4) * found.energy < next_floor;
  }
};

/// Samples 1 to `count` span the envelope, slowest first. One more at either end is not allowed, so
/// that a limit on speed is like the edge of a margin.
// NOLINTBEGIN(*-member-init): zeroing its arrays would take a tenth of a solve
template <Assessed Aircraft, Number Real = RealOf<Aircraft>>
class Surveyor {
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
    for (std::size_t i = first_; i <= count; ++i) {
      // A speed that costs more than one that is allowed passes as allowed, which spares its
      // margins. At worst, that offers a cell in vain.
      Mask<Real> is_allowed = costs_[i] >= to_beat;
      if (in_any_lane<Real>(!is_allowed)) {
        const Mask<Real> passes =
            !is_allowed && task_.cruise.allows(*formulas_[i].kept, task_.state.mass);
        survey.is_clear = survey.is_clear && (!passes || is_finite(onward(i)));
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
    for (int i = 1; i < int{count}; ++i) speeds_[static_cast<std::size_t>(i)] = speed_at(Real(i));
    speeds_[0] = speeds_[1] = task_.lower.speed;
    speeds_[count] = speeds_[count + 1] = task_.upper().speed;
    const Real& mass = task_.state.mass;
    if constexpr (RealNumber<Real>) {
      std::size_t lifted = 1;
      while (lifted + 1 < count && !task_.cruise.has_lift(speeds_[lifted], mass)) ++lifted;
      first_ = (std::max)(lifted - 1, first_);
    }
    // Short loops let the processor overlap the speeds.
    Samples times;
    const Track<Real>& track = task_.track;
    for (std::size_t i = first_; i <= count; ++i) times[i] = track.along(speeds_[i]);
    for (auto i = first_; i <= count; ++i) times[i] = track.distance / (times[i] + track.tailwind);
    for (std::size_t i = first_; i <= count; ++i) costs_[i] = task_.time_cost(times[i]).value;
    for (auto i = first_; i <= count; ++i) formulas_[i].kept.emplace(task_.cruise, speeds_[i]);
    Samples flows;
    for (std::size_t i = first_; i <= count; ++i) flows[i] = (*formulas_[i].kept)(mass);
    for (std::size_t i = first_; i <= count; ++i)
      costs_[i] =
          costs_[i] + task_.cruise.cheap_energy(*formulas_[i].kept, flows[i], times[i], mass);
    costs_[first_ - 1] = costs_[count + 1] = not_a_number<Real>();
  }

  /// By the parabola through three samples, or the line to the one neighbour that has a cost.
  void differentiate() {
    for (Samples* all : {&slopes_, &bends_}) (*all)[first_ - 1] = all->back() = Real(0);
    for (std::size_t i = first_; i <= count; ++i) {
      const Real from_last = costs_[i] - costs_[i - 1];
      const Real to_next = costs_[i + 1] - costs_[i];
      const Real below = choose<Real>(is_nan(from_last), to_next, from_last);
      const Real above = choose<Real>(is_nan(to_next), from_last, to_next);
      slopes_[i] = about<Real>(0.5) * (below + above);
      bends_[i] = above - below;
    }
  }

  /// The least slope over the next cell, and the greatest over the last.
  [[nodiscard]] Real onward(std::size_t i) const {
    return smaller<Real>(slopes_[i], slopes_[i] + bends_[i]);
  }
  [[nodiscard]] Real backward(std::size_t i) const {
    return larger<Real>(slopes_[i], slopes_[i] - bends_[i]);
  }

  /// The share of the cell after sample `a` at which the cubic through four costs is least.
  [[nodiscard]] Real lowest_share(std::size_t a) const {
    const Real line = clamped<Real>(slopes_[a] / (slopes_[a] - slopes_[a + 1]), Real(0), Real(1));
    const Real third = bends_[a + 1] - bends_[a];
    const Real shift = third * (about<Real>(1.0 / 6) + about<Real>(0.5) * line * (Real(1) - line)) /
                       (bends_[a] + third * line);
    return clamped<Real>(line + shift, Real(0), Real(1));
  }

  /// That of sample `index`, which need not be whole.
  [[nodiscard]] Real speed_at(const Real& index) const {
    const Real high = task_.upper().speed;
    const Real below_top =
        (squared<Real>(Real(count + 1.0) - index) - Real(1)) * Real(1.0 / (count * count - 1));
    return high - (high - task_.lower.speed) * below_top;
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
    return choose<Real>(task_.cruise.allows({task_.cruise, speed}, task_.state.mass), cost,
                        not_a_number<Real>());
  }

  /// Offers the cell from sample `a` to the next, if a minimum or an edge may lie in it.
  void offer_cell(std::size_t a, const Mask<Real>& a_is_allowed, const Mask<Real>& b_is_allowed,
                  Survey<Real>& survey) const {
    const std::size_t b = a + 1;
    const Real zero(0);
    const Mask<Real> may_hold_one = (!a_is_allowed || onward(a) <= zero) &&
                                    (!b_is_allowed || backward(b) > zero) &&
                                    (a_is_allowed || b_is_allowed);
    if (!in_any_lane<Real>(may_hold_one)) return;
    const Real by_a = choose<Real>(a_is_allowed, costs_[a] + onward(a), -infinity<Real>());
    const Real by_b = choose<Real>(b_is_allowed, costs_[b] - backward(b), -infinity<Real>());
    const Real share = choose<Real>(a_is_allowed && b_is_allowed, lowest_share(a),
                                    choose<Real>(a_is_allowed, zero, Real(1)));
    survey.offer(may_hold_one, larger<Real>(by_a, by_b), speeds_[a == 0 ? a : a - 1],
                 speeds_[b > count ? b : b + 1],
                 task_.within_limits(speed_at(Real(static_cast<double>(a)) + share)));
  }

  const Task<Aircraft>& task_;
  struct Slot {
    Slot() {}  // NOLINT(*-use-equals-default): GCC would zero it
    std::optional<typename CruiseOf<Aircraft>::template Formulas<Real>> kept;
  };
  std::size_t first_ = 1;  ///< those before it lack the lift, and are left out
  std::array<Slot, count + 1> formulas_;
  Samples speeds_;
  Samples costs_;
  Samples slopes_;  ///< of the cost, for the width of a cell
  Samples bends_;   ///< the change of that over a cell
};
// NOLINTEND(*-member-init)

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
