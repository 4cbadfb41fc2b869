#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed {

/// A quantity with its first two derivatives by airspeed. The operators are the exact rules of
/// differentiation, so a formula written with them carries its analytic derivatives along.
template <Number Real>
struct BasicDerivatives {
  Real value = Real(0);      ///< f
  Real slope = Real(0);      ///< df/dv
  Real curvature = Real(0);  ///< d²f/dv²

  /// The sum.
  friend BasicDerivatives operator+(const BasicDerivatives& f, const BasicDerivatives& g) {
    return {f.value + g.value, f.slope + g.slope, f.curvature + g.curvature};
  }

  /// The difference.
  friend BasicDerivatives operator-(const BasicDerivatives& f, const BasicDerivatives& g) {
    return {f.value - g.value, f.slope - g.slope, f.curvature - g.curvature};
  }

  /// Adds a constant.
  friend BasicDerivatives operator+(const BasicDerivatives& f, const Real& constant) {
    return {f.value + constant, f.slope, f.curvature};
  }

  /// Scales by a constant.
  friend BasicDerivatives operator*(const Real& constant, const BasicDerivatives& f) {
    return {constant * f.value, constant * f.slope, constant * f.curvature};
  }

  /// The product rule.
  friend BasicDerivatives operator*(const BasicDerivatives& f, const BasicDerivatives& g) {
    return {f.value * g.value, f.slope * g.value + f.value * g.slope,
            f.curvature * g.value + (f.value * g.curvature + (f.slope + f.slope) * g.slope)};
  }

  /// The quotient rule.
  friend BasicDerivatives operator/(const BasicDerivatives& f, const BasicDerivatives& g) {
    const Real inverse = Real(1) / g.value;
    const Real quotient = f.value * inverse;
    const Real rate = (f.slope - quotient * g.slope) * inverse;
    return {quotient, rate,
            (f.curvature - quotient * g.curvature - (g.slope + g.slope) * rate) * inverse};
  }
};

using Derivatives = BasicDerivatives<double>;  ///< BasicDerivatives in double

namespace detail {

/// A quantity that varies with the airspeed.
template <Number Real>
using Varying = BasicDerivatives<Real>;

/// A function whose root is sought, at one point.
template <Number Real>
struct Probe {
  Real x;
  Real value;  ///< not finite where the function has no value
  Real slope;
};

/// Derivatives by airspeed v, from v·f' and v²·f''.
template <Number Real>
Varying<Real> unscaled(const Varying<Real>& scaled, const Real& airspeed) {
  const Real per_speed = Real(1) / airspeed;
  return {scaled.value, scaled.slope * per_speed, scaled.curvature * (per_speed * per_speed)};
}

/// A positive quantity f with the first two derivatives of ln f, scaled by the airspeed v. A
/// product of these only adds them, and for a power of v they are constants.
template <Number Real>
struct Factor {
  Real value;
  Real rate;  ///< v·f'/f
  Real bend;  ///< v²·(f'/f)'

  /// A value in proportion to vⁿ.
  static Factor power(const Real& value, int n) { return {value, about<Real>(n), about<Real>(-n)}; }

  /// A quantity of zero must have no slope.
  static Factor of(const Varying<Real>& f, const Real& airspeed) {
    const Real scale = larger<Real>(f.value, Real((Traits<Real>::min)()));
    const Real rate = airspeed * f.slope / scale;
    return {f.value, rate, airspeed * airspeed * f.curvature / scale - rate * rate};
  }

  /// f, v·f' and v²·f''.
  [[nodiscard]] Varying<Real> scaled() const {
    return {value, value * rate, value * (rate * rate + bend)};
  }

  friend Factor operator*(const Factor& f, const Factor& g) {
    return {f.value * g.value, f.rate + g.rate, f.bend + g.bend};
  }

  friend Factor operator+(const Factor& f, const Factor& g) {
    const Real share = g.value / larger<Real>(f.value + g.value, Real((Traits<Real>::min)()));
    const Real gap = g.rate - f.rate;
    return {f.value + g.value, f.rate + share * gap,
            f.bend + share * (g.bend - f.bend + (Real(1) - share) * gap * gap)};
  }

  friend Factor operator*(const Real& constant, const Factor& f) {
    return {constant * f.value, f.rate, f.bend};
  }
};

/// The chain rule. `outer` holds f, f' and f'' at inner.value.
template <Number Real>
Varying<Real> chain(const Varying<Real>& outer, const Varying<Real>& inner) {
  return {outer.value, outer.slope * inner.slope,
          outer.slope * inner.curvature + outer.curvature * (inner.slope * inner.slope)};
}

/// f times a function that has no curvature.
template <Number Real>
Varying<Real> times_line(const Varying<Real>& f, const As<Real>& value, const As<Real>& slope) {
  return {f.value * value, f.slope * value + f.value * slope,
          f.curvature * value + f.slope * (slope + slope)};
}

/// The value a small step further on.
template <Number Real>
Real extrapolate(const Varying<Real>& f, const Real& step) {
  return f.value + step * (f.slope + step * about<Real>(0.5) * f.curvature);
}

template <Number Real>
Varying<Real> choose_each(const Mask<Real>& is_f, const Varying<Real>& f, const Varying<Real>& g) {
  return {choose<Real>(is_f, f.value, g.value), choose<Real>(is_f, f.slope, g.slope),
          choose<Real>(is_f, f.curvature, g.curvature)};
}

template <Number Real>
Varying<Real> undefined() {
  return {not_a_number<Real>(), not_a_number<Real>(), not_a_number<Real>()};
}

/// The energy or cost of a leg that cannot be finished.
template <Number Real>
Varying<Real> unreachable() {
  return {infinity<Real>(), not_a_number<Real>(), not_a_number<Real>()};
}

}  // namespace detail
}  // namespace econspeed
