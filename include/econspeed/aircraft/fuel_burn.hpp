// Eq. 22, the fuel burnt at constant airspeed, in a form with no tangent and no cancellation.
#pragma once

#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/series.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

inline constexpr std::size_t cotangent_terms = 7;

/// Term `index` of θ·cot θ = 1 − z/3 − z²/45 − ..., with z = θ².
template <RealNumber Real>
constexpr Real cotangent_coefficient(std::size_t index) {
  using Terms = std::array<std::int64_t, cotangent_terms>;
  constexpr Terms numerators{1, -1, -1, -2, -1, -2, -1382};
  constexpr Terms denominators{1, 3, 45, 945, 4725, 93555, 638512875};
  return ratio<Real>(numerators[index], denominators[index]);
}

/// The z up to which that series is exact: 1/32 in double, a burn of about 30% of the mass.
template <Number Real>
Real cotangent_reach() {
  return power_of_two<Real, 3 - (precision_bits<Real> + 9) / 7>();
}

template <Number Real>
Real cotangent_series(const Real& z) {
  return polynomial<cotangent_terms, cotangent_coefficient<Scalar<Real>>>(z);
}

/// θ·cot θ for 0 ≤ z < π². It halves θ until the series holds, and doubles it again by
/// C(4z) = C(z) − z/C(z).
template <Number Real>
Real cotangent_by_halving(const Real& z) {
  Real part = z;
  while (in_any_lane<Real>(part > cotangent_reach<Real>()))
    part = choose<Real>(part > cotangent_reach<Real>(), about<Real>(0.25) * part, part);
  Real cotangent = cotangent_series(part);
  while (in_any_lane<Real>(part + part < z)) {
    cotangent = choose<Real>(part + part < z, cotangent - part / cotangent, cotangent);
    part = Real(4) * part;
  }
  return cotangent;
}

/// C = θ·cot θ with its derivatives, which follow from its value: θ·dC/dθ = C·(1 − C) − θ².
template <Number Real>
Varying<Real> cotangent_derivatives(const Real& value, const Factor<Real>& z) {
  // By ln z.
  const Real first = about<Real>(0.5) * (value * (Real(1) - value) - z.value);
  const Real second = first * (about<Real>(0.5) - value) - about<Real>(0.5) * z.value;
  return chain<Real>({value, first, second}, {Real(0), z.rate, z.bend});
}

/// The energy burnt from `mass`, with scaled derivatives, where a + b·mass² kg would be burnt if
/// the mass stayed constant. With θ² = a·b, eq. 22 is (a + b·mass²)/(θ·cot θ + b·mass). That passes
/// the whole mass, and rises to a pole. Past the pole, where the tangent of eq. 22 would wrap
/// around, it is infinite, or NaN in a lane.
template <Number Real>
Varying<Real> energy_burnt(const Factor<Real>& a, const Factor<Real>& b, const Real& mass,
                           const Real& heating_value) {
  const Factor<Real> z = a * b;
  const Varying<Real> induced = (mass * b).scaled();
  Real cotangent = cotangent_series(z.value);
  const Mask<Real> long_leg = z.value > cotangent_reach<Real>();
  if (in_any_lane<Real>(long_leg)) [[unlikely]] {
    const Mask<Real> below_pi = long_leg && z.value < about<Real>(9.8696);
    const Real exact = cotangent_by_halving(choose<Real>(below_pi, z.value, Real(0)));
    const Mask<Real> has_end = below_pi && exact + induced.value > Real(0);
    if constexpr (RealNumber<Real>) {
      if (!has_end) return unreachable<Real>();
    }
    cotangent =
        choose<Real>(long_leg, choose<Real>(has_end, exact, not_a_number<Real>()), cotangent);
  }
  return (heating_value * (a.scaled() + mass * induced)) /
         (cotangent_derivatives(cotangent, z) + induced);
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
