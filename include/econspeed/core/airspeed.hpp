// True airspeed (TAS), calibrated airspeed (CAS) and Mach number, in every direction. Speeds are
// in m/s. A negative speed or unphysical air gives NaN, and so does CAS in supersonic flow.
#pragma once

#include <econspeed/core/air.hpp>
#include <econspeed/core/series.hpp>

namespace econspeed {
namespace detail {

/// Impact pressure and static pressure, both times one factor.
template <Number Real>
struct Pitot {
  Real impact, pressure;
};

/// Their ratio is (1 + M²/5)^3.5 − 1. This has no division, and no cancellation at low speed.
template <Number Real>
Pitot<Real> pitot_at(const Real& mach_squared) {
  const Real x = mach_squared * ratio<Real>(1, 5);
  const Real cube_less_one = x * (Real(3) + x * (Real(3) + x));
  const Real root = square_root<Real>(Real(1) + x);
  return {cube_less_one * root + (cube_less_one * (Real(1) + x) + x), root + Real(1)};
}

template <Number Real>
Real impact_ratio(const Real& mach_squared) {
  const auto [impact, pressure] = pitot_at(mach_squared);
  return impact / pressure;
}

/// Term `index` of (((1 + z)/(1 − z))^(2/7) − 1)/z, from (n + 1)·aₙ₊₁ = 4/7·aₙ + (n − 1)·aₙ₋₁.
template <RealNumber Real>
constexpr Real pitot_coefficient(std::size_t index) {
  Real previous = 1;
  Real term = ratio<Real>(4, 7);
  for (int n = 1; n <= static_cast<int>(index); ++n) {
    const Real next = (4 * term + Real(7 * (n - 1)) * previous) / Real(7 * (n + 1));
    previous = term;
    term = next;
  }
  return term;
}

/// The inverse of impact_ratio, exact up to Mach 1 and above 1 past it. Mach 1 is z = 0.309, so
/// each term gains 1.69 bits: quicker than pow(), and with no cancellation.
template <Number Real>
Real mach_squared_at(const Real& impact_pressure, const Real& static_pressure) {
  constexpr auto terms = static_cast<std::size_t>(precision_bits<Real> * 100 / 169);
  const Real z = impact_pressure / (impact_pressure + Real(2) * static_pressure);
  return Real(5) * z * polynomial<terms, pitot_coefficient<Scalar<Real>>>(z);
}

/// M² at a calibrated airspeed, by the subsonic pitot formula.
template <Number Real>
Real mach_squared_at_cas(const Real& cas, const BasicAir<Real>& air) {
  const Real per_sound_squared = Real(1) / sound_speed_squared(sea_level_temperature<Real>());
  const auto [impact, pressure] = pitot_at<Real>(cas * cas * per_sound_squared);
  return mach_squared_at<Real>(
      impact, pressure * (air.pressure() * (Real(1) / sea_level_pressure<Real>())));
}

/// The converted speed, if it and the air make sense.
template <RealNumber Real>
Real checked_speed(const As<Real>& speed, const BasicAir<Real>& air) {
  const bool physical = air.density > 0 && air.temperature > 0 && is_finite(air.pressure());
  return physical && speed >= 0 && is_finite(speed) ? speed : not_a_number<Real>();
}

template <RealNumber Real>
Real sea_level_sound() {
  return square_root<Real>(sound_speed_squared(sea_level_temperature<Real>()));
}

/// Mach 1 itself passes, rounding included.
template <RealNumber Real>
bool is_subsonic(const As<Real>& mach) {
  return mach >= 0 && mach <= 1 + 16 * epsilon<Real>();
}

}  // namespace detail

/// The Mach number of a true airspeed in m/s.
template <RealNumber Real>
[[nodiscard]] Real mach_from_tas(const detail::As<Real>& tas, const BasicAir<Real>& air) {
  return detail::checked_speed(tas / air.speed_of_sound(), air);
}

/// The true airspeed in m/s of a Mach number.
template <RealNumber Real>
[[nodiscard]] Real tas_from_mach(const detail::As<Real>& mach, const BasicAir<Real>& air) {
  return detail::checked_speed(mach * air.speed_of_sound(), air);
}

/// The Mach number of a calibrated airspeed in m/s. NaN in supersonic flow.
template <RealNumber Real>
[[nodiscard]] Real mach_from_cas(const detail::As<Real>& cas, const BasicAir<Real>& air) {
  using namespace detail;
  if (is_nan(checked_speed(cas, air)) || !is_subsonic<Real>(cas / sea_level_sound<Real>()))
    return not_a_number<Real>();
  const Real mach = square_root<Real>(mach_squared_at_cas(cas, air));
  return is_subsonic<Real>(mach) ? mach : not_a_number<Real>();
}

/// The calibrated airspeed in m/s of a Mach number. NaN in supersonic flow.
template <RealNumber Real>
[[nodiscard]] Real cas_from_mach(const detail::As<Real>& mach, const BasicAir<Real>& air) {
  using namespace detail;
  if (!is_subsonic<Real>(checked_speed(mach, air))) return not_a_number<Real>();
  const Real impact = impact_ratio<Real>(mach * mach) * air.pressure();
  const Real low_mach = square_root<Real>(mach_squared_at(impact, sea_level_pressure<Real>()));
  return is_subsonic<Real>(low_mach) ? Real(low_mach * sea_level_sound<Real>())
                                     : not_a_number<Real>();
}

/// The true airspeed of a calibrated one, in m/s. NaN in supersonic flow.
template <RealNumber Real>
[[nodiscard]] Real tas_from_cas(const detail::As<Real>& cas, const BasicAir<Real>& air) {
  return tas_from_mach(mach_from_cas(cas, air), air);
}

/// The calibrated airspeed of a true one, in m/s. NaN in supersonic flow.
template <RealNumber Real>
[[nodiscard]] Real cas_from_tas(const detail::As<Real>& tas, const BasicAir<Real>& air) {
  return cas_from_mach(mach_from_tas(tas, air), air);
}

}  // namespace econspeed
