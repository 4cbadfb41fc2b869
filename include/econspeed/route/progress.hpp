// How far a route has come, and how that depends on its first equivalent CI.
#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed::detail {

/// A quantity, and its derivative by the first leg's equivalent CI.
template <RealNumber Real>
struct Tangent {
  Real value = 0;
  Real slope = 0;
};

/// What one leg hands to the next.
template <RealNumber Real>
struct Progress {
  Tangent<Real> equivalent_ci{};  ///< W; infinite to fly at the end of the envelope
  Tangent<Real> time{};
  Tangent<Real> energy{};
  Real rounding_error = 0;  ///< s: see time_rounding()
};

}  // namespace econspeed::detail
