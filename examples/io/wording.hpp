// The library's messages, in the user's terms.
#pragma once

#include "io/scenario.hpp"

#include <string>
#include <string_view>

namespace io {

/// With the user's keys in place of the library's fields, and then the value of each key and limit
/// that it names. With `seeks_remedy`, a leg that cannot be flown also gets the energy or the
/// altitude that would do.
std::string worded(std::string_view message, const Scenario& scenario, bool seeks_remedy = false);

/// The failure of a result that may hold an arrival window.
Failure failure_of(const es::Outcome& result, std::optional<Instant> departure = {});

}  // namespace io
