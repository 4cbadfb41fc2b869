// Aircraft to try the library with. NOT FOR OPERATIONAL USE: they are simple fits to public
// figures. The paper's two stay as printed, with no stall speed and no ceiling.
#pragma once

#include <econspeed/aircraft/electric.hpp>
#include <econspeed/aircraft/fuel.hpp>
#include <econspeed/core/units.hpp>

#include <numbers>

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

/// Pipistrel's Velis Electro. Its published figures are 600 kg, 428 kg empty, 9.5 m², 345 V, 49.2
/// kW continuous and 108 kt never to be exceeded. The polar and the efficiency are fitted to a
/// public transcription of its handbook (69, 78, 86 and 92 kt CAS at 20, 25, 30 and 35 kW), and are
/// within 1.2% of those powers. The stall and the ceiling are our own round figures.
inline constexpr ElectricAircraft velis_electro{
    .airframe = {.wing_area = 9.5, .cd0 = 0.0473 * 0.69, .cd2 = 0.0467 * 0.69},
    .limits = {.max_cas = 108 * units::knot, .max_lift_coefficient = 1.4},
    .efficiency = 0.69,
    .voltage = 345,
    .max_power = 49.2 * units::kW,
    .ceiling = 12'000 * units::ft,
    .empty_mass = 428,
    .max_mass = 600};

}  // namespace econspeed::presets
