#pragma once

#include "io/section.hpp"
#include "output/output.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <sstream>
#include <string>
#include <vector>

namespace tool {

/// One value, or FROM:TO:STEP. A bare number has the unit of the last part.
struct Axis {
  double first = 0;
  double last = 0;
  double step = 0;
  double count = 1;

  Axis(const Section& section, const std::string& key, Kind kind, double heating_value = 0) {
    std::vector<std::string> parts;
    std::istringstream stream(section.text(key) + ':');
    for (std::string piece; std::getline(stream, piece, ':');) parts.push_back(piece);
    const auto part = [&](std::size_t i) {
      const bool is_bare = quantity_if(parts[i], Kind::number).has_value();
      const std::size_t unit =
          parts.back().find_first_not_of("0123456789.+-", parts.back().find_first_of("0123456789"));
      return Section(Flags{{key, parts[i] + (is_bare && unit != std::string::npos
                                                 ? parts.back().substr(unit)
                                                 : "")}})
          .quantity(key, kind, heating_value);
    };
    if (parts.size() != 1 && parts.size() != 3)
      section.refuse(key, "give one value, or FROM:TO:STEP");
    first = last = part(0);
    if (parts.size() == 1) return;
    last = part(1);
    step = part(2);
    const double steps = (last - first) / step;
    if (step == 0 || !(steps >= 0)) section.refuse(key, "the step does not lead from FROM to TO");
    count = std::floor(steps * (1 + 1e-12) + 1e-9) + 1;
  }

  /// Takes this axis's digit off a row number. Rounding does not carry a value past the last.
  double take(std::uint64_t& row) const {
    const auto base = static_cast<std::uint64_t>(count);
    const double value = first + step * static_cast<double>(row % base);
    row /= base;
    return step > 0 ? std::min(value, last) : std::max(value, last);
  }
};

}  // namespace tool
