#pragma once

// toml++ asserts things of its input that a line of one "[" breaks, and under NDEBUG assumes them.
// With neither, it reports the error.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

#include <sstream>
#include <string>

namespace io {

inline std::string toml_text(const toml::table& table) {
  std::ostringstream text;
  text << toml::toml_formatter(table, toml::format_flags::indent_array_elements |
                                          toml::format_flags::allow_unicode_strings)
       << '\n';
  return text.str();
}

}  // namespace io
