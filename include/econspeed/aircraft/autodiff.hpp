// Boost.Math's autodiff behind a type of our own, so that pow() can be mended for callables alone.
// Boost 1.74 divides by the base, so the usual drag rise, pow(max(mach - critical, 0), 4), is NaN
// below the critical Mach number.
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
#include <concepts>
#include <cstddef>
#include <limits>
#include <ostream>

/// \cond
namespace econspeed::detail::autodiff {

template <RealNumber Real>
using BoostNumber = boost::math::differentiation::autodiff_fvar<Real, 2>;

template <RealNumber Real>
class Variable;

template <class T, class Real>
concept Constant = !std::same_as<T, Variable<Real>> && !std::same_as<T, BoostNumber<Real>> &&
                   std::constructible_from<Real, const T&>;

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are operators and names
#define ECONSPEED_OPERATOR(op)                                                                \
  friend Variable operator op(const Variable& a, const Variable& b) {                         \
    return a.number_ op b.number_;                                                            \
  }                                                                                           \
  template <Constant<Real> T>                                                                 \
  friend Variable operator op(const Variable& a, const T& b) { return a.number_ op Real(b); } \
  template <Constant<Real> T>                                                                 \
  friend Variable operator op(const T& a, const Variable& b) { return Real(a) op b.number_; } \
  Variable& operator op##=(const Variable& other) { return *this = *this op other; }          \
  template <std::same_as<Variable> Own>                                                       \
  friend BoostNumber<Real>& operator op##=(BoostNumber<Real>& a, const Own& b) {              \
    return a op##= b.number_;                                                                 \
  }

#define ECONSPEED_FUNCTION(Result, name) \
  friend Result name(const Variable& x) { return name(x.number_); }
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

/// It has the operations of Boost's type, and converts to it and from it.
template <RealNumber Real>
class Variable {
  BoostNumber<Real> number_;

 public:
  using root_type = Real;  // NOLINT(readability-identifier-naming): Boost's name
  static constexpr std::size_t depth = BoostNumber<Real>::depth;
  static constexpr std::size_t order_sum = BoostNumber<Real>::order_sum;

  Variable() = default;
  Variable(const Real& value, bool is_variable) : number_(value, is_variable) {}
  explicit Variable(const BasicDerivatives<Real>& f) : number_(Real(0), true) {
    number_ = (number_ * Real(f.curvature / 2) + f.slope) * number_ + f.value;
  }

  // NOLINTBEGIN(google-explicit-constructor): it is a number
  template <Constant<Real> T>
  Variable(const T& constant) : number_(Real(constant)) {}
  Variable(const BoostNumber<Real>& number) : number_(number) {}
  operator const BoostNumber<Real>&() const { return number_; }
  // NOLINTEND(google-explicit-constructor)

  explicit operator Real() const { return number_[0]; }
  template <class T>
  requires std::is_arithmetic_v<T>
  explicit operator T() const { return static_cast<T>(number_[0]); }

  [[nodiscard]] BasicDerivatives<Real> derivatives() const {
    return {number_[0], number_[1], 2 * number_[2]};
  }

  const Real& operator[](std::size_t order) const { return number_[order]; }
  [[nodiscard]] Real at(std::size_t order) const { return number_.at(order); }
  [[nodiscard]] Real derivative(std::size_t order) const { return number_.derivative(order); }
  [[nodiscard]] Variable inverse() const { return number_.inverse(); }
  Variable& negate() { return *this = -*this; }
  Variable& set_root(const Real& value) { return *this = number_.set_root(value); }

  Variable operator+() const { return *this; }
  Variable operator-() const { return -number_; }

  friend bool operator==(const Variable& a, const Variable& b) { return a[0] == b[0]; }
  friend std::partial_ordering operator<=>(const Variable& a, const Variable& b) {
    if (a[0] < b[0]) return std::partial_ordering::less;
    if (a[0] > b[0]) return std::partial_ordering::greater;
    return a == b ? std::partial_ordering::equivalent : std::partial_ordering::unordered;
  }

  friend std::ostream& operator<<(std::ostream& out, const Variable& x) { return out << x.number_; }

  friend Variable pow(const Variable& x, const Variable& exponent) {
    if (exponent[1] != 0 || exponent[2] != 0) return pow(x.number_, exponent.number_);
    return Variable(econspeed::pow<Real>(x.derivatives(), exponent[0]));
  }

  friend Variable atan2(const Variable& y, const Variable& x) {
    return atan2(y.number_, x.number_);
  }
  friend Variable fmod(const Variable& a, const Variable& b) { return fmod(a.number_, b.number_); }
  friend Variable frexp(const Variable& x, int* exponent) { return frexp(x.number_, exponent); }
  friend Variable ldexp(const Variable& x, int exponent) { return ldexp(x.number_, exponent); }

  // clang-format off
  ECONSPEED_OPERATOR(+) ECONSPEED_OPERATOR(-) ECONSPEED_OPERATOR(*) ECONSPEED_OPERATOR(/)

  ECONSPEED_FUNCTION(Variable, abs)    ECONSPEED_FUNCTION(Variable, fabs)
  ECONSPEED_FUNCTION(Variable, ceil)   ECONSPEED_FUNCTION(Variable, floor)
  ECONSPEED_FUNCTION(Variable, round)  ECONSPEED_FUNCTION(Variable, trunc)
  ECONSPEED_FUNCTION(Variable, exp)    ECONSPEED_FUNCTION(Variable, log)
  ECONSPEED_FUNCTION(Variable, sqrt)   ECONSPEED_FUNCTION(Variable, sinc)
  ECONSPEED_FUNCTION(Variable, sin)    ECONSPEED_FUNCTION(Variable, asin)
  ECONSPEED_FUNCTION(Variable, cos)    ECONSPEED_FUNCTION(Variable, acos)
  ECONSPEED_FUNCTION(Variable, tan)    ECONSPEED_FUNCTION(Variable, atan)
  ECONSPEED_FUNCTION(Variable, sinh)   ECONSPEED_FUNCTION(Variable, asinh)
  ECONSPEED_FUNCTION(Variable, cosh)   ECONSPEED_FUNCTION(Variable, acosh)
  ECONSPEED_FUNCTION(Variable, tanh)   ECONSPEED_FUNCTION(Variable, atanh)
  ECONSPEED_FUNCTION(Variable, erf)    ECONSPEED_FUNCTION(Variable, erfc)
  ECONSPEED_FUNCTION(Variable, tgamma) ECONSPEED_FUNCTION(Variable, lgamma)
  ECONSPEED_FUNCTION(Variable, digamma) ECONSPEED_FUNCTION(Variable, lambert_w0)
  ECONSPEED_FUNCTION(int, iround)      ECONSPEED_FUNCTION(int, itrunc)
  ECONSPEED_FUNCTION(long, lround)     ECONSPEED_FUNCTION(long long, llround)
  ECONSPEED_FUNCTION(long long, lltrunc) ECONSPEED_FUNCTION(long double, truncl)
};
// clang-format on

#undef ECONSPEED_OPERATOR
#undef ECONSPEED_FUNCTION

}  // namespace econspeed::detail::autodiff

// Boost's constructor takes any type that it does not know for a constant, which would lose the
// derivatives in silence. These specialise it for our type alone.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define ECONSPEED_KEEP_DERIVATIVES(Real)                            \
  template <>                                                       \
  template <>                                                       \
  inline boost::math::differentiation::detail::fvar<Real, 2>::fvar( \
      const econspeed::detail::autodiff::Variable<Real>& ca)        \
      : fvar(ca.operator const fvar&()) {}
// NOLINTEND(bugprone-macro-parentheses)
ECONSPEED_KEEP_DERIVATIVES(float)
ECONSPEED_KEEP_DERIVATIVES(double)
ECONSPEED_KEEP_DERIVATIVES(long double)
#undef ECONSPEED_KEEP_DERIVATIVES

template <econspeed::RealNumber Real>
class std::numeric_limits<econspeed::detail::autodiff::Variable<Real>>
    : public std::numeric_limits<Real> {};
/// \endcond
