// The number that a callable gets: Derivatives, with all that generic code expects of a number.
#pragma once

#include <econspeed/core/elementary.hpp>

// GCC 12 at -O3 takes a copy in Boost's sqrt() for uninitialised.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/math/differentiation/autodiff.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

#include <compare>
#include <ostream>

/// \cond
namespace econspeed::detail::autodiff {

template <RealNumber Real>
class Variable;

template <class T, class Real>
concept Constant = !std::same_as<T, Variable<Real>> && std::constructible_from<Real, const T&>;

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are operators and names
#define ECONSPEED_OPERATOR(op)                                                                   \
  friend Variable operator op(In a, In b) { return Variable(a.f_ op b.f_); }                     \
  template <Constant<Real> T>                                                                    \
  friend Variable operator op(In a, const T& b) { return Variable(a.f_ op Real(b)); }            \
  template <Constant<Real> T>                                                                    \
  friend Variable operator op(const T& a, In b) { return Variable(Real(a) op b.f_); }            \
  Variable& operator op##=(In other) { return *this = *this op other; }

#define ECONSPEED_OWN(name) friend Variable name(In x) { return Variable(econspeed::name(x.f_)); }

// Boost.Math's autodiff is slower, and has the rules of all the others.
#define ECONSPEED_BOOSTS(Result, name) friend Result name(In x) { return own(name(x.boosts())); }
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

template <RealNumber Real>
class Variable {
  using In = const Variable&;
  using Boosts = boost::math::differentiation::autodiff_fvar<Real, 2>;

  [[nodiscard]] Boosts boosts() const {
    const Boosts step(Real(0), true);
    return (step * Real(f_.curvature / 2) + f_.slope) * step + f_.value;
  }
  static Variable own(const Boosts& x) { return Variable({x[0], x[1], 2 * x[2]}); }
  static auto own(std::convertible_to<long double> auto whole) { return whole; }

  BasicDerivatives<Real> f_;

 public:
  Variable() = default;
  explicit Variable(const BasicDerivatives<Real>& f) : f_(f) {}
  template <Constant<Real> T>
  Variable(const T& constant) : f_{Real(constant)} {}  // NOLINT(google-explicit-constructor)

  /// For the index in a table. A whole number has no derivatives to lose.
  template <std::integral T>
  explicit operator T() const {
    return static_cast<T>(f_.value);
  }
  template <std::floating_point T>
  explicit operator T() const ECONSPEED_REFUSED(
      "a cast would lose the derivatives: keep the type as auto, or cast to a whole number");

  [[nodiscard]] const BasicDerivatives<Real>& derivatives() const { return f_; }

  Variable operator+() const { return *this; }
  Variable operator-() const { return Variable(-f_); }

  friend bool operator==(In a, In b) { return a.f_.value == b.f_.value; }
  friend bool operator<(In a, In b) { return a.f_.value < b.f_.value; }
  friend bool operator<=(In a, In b) { return a.f_.value <= b.f_.value; }
  friend bool operator>(In a, In b) { return b < a; }
  friend bool operator>=(In a, In b) { return b <= a; }

  friend std::ostream& operator<<(std::ostream& out, In x) { return out << x.boosts(); }

  /// Boost 1.74 divides by the base, so its pow(max(mach - critical, 0), 4) would be NaN.
  friend Variable pow(In x, In exponent) {
    const auto& [value, slope, curvature] = exponent.f_;
    if (slope != 0 || curvature != 0) return own(pow(x.boosts(), exponent.boosts()));
    return Variable(econspeed::pow<Real>(x.f_, value));
  }

  friend Variable abs(In x) { return x < 0 ? -x : x; }
  friend Variable fabs(In x) { return abs(x); }
  friend Variable atan2(In y, In x) { return own(atan2(y.boosts(), x.boosts())); }
  friend Variable fmod(In a, In b) { return own(fmod(a.boosts(), b.boosts())); }
  friend Variable frexp(In x, int* exponent) { return own(frexp(x.boosts(), exponent)); }
  friend Variable ldexp(In x, int exponent) { return own(ldexp(x.boosts(), exponent)); }

  // clang-format off
  ECONSPEED_OPERATOR(+) ECONSPEED_OPERATOR(-) ECONSPEED_OPERATOR(*) ECONSPEED_OPERATOR(/)

  ECONSPEED_OWN(sqrt) ECONSPEED_OWN(exp) ECONSPEED_OWN(log)
  ECONSPEED_OWN(sin)  ECONSPEED_OWN(cos) ECONSPEED_OWN(tanh)

  ECONSPEED_BOOSTS(Variable, ceil)    ECONSPEED_BOOSTS(Variable, floor)
  ECONSPEED_BOOSTS(Variable, round)   ECONSPEED_BOOSTS(Variable, trunc)
  ECONSPEED_BOOSTS(Variable, tan)     ECONSPEED_BOOSTS(Variable, sinc)
  ECONSPEED_BOOSTS(Variable, asin)    ECONSPEED_BOOSTS(Variable, acos)
  ECONSPEED_BOOSTS(Variable, atan)    ECONSPEED_BOOSTS(Variable, atanh)
  ECONSPEED_BOOSTS(Variable, sinh)    ECONSPEED_BOOSTS(Variable, asinh)
  ECONSPEED_BOOSTS(Variable, cosh)    ECONSPEED_BOOSTS(Variable, acosh)
  ECONSPEED_BOOSTS(Variable, erf)     ECONSPEED_BOOSTS(Variable, erfc)
  ECONSPEED_BOOSTS(Variable, tgamma)  ECONSPEED_BOOSTS(Variable, lgamma)
  ECONSPEED_BOOSTS(Variable, digamma) ECONSPEED_BOOSTS(Variable, lambert_w0)
  ECONSPEED_BOOSTS(int, iround)       ECONSPEED_BOOSTS(int, itrunc)
  ECONSPEED_BOOSTS(long, lround)      ECONSPEED_BOOSTS(long long, llround)
  ECONSPEED_BOOSTS(long long, lltrunc) ECONSPEED_BOOSTS(long double, truncl)
};
// clang-format on

#undef ECONSPEED_OPERATOR
#undef ECONSPEED_OWN
#undef ECONSPEED_BOOSTS

}  // namespace econspeed::detail::autodiff

template <econspeed::RealNumber Real>
class std::numeric_limits<econspeed::detail::autodiff::Variable<Real>>
    : public std::numeric_limits<Real> {};
/// \endcond
