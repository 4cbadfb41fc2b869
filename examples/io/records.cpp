#include "io/records.hpp"

#include "io/samples.hpp"
#include "io/waypoints.hpp"

#include <cmath>

namespace io {
namespace {

/// Null unless the departure is known.
Json utc_json(std::optional<Instant> departure, double seconds) {
  if (!departure || std::isnan(seconds)) return {};
  return instant_text(*departure + std::chrono::seconds(std::llround(seconds)));
}

Json record_of(const es::ProfileSample& at) {
  return object_of({{"time", at.time},
                    {"distance", at.distance},
                    {"altitude", at.altitude},
                    {"airspeed", at.airspeed},
                    {"calibrated_airspeed", at.calibrated_airspeed},
                    {"mach", at.mach},
                    {"mass", at.mass},
                    {"energy", at.energy},
                    {"charge", at.charge},
                    {"ground_speed", at.ground_speed},
                    {"vertical_speed", at.vertical_speed},
                    {"power", at.power},
                    {"fuel_flow", at.fuel_flow}});
}

/// kg of fuel, or J for an electric aircraft.
Json record_of(const Scenario& scenario, const std::optional<es::FuelPlan>& plan) {
  if (!plan || !plan->ok()) return {};
  const es::FuelTable& table = scenario.aircraft.heating_value() > 0 ? plan->fuel : plan->energy;
  return {{"trip", table.trip},           {"contingency", table.contingency},
          {"alternate", table.alternate}, {"final_reserve", table.final_reserve},
          {"extra", table.extra},         {"taxi", table.taxi},
          {"block", table.block}};
}

Json record_of(const std::optional<Briefing>& briefing) {
  if (!briefing) return {};
  return {{"fuel_mass", briefing->filed.trip_fuel}, {"time", briefing->filed.air_time}};
}

Json forecast_of(const Scenario& scenario, const PlannedFlight& flight) {
  if (!scenario.routing || !scenario.routing->forecast) return {};
  const std::vector<Instant>& times = scenario.routing->forecast->times;
  return {{"first_time", times.empty() ? Json() : utc_json(times.front(), 0)},
          {"last_time", times.empty() ? Json() : utc_json(times.back(), 0)},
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

template <std::derived_from<es::Outcome> Flown>
Json with_delay_keys(Json object, const Scenario& scenario, const Flown& flight) {
  object.update({{"delay", flight.delay},
                 {"delay_cost", flight.delay_cost},
                 {"delay_money", flight.delay_cost * scenario.energy_price},
                 {"equivalent_cost_index", flight.equivalent_cost_index}});
  return object;
}

}  // namespace

Json json_of(const std::optional<std::size_t>& index) { return index ? Json(*index) : Json(); }

Json json_of(const Scenario& scenario, const Answer& found) {
  const Aircraft& aircraft = scenario.aircraft;
  const es::Solution& leg = found.leg;
  return {{"status", to_string(found.status)},
          {"airspeed", leg.airspeed},
          {"calibrated_airspeed", leg.calibrated_airspeed()},
          {"mach", leg.mach()},
          {"time", leg.time},
          {"energy", leg.energy},
          {"fuel_mass", leg.energy / aircraft.heating_value()},
          {"final_mass", leg.final_state.mass},
          {"cost", leg.cost},
          {"cost_index", found.cost_index},
          {"curvature", leg.curvature},
          {"limit", to_string(leg.limit)},
          {"earliest", found.earliest},
          {"latest", found.latest},
          {"message", found.message},
          {"final_charge", aircraft.charge_in(leg.final_state)}};
}

Json json_of(const Scenario& scenario, const LegsFlown& flight) {
  Json segments = Json::array();
  for (const es::Segment& s : flight.segments) {
    segments.push_back({{"leg", s.leg_index},
                        {"leg_name", scenario.place_names[s.leg_index]},
                        {"command", json_of(s.command_index)},
                        {"start_distance", s.start.distance},
                        {"start_time", s.start.time},
                        {"start_mass", s.start.state.mass},
                        {"start_cost_index", s.start.cost_index},
                        {"distance", s.leg.distance},
                        {"airspeed", s.airspeed},
                        {"calibrated_airspeed", es::cas_from_tas(s.airspeed, s.leg.air)},
                        {"mach", es::mach_from_tas(s.airspeed, s.leg.air)},
                        {"time", s.time},
                        {"energy", s.energy},
                        {"planned_time", s.planned_time},
                        {"planned_energy", s.planned_energy},
                        {"limit", to_string(s.limit)},
                        {"start_charge", scenario.aircraft.charge_in(s.start.state)}});
  }
  return with_delay_keys({{"status", to_string(flight.status)},
                          {"name", scenario.name},
                          {"aircraft", scenario.aircraft.name},
                          {"time", flight.time},
                          {"energy", flight.energy},
                          {"fuel_mass", flight.energy / scenario.aircraft.heating_value()},
                          {"final_mass", flight.final_state.mass},
                          {"arrival_shift", flight.arrival_shift},
                          {"segments", segments},
                          {"failed_command", json_of(flight.failed_command)},
                          {"failed_leg", json_of(flight.failed_leg)},
                          {"earliest", flight.earliest},
                          {"latest", flight.latest},
                          {"message", flight.message},
                          {"arrival_utc", utc_json(scenario.departure, flight.time)},
                          {"final_charge", scenario.aircraft.charge_in(flight.final_state)}},
                         scenario, flight);
}

Json fixes_of(const Scenario& scenario, const es::Profile& profile) {
  Json fixes = Json::array();
  for (const es::ProfileSample& at : profile.fixes) {
    if (scenario.routing && !scenario.routing->route.ends_at_waypoint(at.stretch)) continue;
    Json fix{{"name", scenario.place_names[at.stretch]}};
    fix.update(record_of(at));
    if (scenario.routing) {
      const auto [east, north] = map_point(scenario.routing->route, at.distance);
      fix["latitude_deg"] = north;
      fix["longitude_deg"] = east;
    }
    fix["track_deg"] = track_degrees(scenario, at.stretch, at.distance);
    fix["utc"] = utc_json(scenario.departure, at.time);
    fixes.push_back(std::move(fix));
  }
  return fixes;
}

Json json_of(const Scenario& scenario, const PlannedFlight& flight) {
  const es::Profile& profile = flight.profile;
  Json record = with_delay_keys(
      object_of({{"status", to_string(profile.status)},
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
                 {"phases", Json::array()},
                 {"earliest", profile.earliest},
                 {"latest", profile.latest},
                 {"message", profile.message},
                 {"fixes", nullptr},
                 {"commands", Json::array()},
                 {"arrival_shift", profile.arrival_shift},
                 {"failed_stretch", json_of(profile.failed_stretch)},
                 {"failed_command", json_of(profile.failed_command)},
                 {"takeoff_mass", profile.at_time(0).mass},
                 {"fuel", record_of(scenario, flight.fuel)},
                 {"filed", record_of(scenario.briefing)},
                 {"distance", profile.ok() ? profile.samples.back().distance : std::nan("")},
                 {"failed_waypoint", json_of(profile.failed_waypoint)},
                 {"forecast", forecast_of(scenario, flight)},
                 {"planned_fuel", record_of(scenario, flight.planned_fuel)},
                 {"arrival_utc", utc_json(scenario.departure, profile.time)},
                 {"final_charge", scenario.aircraft.charge_in(profile.final_state)},
                 {"needed_charge", flight.fuel ? flight.fuel->needed_charge : std::nan("")},
                 {"geodesic", geodesic_of(scenario, flight)},
                 {"saving", flight.geodesic ? flight.geodesic->saving : std::nan("")}}),
      scenario, profile);
  for (const auto& [kind, hold, start, end] : profile.phases) {
    Json phase = object_of({{"kind", to_string(kind)}, {"hold", to_string(hold)}});
    phase["start"] = record_of(start);
    phase["end"] = record_of(end);
    record["phases"].push_back(std::move(phase));
  }
  record["fixes"] = fixes_of(scenario, profile);
  for (const es::ProfileSample& at : profile.commands) record["commands"].push_back(record_of(at));
  return record;
}

}  // namespace io
