// The units of each kind of quantity.
#pragma once

#include "io/quantity.hpp"

#include <string_view>
#include <vector>

namespace io {

struct Unit {
  std::string_view spellings;  ///< in lower case, each between bars
  double factor;
  bool is_fuel = false;  ///< the factor gives kg, or kg/s
  double zero = 0;
};

struct Dimension {
  std::string_view forms;  ///< for messages
  std::vector<Unit> units;
};

Dimension dimension_of(Kind kind);

}  // namespace io
