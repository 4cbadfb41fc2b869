#include "io/wording.hpp"

#include "io/scale.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <optional>
#include <vector>

namespace io {
namespace {

using namespace es::units;

/// The key for a field of the library, such as trip.rules.speed_limit. Any other word is its own.
std::string key_of(const std::string& word) {
  static const std::map<std::string, std::string> renamed{
      {"cost_index", "ci"},
      {"cost_index.initial", "ci"},
      {"cost_index.commanded", "commanded_ci"},
      {"policy.max_energy", "energy"},
      {"policy.contingency_share", "contingency"},
      {"policy.min_contingency_time", "contingency"},
      {"policy.alternate_distance", "alternate"},
      {"policy.final_reserve_time", "final_reserve"},
      {"policy.takeoff_fuel", "at_takeoff"},
      {"policy.holding_height", "1500 ft"}};
  if (renamed.contains(word)) return renamed.at(word);
  const Keys owners{"state",  "leg",    "trip",       "fix",     "aircraft",
                    "limits", "policy", "cost_index", "battery", "delay"};
  const bool is_field = std::ranges::count(owners, word.substr(0, word.find('.'))) > 0;
  return is_field ? word.substr(word.rfind('.') + 1) : word;
}

/// The index in "legs[3]".
std::optional<std::size_t> index_in(const std::string& message, const std::string& list) {
  const std::size_t at = message.find(list + "[");
  if (at == std::string::npos) return std::nullopt;
  return std::strtoul(message.c_str() + at + list.size() + 1, nullptr, 10);
}

/// The limits that are in force, and the defaults, by their keys.
std::map<std::string, std::string> figures_of(const Scenario& scenario, const es::Limits& limits) {
  std::map<std::string, std::string> figures;
  const auto add = [&](const char* key, double value, double unit, const char* name) {
    if (value > 0 && std::isfinite(value))
      figures[key] = fmt::format("{:.6g}{}", std::round(value / unit * 1000) / 1000, name);
  };
  const auto speed = [&](const char* key, double value) {
    add(key, std::round(value / knot * 10) / 10, 1, " kt");
  };
  speed("min_speed", limits.min_speed);
  speed("max_speed", limits.max_speed);
  speed("min_cas", limits.min_cas);
  speed("max_cas", limits.max_cas);
  speed("speed_limit", scenario.trip.rules.speed_limit);
  add("min_mach", limits.min_mach, 1, "");
  add("max_mach", limits.max_mach, 1, "");
  add("max_lift_coefficient", limits.max_lift_coefficient, 1, "");
  add("min_cruise_time", scenario.trip.rules.min_cruise_time, minute, " min");
  if (scenario.aircraft.has_battery()) {
    const es::Battery battery = scenario.aircraft.model().battery;
    figures["charge"] = fmt::format("{:.4g}%", 100 * scenario.state.charge);
    figures["min_charge"] = fmt::format("{:.4g}%", 100 * battery.min_charge);
    add("capacity", std::round(battery.capacity / kWh * 10) / 10, 1, " kWh");
    add("full_voltage", battery.full_voltage, 1, " V");
    add("empty_voltage", battery.empty_voltage, 1, " V");
    add("resistance", battery.resistance, 1, " ohm");
    add("max_current", battery.max_current, 1, " A");
  }
  const auto of_model = [&](const auto& model) {
    add("ceiling", std::round(model.ceiling / ft), 1, " ft");
    add("empty_mass", model.empty_mass, 1, " kg");
    add("max_mass", model.max_mass, 1, " kg");
    if constexpr (requires { model.fuel_capacity; })
      add("fuel_capacity", model.fuel_capacity, 1, " kg");
    if constexpr (requires { model.max_power; }) add("max_power", model.max_power, kW, " kW");
    if constexpr (requires { model.max_thrust; }) add("max_thrust", model.max_thrust, 1000, " kN");
  };
  std::visit(of_model, scenario.aircraft.kind);
  return figures;
}

/// The tables that a key of this message may stand in, likeliest first.
std::vector<Section> places_of(const std::string& message, const Scenario& scenario) {
  std::vector<Section> places;
  const auto add = [&](const Section& table) {
    for (const char* inner : {"fix", "cycle", "battery"}) {
      if (const std::optional<Section> found = table.table(inner)) places.push_back(*found);
    }
    places.push_back(table);
  };
  for (const Section& source : scenario.sources) {
    for (const char* list : {"commands", "legs", "stretches", "waypoints"}) {
      const std::optional<std::size_t> index = index_in(message, list);
      if (!index || !source.is_list(list)) continue;
      const std::vector<Section> items = source.tables(list, std::size_t{1} << 20U);
      if (*index < items.size()) add(items[*index]);
    }
    add(source);
    for (const char* table : {"profile", "fuel", "aircraft", "delay"}) {
      if (const std::optional<Section> found = source.table(table)) add(*found);
    }
  }
  return places;
}

/// The keys that plain words stand for.
Keys keys_behind(const std::string& message) {
  Keys keys;
  const auto add = [&](const char* words, const Keys& more) {
    if (message.find(words) != std::string::npos) keys.insert(keys.end(), more.begin(), more.end());
  };
  add("the altitude", {"altitude"});
  add("ceiling", {"ceiling"});
  add("charge is too little", {"capacity"});
  add("arrival time", {"arrival_time", "not_before", "not_after"});
  add("assigned speed", {"speed", "cas"});
  add("assigned level", {"level"});
  add("level flight", {"mass", "altitude"});
  add("buffet limit", {"mass", "altitude"});
  add("the distance", {"distance"});
  add("against the wind", {"headwind", "wind_from", "wind_speed"});
  add("out of order", {"at_time", "at_distance"});
  add("past the destination", {"at_time", "at_distance"});
  for (const char* own : {"hold", "level", "speed", "cas", "altitude", "distance"}) {
    if (message.find(own + std::string(" must")) != std::string::npos) keys.emplace_back(own);
  }
  return keys;
}

/// What would make the legs possible.
std::optional<std::string> remedy(const std::string& message, const Scenario& scenario,
                                  const es::Leg& leg) {
  const es::AnyAircraft aircraft = scenario.aircraft.model();
  const auto has = [&](const char* words) { return message.find(words) != std::string::npos; };
  if (has("commands[")) return std::nullopt;
  if (has("energy is too little for the distance")) {
    const Scale scale = Scale::of_energy(scenario.aircraft.heating_value());
    const double least =
        es::solve_route(aircraft, {.mass = scenario.state.mass, .charge = scenario.state.charge},
                        scenario.legs, es::CostIndex::constant(0))
            .energy;
    if (least > 0)
      return fmt::format("it needs at least {:.2f} {}", std::ceil(100 * least / scale.size) / 100,
                         scale.unit);
  } else if (has("level flight") || has("buffet limit") || has("above the aircraft's ceiling")) {
    const double altitude = es::pressure_altitude(leg.air);
    const es::Result highest = es::ceiling(aircraft, scenario.state.mass,
                                           leg.air.temperature - es::isa(altitude).temperature);
    if (highest.value < altitude)
      return fmt::format("at that mass it holds up to {:.0f} ft",
                         std::floor(highest.value / ft + 0.01));
  }
  return std::nullopt;
}

}  // namespace

std::string worded(std::string_view message, const Scenario& scenario, bool seeks_remedy) {
  std::string text(message);
  if (text.empty()) return text;
  const std::vector<Section> places = places_of(text, scenario);
  const std::size_t leg = index_in(text, "legs").value_or(index_in(text, "levels").value_or(0));
  const bool has_leg = leg < scenario.legs.size();
  const es::Limits own = scenario.aircraft.model().limits;
  const std::map<std::string, std::string> figures = figures_of(scenario, own);
  const std::map<std::string, std::string> in_force =
      figures_of(scenario, has_leg ? es::tighter(own, scenario.legs[leg].limits) : own);

  std::vector<std::string> values;
  const bool is_invalid = text.find(" must ") != std::string::npos;
  // Notes the key's value, and gives it as the user spells it.
  const auto look_up = [&](const std::string& key, bool is_a_fixs) {
    const auto place =
        std::ranges::find_if(places, [&](const Section& one) { return one.has_text(key); });
    // Of a limit that both have, the aircraft's may be the tighter.
    const bool is_own = !is_invalid && !is_a_fixs && figures.contains(key) &&
                        figures.at(key) == in_force.at(key) &&
                        std::ranges::count(limit_keys, key) > 0;
    const bool is_written = place != places.end() && !is_own;
    std::string name = is_written ? place->spelt(key) : key;
    if (is_written || in_force.contains(key)) {
      const std::string value =
          name + " is " + (is_written ? place->text(key).substr(0, 64) : in_force.at(key));
      if (std::ranges::count(values, value) == 0) values.push_back(value);
    }
    return name;
  };
  if (const std::size_t at = text.find(" and state.energy allow");
      at != std::string::npos && std::isinf(scenario.state.energy) && !scenario.fuel_policy)
    text.replace(at, std::string_view(" and state.energy").size(),
                 scenario.aircraft.has_battery() ? " and state.charge" : "");
  const Keys implied = keys_behind(text);
  constexpr const char* letters = "abcdefghijklmnopqrstuvwxyz_.0123456789";
  for (std::size_t at = 0; (at = text.find_first_of(letters, at)) != std::string::npos;) {
    const std::string word = text.substr(at, text.find_first_not_of(letters, at) - at);
    const std::string key = key_of(word);
    const bool is_name = key != word || word.find('_') != std::string::npos;
    const std::string name = is_name ? look_up(key, word.starts_with("fix.")) : word;
    text.replace(at, word.size(), name);
    at += name.size();
  }
  for (const std::string_view key : implied) look_up(std::string(key), false);
  if (seeks_remedy && has_leg) {
    if (const auto more = remedy(text, scenario, scenario.legs[leg])) values.push_back(*more);
  }
  return values.empty() ? text : fmt::format("{} ({})", text, fmt::join(values, "; "));
}

Failure failure_of(const es::Outcome& result, std::optional<Instant> departure) {
  if (std::isnan(result.earliest)) return {result.message, result.status};
  if (std::isnan(result.latest)) {
    return {fmt::format("{}: the earliest is {}", result.message,
                        arrival_text(departure, result.earliest)),
            result.status};
  }
  return {fmt::format("{}: the earliest is {} ({:.3f} s) and the latest {} ({:.3f} s){}",
                      result.message, clock_text(result.earliest), result.earliest,
                      clock_text(result.latest), result.latest,
                      departure ? ", which are " + utc_text(*departure, result.earliest) + " and " +
                                      utc_text(*departure, result.latest)
                                : ""),
          result.status};
}

}  // namespace io
