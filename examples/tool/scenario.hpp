// The library's inputs, from flags or from version 1 of the file format in docs/tool.md.
#pragma once

#include "aircraft.hpp"
#include "section.hpp"

#include <econspeed/profile/trip.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace tool {

/// It has legs, or else a trip.
struct Scenario {
  std::string name;
  Aircraft aircraft;
  es::State state;
  es::CostIndex ci;
  std::vector<es::Leg> legs;
  std::vector<std::string> leg_names;
  std::vector<es::Command> commands;
  es::Trip trip;
  std::optional<double> arrival_time;  ///< s, of the trip
};

extern const Keys start_keys;
extern const Keys weather_keys;

/// The aircraft, its state and, if the key "ci" is there, the cost index.
Scenario read_start(const Section& section);

/// The air at `altitude`, from the key "isa_offset" or "temperature".
es::Air read_air_at(const Section& section, double altitude);

/// `route` is where the key "track" stands if it is not in `section`.
es::Wind read_wind(const Section& section, const Section& route);

/// Without its times.
es::Leg read_leg(const Section& section);

/// A file with [[legs]].
Scenario read_scenario(const std::filesystem::path& file);

/// A file with [profile] and [[stretches]].
Scenario read_trip(const std::filesystem::path& file);

}  // namespace tool
