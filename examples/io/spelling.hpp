// Words as people mistype them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace io {

using Keys = std::vector<std::string_view>;

/// Of ASCII letters alone.
std::string lower_case(std::string_view text);

/// With spaces for control characters, which could command a terminal.
std::string printable(std::string_view text);

std::size_t edit_distance(std::string_view a, std::string_view b);

/// The candidate that the fewest edits reach, in any letter case.
std::string_view nearest(std::string_view word, const Keys& candidates);

}  // namespace io
