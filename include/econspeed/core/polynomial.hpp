#pragma once

#include <econspeed/core/number.hpp>

#include <array>
#include <bit>
#include <cstddef>

namespace econspeed::detail {

/// By squaring. A loop here would keep the compiler from vectorising one round it.
template <std::size_t PowerOfTwo, Number Real>
Real power_of(const Real& x) {
  if constexpr (PowerOfTwo == 1) {
    return x;
  } else {
    return squared<Real>(power_of<PowerOfTwo / 2>(x));
  }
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
  constexpr auto tabulate = []<std::size_t... Index>(std::index_sequence<Index...>) {
    return std::array<Scalar<Real>, Count>{Coefficient(Index)...};
  };
  if constexpr (std::floating_point<Scalar<Real>>) {
    static constexpr auto table = tabulate(std::make_index_sequence<Count>());
    return estrin<0, Count>(table, x);
  } else {
    static const auto table = tabulate(std::make_index_sequence<Count>());
    return estrin<0, Count>(table, x);
  }
}

}  // namespace econspeed::detail
