// Weather that moves: the plan depends on the weather, and the weather on the plan's times.
#pragma once

#include <econspeed/geo/along.hpp>

namespace econspeed::geo {

/// `value` is the trip or the legs that `plan` is for. If a plan fails, this has its status, and
/// its message with the waypoint in place of the stretch.
template <std::semiregular Input, std::movable Plan>
struct [[nodiscard]] Planned : Converted<Input> {
  std::optional<Plan> plan{};  ///< none if the route or the weather is at fault
  /// s: the most by which a piece misses the time of its weather; zero if that does not move.
  double time_error = detail::unset;
};

}  // namespace econspeed::geo

namespace econspeed::detail {

/// s: a sixth of an airliner's time in a piece.
inline constexpr double weather_time_tolerance = 30;
inline constexpr int most_weather_passes = 8;

/// A Profile, a FuelPlan, a RouteSolution or a Flight.
template <class Plan>
concept TimedPlan = requires(Plan plan) {
  plan.fixes;
}
|| requires(Plan plan) { plan.profile; }
|| requires(Plan plan) { plan.legs; }
|| requires(Plan plan) { plan.segments; };

/// s, at the end of each of `count` pieces.
template <TimedPlan Plan>
std::vector<double> passing_times(const Plan& plan, std::size_t count) {
  std::vector<double> times(count);
  if constexpr (requires { plan.fixes; }) {
    for (std::size_t i = 0; i < count && i < plan.fixes.size(); ++i) times[i] = plan.fixes[i].time;
    return times;
  } else if constexpr (requires { plan.segments; }) {
    for (const auto& part : plan.segments)
      if (part.leg_index < count) times[part.leg_index] += part.time;
  } else {
    for (std::size_t i = 0; i < count && i < plan.legs.size(); ++i) times[i] = plan.legs[i].time;
  }
  for (std::size_t i = 1; i < count; ++i) times[i] += times[i - 1];
  return times;
}

/// That of a failed plan, in terms of waypoints.
inline Outcome fault_of(const geo::Route& route, Outcome failure) {
  for (const Among& list : {among_stretches, among_legs}) {
    const std::optional<std::size_t> piece = failure.*list.index;
    if (!piece || *piece >= route.pieces().size()) continue;
    const std::size_t end = failure.failed_waypoint.emplace(route.pieces()[*piece].waypoint);
    const std::string item = list.item(*piece);
    if (const std::size_t at = failure.message.find(item); at != std::string::npos)
      failure.message.replace(at, item.size(), waypoint_text(end, route.waypoints()[end].name));
  }
  return failure;
}

/// s between the weather that was planned for, and that which the plan meets.
inline double time_error(const SampledWeather& planned, const SampledWeather& met) {
  if (planned.has_rows_of(met)) return 0;
  double error = 0;
  for (std::size_t i = 0; i < met.times.size(); ++i)
    error = std::fmax(error, std::abs(met.times[i] - planned.times[i]));
  return error;
}

/// A fixed-point iteration on the times. It contracts quickly, since the wind changes little in the
/// minutes that it gains or loses. Two lists of levels that cost the same can take turns for ever,
/// so the passes are counted, and the closest is kept.
template <TripOrLevel Outline, geo::WeatherSource Source, std::invocable<InputFor<Outline>> Planner>
auto plan_in_passes(const geo::Route& route, const Outline& outline, const Source& source,
                    const Planner& planner, const geo::Options& options) {
  using Input = InputFor<Outline>;
  using Plan = std::invoke_result_t<const Planner&, const Input&>;
  using Result = geo::Planned<Input, Plan>;
  static_assert(TimedPlan<Plan>, "return a Profile, a FuelPlan, a RouteSolution or a Flight");
  SampledWeather weather = first_weather(route, outline, source, options);
  if (weather.rows.empty()) return Result{{*weather.fault}};
  Result closest{{}, std::nullopt, endless};
  std::optional<Outcome> fault;  // in the weather that it meets
  for (int pass = 0; pass < most_weather_passes; ++pass) {
    Input input = laid_along(route, outline, weather);
    Plan plan = planner(std::as_const(input));
    if (!plan.ok()) return Result{{fault_of(route, plan), {}, weather.notes}, plan};
    SampledWeather met = sample_weather(source, route, weather,
                                        passing_times(flight_in(plan), route.pieces().size()));
    if (met.rows.empty()) return Result{{*met.fault}};
    if (const double error = time_error(weather, met); error < closest.time_error) {
      closest = {{success(plan.status), std::move(input), weather.notes}, std::move(plan), error};
      fault = met.fault;
    }
    if (closest.time_error <= weather_time_tolerance) break;
    weather = std::move(met);
  }
  return fault ? Result{{*fault}} : closest;
}

}  // namespace econspeed::detail

namespace econspeed::geo {

/// `outline` is the Trip of trip_along(), or the level of legs_along(). This calls `planner` on
/// what they give, and again with the weather of that plan's times, until each piece is passed
/// within 30 s of its weather's time. After eight passes it gives the closest: see `time_error`.
/// `planner` returns a Profile, a FuelPlan, a RouteSolution or a Flight.
template <detail::TripOrLevel Outline, WeatherSource Source,
          std::invocable<const detail::InputFor<Outline>&> Planner>
auto plan_along(const Route& route, const Outline& outline, const Source& weather,
                const Planner& planner, const Options& options = {}) {
  return detail::quietly(
      [&] { return detail::plan_in_passes(route, outline, weather, planner, options); });
}

}  // namespace econspeed::geo
