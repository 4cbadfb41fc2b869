#include "output/profile_data.hpp"

#include "io/waypoints.hpp"

#include <array>
#include <cmath>

namespace tool {
namespace {

Json json_of(const es::ProfileSample& at) {
  return {{"time", at.time},
          {"distance", at.distance},
          {"altitude", at.altitude},
          {"airspeed", at.airspeed},
          {"calibrated_airspeed", at.calibrated_airspeed},
          {"mach", at.mach},
          {"mass", at.mass},
          {"energy", at.energy},
          {"charge", at.charge}};
}

/// kg of fuel, or J for an electric aircraft.
Json json_of(const Scenario& scenario, const std::optional<es::FuelPlan>& plan) {
  if (!plan || !plan->ok()) return {};
  const es::FuelTable& table = scenario.aircraft.heating_value() > 0 ? plan->fuel : plan->energy;
  return {{"trip", table.trip},           {"contingency", table.contingency},
          {"alternate", table.alternate}, {"final_reserve", table.final_reserve},
          {"extra", table.extra},         {"taxi", table.taxi},
          {"block", table.block}};
}

Json json_of(const std::optional<Briefing>& briefing) {
  if (!briefing) return {};
  return {{"fuel_mass", briefing->filed.trip_fuel}, {"time", briefing->filed.air_time}};
}

/// Degrees east and north, as a map has them.
std::array<double, 2> map_point(const es::geo::Route& route, double distance) {
  const es::geo::Position position = route.position_at(distance);
  const auto rounded = [](double angle) {
    return std::round(angle / es::units::degree * 1e8) / 1e8 + 0.0;
  };
  return {rounded(position.longitude), rounded(position.latitude)};
}

/// Of a route, only the waypoints are fixes.
Json fixes_of(const Scenario& scenario, const es::Profile& profile) {
  Json fixes = Json::array();
  for (const es::ProfileSample& at : profile.fixes) {
    Json fix{{"name", scenario.place_names[at.stretch]}};
    fix.update(json_of(at));
    if (scenario.routing) {
      const es::geo::Route& route = scenario.routing->route;
      if (!route.ends_at_waypoint(at.stretch)) continue;
      const auto [east, north] = map_point(route, at.distance);
      fix.update({{"latitude_deg", north}, {"longitude_deg", east}});
    }
    fixes.push_back(fix);
  }
  return fixes;
}

Json forecast_of(const Scenario& scenario, const PlannedFlight& flight) {
  if (!scenario.routing || !scenario.routing->forecast) return {};
  const std::vector<Instant>& times = scenario.routing->forecast->times;
  return {{"first_time", instant_text(times.front())},
          {"last_time", instant_text(times.back())},
          {"time_error", flight.time_error},
          {"notes", flight.notes}};
}

Json geodesic_of(const Scenario& scenario, const PlannedFlight& flight) {
  if (!flight.geodesic) return {};
  const es::Profile& profile = flight.geodesic->profile;
  return {{"status", to_string(profile.status)},
          {"distance", flight.geodesic->route.length()},
          {"time", profile.time},
          {"energy", profile.energy},
          {"fuel_mass", profile.energy / scenario.aircraft.heating_value()},
          {"cost", profile.cost}};
}

/// Lines of longitude, latitude and altitude, cut at the date line as RFC 7946 asks.
Json lines_of(const es::geo::Route& route, const es::Profile& profile) {
  using Point = std::array<double, 3>;
  std::vector<std::vector<Point>> lines(1);
  for (const es::ProfileSample& at : profile.samples) {
    auto [east, north] = map_point(route, at.distance);
    if (!lines.back().empty()) {
      const Point last = lines.back().back();
      const double edge = std::copysign(180, last[0]);
      if (std::abs(east) == 180) east = edge;
      if (last == Point{east, north, at.altitude}) continue;
      if (std::abs(east - last[0]) > 180) {
        const double share = (edge - last[0]) / (east + 2 * edge - last[0]);
        const Point cut{edge, std::lerp(last[1], north, share),
                        std::lerp(last[2], at.altitude, share)};
        if (cut != last) lines.back().push_back(cut);
        if (lines.back().size() == 1) lines.pop_back();
        lines.push_back({{-edge, cut[1], cut[2]}});
      }
    }
    lines.back().push_back({east, north, at.altitude});
  }
  if (lines.size() == 1) return {{"type", "LineString"}, {"coordinates", lines[0]}};
  return {{"type", "MultiLineString"}, {"coordinates", lines}};
}

}  // namespace

Json json_of(const Scenario& scenario, const PlannedFlight& flight) {
  const es::Profile& profile = flight.profile;
  Json phases = Json::array();
  for (const auto& [kind, hold, start, end] : profile.phases) {
    phases.push_back({{"kind", to_string(kind)},
                      {"hold", to_string(hold)},
                      {"start", json_of(start)},
                      {"end", json_of(end)}});
  }
  Json commands = Json::array();
  for (const es::ProfileSample& at : profile.commands) commands.push_back(json_of(at));
  return with_delay_keys(
      {{"status", to_string(profile.status)},
       {"name", scenario.name},
       {"aircraft", scenario.aircraft.name},
       {"time", profile.time},
       {"energy", profile.energy},
       {"fuel_mass", profile.energy / scenario.aircraft.heating_value()},
       {"final_mass", profile.final_state.mass},
       {"cost", profile.cost},
       {"cost_index", profile.cost_index},
       {"climb_cas", profile.climb_cas},
       {"climb_mach", profile.climb_mach},
       {"top_of_descent", profile.top_of_descent},
       {"descent_mach", profile.descent_mach},
       {"descent_cas", profile.descent_cas},
       {"phases", phases},
       {"earliest", profile.earliest},
       {"latest", profile.latest},
       {"message", profile.message},
       {"fixes", fixes_of(scenario, profile)},
       {"commands", commands},
       {"arrival_shift", profile.arrival_shift},
       {"failed_stretch", tool::json_of(profile.failed_stretch)},
       {"failed_command", tool::json_of(profile.failed_command)},
       {"takeoff_mass", profile.at_time(0).mass},
       {"fuel", json_of(scenario, flight.fuel)},
       {"filed", json_of(scenario.briefing)},
       {"distance", profile.ok() ? Json(profile.samples.back().distance) : Json()},
       {"failed_waypoint", tool::json_of(profile.failed_waypoint)},
       {"forecast", forecast_of(scenario, flight)},
       {"planned_fuel", json_of(scenario, flight.planned_fuel)},
       {"arrival_utc", utc_json(scenario.departure, profile.time)},
       {"final_charge", scenario.aircraft.charge_in(profile.final_state)},
       {"needed_charge", flight.fuel ? Json(flight.fuel->needed_charge) : Json()},
       {"geodesic", geodesic_of(scenario, flight)},
       {"saving", flight.geodesic ? Json(flight.geodesic->saving) : Json()}},
      scenario, profile);
}

std::string csv_of(const Scenario& scenario, const es::Profile& profile) {
  std::string csv =
      "time_s,distance_m,altitude_m,airspeed_m_s,calibrated_airspeed_m_s,mach,mass_kg,energy_j,"
      "stretch,phase";
  if (scenario.routing) csv += ",latitude_deg,longitude_deg,tailwind_m_s,crosswind_m_s";
  csv += scenario.aircraft.has_battery() ? ",charge\n" : "\n";
  auto phase = profile.phases.begin();
  for (const es::ProfileSample& at : profile.samples) {
    while (phase + 1 != profile.phases.end() && at.time >= phase->end.time) ++phase;
    csv += fmt::format("{},{},{},{},{},{},{},{},{},{}", at.time, at.distance, at.altitude,
                       at.airspeed, at.calibrated_airspeed, at.mach, at.mass, at.energy, at.stretch,
                       to_string(phase->kind));
    if (scenario.routing) {
      const auto [east, north] = map_point(scenario.routing->route, at.distance);
      const es::Weather wind =
          es::weather_at(scenario.trip.stretches[at.stretch].weather, at.altitude);
      csv += fmt::format(",{},{},{},{}", north, east, wind.tailwind, wind.crosswind);
    }
    csv += std::isnan(at.charge) ? "\n" : fmt::format(",{}\n", at.charge);
  }
  return csv;
}

std::string geojson_of(const Scenario& scenario, const es::Profile& profile) {
  const auto feature = [](const Json& geometry, const Json& properties) {
    return Json{{"type", "Feature"}, {"geometry", geometry}, {"properties", properties}};
  };
  const es::geo::Route route =
      scenario.routing ? scenario.routing->route : es::geo::Route(scenario.briefing->track);
  Json features = Json::array({feature(
      lines_of(route, profile), {{"name", scenario.name}, {"aircraft", scenario.aircraft.name}})});
  for (const Json& fix : fixes_of(scenario, profile)) {
    const auto [east, north] = map_point(route, fix["distance"].get<double>());
    const Json place{east, north, fix["altitude"]};
    features.push_back(feature({{"type", "Point"}, {"coordinates", place}}, fix));
  }
  const Json map{{"type", "FeatureCollection"}, {"features", features}};
  return map.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace tool
