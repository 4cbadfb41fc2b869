// What the formulas of a performance model need, for plain numbers, SIMD lanes and Derivatives
// alike. All are templates, so that a program's own overloads for Derivatives still win.
#pragma once

#include <econspeed/core/derivatives.hpp>

namespace econspeed {

/// The number without its derivatives.
template <Number Real>
const Real& value_of(const Real& x) {
  return x;
}

/// The number without its derivatives.
template <Number Real>
const Real& value_of(const BasicDerivatives<Real>& f) {
  return f.value;
}

/// A number, with or without derivatives.
template <class T>
concept Quantity = requires(const T& x) {
  value_of(x);
};

/// The number type of a Quantity.
template <Quantity T>
using ValueOf = std::remove_cvref_t<decltype(value_of(std::declval<const T&>()))>;

/// The negative.
template <Number Real>
BasicDerivatives<Real> operator-(const BasicDerivatives<Real>& f) {
  return {-f.value, -f.slope, -f.curvature};
}

/// Adds a constant.
template <Number Real>
BasicDerivatives<Real> operator+(const detail::As<Real>& c, const BasicDerivatives<Real>& f) {
  return f + c;
}

/// Subtracts a constant.
template <Number Real>
BasicDerivatives<Real> operator-(const BasicDerivatives<Real>& f, const detail::As<Real>& c) {
  return {f.value - c, f.slope, f.curvature};
}

/// Subtracts from a constant.
template <Number Real>
BasicDerivatives<Real> operator-(const detail::As<Real>& c, const BasicDerivatives<Real>& f) {
  return {c - f.value, -f.slope, -f.curvature};
}

/// Scales by a constant.
template <Number Real>
BasicDerivatives<Real> operator*(const BasicDerivatives<Real>& f, const detail::As<Real>& c) {
  return c * f;
}

/// Divides by a constant.
template <Number Real>
BasicDerivatives<Real> operator/(const BasicDerivatives<Real>& f, const detail::As<Real>& c) {
  return Real(Real(1) / c) * f;
}

/// Divides a constant.
template <Number Real>
inline BasicDerivatives<Real> operator/(const detail::As<Real>& c,
                                        const BasicDerivatives<Real>& f) {
  const Real inverse = Real(1) / f.value;
  const Real value = c * inverse;
  const Real rate = f.slope * inverse;
  return {value, -value * rate, value * ((rate + rate) * rate - f.curvature * inverse)};
}

/// The square root, by the chain rule.
template <Number Real>
inline BasicDerivatives<Real> sqrt(const BasicDerivatives<Real>& f) {
  const Real root = detail::square_root<Real>(f.value);
  const Real half_inverse = detail::about<Real>(0.5) / root;
  const Real slope = f.slope * half_inverse;
  return {root, slope, (f.curvature - (slope + slope) * slope) * half_inverse};
}

/// The exponential, by the chain rule.
template <Number Real>
inline BasicDerivatives<Real> exp(const BasicDerivatives<Real>& f) {
  using std::exp;
  const Real value = exp(f.value);
  return {value, value * f.slope, value * (f.curvature + f.slope * f.slope)};
}

/// The natural logarithm, by the chain rule.
template <Number Real>
inline BasicDerivatives<Real> log(const BasicDerivatives<Real>& f) {
  using std::log;
  const Real inverse = Real(1) / f.value;
  const Real rate = f.slope * inverse;
  return {log(f.value), rate, f.curvature * inverse - rate * rate};
}

/// A power. At a base of zero, a derivative that would be infinite is zero: that is its value on
/// the flat side of larger(x, 0).
template <Number Real>
BasicDerivatives<Real> pow(const BasicDerivatives<Real>& f, const detail::As<Real>& exponent) {
  using detail::choose, std::pow;
  const auto at_zero = f.value == Real(0);
  const Real value = pow(f.value, exponent);
  const Real inverse = Real(1) / choose<Real>(at_zero, Real(1), f.value);
  const auto is_flat = [&](int order) { return at_zero && exponent == Real(order); };
  const Real first = choose<Real>(is_flat(1), Real(1), exponent * value * inverse);
  const Real second = choose<Real>(is_flat(2), Real(2), (exponent - Real(1)) * first * inverse);
  return detail::chain<Real>({value, first, second}, f);
}

/// The sine, by the chain rule.
template <RealNumber Real>
BasicDerivatives<Real> sin(const BasicDerivatives<Real>& f) {
  using std::cos, std::sin;
  const Real value = sin(f.value);
  return detail::chain<Real>({value, cos(f.value), -value}, f);
}

/// The cosine, by the chain rule.
template <RealNumber Real>
BasicDerivatives<Real> cos(const BasicDerivatives<Real>& f) {
  using std::cos, std::sin;
  const Real value = cos(f.value);
  return detail::chain<Real>({value, -sin(f.value), -value}, f);
}

/// The hyperbolic tangent, by the chain rule.
template <RealNumber Real>
BasicDerivatives<Real> tanh(const BasicDerivatives<Real>& f) {
  using std::tanh;
  const Real value = tanh(f.value);
  const Real first = 1 - value * value;
  return detail::chain<Real>({value, first, -2 * value * first}, f);
}

namespace detail {

/// Σ c[first + stride·i]·xⁱ over Count terms.
template <std::size_t Count, Quantity X, Number Coefficient, std::size_t Size>
inline X horner(const std::array<Coefficient, Size>& c, const X& x, std::size_t first = 0,
                std::size_t stride = 1) {
  using N = ValueOf<X>;
  const auto term = [&](std::size_t i) { return N(c[first + stride * i]); };
  Varying<N> sum{term(Count - 1)};
  for (std::size_t i = Count - 1; i-- > 0;) {
    sum.curvature = i + 3 < Count ? N(sum.curvature * value_of(x) + sum.slope) : sum.slope;
    sum.slope = i + 2 < Count ? N(sum.slope * value_of(x) + sum.value) : sum.value;
    sum.value = sum.value * value_of(x) + term(i);
  }
  if constexpr (Number<X>)
    return sum.value;
  else
    return chain<N>({sum.value, sum.slope, sum.curvature + sum.curvature}, x);
}

/// Lanes and multiprecision numbers, whose functions only an unqualified call finds.
template <class T>
concept ClassNumber = Number<T> && std::is_class_v<T>;

}  // namespace detail

/// Functions that take every Quantity. A model that branches only through these can run on lanes.
namespace math {

using econspeed::cos, econspeed::exp, econspeed::log, econspeed::pow, econspeed::sin,
    econspeed::sqrt, econspeed::tanh, econspeed::value_of;
using std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tanh;

/// The square root of lanes, or of a multiprecision number.
template <detail::ClassNumber T>
T sqrt(const T& x) {
  return detail::square_root<T>(x);
}

/// The exponential of lanes, or of a multiprecision number.
template <detail::ClassNumber T>
T exp(const T& x) {
  using std::exp;
  return exp(x);
}

/// The natural logarithm of lanes, or of a multiprecision number.
template <detail::ClassNumber T>
T log(const T& x) {
  using std::log;
  return log(x);
}

/// A power of lanes, or of a multiprecision number.
template <detail::ClassNumber T>
T pow(const T& x, const detail::As<T>& exponent) {
  using std::pow;
  return pow(x, exponent);
}

/// `x` as the type T: a constant gets derivatives of zero.
template <Quantity T, class From>
requires std::same_as<From, T> || std::constructible_from<ValueOf<T>, From> T as(const From& x) {
  if constexpr (std::same_as<From, T>)
    return x;
  else
    return T{ValueOf<T>(x)};
}

/// `condition ? if_true : if_false`, lane by lane. The condition compares value_of() something.
template <class Condition, Quantity T, class Other>
inline T where(const Condition& condition, const T& if_true, const Other& if_false) {
  if constexpr (Number<T>)
    return detail::choose<T>(condition, if_true, as<T>(if_false));
  else
    return detail::choose_each<ValueOf<T>>(condition, if_true, as<T>(if_false));
}

/// The larger, lane by lane. `b` may be a constant.
template <Quantity T, class Other>
inline T larger(const T& a, const Other& b) {
  return where(!(value_of(a) <= value_of(as<T>(b))), a, b);
}

/// The smaller, lane by lane. `b` may be a constant.
template <Quantity T, class Other>
inline T smaller(const T& a, const Other& b) {
  return where(!(value_of(a) >= value_of(as<T>(b))), a, b);
}

/// x·x
template <Quantity T>
inline T square(const T& x) {
  if constexpr (Number<T>) {
    return x * x;
  } else {
    const auto& [f, slope, curvature] = x;
    return {f * f, (f + f) * slope, (f + f) * curvature + (slope + slope) * slope};
  }
}

}  // namespace math
}  // namespace econspeed
