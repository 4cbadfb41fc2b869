#pragma once

#include <econspeed/core/airspeed.hpp>
#include <econspeed/core/limits.hpp>
#include <econspeed/core/outcome.hpp>
#include <econspeed/core/state.hpp>

namespace econspeed {

/// The best airspeed for a leg. Unless ok(), every number is NaN and `message` says why.
template <RealNumber Real>
struct [[nodiscard]] BasicSolution : Verdict<> {
  Real airspeed = detail::not_a_number<Real>();   ///< m/s, true
  Real time = detail::not_a_number<Real>();       ///< s
  Real energy = detail::not_a_number<Real>();     ///< J used
  Real cost = detail::not_a_number<Real>();       ///< J, eq. 18
  Real curvature = detail::not_a_number<Real>();  ///< d²J/dv², eq. 33; any sign at a limit
  BasicState<Real> final_state = detail::unknown_state<Real>();  ///< at the leg's end
  BasicAir<Real> air{};                                          ///< the leg's
  Limit limit = Limit::none;                                     ///< the one that binds
  Real failed_airspeed = detail::not_a_number<Real>();  ///< m/s, where the aircraft's model failed
  Real failed_mass = detail::not_a_number<Real>();      ///< kg, likewise

  /// The Mach number of the airspeed.
  [[nodiscard]] Real mach() const { return mach_from_tas(airspeed, air); }

  /// m/s
  [[nodiscard]] Real calibrated_airspeed() const { return cas_from_tas(airspeed, air); }
};

using Solution = BasicSolution<double>;  ///< BasicSolution in double

/// Solution, in an aircraft's number type.
template <class Aircraft>
using SolutionOf = BasicSolution<typename Aircraft::Real>;

namespace detail {

/// What a search found.
template <Number Real>
struct Optimum {
  Real airspeed, time, energy, cost, curvature;
  Real limit;  ///< code_of() the limit that binds
};

constexpr Status status_at(Limit limit) {
  return limit == Limit::none ? Status::optimal : Status::at_limit;
}

template <RealNumber Real>
BasicSolution<Real> solution_from(const Optimum<Real>& found, const BasicState<Real>& final_state,
                                  const BasicAir<Real>& air) {
  const Limit limit = limit_of(found.limit);
  return {{status_at(limit)}, found.airspeed, found.time, found.energy, found.cost,
          found.curvature,    final_state,    air,        limit};
}

}  // namespace detail
}  // namespace econspeed
