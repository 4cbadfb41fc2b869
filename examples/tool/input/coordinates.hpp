// Places and dates as people type them. Each call throws a Failure that lists the accepted forms.
#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

namespace tool {

enum class Coordinate : std::uint8_t { latitude, longitude };

/// rad, from "49.01 deg", "49.01N", "N49°00.6'" or "4901N".
double parse_coordinate(std::string_view text, Coordinate coordinate);

/// From "2026-12-24T10:00:00Z", or with another offset from UTC.
std::chrono::sys_seconds parse_instant(std::string_view text);

}  // namespace tool
