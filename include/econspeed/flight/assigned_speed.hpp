// Legs flown at a speed that air traffic control has assigned.
#pragma once

#include <econspeed/core/airspeed.hpp>
#include <econspeed/flight/command.hpp>
#include <econspeed/solver/speeds.hpp>

#include <string>

namespace econspeed::detail {

/// The true airspeed that a command assigns on a leg, or why it cannot be flown from `state`.
template <RealNumber Real>
struct Assignment {
  Real airspeed;
  std::string refusal{};
};

template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
Assignment<Real> assignment(const Problem<Aircraft>& problem, const BasicCommand<Real>& command) {
  const Real airspeed = !is_nan(command.speed)  ? command.speed
                        : !is_nan(command.mach) ? tas_from_mach(command.mach, problem.air)
                                                : tas_from_cas(command.cas, problem.air);
  if (const char* refusal = problem.operating_limits.refusal(problem.state.mass))
    return {airspeed, refusal};
  // A calibrated airspeed has no true one in supersonic flow.
  const Limit broken =
      is_nan(airspeed) ? limit_of(problem.upper().limit) : broken_limit(problem, airspeed);
  if (broken == Limit::none) return {airspeed};
  return {airspeed, std::string("the assigned speed lies outside the envelope: it breaks ")
                        .append(to_string(broken))};
}

}  // namespace econspeed::detail
