// The air: the International Standard Atmosphere, and the wind along and across a track.
#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed {
namespace detail {

/// m/s²
template <Number Real>
constexpr Real standard_gravity() {
  return ratio<Real>(980'665, 100'000);
}

/// J/(kg·K), for dry air
template <Number Real>
constexpr Real gas_constant() {
  return ratio<Real>(28'705'287, 100'000);
}

/// Pa
template <Number Real>
constexpr Real sea_level_pressure() {
  return Real(101'325);
}

/// K
template <Number Real>
constexpr Real sea_level_temperature() {
  return ratio<Real>(28'815, 100);
}

/// m²/s², with γ = 1.4
template <Number Real>
Real sound_speed_squared(const Real& temperature) {
  return ratio<Real>(7, 5) * gas_constant<Real>() * temperature;
}

/// K in the standard atmosphere, at a pressure altitude in m.
template <Number Real>
Real standard_temperature(const Real& altitude) {
  return sea_level_temperature<Real>() -
         ratio<Real>(65, 10'000) * smaller<Real>(altitude, Real(11'000)) +
         ratio<Real>(1, 1000) * larger<Real>(altitude - Real(20'000), Real(0));
}

/// The pressure altitude in m, from the height that the pressure has in isothermal air at 288.15 K.
/// The lowest and the highest layer go on without end.
template <Number Real>
inline Real altitude_at(const Real& pressure) {
  using std::exp, std::log;
  using S = Scalar<Real>;
  const S per_kelvin = gas_constant<S>() / standard_gravity<S>();  // m of scale height
  const S tropopause = ratio<S>(21'665, 100);                      // K
  const S lapse = ratio<S>(65, 10'000);
  const S ground = sea_level_temperature<S>();
  // Scale heights above sea level, and those of the two upper layers' bases.
  const Real depth = -log(pressure * Real(S(1 / sea_level_pressure<S>())));
  const S first = log(S(ground / tropopause)) / (lapse * per_kelvin);
  const S second = first + 9'000 / (tropopause * per_kelvin);

  const Real low = exp(smaller<Real>(depth, Real(first)) * Real(S(-lapse * per_kelvin)));
  Real altitude = (Real(1) - low) * Real(S(ground / lapse)) +
                  (clamped<Real>(depth, Real(first), Real(second)) - Real(first)) *
                      Real(S(tropopause * per_kelvin));
  if (in_any_lane<Real>(depth > Real(second))) {
    const Real high = exp(larger<Real>(depth - Real(second), Real(0)) * Real(S(per_kelvin / 1000)));
    altitude = altitude + (high - Real(1)) * Real(S(1000 * tropopause));
  }
  return altitude;
}

}  // namespace detail

/// Dry air at one place. isa() gives the standard one.
template <Number Real>
struct BasicAir {
  Real density = detail::not_a_number<Real>();      ///< kg/m³
  Real temperature = detail::not_a_number<Real>();  ///< K

  /// Pa
  [[nodiscard]] Real pressure() const {
    return density * detail::gas_constant<Real>() * temperature;
  }

  /// m/s
  [[nodiscard]] Real speed_of_sound() const {
    return detail::square_root<Real>(detail::sound_speed_squared(temperature));
  }
};

using Air = BasicAir<double>;  ///< BasicAir in double

/// The pressure altitude, in metres, of a flight level: 350 is 35,000 ft.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] constexpr Real flight_level(const T& level) {
  return Real(level) * detail::ratio<Real>(3048, 100);
}

/// The standard atmosphere at a pressure (geopotential) altitude from −5 km to 32 km. The offset,
/// in K, leaves the pressure unchanged. Outside that range the air is NaN, which solvers report.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] BasicAir<Real> isa(const T& pressure_altitude,
                                 const detail::As<Real>& temperature_offset = 0) {
  using std::exp, std::pow;

  const Real altitude(pressure_altitude);
  if (!(altitude >= -5'000 && altitude <= 32'000)) return {};

  const Real hydrostatic = detail::standard_gravity<Real>() / detail::gas_constant<Real>();
  Real base = 0;
  Real temperature = detail::sea_level_temperature<Real>();
  Real pressure = detail::sea_level_pressure<Real>();
  // Each layer's top in m, and its lapse in K per 10 km.
  for (const auto& [top, per_10_km] : {std::pair{11'000, -65}, {20'000, 0}, {32'000, 10}}) {
    const Real climb = detail::smaller<Real>(altitude, Real(top)) - base;
    const Real lapse = detail::ratio<Real>(per_10_km, 10'000);
    if (per_10_km == 0) pressure *= exp(-hydrostatic * climb / temperature);
    if (per_10_km != 0) pressure *= pow(1 + lapse * climb / temperature, -hydrostatic / lapse);
    temperature += lapse * climb;
    base = Real(top);
    if (altitude <= base) break;
  }

  temperature += temperature_offset;
  if (!(temperature > 0 && detail::is_finite(temperature))) return {};
  return {pressure / (detail::gas_constant<Real>() * temperature), temperature};
}

/// The air at a pressure altitude in m, with a measured static temperature in K. It is NaN outside
/// the range of isa(), or unless the temperature is positive.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] BasicAir<Real> air_at(const T& altitude, const detail::As<Real>& temperature) {
  const Real offset = temperature - detail::standard_temperature(Real(altitude));
  return isa<Real, Real>(Real(altitude), offset);
}

/// The pressure altitude of the air, in m. NaN unless its density and temperature are positive.
template <RealNumber Real>
[[nodiscard]] Real pressure_altitude(const BasicAir<Real>& air) {
  const bool physical = air.density > 0 && air.temperature > 0 && detail::is_finite(air.pressure());
  return physical ? detail::altitude_at<Real>(air.pressure()) : detail::not_a_number<Real>();
}

/// The surroundings that a performance model is evaluated in.
template <Number Real>
struct BasicConditions {
  BasicAir<Real> air;                               ///< its density and temperature
  Real altitude;                                    ///< m, pressure altitude
  Real gravity = detail::standard_gravity<Real>();  ///< m/s²

  /// K above the standard atmosphere.
  [[nodiscard]] Real isa_offset() const {
    return air.temperature - detail::standard_temperature(altitude);
  }
};

using Conditions = BasicConditions<double>;  ///< BasicConditions in double

/// The wind as a leg takes it.
template <RealNumber Real>
struct BasicWind {
  Real tailwind = 0;   ///< m/s; a headwind is negative
  Real crosswind = 0;  ///< m/s; positive blows towards the right of the track
};

using Wind = BasicWind<double>;  ///< BasicWind in double

/// From the air's velocity in m/s, east and north. The track is in radians, clockwise from north.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] BasicWind<Real> wind_from_components(const T& track, const detail::As<Real>& east,
                                                   const detail::As<Real>& north) {
  using std::cos, std::sin;
  const Real track_east = sin(Real(track));
  const Real track_north = cos(Real(track));
  return {east * track_east + north * track_north, east * track_north - north * track_east};
}

/// From the direction that the wind blows *from*, and its speed in m/s. Angles are in radians,
/// clockwise from north. A negative speed gives NaN.
template <RealOrWhole T, RealNumber Real = Promoted<T>>
[[nodiscard]] BasicWind<Real> wind_from_direction(const T& track, const detail::As<Real>& from,
                                                  const detail::As<Real>& speed) {
  using std::cos, std::sin;
  const Real checked = speed >= 0 ? speed : detail::not_a_number<Real>();
  return wind_from_components(Real(track), Real(-checked * sin(from)), Real(-checked * cos(from)));
}

}  // namespace econspeed
