// Newton's method inside a bracket, for an increasing function that may be flat in places, or have
// no value far from its root. Boost.Math's root finders take neither.
#pragma once

#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/number.hpp>
#include <econspeed/core/quiet.hpp>
#include <econspeed/solver/roots.hpp>

#include <cstdint>

namespace econspeed::detail {

enum class Ending : std::uint8_t {
  root,
  lowest,   ///< f is positive at the low end
  highest,  ///< f is negative at the high end
  jump,     ///< f jumps over zero
  stuck,    ///< its values end before it gets to zero
};

template <RealNumber Real>
struct Followed {
  Ending ending;
  Real x;     ///< where f last had a value; unless stuck, that was its last call
  Real step;  ///< from there to the root or the end, within the tolerance
};

template <RealNumber Real>
struct Interval {
  Real low;
  Real high;
  Real scale;                             ///< steps are measured against |x| + scale
  Real tolerance;                         ///< on that measure
  Real jump_width = 4 * epsilon<Real>();  ///< likewise: a bracket so narrow holds a jump
};

template <RealNumber Real, Probing<Real> F>
Followed<Real> follow(F& f, Probe<Real> at, const Interval<Real>& interval) {
  struct End {
    Real x;
    bool tried = false;
    bool has_value = false;
  };
  End low{interval.low};
  End high{interval.high};
  Real last_step = infinity<Real>();
  Real step_before = last_step;
  for (int steps = 0; steps < 8 * precision_bits<Real> && is_finite(at.value); ++steps) {
    if (at.value == 0) return {Ending::root, at.x, 0};
    const bool above = at.value > 0;
    End& other = above ? low : high;
    (above ? high : low) = {at.x, true, true};
    const Real size = magnitude<Real>(at.x) + interval.scale;
    const Real room = magnitude<Real>(other.x - at.x);
    const Real direction = above ? -1 : 1;
    Real step = at.slope > 0 ? Real(magnitude<Real>(at.value) / at.slope) : infinity<Real>();

    if (!other.tried && room < step && room <= interval.tolerance * size) {
      return {above ? Ending::lowest : Ending::highest, at.x, other.x - at.x};
    }
    if (step <= interval.tolerance * size) return {Ending::root, at.x, direction * step};
    step = smaller<Real>(step, 4 * size);
    if (other.tried && (step >= room || 2 * step > step_before)) step = room / 2;
    const Real next = step >= room ? other.x : Real(at.x + direction * step);
    if (next == at.x || (other.tried && room <= interval.jump_width * size)) {
      return {other.has_value ? Ending::jump : Ending::stuck, at.x, 0};
    }
    step_before = last_step;
    last_step = step;

    const Probe<Real> probe = f(next);
    if (is_finite(probe.value)) at = probe;
    if (!is_finite(probe.value)) other = {next, true};
  }
  return {Ending::stuck, at.x, 0};
}

/// follow(), from a start that `may_be_corner` of a table. There f jumps over zero, which one more
/// call shows, where halving would take fifty.
template <RealNumber Real, Probing<Real> F>
Followed<Real> follow_from(F& f, const Real& start, const Interval<Real>& range,
                           bool may_be_corner) {
  Probe<Real> at = f(start);
  if (may_be_corner && magnitude<Real>(at.value) > at.slope * range.tolerance * start)
      [[unlikely]] {
    const bool above = at.value > 0;
    const Real beside = start * (1 + (above ? -8 : 8) * epsilon<Real>());
    if (beside >= range.low && beside <= range.high) at = call_apart([&] { return f(beside); });
    if (is_finite(at.value) && (at.value > 0) != above) return {Ending::jump, beside, 0};
  }
  return follow<Real>(f, at, range);
}

/// Holds an increasing `goal` back where a limit would be passed, and says whether it did. The
/// limit's `excess` rises with x if `rising`, and falls otherwise. The root of the result is the
/// goal's or the limit's, whichever comes first.
template <RealNumber Real>
bool restrain(Probe<Real>& goal, const Probe<Real>& excess, bool rising) {
  const Real sign = rising ? 1 : -1;
  const Real beyond = sign * goal.value;
  const bool is_first = excess.value * goal.slope > beyond * (sign * excess.slope);
  const bool binds = (excess.value >= 0) != (beyond >= 0) ? excess.value >= 0 : is_first;
  if (binds) goal = {excess.x, sign * excess.value, sign * excess.slope};
  return binds;
}

}  // namespace econspeed::detail
