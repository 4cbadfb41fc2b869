// An aircraft, from a preset's name, an ICAO code, a BADA file or the keys of docs/tool.md.
#pragma once

#include "failure.hpp"
#include "input/section.hpp"

#include <econspeed/bada/family3.hpp>
#include <econspeed/bada/family4.hpp>
#include <econspeed/fleet.hpp>

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace tool {

struct Aircraft {
  std::string name;
  std::variant<es::FuelAircraft, es::ElectricAircraft, es::fleet::Type,
               es::Modelled<es::bada::Family3>, es::Modelled<es::bada::Family4>>
      model;

  /// J/kg; zero if it burns no fuel.
  [[nodiscard]] double heating_value() const;

  /// m, whatever the mass.
  [[nodiscard]] double ceiling() const {
    return std::visit([](const auto& kind) { return es::detail::fixed_ceiling_of(kind); }, model);
  }

  [[nodiscard]] es::Limits limits() const {
    return std::visit([](const auto& kind) { return kind.limits; }, model);
  }
};

/// The presets, and then the fleet.
const std::vector<Aircraft>& known_aircraft();

/// The key "aircraft": a name, a file, or a table.
Aircraft read_aircraft(const Section& section);

extern const Keys limit_keys;

/// With the `air` of a leg, a Mach number given as min_speed becomes a true airspeed.
void read_limits(const Section& section, es::Limits& limits, const std::optional<es::Air>& air);

/// Warns once, on standard error, when an aircraft with no lift limit is flown past any likely
/// stall.
class StallWatch {
 public:
  explicit StallWatch(const Aircraft& aircraft);

  void check(double mass, const es::Leg& leg, double airspeed);

 private:
  std::optional<double> wing_area_;  ///< m²; none if there is nothing more to watch
};

}  // namespace tool
