// Rebuilds each input struct in another number type, field by field: columns become one row, or
// SIMD lanes. `f` takes a field and its name.
#pragma once

#include <econspeed/aircraft/electric.hpp>
#include <econspeed/aircraft/fuel.hpp>
#include <econspeed/cost/cost_index.hpp>

namespace econspeed::detail {

template <class F, class From>
concept FieldMap = Number<std::invoke_result_t<const F&, const From&, const char*>>;

template <class F, Number From>
using Mapped = std::invoke_result_t<const F&, const From&, const char*>;

template <Number From, FieldMap<From> F>
BasicLimits<Mapped<F, From>> map_fields(const BasicLimits<From>& limits, const F& f) {
  const auto& [min_speed, max_speed, max_cas, max_mach, lift, min_cas, min_mach] = limits;
  return {f(min_speed, "min_speed"), f(max_speed, "max_speed"),       f(max_cas, "max_cas"),
          f(max_mach, "max_mach"),   f(lift, "max_lift_coefficient"), f(min_cas, "min_cas"),
          f(min_mach, "min_mach")};
}

template <Number From, FieldMap<From> F>
BasicAirframe<Mapped<F, From>> map_fields(const BasicAirframe<From>& airframe, const F& f) {
  return {f(airframe.wing_area, "wing_area"), f(airframe.cd0, "cd0"), f(airframe.cd2, "cd2"),
          f(airframe.critical_mach, "critical_mach")};
}

template <Number From, FieldMap<From> F>
BasicFuelAircraft<Mapped<F, From>> map_fields(const BasicFuelAircraft<From>& aircraft, const F& f) {
  return {.airframe = map_fields(aircraft.airframe, f),
          .limits = map_fields(aircraft.limits, f),
          .tsfc = f(aircraft.tsfc, "tsfc"),
          .tsfc_per_speed = f(aircraft.tsfc_per_speed, "tsfc_per_speed"),
          .heating_value = f(aircraft.heating_value, "heating_value"),
          .max_thrust = f(aircraft.max_thrust, "max_thrust"),
          .max_power = f(aircraft.max_power, "max_power"),
          .lapse_exponent = f(aircraft.lapse_exponent, "lapse_exponent"),
          .ceiling = f(aircraft.ceiling, "ceiling"),
          .empty_mass = f(aircraft.empty_mass, "empty_mass"),
          .max_mass = f(aircraft.max_mass, "max_mass"),
          .fuel_capacity = f(aircraft.fuel_capacity, "fuel_capacity"),
          .base_flow = f(aircraft.base_flow, "base_flow"),
          .flat_rated_power = f(aircraft.flat_rated_power, "flat_rated_power"),
          .temperature_exponent = f(aircraft.temperature_exponent, "temperature_exponent")};
}

template <Number From, FieldMap<From> F>
BasicBattery<Mapped<F, From>> map_fields(const BasicBattery<From>& battery, const F& f) {
  return {f(battery.capacity, "capacity"),           f(battery.full_voltage, "full_voltage"),
          f(battery.empty_voltage, "empty_voltage"), f(battery.resistance, "resistance"),
          f(battery.max_current, "max_current"),     f(battery.min_charge, "min_charge")};
}

template <Number From, FieldMap<From> F>
BasicElectricAircraft<Mapped<F, From>> map_fields(const BasicElectricAircraft<From>& aircraft,
                                                  const F& f) {
  return {.airframe = map_fields(aircraft.airframe, f),
          .limits = map_fields(aircraft.limits, f),
          .efficiency = f(aircraft.efficiency, "efficiency"),
          .voltage = f(aircraft.voltage, "voltage"),
          .auxiliary_power = f(aircraft.auxiliary_power, "auxiliary_power"),
          .max_power = f(aircraft.max_power, "max_power"),
          .ceiling = f(aircraft.ceiling, "ceiling"),
          .empty_mass = f(aircraft.empty_mass, "empty_mass"),
          .max_mass = f(aircraft.max_mass, "max_mass"),
          .battery = map_fields(aircraft.battery, f)};
}

template <Number From, FieldMap<From> F>
BasicState<Mapped<F, From>> map_fields(const BasicState<From>& state, const F& f) {
  return {f(state.mass, "mass"), f(state.energy, "energy"), f(state.charge, "charge")};
}

template <Number From, FieldMap<From> F>
BasicLeg<Mapped<F, From>> map_fields(const BasicLeg<From>& leg, const F& f) {
  return {f(leg.distance, "distance"),
          {f(leg.air.density, "density"), f(leg.air.temperature, "temperature")},
          f(leg.tailwind, "tailwind"),
          f(leg.crosswind, "crosswind"),
          map_fields(leg.limits, f),
          f(leg.gravity, "gravity"),
          f(leg.arrival_time, "arrival_time"),
          f(leg.not_before, "not_before"),
          f(leg.not_after, "not_after")};
}

template <Number From, FieldMap<From> F>
BasicCostIndex<Mapped<F, From>> map_fields(const BasicCostIndex<From>& ci, const F& f) {
  return {f(ci.initial, "initial"), f(ci.commanded, "commanded"),
          f(ci.time_constant, "time_constant")};
}

/// Calls visit(field, name).
template <class Part, class Visit>
void for_each_field(const Part& part, const Visit& visit) {
  map_fields(part, [&](const auto& field, const char* name) {
    visit(field, name);
    return 0.0;
  });
}

/// One of the paper's aircraft, of numbers or of columns.
template <class Aircraft>
concept HasFields = requires(const Aircraft& aircraft,
                             double (&f)(const typename Aircraft::Real&, const char*)) {
  map_fields(aircraft, f);
};

}  // namespace econspeed::detail
