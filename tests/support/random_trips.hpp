// Seeded whole flights of the fleet, through winds that change along the track and with height.
#pragma once

#include "support/random_problems.hpp"

#include <econspeed/profile.hpp>

namespace support {

struct Journey {
  const es::fleet::Type& type;
  es::State state;
  es::Trip trip;
  es::CostIndex ci;

  [[nodiscard]] es::Profile plan() const { return es::plan_profile(type, state, trip, ci); }
};

inline Journey random_journey(Random& random) {
  using namespace es::units;
  const es::fleet::Type& type = es::fleet::types[random.index(es::fleet::types.size())];
  const double load = random.uniform(0.5, 1);
  const double mass = type.empty_mass + load * (type.max_mass - type.empty_mass);
  Journey journey{type,
                  {mass},
                  {{}, 2000 * ft, 250 * knot, 2000 * ft, 220 * knot},
                  es::CostIndex::constant(random.chance(0.2) ? 0 : mass * random.uniform(0, 700))};
  es::Trip& trip = journey.trip;
  trip.levels =
      es::cruise_levels(random.chance(0.5) ? es::Direction::eastbound : es::Direction::westbound,
                        es::flight_level(170), type.ceiling);
  const double length =
      random.log_uniform(300e3, load * (type.max_mass > 150e3 ? 11'000e3 : 3500e3));
  trip.stretches.resize(1 + random.index(6));
  for (es::Stretch& stretch : trip.stretches) {
    stretch.distance =
        length * random.uniform(0.5, 1.5) / static_cast<double>(trip.stretches.size());
    const double jet_stream = random.uniform(-60, 60);
    const double core = random.uniform(8e3, 12e3);
    const double warmth = random.uniform(-12, 15);
    stretch.weather = {
        {0, random.uniform(-8, 8), 0, warmth},
        {core - 2500, 0.4 * jet_stream, random.uniform(-15, 15), warmth},
        {core, jet_stream, random.uniform(-25, 25), random.uniform(-5, 5) + warmth / 2},
        {core + 2500, 0.4 * jet_stream, 0, 0}};
  }
  return journey;
}

}  // namespace support
