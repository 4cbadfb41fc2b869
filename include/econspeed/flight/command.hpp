#pragma once

#include <econspeed/solver/speeds.hpp>

namespace econspeed {

/// What air traffic control asks for. Give `at_distance` or `at_time`, from the flight's start, and
/// one instruction: a cost index, a time, a speed, a level, a hold or `resume`.
template <RealNumber Real>
struct BasicCommand {
  Real at_distance = detail::not_a_number<Real>();  ///< m
  Real at_time = detail::not_a_number<Real>();      ///< s
  Real cost_index = detail::not_a_number<Real>();   ///< W
  Real time_constant = 0;                           ///< s, of the filter towards `cost_index`
  /// s. Without `leg` it is at the destination, and holds until the next cost index or `resume`.
  Real arrival_time = detail::not_a_number<Real>();
  Real not_before = 0;                        ///< s
  Real not_after = detail::infinity<Real>();  ///< s
  /// The leg or stretch whose times the three above replace. A window defaults to the last.
  std::optional<std::size_t> leg{};
  // An assigned speed holds until the next speed, cost index, time or `resume`.
  Real speed = detail::not_a_number<Real>();  ///< m/s, true airspeed
  Real mach = detail::not_a_number<Real>();   ///< an assigned Mach number
  Real cas = detail::not_a_number<Real>();    ///< m/s
  bool resume = false;                        ///< back to the economy speed
  /// m, for a Trip alone: go to it now, and keep it until another, `resume` or the descent.
  Real level = detail::not_a_number<Real>();
  /// s, for a Trip alone: hold at the present altitude for so long.
  Real hold = detail::not_a_number<Real>();
};

using Command = BasicCommand<double>;  ///< BasicCommand in double

namespace detail {

template <RealNumber Real>
bool assigns_speed(const BasicCommand<Real>& command) {
  return !is_nan(command.speed) || !is_nan(command.mach) || !is_nan(command.cas);
}

template <RealNumber Real>
BasicChecks<Real> check(const BasicCommand<Real>& command, std::size_t legs) {
  BasicChecks<Real> checks;
  checks.require(is_nan(command.at_distance) != is_nan(command.at_time),
                 "give exactly one of at_distance and at_time");
  non_negative<"at_distance">(or_one(command.at_distance), checks);
  non_negative<"at_time">(or_one(command.at_time), checks);
  const std::array given{!is_nan(command.cost_index), has_time(command),    !is_nan(command.speed),
                         !is_nan(command.mach),       !is_nan(command.cas), command.resume,
                         !is_nan(command.level),      !is_nan(command.hold)};
  checks.require(std::ranges::count(given, true) == 1,
                 "give exactly one of cost_index and arrival_time, not_before or not_after, speed, "
                 "mach, cas and resume, or on a trip level and hold");
  checks.require(command.time_constant == 0 || given[0],
                 "time_constant applies to a cost_index only");
  non_negative<"cost_index">(or_one(command.cost_index), checks);
  checks.require(command.time_constant >= 0, "time_constant must be zero, positive or infinite");
  validate_times(command, checks);
  checks.require(!command.leg || has_time(command), "leg applies to a time only");
  checks.require(command.leg.value_or(0) < legs, "leg must be the index of one of the legs");
  for (const Real& speed : {command.speed, command.mach, command.cas})
    positive<"an assigned speed, mach or cas">(or_one(speed), checks);
  return checks;
}

inline std::string outside_envelope(Limit broken) {
  return std::string("the assigned speed lies outside the envelope: it breaks ") +=
         to_string(broken);
}

/// The true airspeed that a command assigns on a leg, and why it cannot be flown, if so.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
std::pair<Real, std::string> assignment(const Problem<Aircraft>& problem,
                                        const BasicCommand<Real>& command) {
  const Real airspeed = !is_nan(command.speed)  ? command.speed
                        : !is_nan(command.mach) ? tas_from_mach(command.mach, problem.air)
                                                : tas_from_cas(command.cas, problem.air);
  if (const char* refusal = problem.operating_limits.refusal(problem.state.mass))
    return {airspeed, refusal};
  // A calibrated airspeed has no true one in supersonic flow.
  const Limit broken =
      is_nan(airspeed) ? limit_of(problem.upper().limit) : broken_limit(problem, airspeed);
  return {airspeed, broken == Limit::none ? "" : outside_envelope(broken)};
}

}  // namespace detail
}  // namespace econspeed
