// Boost.Math's autodiff, with pow() mended at zero. Boost 1.74 divides by the base, so the usual
// drag rise, pow(max(mach - critical, 0), 4), is NaN below the critical Mach number.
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

// Beside the type, where a model's unqualified call finds them. Each is more specialised than
// Boost's own, so it wins.
namespace boost::math::differentiation {
inline namespace autodiff_v1 {
namespace detail {

template <econspeed::RealNumber Real, class Exponent>
requires std::is_arithmetic_v<Exponent> || std::same_as<Exponent, Real> fvar<Real, 2> econspeed_pow(
    const fvar<Real, 2>& x, const Exponent& exponent) {
  const auto power = econspeed::pow<Real>({x[0], x[1], 2 * x[2]}, Real(exponent));
  const fvar<Real, 2> change = make_fvar<Real, 2>(0);
  return (change * Real(power.curvature / 2) + power.slope) * change + power.value;
}

inline fvar<float, 2> pow(const fvar<float, 2>& x, const float& y) { return econspeed_pow(x, y); }
inline fvar<double, 2> pow(const fvar<double, 2>& x, const double& y) {
  return econspeed_pow(x, y);
}
inline fvar<long double, 2> pow(const fvar<long double, 2>& x, const long double& y) {
  return econspeed_pow(x, y);
}

template <econspeed::RealNumber Real, std::integral Whole>
fvar<Real, 2> pow(const fvar<Real, 2>& x, Whole y) {
  return econspeed_pow(x, y);
}

}  // namespace detail
}  // namespace autodiff_v1
}  // namespace boost::math::differentiation
