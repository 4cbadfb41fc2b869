#include "io/quantity.hpp"

#include "io/failure.hpp"
#include "io/unit_table.hpp"

#include <econspeed/core/units.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace io {
namespace {

using namespace es::units;

constexpr std::size_t longest_text = 200;

/// Why the text is refused.
struct Misfit {
  std::string reason;
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool eat(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return true;
}

std::size_t count_digits(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

/// Takes an unsigned number off the front. Commas or spaces may set its thousands apart.
double take_number(std::string_view& text) {
  std::string digits(text.substr(0, count_digits(text)));
  const bool may_group = !digits.empty() && digits.size() <= 3 && digits[0] != '0';
  text.remove_prefix(digits.size());
  while (may_group && (text.starts_with(',') || text.starts_with(' ')) &&
         count_digits(text.substr(1)) == 3 && !text.starts_with(" 100lb/") &&
         !text.starts_with(" 100 lb/")) {
    digits += text.substr(1, 3);
    text.remove_prefix(4);
  }
  const std::size_t whole = digits.size();
  // strtod() would take more than decimals, and in its host's locale.
  static const auto c_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  digits += text.substr(0, text.find_first_not_of("0123456789.e+-"));
  char* end = nullptr;
  errno = 0;
  const double value = strtod_l(digits.c_str(), &end, c_locale);
  if (errno == ERANGE && (value == 0 || std::isinf(value))) throw Misfit{"is out of range"};
  if (end == digits.data() || !(is_digit(digits[0]) || digits[0] == '.')) {
    throw Misfit{"has no number where one is needed"};
  }
  text.remove_prefix(static_cast<std::size_t>(end - digits.data()) - whole);
  if (text.starts_with(',')) throw Misfit{"has an ambiguous comma: write decimals with a point"};
  eat(text, "");
  return value;
}

const Unit& find_unit(std::string_view spelling, const Dimension& dimension) {
  std::string key = "|" + std::string(spelling) + "|";
  std::erase(key, ' ');
  for (const Unit& unit : dimension.units) {
    if (spelling.find('|') == std::string_view::npos &&
        unit.spellings.find(key) != std::string_view::npos) {
      return unit;
    }
  }
  throw Misfit{spelling.empty() ? "has no unit" : "has a unit that does not fit"};
}

/// "1:54:00", or parts with falling units: "1h 54min".
double take_duration(std::string_view text, const Dimension& dimension) {
  const auto colons = std::count(text.begin(), text.end(), ':');
  if (colons == 1) throw Misfit{"could be hours and minutes, or minutes and seconds"};
  double total = 0;
  double last_factor = std::numeric_limits<double>::infinity();
  do {
    const double value = take_number(text);
    double factor = std::min(hour, last_factor / 60);
    if (colons == 2) {
      if (factor > 1 ? !eat(text, ":") || text.empty() : !text.empty()) throw Misfit{"is no time"};
    } else {
      const std::string_view spelling = text.substr(0, text.find_first_of("0123456789."));
      factor = find_unit(spelling, dimension).factor;
      text.remove_prefix(spelling.size());
    }
    if (factor >= last_factor || value * factor >= last_factor) {
      throw Misfit{"has parts that overlap"};
    }
    total += value * factor;
    last_factor = factor;
  } while (!text.empty());
  return total;
}

/// Much of the world writes two thousand feet as "2.000 ft". In a unit so small, nobody means a
/// third decimal of zero.
void refuse_point_for_thousands(std::string_view number, std::string_view unit) {
  const std::size_t whole = count_digits(number);
  if (whole == 0 || whole > 3 || number[0] == '0' || number.size() != whole + 4 ||
      number[whole] != '.' || count_digits(number.substr(whole + 1)) != 3 || number.back() != '0')
    return;
  constexpr std::string_view small = "|ft|feet|foot|ft/min|fpm|kg|kg/h|kg/hr|lb|lb/h|lb/hr|lbf|";
  std::string key = "|" + std::string(unit) + "|";
  std::erase(key, ' ');
  if (small.find(key) == std::string_view::npos) return;
  const std::string thousands =
      std::string(number.substr(0, whole)).append(number.substr(whole + 1));
  const std::string_view decimal = number.substr(
      0, number.substr(whole + 1) == "000" ? whole : number.find_last_not_of('0') + 1);
  throw Misfit{
      fmt::format("could be {0} {2} or {1} {2}: write one of those", thousands, decimal, unit)};
}

double parse(std::string_view text, Kind kind, const Dimension& dimension, double heating_value) {
  if (kind == Kind::time_constant && (text == "inf" || text == "infinity")) {
    return std::numeric_limits<double>::infinity();
  }
  // A prefix stands in for the unit.
  std::optional<double> factor;
  if (kind == Kind::altitude && eat(text, "fl")) factor = 100 * ft;
  if (kind == Kind::mach && (eat(text, "mach") || eat(text, "m"))) factor = 1;
  const bool from_isa = kind == Kind::temperature_offset && eat(text, "isa");
  if (from_isa && text.empty()) return 0;

  const double sign = eat(text, "-") ? -1 : 1;
  if (sign > 0) eat(text, "+");
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789."));
  double value = 0;
  if (kind == Kind::time || kind == Kind::time_constant) {
    value = sign * take_duration(text, dimension);
  } else if (value = sign * take_number(text); factor || (from_isa && text.empty())) {
    if (!text.empty()) throw Misfit{"has text after its number"};
    value *= factor.value_or(1);
  } else {
    const Unit& unit = find_unit(text, dimension);
    refuse_point_for_thousands(number, text);
    if (unit.is_fuel && !(heating_value > 0))
      throw Misfit{"is in fuel, and this aircraft has none"};
    value = value * unit.factor * (unit.is_fuel ? heating_value : 1) + unit.zero;
  }
  if (!std::isfinite(value)) throw Misfit{"is out of range"};
  return value;
}

}  // namespace

std::string normalised(std::string_view text) {
  static const std::vector<std::pair<std::string_view, std::string_view>> plain{
      {"\t", " "}, {"\u00a0", " "}, {"\u2009", " "}, {"\u202f", " "}, {"−", "-"}, {"²", "2"},
      {"³", "3"},  {"^", ""},       {"·", " "},      {"°", "deg"},    {"×", "x"}};
  std::string result;
  eat(text, "");
  while (!text.empty()) {
    const auto match = std::find_if(plain.begin(), plain.end(),
                                    [&](const auto& pair) { return text.starts_with(pair.first); });
    // "^" goes only where it marks a unit's power: "10^3" is no number.
    if (match != plain.end() && !(text[0] == '^' && !result.empty() && is_digit(result.back()))) {
      result += match->second;
      text.remove_prefix(match->first.size());
    } else {
      result += text[0] >= 'A' && text[0] <= 'Z' ? static_cast<char>(text[0] - 'A' + 'a') : text[0];
      text.remove_prefix(1);
    }
  }
  result.erase(result.find_last_not_of(' ') + 1);
  return result.erase(0, result.find_first_not_of(' '));
}

double parse_quantity(std::string_view text, Kind kind, double heating_value) {
  const Dimension dimension = dimension_of(kind);
  try {
    if (text.size() > longest_text) throw Misfit{"is too long"};
    for (const std::string_view unclear : {"mW", "mJ", "Mm"}) {
      if (text.find(unclear) != std::string_view::npos) throw Misfit{"could mean milli or mega"};
    }
    std::string plain = normalised(text);
    for (const std::string_view plural : {"kgs", "lbs"}) {
      if (const std::size_t at = plain.find(plural); at != std::string::npos)
        plain.erase(at + 2, 1);
    }
    return parse(plain, kind, dimension, heating_value);
  } catch (const Misfit& misfit) {
    throw Failure("\"" + std::string(text.substr(0, longest_text)) + "\" " + misfit.reason +
                  "; give " + std::string(dimension.forms));
  }
}

std::optional<double> quantity_if(std::string_view text, Kind kind, double heating_value) {
  try {
    return parse_quantity(text, kind, heating_value);
  } catch (const Failure&) {
    return std::nullopt;
  }
}

bool take_mark(std::string_view& text, const std::vector<std::string_view>& marks) {
  const bool is_there = std::ranges::any_of(marks, [&](auto mark) { return eat(text, mark); });
  eat(text, "");
  return is_there;
}

bool is_calibrated(std::string_view text) {
  const std::string plain = normalised(text);
  return plain.ends_with("kias") || plain.ends_with("kcas");
}

bool is_mach(std::string_view text) { return normalised(text).starts_with('m'); }

}  // namespace io
