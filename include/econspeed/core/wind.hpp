// Forecast winds, resolved along and across a track. Angles are radians, clockwise from north.
#pragma once

#include <econspeed/core/number.hpp>

#include <cmath>

namespace econspeed {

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
