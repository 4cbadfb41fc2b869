#include "input/instant.hpp"

#include "failure.hpp"
#include "input/quantity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace tool {

std::string instant_text(Instant instant) {
  const auto midnight = std::chrono::floor<std::chrono::days>(instant);
  const std::chrono::year_month_day date(midnight);
  const auto seconds = (instant - midnight).count();
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string utc_text(Instant departure, double seconds) {
  const std::string whole =
      instant_text(departure + std::chrono::seconds(std::llround(seconds) + 30));
  return whole.substr(whole.size() - 9, 5) + "Z on " + whole.substr(0, whole.size() - 10);
}

Instant parse_instant(std::string_view text) {
  using namespace std::chrono;
  const std::string plain = normalised(text);
  std::string_view rest = plain;
  bool is_valid = true;
  const auto number = [&](std::size_t digits, int most) {
    const std::string written(
        rest.substr(0, std::min(digits, rest.find_first_not_of("0123456789"))));
    rest.remove_prefix(written.size());
    const int value = written.size() == digits ? std::stoi(written) : most + 1;
    is_valid = is_valid && value <= most;
    return value;
  };
  const auto after = [&](const std::vector<std::string_view>& marks, int most) {
    is_valid = take_mark(rest, marks) && is_valid;
    return number(2, most);
  };
  const year_month_day date{year(number(4, 9999)), month(static_cast<unsigned>(after({"-"}, 12))),
                            day(static_cast<unsigned>(after({"-"}, 31)))};
  seconds clock = hours(after({"t", " "}, 23));
  clock += minutes(after({":"}, 59));
  if (rest.starts_with(':')) clock += seconds(after({":"}, 60));
  if (take_mark(rest, {"."}))
    rest.remove_prefix(std::min(rest.find_first_not_of("0123456789"), rest.size()));
  if (!take_mark(rest, {"z", "utc"})) {
    const int sign = rest.starts_with('-') ? -1 : 1;
    clock -= sign * hours(after({"+", "-"}, 23));
    clock -= sign * minutes(after({":", ""}, 59));
  }
  if (is_valid && rest.empty() && date.ok()) return sys_days(date) + clock;
  throw Failure("\"" + std::string(text.substr(0, 64)) +
                "\" is no date and time with its zone; give one such as 2026-12-24T10:00:00Z");
}

double parse_moment(std::string_view text, std::optional<Instant> departure) {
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
  if (elapsed < seconds(0))
    throw Failure(quoted + " is before the departure, " + instant_text(*departure));
  return static_cast<double>(elapsed.count());
}

}  // namespace tool
