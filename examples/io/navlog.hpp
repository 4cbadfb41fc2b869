// The route of a SimBrief plan, as the tables of a scenario.
#pragma once

#include "io/document.hpp"
#include "io/toml.hpp"

#include <econspeed/geo/route.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace io {

class Navlog {
 public:
  /// With `is_as_filed`, each leg has the plan's own level alone.
  Navlog(const Field& plan, bool is_as_filed);

  /// [[stretches]], in the plan's own weather.
  [[nodiscard]] toml::array stretches() const;

  /// [[waypoints]], for a forecast. The legs keep the plan's distances.
  [[nodiscard]] toml::array waypoints() const;

  /// The same, for a map.
  [[nodiscard]] std::vector<econspeed::geo::Waypoint> track() const;

  /// m: the cruise level half way.
  [[nodiscard]] double middle_level() const;

 private:
  [[nodiscard]] toml::array levels(std::size_t index) const;
  [[nodiscard]] toml::table step(std::size_t index) const;
  [[nodiscard]] toml::table way_to(std::size_t index) const;

  Field origin_;
  std::vector<Field> fixes_;
  std::vector<double> filed_;  ///< ft: the cruise level of each leg, or the nearest one's
  bool is_as_filed_;
};

/// "35000 ft"
std::string with_unit(double value, std::string_view unit);

}  // namespace io
