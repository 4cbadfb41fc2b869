// Newton's method on the first leg's equivalent CI, until the goal is met or a limit stops it.
#pragma once

#include <econspeed/route/sweep.hpp>

namespace econspeed::detail {

enum class Found : std::uint8_t {
  nothing,  ///< see failure()
  root,     ///< the goal is met, or the energy on board is used up
  end,      ///< every leg is as fast, or as slow, as it can be
  edge,     ///< no equivalent CI further on can be flown: see failure()
  jump,     ///< between slower() and faster(), which have the same equivalent CI
};

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class CiSearch {
 public:
  CiSearch(Sweep<Aircraft>& sweep, const Goal<Real>& goal, Minimum minimum)
      : sweep_(sweep), goal_(goal), minimum_(minimum) {}

  /// Unless it finds nothing, the last sweep is where it ended.
  Found run(const Real& start) {
    sweep_.hold_first(0);
    if (!begin(start)) return Found::nothing;
    for (;;) {
      const Found found = follow_ci();
      const std::size_t count = legs_to_hold(found);
      if (count > sweep_.legs().size()) return found;
      const bool is_met = found == Found::edge && !failure_ && goal_.aim == Aim::least_cost;
      if (count == sweep_.legs().size()) return is_met && !energy_binds_ ? Found::root : found;
      sweep_.hold_first(count);
      if (!sweep_.at_ci(start, minimum_)) {
        failure_ = sweep_.failure();
        return sweep_.at_ci(last_ci_, minimum_) ? Found::edge : Found::nothing;
      }
    }
  }

  [[nodiscard]] const std::optional<Failure<Real>>& failure() const { return failure_; }
  [[nodiscard]] bool energy_binds() const { return energy_binds_; }
  [[nodiscard]] const Plan<Real>& slower() const { return slower_; }
  [[nodiscard]] const Plan<Real>& faster() const { return faster_; }

  /// The goal at the last sweep, held back by the energy on board, of which least is used at a
  /// equivalent CI of zero. An arrival time asks for the least energy anyway.
  Probe<Real> restrained() {
    const Real& equivalent_ci = sweep_.first_ci();
    const Tangent<Real> wanted = goal_.residual(sweep_.arrival());
    Probe<Real> probe{equivalent_ci, wanted.value, wanted.slope};
    energy_binds_ =
        goal_.aim != Aim::on_time && is_finite(sweep_.capacity().usable) &&
        restrain<Real>(probe, {equivalent_ci, sweep_.excess(), sweep_.arrival().energy.slope},
                       equivalent_ci >= 0);
    return probe;
  }

 private:
  /// Finds an equivalent CI that can be flown.
  bool begin(const Real& start) {
    if (sweep_.at_ci(start, minimum_) && sweep_.excess() <= 0) return true;
    const bool is_flown = sweep_.at_ci(0, minimum_);
    if (is_flown && sweep_.excess() <= 0) return true;
    const char* shortage = shortage_message(limit_of(sweep_.capacity().limit));
    failure_ = is_flown ? Failure<Real>{Status::infeasible, shortage} : sweep_.failure();
    return false;
  }

  Probe<Real> record() {
    Probe<Real> probe = restrained();
    last_ci_ = probe.x;
    if (minimum_ == Minimum::cheapest) (probe.value > 0 ? faster_ : slower_) = sweep_.plan(false);
    // A table's legs need the scan.
    return minimum_ == Minimum::nearest && sweep_.has_corner() ? Probe<Real>{probe.x, 0, 0} : probe;
  }

  Found follow_ci() {
    const auto f = [&](const Real& equivalent_ci) {
      if (sweep_.at_ci(equivalent_ci, minimum_)) return record();
      failure_ = sweep_.failure();
      return Probe<Real>{equivalent_ci, not_a_number<Real>(), 0};
    };
    const Real scale = sweep_.mean_power();
    const Real most = (scale + magnitude<Real>(sweep_.first_ci())) * about<Real>(1e16);
    Interval<Real> range{-most, most, scale, epsilon<Real>()};
    if (minimum_ == Minimum::cheapest)
      range.jump_width = larger<Real>(about<Real>(1e-6), range.jump_width);
    const Followed<Real> found = follow<Real>(f, record(), range);
    if (found.ending == Ending::lowest || found.ending == Ending::highest) return Found::end;
    if (found.ending == Ending::stuck) {
      // At the very edge of what can be flown, rounding decides whether a sweep can be repeated.
      for (Real retreat = epsilon<Real>(); retreat < 64 * half_precision<Real>(); retreat *= 16) {
        for (const int side : {-1, 1}) {
          const Real shift = Real(side) * retreat * (magnitude<Real>(found.x) + scale);
          if (!sweep_.at_ci(found.x + shift, minimum_)) continue;
          record();
          return is_root() ? Found::root : Found::edge;
        }
      }
      return Found::nothing;
    }
    if (is_root()) return Found::root;
    return slower_.legs.empty() || faster_.legs.empty() ? Found::edge : Found::jump;
  }

  [[nodiscard]] bool is_root() const {
    if (!energy_binds_) return goal_.is_met(sweep_.arrival());
    return magnitude<Real>(sweep_.excess()) <=
           half_precision<Real>() / 16 * sweep_.capacity().usable;
  }

  /// A leg on a limit that moves with the mass bounds the equivalent CI that it hands on, or makes
  /// it jump, and one that is only just light enough bounds the equivalent CI before it. The legs
  /// after it are then searched alone.
  std::size_t legs_to_hold(Found found) {
    auto& legs = sweep_.legs();
    std::size_t last = legs.size();
    if (found == Found::edge && failure_ && failure_->status == Status::infeasible) {
      last = failure_->leg.value_or(last);
    } else if (found == Found::edge && !failure_) {
      for (last = sweep_.held(); last < legs.size() && !legs[last].was_steep();) ++last;
    } else if (found == Found::end && magnitude<Real>(sweep_.arrival().equivalent_ci.value) <
                                          about<Real>(1e6) * sweep_.mean_power()) {
      for (last = sweep_.held(); last < legs.size() && !legs[last].follows_mass();) ++last;
    }
    return (last < sweep_.held() ? legs.size() : last) + 1;
  }

  Sweep<Aircraft>& sweep_;
  const Goal<Real>& goal_;
  Minimum minimum_;
  std::optional<Failure<Real>> failure_;
  bool energy_binds_ = false;
  Real last_ci_ = 0;
  Plan<Real> slower_;
  Plan<Real> faster_;
};

}  // namespace econspeed::detail
