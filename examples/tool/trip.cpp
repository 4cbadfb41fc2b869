// The [profile] and the [[stretches]] of a scenario.
#include "scenario.hpp"

#include <limits>

namespace tool {
namespace {

constexpr std::size_t most_stretches = 10'000;
constexpr std::size_t most_weather_rows = 200;
constexpr std::size_t most_levels_offered = 100;

es::Stretch read_stretch(const Section& section) {
  section.allow({{"name", "distance", "track", "weather"}});
  es::Stretch stretch{section.quantity("distance", Kind::distance)};
  if (double track = 0; section.has("track")) section.read("track", Kind::angle, track);
  for (const Section& row : section.tables("weather", most_weather_rows)) {
    try {
      row.allow({weather_keys});
      const double altitude = row.quantity("altitude", Kind::altitude);
      const double isa_offset =
          read_air_at(row, altitude).temperature - es::isa(altitude).temperature;
      const es::Wind wind = read_wind(row, section);
      stretch.weather.push_back({altitude, wind.tailwind, wind.crosswind, isa_offset});
    } catch (const Failure& failure) {
      throw Failure(failure.what() +
                    (" (in weather[" + std::to_string(stretch.weather.size()) + "])"));
    }
  }
  return stretch;
}

std::vector<double> read_levels(const Section& section) {
  if (section.is_list("levels"))
    return section.quantities("levels", Kind::altitude, most_levels_offered);
  const std::string word = lower_case(section.text("levels"));
  if (word != "eastbound" && word != "westbound") {
    section.refuse("levels",
                   R"(give a list such as ["FL350", "FL370"], or "eastbound" or "westbound")");
  }
  return es::cruise_levels(
      word == "eastbound" ? es::Direction::eastbound : es::Direction::westbound, 0,
      es::flight_level(510));
}

void read_profile(const Section& section, es::Trip& trip) {
  section.allow(
      {{"start_altitude", "start_cas", "end_altitude", "end_cas", "levels", "arrival_time",
        "speed_limit", "speed_limit_altitude", "min_cruise_time", "min_climb_rate"}});
  trip.start_altitude = section.quantity("start_altitude", Kind::altitude);
  trip.end_altitude = section.quantity("end_altitude", Kind::altitude);
  section.read("start_cas", Kind::speed, trip.start_cas);
  section.read("end_cas", Kind::speed, trip.end_cas);
  trip.levels = read_levels(section);
  if (section.has("speed_limit") && lower_case(section.text("speed_limit")) == "none") {
    trip.rules.speed_limit = std::numeric_limits<double>::infinity();
  } else {
    section.read("speed_limit", Kind::speed, trip.rules.speed_limit);
  }
  section.read("speed_limit_altitude", Kind::altitude, trip.rules.speed_limit_altitude);
  section.read("min_cruise_time", Kind::time, trip.rules.min_cruise_time);
  section.read("min_climb_rate", Kind::climb_rate, trip.rules.min_climb_rate);
}

}  // namespace

Scenario read_trip(const std::filesystem::path& file) {
  const Section section(file);
  if (section.has("legs")) section.refuse("legs", "this file is for \"econspeed fly\"");
  section.allow({start_keys, {"arrival_time", "profile", "stretches"}});
  Scenario scenario = read_start(section);
  const std::optional<Section> profile = section.table("profile");
  if (!profile)
    section.refuse("profile", "missing; write the two ends and the levels under [profile]");
  read_profile(*profile, scenario.trip);
  for (const Section& place : {section, *profile}) {
    if (!place.has("arrival_time")) continue;
    if (scenario.arrival_time) place.refuse("arrival_time", "is given twice");
    scenario.arrival_time = place.quantity("arrival_time", Kind::time);
  }
  if (!section.has("ci") &&
      (!scenario.arrival_time || section.has("commanded_ci") || section.has("time_constant"))) {
    section.refuse("ci", "missing; give it, or arrival_time alone");
  }
  for (const Section& stretch : section.tables("stretches", most_stretches))
    scenario.trip.stretches.push_back(read_stretch(stretch));
  if (scenario.trip.stretches.empty())
    section.refuse("stretches", "missing; write each one under [[stretches]]");
  return scenario;
}

}  // namespace tool
