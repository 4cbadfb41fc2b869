#pragma once

#include <numbers>

namespace econspeed {

/// J/kg, the default wherever fuel is converted to energy.
inline constexpr double jet_fuel_heating_value = 43e6;

}  // namespace econspeed

/// Each constant is its unit in SI: multiply to enter a value, divide to read one.
namespace econspeed::units {

inline constexpr double km = 1000;    ///< m
inline constexpr double ft = 0.3048;  ///< m
inline constexpr double nmi = 1852;   ///< m in a nautical mile

inline constexpr double minute = 60;  ///< s
inline constexpr double hour = 3600;  ///< s

inline constexpr double kmh = km / hour;    ///< m/s
inline constexpr double knot = nmi / hour;  ///< m/s

inline constexpr double tonne = 1000;     ///< kg
inline constexpr double lb = 0.45359237;  ///< kg

inline constexpr double kW = 1e3;                      ///< W
inline constexpr double MW = 1e6;                      ///< W
inline constexpr double hp = 550 * ft * lb * 9.80665;  ///< W

inline constexpr double kJ = 1e3;         ///< J
inline constexpr double MJ = 1e6;         ///< J
inline constexpr double kWh = kW * hour;  ///< J

inline constexpr double degree = std::numbers::pi / 180;  ///< rad

}  // namespace econspeed::units
