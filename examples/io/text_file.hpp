#pragma once

#include "io/failure.hpp"

#include <filesystem>
#include <string>
#include <string_view>

namespace io {

struct Text {
  std::string content;
  std::string_view encoding;  ///< that of the file
};

/// The file as UTF-8 with plain line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252.
Text read_text(const std::filesystem::path& path, Notes& notes);

}  // namespace io
