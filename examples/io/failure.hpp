#pragma once

#include <econspeed/core/outcome.hpp>

#include <stdexcept>
#include <string>
#include <vector>

namespace io {

namespace es = econspeed;

/// What the user should know of how an input was taken.
using Notes = std::vector<std::string>;

inline void append(Notes& notes, const Notes& more) {
  notes.insert(notes.end(), more.begin(), more.end());
}

enum ExitCode : int { success = 0, other_failure = 1, bad_input = 2, infeasible = 3 };

/// What the readers throw. The code is the one that the tool exits with.
struct Failure : std::runtime_error {
  ExitCode code;

  explicit Failure(const std::string& message, ExitCode exit_code = bad_input)
      : std::runtime_error(message), code(exit_code) {}

  Failure(const std::string& message, es::Status status)
      : Failure(message, status == es::Status::invalid_input ? bad_input
                         : status == es::Status::infeasible  ? infeasible
                                                             : other_failure) {}
};

}  // namespace io
