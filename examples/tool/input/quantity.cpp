#include "input/quantity.hpp"

#include "failure.hpp"

#include <econspeed/core/units.hpp>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace tool {
namespace {

using namespace es::units;

constexpr std::size_t longest_text = 200;
constexpr double pound_force = lb * 9.80665;

struct Unit {
  std::string_view spellings;  ///< in lower case, each between bars
  double factor;
  bool is_fuel = false;  ///< the factor gives kg, or kg/s
  double zero = 0;
};

struct Dimension {
  std::string_view forms;  ///< for messages
  std::vector<Unit> units;
};

Dimension dimension_of(Kind kind) {
  const Unit metre{"|m|meter|meters|metre|metres|", 1};
  const Unit foot{"|ft|feet|foot|", ft};
  const Unit watt{"|w|", 1};
  const Unit kilowatt{"|kw|", kW};
  const Unit megawatt{"|mw|", MW};
  const std::vector<Unit> times{{"|h|hr|hrs|hour|hours|", hour},
                                {"|m|min|mins|minute|minutes|", minute},
                                {"|s|sec|secs|second|seconds|", 1}};
  const auto speeds = [](std::string_view own_knots) -> std::vector<Unit> {
    return {{"|m/s|", 1},
            {"|km/h|kmh|kph|", kmh},
            {"|kt|kts|kn|knot|knots|", knot},
            {own_knots, knot},
            {"|mph|", 5280 * ft / hour}};
  };
  switch (kind) {
    case Kind::number: return {"a plain number, such as 0.018", {{"||", 1}, {"|%|", 0.01}}};
    case Kind::mach: return {"a Mach number, such as M0.78 or 0.78", {{"||", 1}}};
    case Kind::distance:
      return {"a distance in m, km, ft, nm or nmi, such as 160 km",
              {metre, foot, {"|km|", km}, {"|nm|nmi|", nmi}}};
    case Kind::altitude:
      return {"an altitude in m, km or ft, or a flight level, such as 35,000 ft or FL350",
              {metre, foot, {"|km|", km}}};
    case Kind::speed: return {"a speed in m/s, km/h, kt or mph, such as 450 kt", speeds("|ktas|")};
    case Kind::cas:
      return {"a calibrated airspeed in m/s, km/h, kt, KIAS or mph, such as 250 kt",
              speeds("|kias|kcas|")};
    case Kind::time: return {"a time in h, min or s, such as 90 s, 1h54min or 1:54:00", times};
    case Kind::time_constant: return {"a time in h, min or s, such as 20 s, or inf", times};
    case Kind::mass:
      return {"a mass in kg, t or lb, such as 64 t",
              {{"|kg|", 1}, {"|t|tonne|tonnes|", tonne}, {"|lb|", lb}}};
    case Kind::energy:
      return {"an energy in J, kJ, MJ, GJ, Wh, kWh or MWh, or fuel in kg, t or lb, such as 12 kWh",
              {{"|j|", 1},
               {"|kj|", kJ},
               {"|mj|", MJ},
               {"|gj|", 1e9},
               {"|wh|", hour},
               {"|kwh|", kWh},
               {"|mwh|", MW * hour},
               {"|kg|", 1, true},
               {"|t|tonne|tonnes|", tonne, true},
               {"|lb|", lb, true}}};
    case Kind::power:
      return {"a power in W, kW, MW or hp, such as 40 kW",
              {watt, kilowatt, megawatt, {"|hp|", hp}}};
    case Kind::cost_index:
      return {
          "a cost index in kg/min, kg/h, kg/s, lb/h, 100lb/h, W, kW or MW, such as 30 kg/min, "
          "40 100lb/h or 5 kW",
          {watt,
           kilowatt,
           megawatt,
           {"|kg/s|", 1, true},
           {"|kg/min|", 1 / minute, true},
           {"|kg/h|kg/hr|", 1 / hour, true},
           {"|lb/h|lb/hr|", lb / hour, true},
           {"|100lb/h|100lb/hr|x100lb/h|x100lb/hr|", 100 * lb / hour, true}}};
    case Kind::area:
      return {"an area in m2 or ft2, such as 124 m2", {{"|m2|", 1}, {"|ft2|sqft|", ft * ft}}};
    case Kind::density: return {"a density such as 1.112 kg/m3", {{"|kg/m3|", 1}}};
    case Kind::temperature:
      return {"a temperature in K or C, such as 223 K",
              {{"|k|", 1}, {"|c|degc|", 1, false, 273.15}}};
    case Kind::temperature_offset:
      return {"a difference in K or C, such as +10 K or ISA+10", {{"|k|c|degc|", 1}}};
    case Kind::angle:
      return {"an angle in deg or rad, such as 270 deg", {{"|deg|degrees|", degree}, {"|rad|", 1}}};
    case Kind::acceleration: return {"an acceleration such as 9.81 m/s2", {{"|m/s2|", 1}}};
    case Kind::voltage: return {"a voltage such as 133.2 V", {{"|v|", 1}, {"|kv|", 1000}}};
    case Kind::tsfc:
      return {"a consumption in kg/N/s, g/kN/s or lb/lbf/h, such as 15.4 g/kN/s",
              {{"|kg/n/s|kg/(ns)|", 1},
               {"|g/kn/s|g/(kns)|", 1e-6},
               {"|lb/lbf/h|lb/(lbfh)|", lb / (pound_force * hour)}}};
    case Kind::tsfc_per_speed:
      return {"a consumption in kg/J, g/kWh or lb/hp/h, such as 340 g/kWh",
              {{"|kg/j|", 1}, {"|g/kwh|", 1e-3 / kWh}, {"|lb/hp/h|lb/(hph)|", lb / (hp * hour)}}};
    case Kind::force:
      return {"a force in N, kN or lbf, such as 142 kN",
              {{"|n|", 1}, {"|kn|", 1000}, {"|lbf|", pound_force}}};
    case Kind::climb_rate:
      return {"a rate in ft/min or m/s, such as 300 ft/min",
              {{"|ft/min|fpm|", ft / minute}, {"|m/s|", 1}}};
    case Kind::fuel_flow:
      return {"a flow in kg/s, kg/min, kg/h or lb/h, such as 2.1 kg/s",
              {{"|kg/s|", 1},
               {"|kg/min|", 1 / minute},
               {"|kg/h|kg/hr|", 1 / hour},
               {"|lb/h|lb/hr|", lb / hour}}};
    case Kind::heating_value:
      return {"a heating value in J/kg, MJ/kg or kWh/kg, such as 43 MJ/kg",
              {{"|j/kg|", 1}, {"|mj/kg|", MJ}, {"|kwh/kg|", kWh}}};
  }
  return {};
}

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
  // strtod() would take more than decimals. The tool never leaves the C locale.
  digits += text.substr(0, text.find_first_not_of("0123456789.e+-"));
  char* end = nullptr;
  errno = 0;
  const double value = std::strtod(digits.c_str(), &end);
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
  throw Misfit{std::string("could be ")
                   .append(thousands)
                   .append(" ")
                   .append(unit)
                   .append(" or ")
                   .append(decimal)
                   .append(" ")
                   .append(unit)
                   .append(": write one of those")};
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
  const auto mark = std::ranges::find_if(marks, [&](auto one) { return text.starts_with(one); });
  if (mark != marks.end()) text.remove_prefix(mark->size());
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return mark != marks.end();
}

bool is_calibrated(std::string_view text) {
  const std::string plain = normalised(text);
  return plain.ends_with("kias") || plain.ends_with("kcas");
}

bool is_mach(std::string_view text) { return normalised(text).starts_with('m'); }

}  // namespace tool
