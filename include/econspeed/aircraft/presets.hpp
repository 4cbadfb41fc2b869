// Aircraft to try the library with. NOT FOR OPERATIONAL USE: they are simple fits to public
// figures. The paper's two stay as printed, with no stall speed and no ceiling.
#pragma once

#include <econspeed/aircraft/electric.hpp>
#include <econspeed/aircraft/fuel.hpp>

namespace econspeed::presets {

/// Every figure is from the paper's Table I.
inline constexpr FuelAircraft gulfstream_iv{
    .airframe = {.wing_area = 88.26, .cd0 = 0.015, .cd2 = 0.08},
    .limits = {.max_speed = 890 * units::kmh},
    .tsfc = 1.92e-5};

/// Every figure is from the paper's Table I, which gives a mass of 472 kg.
inline constexpr ElectricAircraft yuneec_e430{
    .airframe = {.wing_area = 11.37, .cd0 = 0.035, .cd2 = 0.009},
    .limits = {.max_speed = 161 * units::kmh},
    .efficiency = 0.7,
    .voltage = 133.2};

/// OpenAP's polar, consumption and speed limits for the A320. The rest are our own round figures:
/// the critical Mach number gives airline-like speeds, and the thrust at FL370 is the fleet A320's.
inline constexpr FuelAircraft narrowbody{
    .airframe = {.wing_area = 124, .cd0 = 0.018, .cd2 = 0.039, .critical_mach = 0.69},
    .limits = {.max_cas = 350 * units::knot, .max_mach = 0.82, .max_lift_coefficient = 1.4},
    .tsfc = 1.54e-5,
    .max_thrust = 142e3,
    .lapse_exponent = 0.85,
    .ceiling = 41'000 * units::ft,
    .max_mass = 78 * units::tonne};

/// The four-seat CP-1 of Anderson's Introduction to Flight, chapter 6: 1,339 kg, a span of
/// 10.912 m with an Oswald factor of 0.8, 0.45 lb/(hp·h) and a propeller efficiency of 0.8. The
/// top speed is what its 230 hp give with these figures at sea level. The stall and the ceiling are
/// our own round figures.
inline constexpr FuelAircraft light_propeller{
    .airframe = {.wing_area = 16.165,
                 .cd0 = 0.025,
                 .cd2 = 16.165 / (std::numbers::pi * 0.8 * 10.912 * 10.912)},
    .limits = {.max_speed = 79.7, .max_lift_coefficient = 1.5},
    .tsfc_per_speed = propeller_tsfc_per_speed(0.45 * units::lb / (units::hp * units::hour), 0.8),
    .max_power = 0.8 * 230 * units::hp,
    .ceiling = 18'000 * units::ft,
    .max_mass = 1339};

/// The Cessna 172S. The polar, the flow and the climb's efficiency are fitted to its handbook
/// (172SPHBUS-00), for 180 hp and a propeller efficiency of 0.85. Cessna gives 2,550 lb, 163 kt,
/// 14,000 ft and 53 gallons of 6 lb. The wing area, the stall and the empty mass are round figures.
inline constexpr FuelAircraft cessna_172s{
    .airframe = {.wing_area = 16.17, .cd0 = 0.0351, .cd2 = 0.0592},
    .limits = {.max_cas = 163 * units::knot, .max_lift_coefficient = 1.55},
    .tsfc_per_speed = 0.308 / units::kWh,
    .max_power = 0.85 * 180 * units::hp,
    .ceiling = 14'000 * units::ft,
    .empty_mass = 750,
    .max_mass = 2550 * units::lb,
    .fuel_capacity = 53 * 6 * units::lb,
    .base_flow = 2.58 / units::hour,
    .climb_efficiency = 0.74};

/// The Pilatus PC-12 NG. The polar and the flow are fitted to its table of maximum cruise, and the
/// power is the least that flies every row of it. Aviation Week gives 240 kt, Mach 0.48 and 30,000
/// ft, and Twin & Turbine 37.6 lb/ft² at 10,450 lb, and 402 gallons of 6.7 lb. The stall and the
/// empty mass are round figures.
inline constexpr FuelAircraft pilatus_pc12{
    .airframe = {.wing_area = 25.81, .cd0 = 0.0222, .cd2 = 0.0504},
    .limits = {.max_cas = 240 * units::knot, .max_mach = 0.48, .max_lift_coefficient = 1.4},
    .tsfc_per_speed = 0.294 / units::kWh,
    .max_power = 1054 * units::kW,
    .lapse_exponent = 1.11,
    .ceiling = 30'000 * units::ft,
    .empty_mass = 2800,
    .max_mass = 10'450 * units::lb,
    .fuel_capacity = 402 * 6.7 * units::lb,
    .propulsion = Propulsion::turboprop,
    .base_flow = 101.4 / units::hour,
    .flat_rated_power = 645 * units::kW,
    .temperature_exponent = 1.26};

/// Pipistrel's Velis Electro. Its maker gives 600 kg, 428 kg empty, 9.5 m², 345 V, 108 kt, a climb
/// at 48 kW, and two packs of 29 Ah and 120 A from 260 to 402 V. The polar and the efficiencies,
/// 0.763 of the propeller and 0.95 of the motor, are fitted to its handbook's cruise, climb and
/// charge. The resistance, the stall and the ceiling are round figures.
inline constexpr ElectricAircraft velis_electro{
    .airframe = {.wing_area = 9.5, .cd0 = 0.0362, .cd2 = 0.0353},
    .limits = {.max_cas = 108 * units::knot, .max_lift_coefficient = 1.4},
    .efficiency = 0.763 * 0.95,
    .voltage = 345,
    .max_power = 48 * units::kW / 0.95,
    .ceiling = 12'000 * units::ft,
    .empty_mass = 428,
    .max_mass = 600,
    .battery = {.capacity = 2 * 29 * units::hour * (260 + 402) / 2,
                .full_voltage = 402,
                .empty_voltage = 260,
                .resistance = 0.12,
                .max_current = 2 * 120}};

}  // namespace econspeed::presets
