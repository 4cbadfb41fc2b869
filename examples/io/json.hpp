#pragma once

#include <nlohmann/json.hpp>

namespace io {

/// It may hold NaN and infinity, which are written as null.
using Json = nlohmann::ordered_json;

}  // namespace io
