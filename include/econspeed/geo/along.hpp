// From a route to a Trip, or to legs for the route calls.
#pragma once

#include <econspeed/geo/sampling.hpp>
#include <econspeed/profile/trip_checks.hpp>

#include <map>

namespace econspeed::geo {

/// How the weather is taken along a route.
struct Options {
  /// m/s, an airliner's. It gives the time at which each piece is passed, until a plan does.
  double ground_speed = 230;
  /// m: levels that are not offered but may be flown, such as those that ATC assigns.
  std::vector<double> other_levels{};
};

/// A Trip, or legs, with one stretch or leg for each piece of the route. Empty unless ok().
template <std::semiregular Input>
struct [[nodiscard]] Converted : Outcome {
  Input value{};                     ///< the trip or the legs
  std::vector<std::string> notes{};  ///< where the forecast fell short, and what was done
};

}  // namespace econspeed::geo

namespace econspeed::detail {

/// m between the rows of a climb or a descent, which is about the spacing of a forecast's levels.
inline constexpr double row_spacing = 2000 * units::ft;

inline const std::vector<double>& levels_on(const geo::Waypoint& waypoint, const Trip& trip) {
  return waypoint.levels.empty() ? trip.levels : waypoint.levels;
}

// A conversion has three steps. Each has a form for a Trip, and one for legs at a level.

inline std::optional<Outcome> fault_in(const geo::Route& route, const Trip& trip) {
  if (!trip.stretches.empty())
    return invalid("trip.stretches must be empty, as the route gives them");
  Trip whole = trip;
  for (std::size_t i = 0; i < route.waypoints().size(); ++i) {
    const geo::Waypoint& waypoint = route.waypoints()[i];
    whole.stretches.push_back(
        {route.pieces()[route.piece_of(i)].length, {}, waypoint.levels, waypoint.fix});
  }
  std::optional<Outcome> refusal = refusal_of(whole, {});
  if (!refusal || !refusal->failed_stretch) return refusal;
  return fault_at(route, *refusal->failed_stretch, refusal->cause);
}

inline std::optional<Outcome> fault_in(const geo::Route& route, double level) {
  for (std::size_t i = 1; i < route.waypoints().size(); ++i) {
    const auto& [name, position, levels, fix, distance, is_free] = route.waypoints()[i];
    const double flown = levels.empty() ? level : levels[0];
    if (levels.size() > 1 || !is_in_atmosphere(flown))
      return fault_at(route, i, "its leg must have one level, from -5 km to 32 km");
    if (!(flown >= fix.min_altitude - 1e-6 && flown <= fix.max_altitude + 1e-6))
      return fault_at(route, i, "the level breaks its restriction", Status::infeasible);
  }
  return std::nullopt;
}

/// Leaves out the levels that lie outside a forecast, unless that is all of them.
template <geo::WeatherSource Source>
struct Coverage {
  const Source& source;
  geo::Position position;
  std::map<double, geo::LocalWeather> probes{};

  std::vector<double> of(const std::vector<double>& levels, SampledWeather& noted) {
    std::vector<double> kept;
    bool is_above = false;
    bool is_below = false;
    for (const double level : levels) {
      auto [known, is_new] = probes.try_emplace(level);
      geo::LocalWeather& here = known->second;
      if (is_new) here = source(position, level, 0.0);
      is_above = is_above || here.is_above_forecast;
      is_below = is_below || here.is_below_forecast;
      if (!here.is_above_forecast && !here.is_below_forecast) kept.push_back(level);
    }
    if (kept.empty()) return levels;
    if (is_above) noted.note("the cruise levels above the forecast's highest level are left out");
    if (is_below) noted.note("the cruise levels below the forecast's lowest level are left out");
    return kept;
  }
};

/// Every leg has the same rows, because a step may span a waypoint.
template <geo::WeatherSource Source>
SampledWeather wanted_on(const geo::Route& route, const Trip& trip, const Source& source,
                         const geo::Options& options) {
  std::vector<double> rows{trip.start_altitude, trip.end_altitude};
  rows.insert(rows.end(), options.other_levels.begin(), options.other_levels.end());
  SampledWeather weather;
  Coverage<Source> coverage{source, route.waypoints()[0].position};
  for (std::size_t i = 0; i < route.waypoints().size(); ++i) {
    std::vector<double>& levels = weather.wanted.emplace_back().cruise_levels;
    if (route.pieces()[route.piece_of(i)].length > 0)
      levels = coverage.of(levels_on(route.waypoints()[i], trip), weather);
    rows.insert(rows.end(), levels.begin(), levels.end());
  }
  std::ranges::sort(rows);
  std::vector<double> filled{rows.front()};
  for (const double row : rows) {
    const double below = filled.back();
    const double steps = std::ceil((row - below) / row_spacing - 1e-6);
    for (int i = 1; i < steps; ++i) filled.push_back(below + (row - below) * i / steps);
    if (steps > 0) filled.push_back(row);
  }
  for (WantedAltitudes& leg : weather.wanted) leg.rows = filled;
  return weather;
}

/// The first waypoint has the level of the leg that leaves it.
template <geo::WeatherSource Source>
SampledWeather wanted_on(const geo::Route& route, double level, const Source& /*source*/,
                         const geo::Options& /*options*/) {
  SampledWeather weather;
  for (std::size_t i = 0; i < route.waypoints().size(); ++i) {
    const std::vector<double>& own = route.waypoints()[i == 0 ? 1 : i].levels;
    const double flown = own.empty() ? level : own[0];
    weather.wanted.push_back({{flown}, {flown}});
  }
  return weather;
}

inline Trip laid_along(const geo::Route& route, Trip trip, const SampledWeather& weather) {
  const auto is_calm = [](const Weather& row) {
    return row.tailwind == 0 && row.crosswind == 0 && row.isa_offset == 0;
  };
  for (std::size_t i = 0; i < weather.rows.size(); ++i) {
    const geo::Piece& piece = route.pieces()[i];
    const geo::Waypoint& waypoint = route.waypoints()[piece.waypoint];
    const std::vector<double>& covered = weather.wanted[piece.waypoint].cruise_levels;
    const bool is_cut = piece.length > 0 && covered != levels_on(waypoint, trip);
    trip.stretches.push_back(
        {piece.length,
         std::ranges::all_of(weather.rows[i], is_calm) ? std::vector<Weather>() : weather.rows[i],
         is_cut ? covered : waypoint.levels, route.ends_at_waypoint(i) ? waypoint.fix : Fix{}});
  }
  return trip;
}

inline std::vector<Leg> laid_along(const geo::Route& route, double /*level*/,
                                   const SampledWeather& weather) {
  std::vector<Leg> legs;
  for (std::size_t i = 0; i < weather.rows.size(); ++i) {
    const geo::Piece& piece = route.pieces()[i];
    const Fix& fix = route.waypoints()[piece.waypoint].fix;
    const Fix times = route.ends_at_waypoint(i) ? fix : Fix{};
    const Weather& row = weather.rows[i][0];
    legs.push_back({piece.length, isa(row.altitude, row.isa_offset), row.tailwind, row.crosswind});
    legs.back().limits.max_cas = fix.max_cas;
    legs.back().arrival_time = times.arrival_time;
    legs.back().not_before = times.not_before;
    legs.back().not_after = times.not_after;
  }
  return legs;
}

/// A Trip without its stretches, or the level of legs in m.
template <class Outline>
concept TripOrLevel = std::same_as<Outline, Trip> || std::same_as<Outline, double>;

template <TripOrLevel Outline>
using InputFor = std::conditional_t<std::same_as<Outline, Trip>, Trip, std::vector<Leg>>;

/// The weather at the times that options.ground_speed gives. It has no rows if the input is bad.
template <TripOrLevel Outline, geo::WeatherSource Source>
SampledWeather first_weather(const geo::Route& route, const Outline& outline, const Source& source,
                             const geo::Options& options) {
  if (!route.ok()) return {.fault = route.outcome()};
  if (!(options.ground_speed >= 1))
    return {.fault = invalid("options.ground_speed must be at least 1 m/s")};
  if (!std::ranges::all_of(options.other_levels, is_in_atmosphere))
    return {.fault = invalid("each of options.other_levels must lie from -5 km to 32 km")};
  if (std::optional<Outcome> fault = fault_in(route, outline)) return {.fault = std::move(fault)};
  std::vector<double> ends;
  for (const geo::Piece& piece : route.pieces()) ends.push_back(piece.end / options.ground_speed);
  return sample_weather(source, route, wanted_on(route, outline, source, options), ends);
}

template <TripOrLevel Outline>
geo::Converted<InputFor<Outline>> converted(const geo::Route& route, const Outline& outline,
                                            const SampledWeather& weather) {
  if (weather.fault) return {*weather.fault};
  return {success(), laid_along(route, outline, weather), weather.notes};
}

}  // namespace econspeed::detail

namespace econspeed::geo {

/// `trip`, which has no stretches, with those of the route. Each has the weather of its middle, at
/// every level on offer and at least every 2,000 ft. Levels outside a forecast are left out, with a
/// note. It is invalid_input for a bad waypoint or field, and wherever `weather` has none to give.
/// For weather that moves, see plan_along().
template <WeatherSource Source = Calm>
Converted<Trip> trip_along(const Route& route, const Trip& trip, const Source& weather = {},
                           const Options& options = {}) {
  return detail::quietly([&] {
    return detail::converted(route, trip, detail::first_weather(route, trip, weather, options));
  });
}

/// As trip_along(), but legs for the route calls, at `level` in m or at a waypoint's one level. A
/// fix's max_cas holds on the leg that ends there, and its altitudes must allow that leg's level.
template <WeatherSource Source = Calm>
Converted<std::vector<Leg>> legs_along(const Route& route, double level, const Source& weather = {},
                                       const Options& options = {}) {
  return detail::quietly([&] {
    return detail::converted(route, level, detail::first_weather(route, level, weather, options));
  });
}

}  // namespace econspeed::geo
