#include "io/aircraft.hpp"

#include "io/file_kind.hpp"
#include "io/text_file.hpp"

#include <econspeed/bada.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace io {

const Keys limit_keys{"min_speed", "max_speed",           "min_cas", "max_cas", "min_mach",
                      "max_mach",  "max_lift_coefficient"};

namespace {

const Keys common_keys{"name",
                       "preset",
                       "kind",
                       "ceiling",
                       "empty_mass",
                       "max_mass",
                       "max_landing_mass",
                       "max_zero_fuel_mass"};
const Keys airframe_keys{"wing_area", "cd0", "cd2", "critical_mach", "max_power"};
const Keys fuel_keys{"tsfc",
                     "tsfc_per_speed",
                     "heating_value",
                     "max_thrust",
                     "lapse_exponent",
                     "fuel_capacity",
                     "propulsion",
                     "base_flow",
                     "flat_rated_power",
                     "temperature_exponent",
                     "climb_efficiency"};
const Keys electric_keys{"efficiency", "voltage", "auxiliary_power", "battery"};
const Keys fleet_keys{"heating_value", "engine_wear",   "thrust_margin",
                      "flat_rating",   "fuel_capacity", "takeoff_flow"};

template <class Reading>
Aircraft from_bada(const Reading& reading, const std::filesystem::path& file) {
  if (!reading.ok()) throw Failure(file.string() + ": " + reading.message);
  return {reading.aircraft->name, *reading.aircraft};
}

Aircraft describe(const Section& section, const Keys& more_keys);

/// A code of up to four characters may be another type that has no model, however near it is spelt.
std::string hint_for(const std::string& name) {
  Keys names;
  for (const Aircraft& aircraft : known_aircraft()) names.push_back(aircraft.name);
  const std::string_view closest = nearest(name, names);
  const bool is_slip = name.size() > 4 && name.size() <= 64 &&
                       3 * edit_distance(lower_case(name), lower_case(closest)) <= name.size();
  return is_slip ? fmt::format("the nearest that \"econspeed aircraft\" lists is {}", closest)
                 : "\"econspeed aircraft\" lists them";
}

Aircraft read_file(const std::filesystem::path& file, const Section& section, std::string_view key,
                   bool may_describe, Notes& notes) {
  const Text text = read_text(file, notes);
  if (text.content.find_first_not_of(" \t\r\n") == std::string::npos)
    throw Failure(file.string() + ": the file is empty");
  const es::bada::Format format = es::bada::format_of(text.content);
  if (format == es::bada::Format::opf) return from_bada(es::bada::read_opf(text.content), file);
  if (format == es::bada::Format::xml) return from_bada(es::bada::read_xml(text.content), file);
  if (!may_describe) section.refuse(key, "give a preset, an ICAO type or a BADA file");
  return describe(Section(file, text), {"version"});
}

/// The aircraft that `key` names. `may_describe` lets it be a TOML file, and any file
/// then comes before a name.
Aircraft look_up(const Section& section, std::string_view key, bool may_describe) {
  const std::string name = section.text(key);
  const std::vector<Aircraft>& known = known_aircraft();
  const auto found = std::find_if(known.begin(), known.end(), [&](const Aircraft& aircraft) {
    return lower_case(aircraft.name) == lower_case(name);
  });
  const std::filesystem::path file = section.directory() / name;
  std::error_code ignored;
  const bool is_file = !name.empty() && std::filesystem::exists(file, ignored) &&
                       !std::filesystem::is_directory(file, ignored);
  if (found != known.end() && (!is_file || !may_describe)) return *found;
  if (!is_file) {
    const es::fleet::Type* type = es::fleet::stand_in(name);
    if (type == nullptr)
      section.refuse(
          key, fmt::format("\"{}\" is no preset, no ICAO type that has a model, and no file; {}",
                           name, hint_for(name)));
    return {std::string(type->icao),
            *type,
            {fmt::format("{} has no model of its own, and flies as {}, the {} {}", name, type->icao,
                         type->maker, type->name)}};
  }

  Notes notes;
  Aircraft aircraft =
      read_as(file, "an aircraft", {FileKind::aircraft, FileKind::bada, FileKind::markup},
              [&] { return read_file(file, section, key, may_describe, notes); });
  append(aircraft.notes, notes);
  return aircraft;
}

void read_airframe(const Section& section, es::Airframe& airframe) {
  section.read("wing_area", Kind::area, airframe.wing_area);
  section.read("cd0", Kind::number, airframe.cd0);
  section.read("cd2", Kind::number, airframe.cd2);
  section.read("critical_mach", Kind::mach, airframe.critical_mach);
}

es::Propulsion read_propulsion(const Section& section) {
  const std::string word = lower_case(section.text("propulsion"));
  if (word == "jet") return es::Propulsion::jet;
  if (word == "turboprop") return es::Propulsion::turboprop;
  if (word == "piston") return es::Propulsion::piston;
  section.refuse("propulsion", R"(give "jet", "turboprop" or "piston")");
}

void read_battery(const Section& section, es::Battery& battery) {
  section.allow(
      {{"capacity", "full_voltage", "empty_voltage", "resistance", "max_current", "min_charge"}});
  if (section.has("capacity") || std::isinf(battery.capacity))
    battery.capacity = section.quantity("capacity", Kind::energy);
  section.read("full_voltage", Kind::voltage, battery.full_voltage);
  section.read("empty_voltage", Kind::voltage, battery.empty_voltage);
  section.read("resistance", Kind::resistance, battery.resistance);
  section.read("max_current", Kind::current, battery.max_current);
  section.read("min_charge", Kind::share, battery.min_charge);
}

/// Reads the keys of one kind of model, and gives their names.
template <es::AircraftPolicy Model>
std::vector<Keys> read_own_keys(const Section& section, Model& model) {
  if constexpr (std::same_as<Model, es::FuelAircraft>) {
    read_airframe(section, model.airframe);
    section.read("tsfc", Kind::tsfc, model.tsfc);
    section.read("tsfc_per_speed", Kind::tsfc_per_speed, model.tsfc_per_speed);
    section.read("max_thrust", Kind::force, model.max_thrust);
    section.read("max_power", Kind::power, model.max_power);
    section.read("lapse_exponent", Kind::number, model.lapse_exponent);
    section.read("base_flow", Kind::fuel_flow, model.base_flow);
    section.read("flat_rated_power", Kind::power, model.flat_rated_power);
    section.read("temperature_exponent", Kind::number, model.temperature_exponent);
    section.read("climb_efficiency", Kind::number, model.climb_efficiency);
    if (section.has("propulsion")) model.propulsion = read_propulsion(section);
    return {airframe_keys, fuel_keys};
  } else if constexpr (std::same_as<Model, es::ElectricAircraft>) {
    read_airframe(section, model.airframe);
    section.read("efficiency", Kind::number, model.efficiency);
    section.read("voltage", Kind::voltage, model.voltage);
    section.read("auxiliary_power", Kind::power, model.auxiliary_power);
    section.read("max_power", Kind::power, model.max_power);
    if (section.has("battery")) read_battery(section.required_table("battery"), model.battery);
    return {airframe_keys, electric_keys};
  } else if constexpr (std::same_as<Model, es::fleet::Type>) {
    section.read("engine_wear", Kind::number, model.engine_wear);
    section.read("thrust_margin", Kind::number, model.thrust_margin);
    section.read("flat_rating", Kind::temperature_offset, model.flat_rating);
    section.read("takeoff_flow", Kind::fuel_flow, model.takeoff_flow);
    return {fleet_keys};
  } else if constexpr (std::same_as<Model, es::bada::Aircraft3>) {
    return {{"heating_value", "fuel_capacity"}};
  } else {
    return {{"fuel_capacity"}};
  }
}

Aircraft describe(const Section& section, const Keys& more_keys) {
  section.allow(
      {common_keys, airframe_keys, limit_keys, fuel_keys, electric_keys, fleet_keys, more_keys});
  section.exclude("kind", "preset");
  Aircraft aircraft;
  if (section.has("preset")) {
    aircraft = look_up(section, "preset", false);
  } else if (aircraft.name = lower_case(section.text("kind")); aircraft.name == "electric") {
    aircraft.kind = es::ElectricAircraft{};
  } else if (aircraft.name != "fuel") {
    section.refuse("kind", R"(must be "fuel" or "electric")");
  }
  if (section.has("name")) aircraft.name = section.text("name");

  const auto read = [&](auto& model) {
    std::vector<Keys> allowed = read_own_keys(section, model);
    allowed.insert(allowed.end(), {common_keys, limit_keys, more_keys});
    section.allow(allowed);
    if constexpr (requires { model.heating_value; }) {
      section.read("heating_value", Kind::heating_value, model.heating_value);
      if (!(model.heating_value > 0)) section.refuse("heating_value", "must be positive");
    }
    section.read("ceiling", Kind::altitude, model.ceiling);
    section.read("empty_mass", Kind::mass, model.empty_mass);
    section.read("max_mass", Kind::mass, model.max_mass);
    section.read("max_landing_mass", Kind::mass, model.max_landing_mass);
    section.read("max_zero_fuel_mass", Kind::mass, model.max_zero_fuel_mass);
    if constexpr (requires { model.fuel_capacity; })
      section.read("fuel_capacity", Kind::mass, model.fuel_capacity);
    read_limits(section, model.limits);
  };
  std::visit(read, aircraft.kind);
  return aircraft;
}

}  // namespace

double Aircraft::heating_value() const {
  const auto of = [](const auto& held) {
    if constexpr (requires { held.heating_value; }) return held.heating_value;
    return 0.0;
  };
  return std::visit(of, kind);
}

bool Aircraft::has_battery() const {
  const auto* electric = std::get_if<es::ElectricAircraft>(&kind);
  return electric != nullptr && std::isfinite(electric->battery.capacity);
}

const std::vector<Aircraft>& known_aircraft() {
  static const std::vector<Aircraft> known = [] {
    std::vector<Aircraft> all{{"gulfstream_iv", es::presets::gulfstream_iv},
                              {"yuneec_e430", es::presets::yuneec_e430},
                              {"narrowbody", es::presets::narrowbody},
                              {"light_propeller", es::presets::light_propeller},
                              {"cessna_172s", es::presets::cessna_172s},
                              {"pilatus_pc12", es::presets::pilatus_pc12},
                              {"velis_electro", es::presets::velis_electro}};
    for (const es::fleet::Type& type : es::fleet::types)
      all.push_back({std::string(type.icao), type});
    return all;
  }();
  return known;
}

Aircraft read_aircraft(const Section& section) {
  const std::optional<Section> table = section.table("aircraft");
  return table ? describe(*table, {}) : look_up(section, "aircraft", true);
}

void read_limits(const Section& section, es::Limits& limits) {
  section.read("min_cas", Kind::cas, limits.min_cas);
  section.read("max_cas", Kind::cas, limits.max_cas);
  section.read("min_mach", Kind::mach, limits.min_mach);
  section.read("max_mach", Kind::mach, limits.max_mach);
  section.read("max_lift_coefficient", Kind::number, limits.max_lift_coefficient);
  // A speed may be written as a Mach number or a CAS. Beside that limit's own key, both hold.
  const auto read_speed = [&](const std::string& end, double& speed, double& mach, double& cas) {
    const std::string key = end + "_speed";
    if (!section.has(key)) return;
    const auto read = [&](Kind kind, const char* own, double& limit) {
      const double value = section.quantity(key, kind);
      const bool is_tighter = end == "min" ? value > limit : value < limit;
      if (is_tighter || !section.has(end + own)) limit = value;
    };
    if (is_mach(section.text(key))) return read(Kind::mach, "_mach", mach);
    if (is_calibrated(section.text(key))) return read(Kind::cas, "_cas", cas);
    speed = section.quantity(key, Kind::speed);
  };
  read_speed("min", limits.min_speed, limits.min_mach, limits.min_cas);
  read_speed("max", limits.max_speed, limits.max_mach, limits.max_cas);
}

}  // namespace io
