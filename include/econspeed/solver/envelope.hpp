// The speeds and the altitudes at which an aircraft can hold level flight.
#pragma once

#include <econspeed/solver/solve.hpp>

namespace econspeed {

/// Unless ok(), the speeds are NaN and `message` says why there are none.
template <RealNumber Real>
struct [[nodiscard]] BasicSpeedEnvelope : Verdict<> {
  Real least_speed = detail::not_a_number<Real>();     ///< m/s, true
  Real greatest_speed = detail::not_a_number<Real>();  ///< m/s, true
  Limit least_limit = Limit::none;                     ///< the one that sets each
  Limit greatest_limit = Limit::none;                  ///< what sets the maximum
};

using SpeedEnvelope = BasicSpeedEnvelope<double>;  ///< BasicSpeedEnvelope in double

namespace detail {

template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
ECONSPEED_HINT(noinline)
BasicSpeedEnvelope<Real> envelope_of(const Problem<Aircraft>& problem) {
  BasicSpeedEnvelope<Real> envelope;
  const auto widen = [&](const Bound<Real>& low, const Bound<Real>& high) {
    if (!envelope.ok()) envelope = {{Status::optimal}, low.speed, 0, limit_of(low.limit)};
    envelope.greatest_speed = high.speed;
    envelope.greatest_limit = limit_of(high.limit);
  };
  if (const auto closed = OpenSpeeds(problem, widen).run()) return {*closed};
  return envelope;
}

}  // namespace detail

/// The minimum and the maximum true airspeed at state.mass, in the air, wind and limits of `leg`.
/// The distance, the times and state.energy are ignored. It is infeasible if no speed is allowed.
template <AircraftPolicy Aircraft>
BasicSpeedEnvelope<RealOf<Aircraft>> speed_envelope(const Aircraft& aircraft,
                                                    const StateOf<Aircraft>& state,
                                                    LegOf<Aircraft> leg) {
  leg = detail::without_times(leg);
  leg.distance = 1;
  return detail::if_valid(aircraft, state, leg,
                          [](const auto& problem) { return detail::envelope_of(problem); });
}

/// The highest pressure altitude, in m, at which some speed is allowed at `mass` kg, in still air
/// `isa_offset` K above standard. It is infeasible if there is none, and at_limit if it is the top
/// of isa(). It is sought downwards in steps of 500 m.
template <AircraftPolicy Aircraft, RealNumber Real = typename Aircraft::Real>
BasicResult<Real> ceiling(const Aircraft& aircraft, const detail::As<Real>& mass,
                          const detail::As<Real>& isa_offset = 0) {
  const auto at = [&](const Real& altitude) {
    return speed_envelope(aircraft, {mass}, {.air = isa<Real, Real>(altitude, isa_offset)});
  };
  Real low = 32'000;
  BasicSpeedEnvelope<Real> found = at(low);
  if (found.ok()) return {{Status::at_limit}, low};
  while (found.status == Status::infeasible && low > -5'000) found = at(low -= 500);
  if (!found.ok()) return {found};
  // The last bracket is wider than the allowance on a ceiling, so that the answer never passes it.
  const Real finest = detail::about<Real>(4e5) * detail::epsilon<Real>();
  const auto holds = [&](const Real& altitude) { return at(altitude + finest / 2).ok(); };
  const auto width = [&](const Real&) { return Real(finest / 2); };
  return {{Status::optimal}, detail::last_that<Real>(holds, low, low + 500, width).first};
}

}  // namespace econspeed
