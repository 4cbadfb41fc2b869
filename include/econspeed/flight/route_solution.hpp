#pragma once

#include <econspeed/core/status.hpp>
#include <econspeed/route/plan.hpp>
#include <econspeed/solver/solution.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace econspeed {

/// The times at which a waypoint can be reached, in s from the start of the flight.
template <RealNumber Real>
struct BasicTimeWindow {
  Real earliest = detail::not_a_number<Real>();  ///< s from the start of the flight
  Real latest = detail::not_a_number<Real>();    ///< s
};

/// The best speeds for a route. Unless ok(), every number is NaN, and `legs` is empty.
template <RealNumber Real>
struct [[nodiscard]] BasicRouteSolution {
  Status status = Status::invalid_input;                         ///< at_limit if any leg is
  Real time = detail::not_a_number<Real>();                      ///< s
  Real energy = detail::not_a_number<Real>();                    ///< J used
  Real cost = detail::not_a_number<Real>();                      ///< J, the sum of the legs' costs
  Real cost_index = detail::not_a_number<Real>();                ///< W on arrival
  BasicState<Real> final_state = detail::unknown_state<Real>();  ///< on arrival
  std::vector<BasicSolution<Real>> legs{};  ///< each with its own time, energy, cost and curvature
  std::optional<std::size_t> failed_leg{};  ///< if one leg is the cause, counted from 0
  std::string message{};                    ///< the cause, after the leg if there is one
  std::string cause{};                      ///< the message, without the leg
  BasicTimeWindow<Real>
      window{};  ///< if a time cannot be met: at the end of `failed_leg`, or of the route

  /// Whether it succeeded.
  [[nodiscard]] bool ok() const { return succeeded(status); }
};

/// The arrival times that the limits and the energy on board allow, in s from the start.
template <RealNumber Real>
struct [[nodiscard]] BasicArrivalWindow {
  Status status = Status::invalid_input;         ///< how the call ended
  Real earliest = detail::not_a_number<Real>();  ///< s from the start
  Real latest = detail::not_a_number<Real>();    ///< s
  std::string message{};                         ///< why it failed; empty if ok()
  std::optional<std::size_t> failed_leg{};       ///< the index of the leg at fault, if one is
  std::string cause{};                           ///< the message, without the leg

  /// Whether it succeeded.
  [[nodiscard]] bool ok() const { return succeeded(status); }
};

/// The speeds that meet an arrival time. `cost_index` is the constant one that gives the same
/// speeds, which may be negative, and the costs are under it.
template <RealNumber Real>
struct [[nodiscard]] BasicArrivalSolution : BasicRouteSolution<Real> {
  Real earliest = detail::not_a_number<Real>();  ///< s; set if the time lies outside the window
  Real latest = detail::not_a_number<Real>();    ///< s; likewise
};

using TimeWindow = BasicTimeWindow<double>;            ///< BasicTimeWindow in double
using RouteSolution = BasicRouteSolution<double>;      ///< BasicRouteSolution in double
using ArrivalWindow = BasicArrivalWindow<double>;      ///< BasicArrivalWindow in double
using ArrivalSolution = BasicArrivalSolution<double>;  ///< BasicArrivalSolution in double

namespace detail {

/// "legs[3]: message"
inline std::string about_item(std::string_view list, std::size_t index, std::string_view message) {
  return std::string(list).append("[").append(std::to_string(index)).append("]: ").append(message);
}

/// With two decimals and a point, in any locale.
template <RealNumber Real>
std::string decimal_text(const Real& x) {
  const auto hundredths = static_cast<long long>(
      std::round(static_cast<double>(smaller<Real>(100 * x, about<Real>(1e18)))));
  return std::to_string(hundredths / 100)
      .append(hundredths % 100 < 10 ? ".0" : ".")
      .append(std::to_string(hundredths % 100));
}

/// The cause, with the mass that is too much, or the speed and the mass at which a model failed.
template <RealNumber Real>
std::string cause_of(const Failure<Real>& failure) {
  std::string cause(failure.cause);
  if (!is_nan(failure.excess_mass)) {
    const auto kilograms = std::llround(std::ceil(static_cast<double>(failure.excess_mass)));
    return cause + ": the aircraft is at least " + std::to_string(kilograms) +
           " kg too heavy there";
  }
  if (!is_nan(failure.airspeed))
    cause.append(" (").append(decimal_text(failure.airspeed)).append(" m/s");
  if (!is_nan(failure.mass)) cause.append(", ").append(decimal_text(failure.mass)).append(" kg");
  return is_nan(failure.airspeed) ? cause : cause + ')';
}

template <RealNumber Real>
BasicRouteSolution<Real> failed_route(const Failure<Real>& failure) {
  const std::string cause = cause_of(failure);
  return {.status = failure.status,
          .failed_leg = failure.leg,
          .message = failure.leg ? about_item("legs", *failure.leg, cause) : cause,
          .cause = cause,
          .window = {failure.earliest, failure.latest}};
}

}  // namespace detail
}  // namespace econspeed
