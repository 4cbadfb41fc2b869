#include "io/coordinates.hpp"

#include "io/failure.hpp"
#include "io/quantity.hpp"

#include <econspeed/core/units.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace io {
namespace {

/// Degrees, from one to three unsigned numbers. With `width` digits of degrees, a bare number may
/// be packed: 4901 is 49°01'. A width of zero allows neither that nor any other bare number.
std::optional<double> sexagesimal(std::string_view text, std::size_t width) {
  const std::array<std::vector<std::string_view>, 3> marks{
      {{"degrees", "deg", "º", "˚"}, {"'", "′", "’", "´"}, {"\"", "''", "″", "”", "’’"}}};
  std::vector<std::string> parts;
  bool is_marked = false;
  for (take_mark(text, {}); !text.empty() && parts.size() < marks.size();) {
    parts.emplace_back(text.substr(0, text.find_first_not_of("0123456789.")));
    text.remove_prefix(parts.back().size());
    take_mark(text, {});
    is_marked = take_mark(text, marks[parts.size() - 1]) || is_marked;
  }
  if (!text.empty() || parts.empty() || (width == 0 && !is_marked)) return std::nullopt;
  const std::size_t digits = std::min(parts[0].find('.'), parts[0].size());
  if (parts.size() == 1 && !is_marked && digits > width) {
    if (digits != width + 2 && digits != width + 4) return std::nullopt;
    const std::string packed = parts[0];
    parts = {packed.substr(0, width), packed.substr(width)};
    if (digits == width + 4) parts = {parts[0], packed.substr(width, 2), packed.substr(width + 2)};
  }
  double degrees = 0;
  double size = 1;
  for (const std::string& part : parts) {
    const std::optional<double> value = quantity_if(part, Kind::number);
    const bool is_whole = part.find('.') == std::string::npos;
    if (!value || (size < 1 && *value >= 60) || (!is_whole && &part != &parts.back()))
      return std::nullopt;
    degrees += *value * size;
    size /= 60;
  }
  return degrees;
}

/// `hemispheres` is the letter of the positive one, and then that of the negative.
std::optional<double> signed_degrees(std::string_view text, std::string_view hemispheres,
                                     std::size_t width) {
  if (const std::optional<double> angle = quantity_if(text, Kind::angle))
    return *angle / es::units::degree;
  const std::string plain = normalised(text);
  if (plain.empty()) return std::nullopt;
  const bool is_prefix = hemispheres.find(plain.front()) != std::string_view::npos;
  const char letter = is_prefix ? plain.front() : plain.back();
  const bool has_letter = hemispheres.find(letter) != std::string_view::npos &&
                          (is_prefix || !plain.ends_with("degrees"));
  const bool has_sign = !has_letter && (plain[0] == '-' || plain[0] == '+');
  const std::optional<double> degrees =
      sexagesimal(std::string_view(plain).substr(is_prefix || has_sign ? 1 : 0,
                                                 plain.size() - (has_letter || has_sign ? 1 : 0)),
                  has_letter ? width : 0);
  if (!degrees) return std::nullopt;
  return (has_letter ? letter == hemispheres[1] : plain[0] == '-') ? -*degrees : *degrees;
}

}  // namespace

double parse_coordinate(std::string_view text, Coordinate coordinate) {
  const bool is_latitude = coordinate == Coordinate::latitude;
  const std::optional<double> degrees =
      signed_degrees(text, is_latitude ? "ns" : "ew", is_latitude ? 2 : 3);
  if (degrees && *degrees >= (is_latitude ? -90 : -180) && *degrees <= (is_latitude ? 90 : 360))
    return *degrees * es::units::degree;
  throw Failure("\"" + std::string(text.substr(0, 64)) +
                (degrees ? "\" is out of range" : "\" cannot be read") +
                (is_latitude
                     ? "; give a latitude such as 49.01 deg, 49.01N, N49°00.6' or 4901N"
                     : "; give a longitude such as -73.78 deg, 73.78W, W073°46.8' or 07347W"));
}

std::string packed(double angle, Coordinate coordinate) {
  const bool is_latitude = coordinate == Coordinate::latitude;
  const long minutes = std::lround(60 * std::remainder(angle / es::units::degree, 360));
  return fmt::format("{:0{}}{:02}{}", std::abs(minutes) / 60, is_latitude ? 2 : 3,
                     std::abs(minutes) % 60, (is_latitude ? "NS" : "EW")[minutes < 0 ? 1 : 0]);
}

}  // namespace io
