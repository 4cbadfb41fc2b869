// Roots. To find them all, it splits until the shape is plain, and hands each sign change to
// Boost.Math's TOMS 748.
#pragma once

#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/quiet.hpp>

#include <boost/math/policies/policy.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#pragma push_macro("Complex")  // Xlib's
#undef Complex
#include <boost/math/tools/roots.hpp>
#pragma pop_macro("Complex")

namespace econspeed::detail {

template <class F, class Real>
concept Probing = requires(F& f, const Real& x) {
  { f(x) } -> std::same_as<Probe<Real>>;
};

using Silent = boost::math::policies::policy<
    boost::math::policies::domain_error<boost::math::policies::ignore_error>,
    boost::math::policies::evaluation_error<boost::math::policies::ignore_error>>;

/// The bracket, no wider than width(its low end), in which `holds` ceases to be true. It is taken
/// to hold at `low`, and not at `high`.
template <RealNumber Real, std::predicate<Real> Holds, std::invocable<Real> Width>
std::pair<Real, Real> last_that(const Holds& holds, const Real& low, const As<Real>& high,
                                const Width& width) {
  if (!(low < high)) return {low, high};
  const auto sign = [&](const Real& x) {
    return Real(x == low || (x != high && holds(x)) ? -1 : 1);
  };
  const auto closed = [&](const Real& a, const Real& b) { return b - a <= width(a); };
  std::uintmax_t steps = 4 * precision_bits<Real>;
  return boost::math::tools::bisect(sign, low, high, closed, steps, Silent());
}

/// The root between a and b, which are finite with a.x < b.x and lie on either side of zero. Of
/// the two ends of the last bracket, this is the one where f is not positive. NaN on failure.
template <RealNumber Real, Probing<Real> F>
Real root_between(F& f, const Probe<Real>& a, const Probe<Real>& b) {
  if (a.value == 0 || !(a.x < b.x)) return a.x;
  if (b.value == 0) return b.x;
  // TOMS 748 multiplies values, so they are scaled to about 1. A zero ends it at once.
  const Real scale = larger<Real>(magnitude<Real>(a.value), magnitude<Real>(b.value));
  bool failed = false;
  const auto scaled = [&](const Real& x) -> Real {
    const Real value = f(x).value / scale;
    failed = failed || !is_finite(value);
    return failed ? Real(0) : value;
  };
  const auto closed = [](const Real& low, const Real& high) {
    return high - low <= 2 * epsilon<Real>() * magnitude<Real>(high);
  };
  std::uintmax_t steps = 4 * precision_bits<Real>;
  const auto [low, high] = boost::math::tools::toms748_solve(
      scaled, a.x, b.x, Real(a.value / scale), Real(b.value / scale), closed, steps, Silent());
  if (failed || !closed(low, high)) return not_a_number<Real>();
  return a.value < 0 ? low : high;
}

/// Whether f is too far from zero at the ends of a cell to reach it between them.
template <RealNumber Real>
inline bool is_rootless(const Probe<Real>& a, const Probe<Real>& b) {
  const auto distant = [&](const Probe<Real>& end) {
    return magnitude<Real>(end.value) >= 2 * (b.x - a.x) * magnitude<Real>(end.slope);
  };
  return (a.value > 0) == (b.value > 0) && distant(a) && distant(b);
}

/// Whether the ends of a cell show how many roots it holds: none, or f is nearly straight.
template <RealNumber Real>
bool is_plain(const Probe<Real>& a, const Probe<Real>& b) {
  const auto straight = [&](const Probe<Real>& end) {
    const Real ratio = end.slope * (b.x - a.x) / (b.value - a.value);
    return ratio > about<Real>(0.5) && ratio < 2;
  };
  return is_rootless(a, b) || (straight(a) && straight(b));
}

/// Calls visit(left, right), in order, with a bracket around each sign change between a and b.
/// A cell where f has a value at neither end is passed over.
template <RealNumber Real, Probing<Real> F, std::invocable<Probe<Real>, Probe<Real>> Visit>
void for_each_bracket(F& f, const Probe<Real>& a, const Probe<Real>& b, const Visit& visit,
                      int splits_left = precision_bits<Real> * 3 / 4) {
  if (!is_finite(a.value) && !is_finite(b.value)) return;
  const bool finite = is_finite(a.value) && is_finite(b.value);
  const Real middle = (a.x + b.x) / 2;
  if (splits_left > 0 && a.x < middle && middle < b.x && !(finite && is_plain(a, b))) {
    const Probe<Real> centre = f(middle);
    for_each_bracket(f, a, centre, visit, splits_left - 1);
    for_each_bracket(f, centre, b, visit, splits_left - 1);
  } else if (finite && (a.value > 0) != (b.value > 0)) {
    visit(a, b);
  }
}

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
  Real low, high;
  Real scale;                             ///< steps are measured against |x| + scale
  Real tolerance;                         ///< on that measure
  Real jump_width = 4 * epsilon<Real>();  ///< likewise: a bracket so narrow holds a jump
};

/// Newton's method inside a bracket, for an increasing function that may be flat in places, or have
/// no value far from its root. Boost.Math's root finders take neither.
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

    if (!other.tried && room < step && room <= interval.tolerance * size)
      return {above ? Ending::lowest : Ending::highest, at.x, other.x - at.x};
    if (step <= interval.tolerance * size) return {Ending::root, at.x, direction * step};
    step = smaller<Real>(step, 4 * size);
    if (other.tried && (step >= room || 2 * step > step_before)) step = room / 2;
    const Real next = step >= room ? other.x : Real(at.x + direction * step);
    if (next == at.x || (other.tried && room <= interval.jump_width * size))
      return {other.has_value ? Ending::jump : Ending::stuck, at.x, 0};
    step_before = last_step;
    last_step = step;

    const Probe<Real> probe = f(next);
    if (is_finite(probe.value)) at = probe;
    if (!is_finite(probe.value)) other = {next, true};
  }
  return {Ending::stuck, at.x, 0};
}

/// follow(), from a start where f `may_jump` over zero, as on the corner of a table. That one more
/// call shows, where halving would take fifty.
template <RealNumber Real, Probing<Real> F>
Followed<Real> follow_from(F& f, const Real& start, const Interval<Real>& range, bool may_jump) {
  Probe<Real> at = f(start);
  if (may_jump && magnitude<Real>(at.value) > at.slope * range.tolerance * start) [[unlikely]] {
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
