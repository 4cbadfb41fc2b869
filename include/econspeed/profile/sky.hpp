// The weather along a trip, and the Mach numbers that the limits on speed allow at an altitude.
#pragma once

#include <econspeed/core/airspeed.hpp>
#include <econspeed/core/limits.hpp>
#include <econspeed/profile/trip.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace econspeed::detail {

struct Surroundings {
  Conditions conditions;
  double sound;  ///< m/s
  double tailwind;
  double crosswind;

  /// m/s. NaN in too strong a crosswind.
  [[nodiscard]] double ground_speed(double airspeed) const {
    return square_root<double>(airspeed * airspeed - crosswind * crosswind) + tailwind;
  }
};

class Sky {
 public:
  explicit Sky(const std::vector<Stretch>& stretches) : stretches_(stretches) {
    for (const Stretch& stretch : stretches) ends_.push_back(length_ += stretch.distance);
    ends_.back() = infinity<double>();
  }

  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] std::size_t count() const { return ends_.size(); }

  /// m from the start. The last stretch goes on, so that a trial can overshoot.
  [[nodiscard]] double end_of(std::size_t stretch) const { return ends_[stretch]; }

  [[nodiscard]] Weather weather(std::size_t stretch, double altitude) const {
    const std::vector<Weather>& rows = stretches_[stretch].weather;
    if (rows.empty()) return {altitude};
    const auto above = std::partition_point(
        rows.begin(), rows.end(), [&](const Weather& row) { return row.altitude <= altitude; });
    if (above == rows.begin()) return rows.front();
    const Weather& below = *(above - 1);
    if (above == rows.end()) return below;
    const double share = (altitude - below.altitude) / (above->altitude - below.altitude);
    const auto between = [&](double Weather::*field) {
      return below.*field + share * ((*above).*field - below.*field);
    };
    return {altitude, between(&Weather::tailwind), between(&Weather::crosswind),
            between(&Weather::isa_offset)};
  }

  [[nodiscard]] double temperature(std::size_t stretch, double altitude) const {
    return standard_temperature(altitude) + weather(stretch, altitude).isa_offset;
  }

  [[nodiscard]] Surroundings at(std::size_t stretch, double altitude) const {
    const Weather here = weather(stretch, altitude);
    const Air air = isa(altitude, here.isa_offset);
    return {{air, altitude}, air.speed_of_sound(), here.tailwind, here.crosswind};
  }

  /// The first altitude on the way to `to` at which the weather bends, or else `to`.
  [[nodiscard]] double next_bend(std::size_t stretch, double from, double to) const {
    const auto consider = [&](double altitude) {
      if ((altitude - from) * (to - altitude) > 0) to = altitude;
    };
    consider(11'000);
    consider(20'000);
    for (const Weather& row : stretches_[stretch].weather) consider(row.altitude);
    return to;
  }

 private:
  const std::vector<Stretch>& stretches_;
  std::vector<double> ends_;
  double length_ = 0;
};

/// The Mach number of a CAS. It is above 1, and not NaN, where the flow would be supersonic.
inline double mach_at(double cas, const Air& air) {
  return cas < 1e3 ? square_root<double>(mach_squared_at_cas(cas, air)) : infinity<double>();
}

/// m/s: the greatest CAS at an altitude.
inline double greatest_cas(const Limits& limits, const ProfileRules& rules, double altitude) {
  const bool is_low = altitude < rules.speed_limit_altitude - 1e-6;
  return is_low ? smaller<double>(limits.max_cas, rules.speed_limit) : limits.max_cas;
}

struct Machs {
  double least;
  double greatest;
};

/// What the limits on CAS and Mach number allow, whatever the temperature. A profile is subsonic.
inline Machs mach_limits(const Limits& limits, const ProfileRules& rules, double altitude) {
  const Air air = isa(altitude);
  const double cas =
      smaller<double>(greatest_cas(limits, rules, altitude), sea_level_sound<double>());
  return {larger<double>(limits.min_mach, mach_at(limits.min_cas, air)),
          smaller<double>(smaller<double>(limits.max_mach, 0.999), mach_at(cas, air))};
}

}  // namespace econspeed::detail
