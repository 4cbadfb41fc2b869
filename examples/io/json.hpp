#pragma once

#include <nlohmann/json.hpp>

#include <initializer_list>
#include <utility>

namespace io {

/// It may hold NaN and infinity, which are written as null.
using Json = nlohmann::ordered_json;

/// Faster than Json's own braces. It has room for more keys, as to grow would copy every value.
inline Json object_of(std::initializer_list<std::pair<const char*, Json>> entries) {
  Json::object_t object;
  object.reserve(entries.size() + 6);
  for (const auto& [key, value] : entries) object.emplace_back(key, value);
  return object;
}

}  // namespace io
