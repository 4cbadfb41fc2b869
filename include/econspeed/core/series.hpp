// Polynomials, and one series for exp(−u), expm1(−u) and the integral of the latter. Eq. 17 needs
// all three to full relative accuracy, and separate library calls cost as much as the rest of J.
#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed::detail {

/// By squaring. A loop here would keep the compiler from vectorising one round it.
template <std::size_t PowerOfTwo, Number Real>
Real power_of(const Real& x) {
  if constexpr (PowerOfTwo == 1)
    return x;
  else
    return squared<Real>(power_of<PowerOfTwo / 2>(x));
}

/// The sum of coefficients[First + i]·xⁱ over Count terms, by Estrin's scheme: its depth is
/// logarithmic in Count, and a solve is bound by latency.
template <std::size_t First, std::size_t Count, Number Real, std::size_t Size>
Real estrin(const std::array<Scalar<Real>, Size>& coefficients, const Real& x) {
  if constexpr (Count == 1) {
    return Real(coefficients[First]);
  } else {
    constexpr std::size_t half = std::bit_floor(Count - 1);
    return estrin<First, half>(coefficients, x) +
           power_of<half>(x) * estrin<First + half, Count - half>(coefficients, x);
  }
}

/// The polynomial whose coefficient of xⁱ is Coefficient(i), for i below Count.
template <std::size_t Count, auto Coefficient, Number Real>
Real polynomial(const Real& x) {
  constexpr auto tabulate = [] {
    std::array<Scalar<Real>, Count> table{};
    for (std::size_t i = 0; i < Count; ++i) table[i] = Coefficient(i);
    return table;
  };
  if constexpr (std::floating_point<Scalar<Real>>) {
    static constexpr auto table = tabulate();
    return estrin<0, Count>(table, x);
  } else {
    static const auto table = tabulate();
    return estrin<0, Count>(table, x);
  }
}

template <Number Real>
struct Decay {
  Real remaining;  ///< e⁻ᵘ
  Real settled;    ///< 1 − e⁻ᵘ
  Real integral;   ///< u − (1 − e⁻ᵘ)
};

/// Term i of (e⁻ʳ − 1 + r)/r² = 1/2! − r/3! + ...
template <RealNumber Real>
constexpr Real decay_coefficient(std::size_t index) {
  Real factorial = 2;
  for (std::size_t k = 3; k <= index + 2; ++k) factorial *= -Real(static_cast<int>(k));
  return 1 / factorial;
}

/// How many of those terms reach `bits` for |r| ≤ ln 2 / 2.
constexpr std::size_t decay_terms(int bits) {
  std::size_t terms = 0;
  for (double size = 1; bits > 0;) {
    ++terms;
    size *= 0.3466 / static_cast<double>(terms + 2);
    for (; size < 0.5; size *= 2) --bits;
  }
  return terms;
}

template <Number Real>
Real log_of_two() {
  if constexpr (std::floating_point<Scalar<Real>>) {
    return Real(std::numbers::ln2_v<Scalar<Real>>);
  } else {
    static const Real value = log(Real(2));
    return value;
  }
}

template <Number Real>
inline constexpr int max_halvings = 4 * precision_bits<Real>;

/// The whole number n nearest to x ≥ 0, and 2⁻ⁿ.
template <Number Real>
std::pair<Real, Real> nearest_halvings(const Real& x) {
  if constexpr (MachineReal<Scalar<Real>>) {
    // Adding 1.5·2^fraction_bits rounds, and leaves the biased exponent in the lowest bits.
    constexpr int fraction_bits = Traits<Real>::digits - 1;
    constexpr auto offset =
        (Word<Scalar<Real>>{3} << (fraction_bits - 1)) + Traits<Real>::max_exponent - 1;
    const Real shifter(static_cast<Scalar<Real>>(offset));
    const Real shifted = shifter - x;
    return {shifter - shifted, shift_bits_left(shifted, fraction_bits)};
  } else {
    const int halvings =
        x > 0 && x < max_halvings<Real> + 1 ? static_cast<int>(Real(x + about<Real>(0.5))) : 0;
    using std::ldexp;
    return {Real(halvings), Real(ldexp(Real(1), -halvings))};
  }
}

/// The u at which e⁻ᵘ counts as zero, which keeps slow subnormal numbers out.
template <Number Real>
Real decay_horizon() {
  return about<Real>(max_halvings<Real>) * log_of_two<Real>();
}

/// For u from 0 to decay_horizon(). It has no branch, which would cost more than the series.
template <Number Real>
Decay<Real> decay(const Real& u) {
  const auto [halvings, power] = nearest_halvings<Real>(u * (Real(1) / log_of_two<Real>()));
  const Real scale = power - power_of_two<Real, -max_halvings<Real>>();
  const Real gone = Real(1) - scale;
  const Real r = u - halvings * log_of_two<Real>();
  const Real line = scale * r;
  const Real square = line * r;
  constexpr std::size_t terms = decay_terms(precision_bits<Real>);
  const Real series = polynomial<terms, decay_coefficient<Scalar<Real>>>(r);
  return {(scale - line) + square * series, (gone + line) - square * series,
          (halvings * log_of_two<Real>() - gone + gone * r) + square * series};
}

}  // namespace econspeed::detail
