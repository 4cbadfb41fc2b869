// Eq. 22, the fuel burnt at constant airspeed, in a form with no tangent and no cancellation.
#pragma once

#include <econspeed/core/derivatives.hpp>
#include <econspeed/core/number.hpp>
#include <econspeed/core/polynomial.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace econspeed::detail {

inline constexpr std::size_t cotangent_terms = 7;

/// Term `index` of θ·cot θ = 1 − z/3 − z²/45 − ..., with z = θ², after Order derivatives by z.
template <RealNumber Real, std::size_t Order>
constexpr Real cotangent_coefficient(std::size_t index) {
  using Terms = std::array<std::int64_t, cotangent_terms>;
  constexpr Terms numerators{1, -1, -1, -2, -1, -2, -1382};
  constexpr Terms denominators{1, 3, 45, 945, 4725, 93555, 638512875};
  std::int64_t numerator = numerators[index + Order];
  for (std::size_t k = 1; k <= Order; ++k) numerator *= static_cast<std::int64_t>(index + k);
  return ratio<Real>(numerator, denominators[index + Order]);
}

/// The z up to which that series is exact: 1/32 in double, a burn of about 30% of the mass.
template <Number Real>
Real cotangent_reach() {
  return power_of_two<Real, 3 - (precision_bits<Real> + 9) / 7>();
}

template <Number Real>
BasicDerivatives<Real> cotangent_series(const BasicDerivatives<Real>& z) {
  using S = Scalar<Real>;
  return chain<Real>({polynomial<cotangent_terms, cotangent_coefficient<S, 0>>(z.value),
                      polynomial<cotangent_terms - 1, cotangent_coefficient<S, 1>>(z.value),
                      polynomial<cotangent_terms - 2, cotangent_coefficient<S, 2>>(z.value)},
                     z);
}

/// θ·cot θ for θ < π, by halving θ until the series holds: C(4z) = C(z) − z/C(z).
template <Number Real>
ECONSPEED_HINT(noinline)
BasicDerivatives<Real> cotangent_by_halving(BasicDerivatives<Real> z) {
  const Mask<Real> beyond = z.value > cotangent_reach<Real>();
  if (!in_any_lane<Real>(beyond)) return cotangent_series(z);
  const BasicDerivatives<Real> quarter = about<Real>(0.25) * z;
  const BasicDerivatives<Real> half = cotangent_by_halving(quarter);
  return choose_each<Real>(beyond, half - quarter / half, cotangent_series(z));
}

/// The fraction of the mass burnt. `p` and `q` are the fractions that the zero-lift and the induced
/// drag would burn if the mass stayed constant. With θ² = p·q, eq. 22 is (p + q)/(θ·cot θ + q).
/// That passes 1 where no mass is left, and rises to a pole. Past the pole it is infinite here,
/// where the tangent of eq. 22 would wrap around.
template <Number Real>
ECONSPEED_HINT(hot_path)
inline BasicDerivatives<Real> fraction_burnt(const BasicDerivatives<Real>& p,
                                             const BasicDerivatives<Real>& q) {
  const BasicDerivatives<Real> z = p * q;
  BasicDerivatives<Real> fraction = (p + q) / (cotangent_series(z) + q);
  const Mask<Real> long_leg = z.value > cotangent_reach<Real>();
  if (in_any_lane<Real>(long_leg)) [[unlikely]] {
    const Mask<Real> below_pi = z.value < about<Real>(9.8696);
    const BasicDerivatives<Real> divisor =
        cotangent_by_halving(choose_each<Real>(below_pi, z, {})) + q;
    const BasicDerivatives<Real> exact = choose_each<Real>(below_pi && divisor.value > Real(0),
                                                           (p + q) / divisor, unreachable<Real>());
    fraction = choose_each<Real>(long_leg, exact, fraction);
  }
  return fraction;
}

}  // namespace econspeed::detail
