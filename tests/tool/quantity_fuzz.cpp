// A libFuzzer target. Any text gives a finite number or a refusal with the accepted forms, and
// neither padding nor, short of "mW", letter case changes which.
#include "io/coordinates.hpp"
#include "io/failure.hpp"
#include "io/instant.hpp"
#include "io/quantity.hpp"

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>

namespace {

std::optional<double> parse(const std::string& text, io::Kind kind) {
  try {
    return io::parse_quantity(text, kind, 43e6);
  } catch (const io::Failure& failure) {
    // A zero byte in the text cuts what() short.
    const bool lists_forms = std::string(failure.what()).find("; give ") != std::string::npos;
    if (!lists_forms && text.find('\0') == std::string::npos) std::abort();
    return std::nullopt;
  }
}

/// Each must be refused, or lie on the earth and in the calendar.
void parse_place_and_date(const std::string& text) {
  for (const io::Coordinate kind : {io::Coordinate::latitude, io::Coordinate::longitude}) {
    try {
      if (!(std::abs(io::parse_coordinate(text, kind)) < 6.3)) std::abort();
    } catch (const io::Failure&) {
    }
  }
  try {
    if (io::parse_instant(text).time_since_epoch().count() > 254'000'000'000) std::abort();
  } catch (const io::Failure&) {
  }
  try {
    if (!std::isfinite(io::parse_moment(text, io::Instant()))) std::abort();
  } catch (const io::Failure&) {
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const auto kind =
      static_cast<io::Kind>(data[0] % (static_cast<int>(io::Kind::heating_value) + 1));
  const std::string text(data + 1, data + size);
  if (kind == io::Kind::angle) parse_place_and_date(text);
  const std::optional<double> value = parse(text, kind);
  if (!value) return 0;
  if (!std::isfinite(*value) && !(kind == io::Kind::time_constant && *value > 0)) std::abort();
  std::string shouted = " " + text + "\t";
  for (char& c : shouted) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  if (size < 190 && parse(shouted, kind) != value) std::abort();
  return 0;
}
