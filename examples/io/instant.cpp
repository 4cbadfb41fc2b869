#include "io/instant.hpp"

#include "io/failure.hpp"
#include "io/quantity.hpp"
#include "io/toml.hpp"

#include <fmt/format.h>

#include <cmath>

namespace io {

std::string instant_text(Instant instant) {
  const auto midnight = std::chrono::floor<std::chrono::days>(instant);
  const std::chrono::year_month_day date(midnight);
  const std::chrono::hh_mm_ss clock(instant - midnight);
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count());
}

std::string clock_text(double seconds) {
  const double whole = std::round(std::abs(seconds));
  return fmt::format("{}{:.0f}:{:02.0f}:{:02.0f}", seconds < 0 && whole > 0 ? "-" : "",
                     std::floor(whole / 3600), std::fmod(std::floor(whole / 60), 60),
                     std::fmod(whole, 60));
}

std::string arrival_text(std::optional<Instant> departure, double seconds) {
  return clock_text(seconds) + (departure ? " (" + utc_text(*departure, seconds) + ")" : "");
}

std::string utc_text(Instant departure, double seconds) {
  const std::string whole =
      instant_text(departure + std::chrono::seconds(std::llround(seconds) + 30));
  return whole.substr(whole.size() - 9, 5) + "Z on " + whole.substr(0, whole.size() - 10);
}

namespace {

/// In TOML's own form. People leave out the seconds or a colon, and write "UTC" or more spaces.
std::string as_toml(std::string_view text) {
  std::string plain = normalised(text.substr(0, 64));
  if (plain.size() > 10 && plain[10] == ' ') plain[10] = 't';
  std::erase(plain, ' ');
  if (plain.ends_with("utc")) plain.replace(plain.size() - 3, 3, "z");
  if (plain.size() > 16 && plain[16] != ':') plain.insert(16, ":00");
  if (plain.size() > 23 && plain.find_last_of("+-") == plain.size() - 5)
    plain.insert(plain.size() - 2, ":");
  return plain.find_first_not_of("0123456789+-:.tz") == std::string::npos ? plain : "";
}

std::optional<toml::date_time> date_time_in(std::string_view text) {
  try {
    return toml::parse("at = " + as_toml(text))["at"].value_exact<toml::date_time>();
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

}  // namespace

Instant parse_instant(std::string_view text) {
  using namespace std::chrono;
  if (const std::optional<toml::date_time> at = date_time_in(text); at && at->offset) {
    return sys_days(year(at->date.year) / at->date.month / at->date.day) + hours(at->time.hour) +
           minutes(at->time.minute - at->offset->minutes) + seconds(at->time.second);
  }
  throw Failure("\"" + std::string(text.substr(0, 64)) +
                "\" is no date and time with its zone; give one such as 2026-12-24T10:00:00Z");
}

double parse_moment(std::string_view text, std::optional<Instant> departure, bool may_be_past) {
  using namespace std::chrono;
  std::string plain = normalised(text);
  const std::size_t digits = plain.find_first_not_of("0123456789");
  const bool has_date = digits == 4 && plain[4] == '-';
  const bool has_zone = plain.ends_with('z') || plain.ends_with("utc") ||
                        plain.find_first_of("+-", plain.find(':')) != std::string::npos;
  if (!has_date && !has_zone) return parse_quantity(text, Kind::time);
  const std::string quoted = "\"" + std::string(text.substr(0, 64)) + "\"";
  if (!departure)
    throw Failure(quoted +
                  " is a time of day, which needs the flight's departure; write one such as "
                  "departure = 2026-12-24T10:00:00Z");
  seconds elapsed{};
  if (has_date) {
    elapsed = parse_instant(text) - *departure;
  } else {
    if (digits == 4) plain.insert(2, ":");
    if (digits == 1) plain.insert(0, "0");
    try {
      elapsed = parse_instant(instant_text(*departure).substr(0, 11) + plain) - *departure;
    } catch (const Failure&) {
      throw Failure(quoted + " is no time of day; give one such as 02:05Z");
    }
    // The next such time, unless it is one that has only just passed: no flight lasts 20 hours.
    elapsed -= floor<days>(elapsed + hours(4));
  }
  if (elapsed < seconds(0) && !may_be_past)
    throw Failure(quoted + " is before the departure, " + instant_text(*departure));
  return static_cast<double>(elapsed.count());
}

}  // namespace io
