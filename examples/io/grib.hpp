// The wind and the temperature on pressure levels, from GRIB 1 and 2 files, through ecCodes.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace io {

/// ecCodes' names of u, v and the temperature.
inline constexpr std::array<std::string_view, 3> grib_names{"u", "v", "t"};

/// Regular in latitude and longitude, in degrees.
struct GribGrid {
  std::size_t rows = 0;
  std::size_t columns = 0;
  double first_latitude = 0;
  double last_latitude = 0;
  double first_longitude = 0;
  double longitude_span = 0;  ///< negative if it runs west
  bool is_by_column = false;  ///< the latitude varies fastest

  bool operator==(const GribGrid&) const = default;
};

struct GribField {
  std::filesystem::path file;
  long offset = 0;         ///< of its message, in bytes
  std::size_t place = 0;   ///< in that message
  std::size_t places = 1;  ///< the fields that it holds
  std::size_t name = 0;    ///< in grib_names
  double pressure = 0;     ///< hPa
  std::chrono::sys_seconds time{};
  GribGrid grid;
};

/// Those of grib_names on pressure levels, of which there must be some. It decodes none.
std::vector<GribField> list_fields(const std::filesystem::path& file);

/// The values of each at the indices `points`, with NaN for one that is missing.
std::vector<std::vector<float>> decode(std::span<const GribField> fields,
                                       std::span<const std::size_t> points);

}  // namespace io
