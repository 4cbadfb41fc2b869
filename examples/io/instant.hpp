// Dates and times of day, as people type them.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace io {

using Instant = std::chrono::sys_seconds;

/// "2026-12-24T10:00:00Z"
std::string instant_text(Instant instant);

/// "10:00Z on 2026-12-24", to the nearest minute, so many seconds after the departure.
std::string utc_text(Instant departure, double seconds);

/// h:mm:ss
std::string clock_text(double seconds);

/// h:mm:ss, and the time in UTC if the departure is known.
std::string arrival_text(std::optional<Instant> departure, double seconds);

/// From "2026-12-24T10:00:00Z", or with another offset from UTC. Throws a Failure.
Instant parse_instant(std::string_view text);

/// s into a flight, from a duration, a date and time, or a time of day with its zone: "02:05Z".
/// The last two need the `departure`. Throws a Failure, also for one before that unless it
/// `may_be_past`.
double parse_moment(std::string_view text, std::optional<Instant> departure,
                    bool may_be_past = false);

}  // namespace io
