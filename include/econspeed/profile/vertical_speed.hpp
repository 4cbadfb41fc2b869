// The balance of energy in a climb or a descent: (F − D)·v = m·g·(T/T_ISA)·dh/dt + m·v·dv/dt.
#pragma once

#include <econspeed/core/airspeed.hpp>
#include <econspeed/core/quiet.hpp>
#include <econspeed/profile/motion/airplane.hpp>
#include <econspeed/profile/result.hpp>

namespace econspeed {
namespace detail {

/// N/kg: the energy of height and speed in each metre of pressure altitude. `lapse` is in K/m.
inline double energy_per_height(const Conditions& at, double mach, Hold hold, double lapse) {
  const double temperature = at.air.temperature;
  const double standard = standard_temperature(at.altitude);
  const double gravity = at.gravity;
  double growth = lapse / (2 * temperature);  // d ln v/dh
  if (hold == Hold::cas) {
    // The impact pressure stays, while the static pressure falls.
    const double heating = 1 + 0.2 * mach * mach;
    growth += gravity / (gas_constant<double>() * standard) * impact_ratio(mach * mach) /
              (1.4 * mach * mach * heating * heating * std::sqrt(heating));
  }
  return gravity * temperature / standard +
         (hold == Hold::none ? 0 : mach * mach * sound_speed_squared(temperature) * growth);
}

}  // namespace detail

/// A thrust rating.
enum class Thrust : std::uint8_t {
  climb,  ///< the maximum for a climb
  idle,   ///< as in a descent
};

/// One moment of a flight.
struct FlightPoint {
  double mass = detail::unset;      ///< kg
  double altitude = detail::unset;  ///< m, pressure altitude
  double airspeed = detail::unset;  ///< m/s, true
  double isa_offset = 0;            ///< K
  double charge = 1;                ///< of the battery, if there is one
};

/// The rate of climb, in m/s of pressure altitude, with the CAS or the Mach number held; Hold::none
/// holds the true airspeed. It is negative in a descent. No limit on speed, lift, altitude or mass
/// applies. It is invalid_input for a bad field, supersonic flow, or no maximum thrust.
template <detail::Flyable Model>
Result vertical_speed(const Model& aircraft, const FlightPoint& point, Hold hold,
                      Thrust thrust = Thrust::climb) {
  using namespace detail;
  return quietly([&]() -> Result {
    const Conditions conditions{isa(point.altitude, point.isa_offset), point.altitude};
    const double mach = mach_from_tas(point.airspeed, conditions.air);
    Checks checks;
    const Airplane airplane = airplane_of(aircraft, checks);
    detail::positive<"point.mass">(point.mass, checks);
    checks.positive(conditions.air.density,
                    "point.altitude must lie from -5 km to 32 km, and point.isa_offset leave a "
                    "positive temperature");
    checks.require(point.charge >= 0 && point.charge <= 1, "point.charge must lie from 0 to 1");
    checks.require(mach > 0 && mach < 1, "point.airspeed must be positive and subsonic");
    if (!checks.passed()) return {{.message = checks.message()}};
    const Forces forces =
        airplane.forces(conditions, point.airspeed, {point.mass, endless, point.charge},
                        thrust == Thrust::idle ? Throttle::idle : Throttle::climb, 0);
    const double lapse = point.altitude < 11'000 ? -0.0065 : point.altitude < 20'000 ? 0 : 0.001;
    const double rate = (forces.thrust - forces.drag) * point.airspeed /
                        (point.mass * energy_per_height(conditions, mach, hold, lapse));
    if (is_finite(rate)) return {{Status::optimal}, rate};
    return {{.message = "the aircraft model has no finite thrust or drag at this point"}};
  });
}

/// A callable or a policy has no thrust to climb with: this is a compile error that says so.
template <detail::CruiseOnly Aircraft>
Result vertical_speed(const Aircraft&, const FlightPoint&, Hold,
                      Thrust = Thrust::climb) ECONSPEED_NEEDS_THRUST;

}  // namespace econspeed
