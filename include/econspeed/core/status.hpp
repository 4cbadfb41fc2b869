#pragma once

#include <econspeed/core/number.hpp>

#include <concepts>
#include <cstdint>
#include <string_view>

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

}  // namespace econspeed
