#include "io/samples.hpp"

#include "io/waypoints.hpp"

#include <algorithm>
#include <functional>
#include <vector>

namespace io {
namespace {

template <std::copyable Row>
struct Columns {
  const std::vector<Row>& rows;
  Table table{};

  template <std::invocable<const Row&> Cell>
  void add(const char* key, const Cell& cell, Column::Kind kind = Column::Kind::number) {
    std::vector<double>& values = table.emplace_back(Column{key, kind}).values;
    values.reserve(rows.size());
    for (const Row& row : rows) values.push_back(static_cast<double>(std::invoke(cell, row)));
  }

  /// What both kinds of flight end with. `place` gives the index of a row's leg or stretch.
  template <std::invocable<const Row&> Place>
  Table with_motion(const Scenario& scenario, const Place& place) && {
    add("ground_speed", &Row::ground_speed);
    if constexpr (requires { &Row::vertical_speed; }) add("vertical_speed", &Row::vertical_speed);
    add("power", &Row::power);
    if (scenario.aircraft.heating_value() > 0) add("fuel_flow", &Row::fuel_flow);
    const auto is_known = [](double track) { return !std::isnan(track); };
    if (scenario.routing || std::ranges::any_of(scenario.tracks, is_known))
      add("track_deg", [&](const Row& at) {
        return track_degrees(scenario, std::invoke(place, at), at.distance);
      });
    if (scenario.departure)
      add(
          "utc",
          [&](const Row& at) {
            return scenario.departure->time_since_epoch().count() + std::llround(at.time);
          },
          Column::Kind::instant);
    return std::move(table);
  }
};

struct LegSample : es::Sample {
  double mach = 0;
  std::size_t leg = 0;
};

}  // namespace

std::array<double, 2> map_point(const es::geo::Route& route, double distance) {
  const es::geo::Position position = route.position_at(distance);
  const auto rounded = [](double angle) {
    return std::round(angle / es::units::degree * 1e8) / 1e8 + 0.0;
  };
  return {rounded(position.longitude), rounded(position.latitude)};
}

double track_degrees(const Scenario& scenario, std::size_t place, double distance) {
  const double track =
      scenario.routing ? scenario.routing->route.track_at(distance) : scenario.tracks[place];
  const double degrees = std::round(track / es::units::degree * 1e8) / 1e8;
  return degrees - 360 * std::floor(degrees / 360);
}

Table samples_of(const Scenario& scenario, const LegsFlown& flight) {
  std::vector<LegSample> rows;
  if (flight.ok())
    trace(flight, [&](const es::Segment& segment, const es::Sample& at) {
      rows.push_back({at, es::mach_from_tas(at.airspeed, segment.leg.air), segment.leg_index});
    });
  using Row = LegSample;
  Columns<Row> columns{rows};
  columns.add("time", &Row::time);
  columns.add("distance", &Row::distance);
  columns.add("cost_index", &Row::cost_index);
  columns.add("airspeed", &Row::airspeed);
  columns.add("mach", &Row::mach);
  columns.add("energy", &Row::energy);
  columns.add("mass", [](const Row& at) { return at.state.mass; });
  columns.add("leg", &Row::leg, Column::Kind::name);
  columns.table.back().names = scenario.place_names;
  if (scenario.aircraft.has_battery())
    columns.add("charge", [](const Row& at) { return at.state.charge; });
  return std::move(columns).with_motion(scenario, &Row::leg);
}

Table samples_of(const Scenario& scenario, const es::Profile& profile) {
  using Row = es::ProfileSample;
  Columns<Row> columns{profile.samples};
  columns.add("time", &Row::time);
  columns.add("distance", &Row::distance);
  columns.add("altitude", &Row::altitude);
  columns.add("airspeed", &Row::airspeed);
  columns.add("calibrated_airspeed", &Row::calibrated_airspeed);
  columns.add("mach", &Row::mach);
  columns.add("mass", &Row::mass);
  columns.add("energy", &Row::energy);
  columns.add("stretch", &Row::stretch, Column::Kind::index);
  auto phase = profile.phases.begin();
  columns.add(
      "phase",
      [&](const Row& at) {
        while (phase + 1 != profile.phases.end() && at.time >= phase->end.time) ++phase;
        return phase - profile.phases.begin();
      },
      Column::Kind::name);
  for (const es::Phase& one : profile.phases)
    columns.table.back().names.emplace_back(to_string(one.kind));
  if (scenario.routing) {
    std::vector<std::array<double, 2>> points;
    for (const Row& at : profile.samples)
      points.push_back(map_point(scenario.routing->route, at.distance));
    const auto point = [&](const Row& at) {
      return points[static_cast<std::size_t>(&at - profile.samples.data())];
    };
    const auto wind = [&](const Row& at) {
      return es::weather_at(scenario.trip.stretches[at.stretch].weather, at.altitude);
    };
    columns.add("latitude_deg", [&](const Row& at) { return point(at)[1]; });
    columns.add("longitude_deg", [&](const Row& at) { return point(at)[0]; });
    columns.add("tailwind", [&](const Row& at) { return wind(at).tailwind; });
    columns.add("crosswind", [&](const Row& at) { return wind(at).crosswind; });
  }
  if (scenario.aircraft.has_battery()) columns.add("charge", &Row::charge);
  return std::move(columns).with_motion(scenario, &Row::stretch);
}

}  // namespace io
