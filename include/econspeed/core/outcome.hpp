// How a call ends: the one record of success and failure, which every result derives from.
#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed {

/// How a call ended. Every result has one, and holds NaN unless it succeeded.
enum class Status : std::uint8_t {
  optimal,        ///< no limit binds; on a leg, eq. 19 was verified and eq. 33 holds
  at_limit,       ///< the best allowed speed lies on a limit
  infeasible,     ///< the input is valid, but no speed satisfies it
  invalid_input,  ///< the message names the field
  not_converged,  ///< the search could not verify an answer
};

/// Whether a result with this status holds numbers. Otherwise it holds NaN.
[[nodiscard]] constexpr bool succeeded(Status status) {
  return status == Status::optimal || status == Status::at_limit;
}

/// The enumerator's name.
[[nodiscard]] constexpr std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal: return "optimal";
    case Status::at_limit: return "at_limit";
    case Status::infeasible: return "infeasible";
    case Status::invalid_input: return "invalid_input";
    case Status::not_converged: return "not_converged";
  }
  return "unknown";
}

/// What every result has. A call that never allocates gives static text, which ends in a null.
template <std::convertible_to<std::string_view> Text = std::string_view>
struct [[nodiscard]] Verdict {
  Status status = Status::invalid_input;  ///< how the call ended
  Text message = "";                      ///< why it failed, or what yielded in a whole flight

  /// Whether it succeeded.
  [[nodiscard]] bool ok() const { return succeeded(status); }
};

/// One number, or the reason why there is none.
template <RealNumber Real>
struct [[nodiscard]] BasicResult : Verdict<> {
  Real value = detail::not_a_number<Real>();  ///< in SI units, as the call says
};

using Result = BasicResult<double>;  ///< BasicResult in double

/// The times at which a place can be reached.
template <RealNumber Real>
struct BasicTimeWindow {
  Real earliest = detail::not_a_number<Real>();  ///< s from the start of the flight
  Real latest = detail::not_a_number<Real>();    ///< s
};

/// The item of the input that is at fault, if one is. Each counts from 0.
struct Culprit {
  std::optional<std::size_t> failed_leg{};       ///< of a route
  std::optional<std::size_t> failed_stretch{};   ///< of a trip, or its fix
  std::optional<std::size_t> failed_row{};       ///< of that stretch's weather
  std::optional<std::size_t> failed_waypoint{};  ///< or the way to it
  std::optional<std::size_t> failed_command{};   ///< of ATC
};

/// How a call ended that may allocate. If a time cannot be met, its window holds those that can.
template <RealNumber Real>
struct [[nodiscard]] BasicOutcome : Verdict<std::string>, Culprit, BasicTimeWindow<Real> {
  std::string cause{};  ///< of a failure: the message, without the item at fault
};

using TimeWindow = BasicTimeWindow<double>;  ///< BasicTimeWindow in double
using Outcome = BasicOutcome<double>;        ///< BasicOutcome in double

namespace detail {

template <RealNumber Real = double>
BasicOutcome<Real> success(Status status = Status::optimal) {
  return {{status}, {}, {}};
}

template <RealNumber Real = double>
BasicOutcome<Real> failed(Status status, std::string_view cause) {
  return {{status, std::string(cause)}, {}, {}, std::string(cause)};
}

inline Outcome invalid(std::string_view cause) { return failed(Status::invalid_input, cause); }

/// A list in the input.
struct Among {
  const char* name;
  std::optional<std::size_t> Culprit::*index;

  [[nodiscard]] std::string item(std::size_t i) const {
    return std::string(name).append("[").append(std::to_string(i)).append("]");
  }
};

inline constexpr Among among_legs{"legs", &Culprit::failed_leg};
inline constexpr Among among_levels{"levels", nullptr};
inline constexpr Among among_stretches{"stretches", &Culprit::failed_stretch};
inline constexpr Among among_rows{"weather", &Culprit::failed_row};
inline constexpr Among among_commands{"commands", &Culprit::failed_command};

/// The failure with the item at fault, if there is one: "legs[3]: cause".
template <std::derived_from<Culprit> Failed>
Failed blamed(Failed failure, const Among& list, std::optional<std::size_t> index) {
  if (!index) return failure;
  if (list.index != nullptr) failure.*list.index = index;
  failure.message = list.item(*index).append(": ").append(failure.message);
  return failure;
}

}  // namespace detail
}  // namespace econspeed
