// Finds every root of a function on an interval: splits until the shape is plain, then hands each
// sign change to Boost.Math's TOMS 748.
#pragma once

#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/number.hpp>

#include <boost/math/policies/policy.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#pragma push_macro("Complex")  // Xlib's
#undef Complex
#include <boost/math/tools/roots.hpp>
#pragma pop_macro("Complex")

#include <concepts>
#include <cstdint>
#include <utility>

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

}  // namespace econspeed::detail
