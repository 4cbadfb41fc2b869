// What the readers of a whole flight share.
#pragma once

#include "io/failure.hpp"
#include "io/scenario.hpp"

#include <econspeed/profile/trip.hpp>

#include <optional>
#include <vector>

namespace io {

/// The keys of a whole flight.
Scenario read_flight(Section section, const Given& given);

/// Beside time_keys.
extern const Keys fix_keys;

es::Fix read_fix(const Section& section);

/// The key "levels". It may be "semicircular" only where the `direction` of the track is known.
std::vector<double> read_levels(const Section& section,
                                std::optional<es::Direction> direction = {});

/// Gives `scenario`, whose [profile] has been read, its routing, its commands, and the stretches
/// and their names in calm air.
void read_waypoints(const Section& section, const Given& given, Scenario& scenario);

}  // namespace io
