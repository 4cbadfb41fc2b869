// The route of a SimBrief plan, as the tables of a scenario.
#pragma once

#include "input/document.hpp"

#include <econspeed/geo/route.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace tool {

class Navlog {
 public:
  /// With `is_as_filed`, each leg has the plan's own level alone.
  Navlog(const Field& plan, bool is_as_filed);

  /// [[stretches]], in the plan's own weather.
  [[nodiscard]] std::string stretches() const;

  /// [[waypoints]], for a forecast. The legs keep the plan's distances.
  [[nodiscard]] std::string waypoints() const;

  /// The same, for a map.
  [[nodiscard]] std::vector<econspeed::geo::Waypoint> track() const;

  /// m: the cruise level half way.
  [[nodiscard]] double middle_level() const;

 private:
  [[nodiscard]] std::string levels(std::size_t leg) const;
  [[nodiscard]] std::string step(std::size_t leg, std::string_view prefix) const;

  Field origin_;
  std::vector<Field> fixes_;
  std::vector<double> filed_;  ///< ft: the cruise level of each leg, or the nearest one's
  bool is_as_filed_;
};

/// In quotes.
std::string toml_string(std::string_view text);

}  // namespace tool
