// The number types, and the few operations that let one formula serve scalars and SIMD lanes.
#pragma once

#include <econspeed/core/compiler.hpp>
#include <econspeed/core/units.hpp>

// What nearly every header needs. None repeats an include that it has from another of ours.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace econspeed {

/// float, double, long double or a fixed-precision Boost.Multiprecision float.
template <class T>
concept RealNumber = std::numeric_limits<T>::has_quiet_NaN && std::numeric_limits<T>::has_infinity;

/// A real number, or many of them: SIMD lanes or a batch column.
template <class T>
concept Number = RealNumber<T> || RealNumber<typename T::value_type>;

/// Helpers such as isa() take whole numbers too, and answer in double.
template <class T>
concept RealOrWhole = RealNumber<T> || std::integral<T>;

/// double for a whole number, and else the type itself.
template <RealOrWhole T>
using Promoted = std::conditional_t<std::integral<T>, double, T>;

namespace detail {

template <Number Real>
struct ScalarOf {
  using type = typename Real::value_type;
};

template <RealNumber Real>
struct ScalarOf<Real> {
  using type = Real;
};

template <Number Real>
using Scalar = typename ScalarOf<Real>::type;

/// The result of a comparison: bool, or one truth value a lane.
template <Number Real>
using Mask = decltype(std::declval<Real>() < std::declval<Real>());

/// A parameter that converts to Real instead of deducing it.
template <Number Real>
using As = std::type_identity_t<Real>;

template <Number Real>
using Traits = std::numeric_limits<Scalar<Real>>;

template <Number Real>
inline constexpr int precision_bits =
    Traits<Real>::radix == 2 ? Traits<Real>::digits : Traits<Real>::digits10 * 10 / 3 + 1;

template <Number Real>
constexpr Real not_a_number() {
  return Real(Traits<Real>::quiet_NaN());
}

template <Number Real>
constexpr Real infinity() {
  return Real(Traits<Real>::infinity());
}

inline constexpr double unset = not_a_number<double>();
inline constexpr double endless = infinity<double>();

template <Number Real>
constexpr Real epsilon() {
  return Real(Traits<Real>::epsilon());
}

/// A constant whose last digits do not matter.
template <Number Real>
constexpr Real about(double value) {
  return Real(static_cast<Scalar<Real>>(value));
}

/// A decimal constant, exact to the precision of any type.
template <Number Real>
constexpr Real ratio(std::int64_t numerator, std::int64_t denominator) {
  using Wide = std::conditional_t<std::same_as<Scalar<Real>, float>, double, Scalar<Real>>;
  return Real(static_cast<Scalar<Real>>(Wide(numerator) / Wide(denominator)));
}

template <Number Real, int Exponent>
Real power_of_two() {
  using S = Scalar<Real>;
  if constexpr (std::floating_point<S>) {
    // Clang would call ldexp each time.
    constexpr S power = [] {
      S product = 1;
      for (int i = 0; i < Exponent; ++i) product *= 2;
      for (int i = 0; i > Exponent; --i) product /= 2;
      return product;
    }();
    return Real(power);
  } else {
    using std::ldexp;
    return Real(ldexp(S(1), Exponent));
  }
}

/// About the square root of epsilon.
template <Number Real>
Real half_precision() {
  return power_of_two<Real, -precision_bits<Real> / 2>();
}

template <Number Real>
Real choose(const Mask<Real>& condition, const As<Real>& if_true, const As<Real>& if_false) {
  if constexpr (RealNumber<Real>)
    return condition ? if_true : if_false;
  else
    return select(condition, if_true, if_false);
}

template <Number Real>
Real smaller(const As<Real>& a, const As<Real>& b) {
  if constexpr (RealNumber<Real>)
    return a < b ? a : b;
  else
    return lanewise_min(a, b);
}

template <Number Real>
Real larger(const As<Real>& a, const As<Real>& b) {
  if constexpr (RealNumber<Real>)
    return a > b ? a : b;
  else
    return lanewise_max(a, b);
}

template <Number Real>
Real clamped(const As<Real>& x, const As<Real>& low, const As<Real>& high) {
  return smaller<Real>(larger<Real>(x, low), high);
}

/// How far x is above the threshold, or zero. GCC would branch on larger(x − threshold, 0).
template <Number Real>
Real excess_over(const As<Real>& x, const As<Real>& threshold) {
  return x - smaller<Real>(x, threshold);
}

template <Number Real>
Real magnitude(const As<Real>& x) {
  using std::abs;
  return abs(x);
}

template <Number Real>
Real squared(const Real& x) {
  return x * x;
}

template <Number Real>
Real square_root(const As<Real>& x) {
  using std::sqrt;
  if constexpr (std::floating_point<Real>) {
    // Spares the compiler a call that would set errno, and the spills around it.
    if (std::isless(x, Real(0))) [[unlikely]]
      return not_a_number<Real>();
  }
  return sqrt(x);
}

/// Like is_nan(), it raises no floating-point exception, as a comparison with NaN would.
template <Number Real>
Mask<Real> is_finite(const Real& x) {
  if constexpr (std::floating_point<Real>) return std::isfinite(x);
  return magnitude<Real>(x) < infinity<Real>();
}

template <Number Real>
Mask<Real> is_nan(const Real& x) {
  if constexpr (std::floating_point<Real>) return std::isnan(x);
  return !(x <= infinity<Real>());
}

template <Number Real>
bool in_any_lane(const Mask<Real>& condition) {
  if constexpr (RealNumber<Real>)
    return condition;
  else
    return any(condition);
}

/// The types that have SIMD lanes, and a known layout of bits.
template <class T>
concept MachineReal = std::same_as<T, double> || std::same_as<T, float>;

template <MachineReal Real>
using Word = std::conditional_t<std::same_as<Real, double>, std::uint64_t, std::uint32_t>;

template <MachineReal Real>
Real shift_bits_left(Real x, int bits) {
  return std::bit_cast<Real>(static_cast<Word<Real>>(std::bit_cast<Word<Real>>(x) << bits));
}

/// An extra is what the paper's problem lacks: wind, drag rise, a consumption that grows with
/// speed, auxiliary power, a battery, and every limit but the aircraft's min_speed, max_speed and
/// max_mach. This is false for the lanes of a batch that has none, so that the compiler leaves
/// their terms out.
template <Number Real>
inline constexpr bool has_extras = true;

/// Whether some lane has a certain extra.
template <Number Real>
class Extra {
 public:
  explicit Extra(const Mask<Real>& has_it)
      : is_present_(has_extras<Real> && in_any_lane<Real>(has_it)) {}

  explicit operator bool() const { return has_extras<Real> && is_present_; }

 private:
  bool is_present_;
};

/// Stores nothing, and reads as zero.
template <Number Real>
struct Absent {
  // NOLINTBEGIN(google-explicit-constructor): it stands in for a Real
  Absent(const auto&) {}
  operator Real() const { return Real(0); }
  // NOLINTEND(google-explicit-constructor)
};

/// The type of a field that only an extra needs.
template <Number Real, class Field = Real>
using ForExtras = std::conditional_t<has_extras<Real>, Field, Absent<Real>>;

/// x + extra. Adding a zero is not free: the compiler must keep it, for the sign of a zero.
template <Number Real>
Real plus_extra(const As<Real>& x, const As<Real>& extra) {
  if constexpr (!has_extras<Real>) return x;
  return x + extra;
}

}  // namespace detail
}  // namespace econspeed
