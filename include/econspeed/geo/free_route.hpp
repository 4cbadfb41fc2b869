// A route whose legs may leave the geodesic.
#pragma once

#include <econspeed/geo/plan_along.hpp>
#include <econspeed/geo/track_search.hpp>
#include <econspeed/profile/plan_profile.hpp>

namespace econspeed::detail::planner {

/// The new points on the way to a waypoint. The flight `guide` along the route gives the masses,
/// the cost index and the heights near which the levels are tried.
template <geo::WeatherSource Source>
std::vector<geo::Position> points_to(std::size_t waypoint, const geo::Route& route,
                                     const Context& context, const Profile& guide,
                                     const Source& source) {
  constexpr std::size_t levels_tried = 6;
  const geo::Waypoint& end = route.waypoints()[waypoint];
  const Geodesic way(route.waypoints()[waypoint - 1].position, end.position);
  const double length = way.length();
  // A step of 250 km resolves a jet stream. A short leg has a few, none under 50 km.
  const double steps = std::floor(within(length / 250e3, smaller(length / 50e3, 8), 48));
  if (steps < 2) return {};
  const Interval leg{route.pieces()[route.piece_of(waypoint - 1)].end,
                     route.pieces()[route.piece_of(waypoint)].end};
  const double ci = larger(guide.equivalent_cost_index, 0);
  TrackSearch<Source> search{
      source, {}, length / steps, ci, {guide.at_distance(leg.begin).time, guide.time}};
  std::vector<double> levels = levels_on(end, context.trip);
  std::erase_if(levels, [&](double at) { return at > context.airplane.ceiling + same_altitude; });
  for (double i = 0; i <= steps; ++i) {
    const TrackPoint point = i == 0 ? way.start() : way.at(i / steps * length);
    const ProfileSample at = guide.at_distance(std::lerp(leg.begin, leg.end, i / steps));
    Station& station = search.stations.emplace_back(Station{{point.position}, point.track});
    std::ranges::sort(levels, {}, [&](double level) { return std::abs(level - at.altitude); });
    for (const double level : std::span(levels).first((std::min)(levels.size(), levels_tried))) {
      const Surroundings around = context.corridor.at(0, level);
      const double given = GivenSpeed{context.trip.cruise_mach, context.trip.cruise_cas}.mach_in(
          around.conditions.air);
      const LevelFlight flight = best_level_flight(
          context, around, {at.mass, endless, std::fmin(at.charge, 1)}, 2,
          [&](double power, double mach) {
            return is_nan(given) ? (power + ci) / mach : 1 + std::abs(mach - given);
          });
      if (!is_nan(flight.mach)) station.levels.emplace_back(level, flight);
    }
  }
  return search.points();
}

/// The route with its new points. What a waypoint's `distance` adds to its leg stays at its end.
template <geo::WeatherSource Source>
geo::Route freed(const geo::Route& route, const Context& context, const Profile& guide,
                 const Source& source, std::vector<std::size_t>& given) {
  std::vector<geo::Waypoint> all;
  for (std::size_t i = 0; i < route.waypoints().size(); ++i) {
    geo::Waypoint end = route.waypoints()[i];
    if (i > 0 && end.is_free) {
      const double extra = end.distance - Geodesic(all.back().position, end.position).length();
      for (const geo::Position& point : points_to(i, route, context, guide, source)) {
        all.push_back({.position = point, .levels = end.levels});
        end.distance = larger(0, Geodesic(point, end.position).length() + extra);
      }
    }
    given[i] = all.size();
    all.push_back(std::move(end));
  }
  return geo::Route(all, route.piece_length());
}

}  // namespace econspeed::detail::planner

namespace econspeed::geo {

/// The plan along the cheapest track.
template <std::movable Plan>
struct [[nodiscard]] FreeRoute : Planned<Trip, Plan> {
  Route route;                       ///< with the new points, which have no names
  std::vector<std::size_t> given{};  ///< the index in that of each waypoint that was given
  std::optional<Plan> geodesic{};    ///< the plan on the geodesics, which may have failed
  /// J of cost, or of energy if both arrive within a second. NaN unless both succeed.
  double saving = detail::unset;
};

/// As plan_along(), but each leg to a waypoint that `is_free` gets the new points that make it
/// cheapest. It is never dearer than on the geodesics. `plan` gives a Profile or a FuelPlan for
/// this aircraft. `state` is only a guess of the start, for a flight that fails on the geodesics.
/// If `weather` has a member along(route), what that gives is the source for the two plans.
template <detail::Flyable Model, WeatherSource Source, std::invocable<const Trip&> Planner>
auto plan_free_route(const Model& aircraft, const State& state, const Route& route,
                     const Trip& outline, const Source& weather, const Planner& plan,
                     const Options& options = {}) {
  using namespace detail;
  const auto plan_on = [&](const Route& way) {
    if constexpr (requires { weather.along(way); })
      return plan_along(way, outline, weather.along(way), plan, options);
    else
      return plan_along(way, outline, weather, plan, options);
  };
  return quietly([&] {
    const auto direct = plan_on(route);
    FreeRoute<std::invoke_result_t<const Planner&, const Trip&>> best{
        direct, route, {}, direct.plan};
    for (std::size_t i = 0; i < route.waypoints().size(); ++i) best.given.push_back(i);
    if (direct.ok()) best.saving = 0;
    Trip calm = trip_along(route, outline).value;
    for (Stretch& stretch : calm.stretches) stretch.fix = {};
    const Profile guide = direct.ok()
                              ? flight_in(*direct.plan)
                              : plan_profile(aircraft, {state.mass}, calm, CostIndex::constant(0));
    if (!guide.ok()) return best;
    Checks checks;
    const Airplane airplane = airplane_of(aircraft, checks);
    std::vector<std::size_t> given = best.given;
    Route way = planner::freed(route, {airplane, calm, planner::Corridor(calm), state, {}}, guide,
                               weather, given);
    if (given == best.given) return best;
    const auto found = plan_on(way);
    if (!found.plan || (direct.ok() && !found.ok())) return best;
    const Profile& flight = flight_in(*found.plan);
    const double saving = !direct.ok() ? unset
                          : std::abs(flight.time - guide.time) < 1
                              ? guide.energy + guide.delay_cost - flight.energy - flight.delay_cost
                              : guide.cost - flight.cost;
    if (!(saving <= 0)) best = {found, std::move(way), given, direct.plan, saving};
    return best;
  });
}

}  // namespace econspeed::geo
