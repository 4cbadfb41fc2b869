// Places as people type them. The call throws a Failure that lists the accepted forms.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace io {

enum class Coordinate : std::uint8_t { latitude, longitude };

/// rad, from "49.01 deg", "49.01N", "N49°00.6'" or "4901N".
double parse_coordinate(std::string_view text, Coordinate coordinate);

/// As a flight plan writes an angle in rad, to the minute: "5230N" or "00411W".
std::string packed(double angle, Coordinate coordinate);

}  // namespace io
