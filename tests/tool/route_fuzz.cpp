// A libFuzzer target. Any text gives either a route of places on the earth, or a Failure.
#include "io/route_file.hpp"
#include "io/toml.hpp"

#include <cmath>
#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  // The tool has decoded its files, so they are valid UTF-8.
  std::string text(reinterpret_cast<const char*>(data), size);
  for (char& c : text) c = static_cast<char>(c & 0x7F);
  std::optional<io::FiledRoute> route;
  try {
    route = io::parse_route(text, std::nullopt, "route");
  } catch (const io::Failure&) {
    return 0;
  }
  if (!route) return 0;
  for (const io::RoutePoint& point : route->points) {
    if (!(std::abs(point.latitude) <= 90 && std::abs(point.longitude) <= 360)) std::abort();
  }
  if (toml::parse(route->scenario(true))["waypoints"].as_array()->size() != route->points.size())
    std::abort();
  return 0;
}
