// What a cruise may have beyond CruiseModel: margins, which depend on the speed and the mass,
// operating limits on mass, altitude and fuel, and a known shape.
#pragma once

#include <econspeed/aircraft/estimate.hpp>
#include <econspeed/aircraft/policy.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// What is left of the thrust, the power or the lift. It must not be negative.
template <Number Real>
struct Margin {
  Varying<Real> spare;  ///< without dimension, and at most about 1 where it matters
  Limit limit;
};

/// A margin may be meaningless where one before it is negative.
template <class Cruise, class Real>
concept HasMargins = requires(const Cruise& cruise, Real airspeed, Varying<Real> mass) {
  { cruise.has_margins() } -> std::same_as<bool>;
  { cruise.margins(airspeed, mass).data() } -> std::same_as<Margin<Real>*>;
};

template <Number Real, CruiseModel<Real> Cruise>
bool has_margins(const Cruise& cruise) {
  if constexpr (HasMargins<Cruise, Real>) return cruise.has_margins();
  if constexpr (PowerLimited<Cruise>)
    return static_cast<bool>(Extra<Real>(member::max_power(cruise) < infinity<Real>()));
  return false;
}

/// The margin of `needed` under `most`, which may be infinite.
template <Number Real>
Margin<Real> margin_under(const As<Real>& most, const Varying<Real>& needed, Limit limit) {
  const Real share = Real(-1) / most;
  return {{Real(1) - needed.value / most, share * needed.slope, share * needed.curvature}, limit};
}

template <Number Real, CruiseModel<Real> Cruise>
auto margins_of(const Cruise& cruise, const Real& airspeed, const Varying<Real>& mass) {
  if constexpr (HasMargins<Cruise, Real>) {
    return cruise.margins(airspeed, mass);
  } else if constexpr (PowerLimited<Cruise>) {
    return std::array{margin_under<Real>(member::max_power(cruise), cruise.power(airspeed, mass),
                                         Limit::max_power)};
  } else {
    return std::array<Margin<Real>, 0>{};
  }
}

/// How far below zero a margin may round.
template <Number Real>
Real margin_rounding() {
  return Real(8) * epsilon<Real>();
}

/// Whether an aircraft may be in this air at this mass at all.
template <Number Real>
struct OperatingLimits {
  ForExtras<Real> empty_mass = Real(0);
  ForExtras<Real> max_mass = infinity<Real>();
  ForExtras<Real> headroom = Real(0);                ///< m below the ceiling
  ForExtras<Real> fuel_capacity = infinity<Real>();  ///< kg

  [[nodiscard]] Mask<Real> allows(const Real& mass) const {
    if constexpr (!has_extras<Real>) return Mask<Real>(true);
    return mass >= empty_mass && mass <= max_mass && headroom >= Real(0);
  }

  /// Null if it may.
  [[nodiscard]] const char* refusal(const Real& mass) const {
    if (mass > max_mass) return "state.mass is above the aircraft's greatest mass (max_mass)";
    if (mass < empty_mass) return "state.mass is below the aircraft's empty mass (empty_mass)";
    return headroom >= 0 ? nullptr : "the altitude is above the aircraft's ceiling";
  }
};

/// The ceiling itself is allowed, although an altitude that comes back from a pressure rounds.
template <Number Real>
Real headroom(const As<Real>& ceiling, const Real& altitude) {
  return ceiling - altitude + about<Real>(1e5) * epsilon<Real>();
}

template <Number Real, CruiseModel<Real> Cruise>
OperatingLimits<Real> operating_limits_of(const Cruise& cruise, const Real& mass) {
  if constexpr (!has_extras<Real>) return {};
  if constexpr (requires { OperatingLimits<Real>(cruise.operating_limits_at(mass)); })
    return cruise.operating_limits_at(mass);
  if constexpr (member::has_fuel_capacity<Cruise>)
    return {.fuel_capacity = member::fuel_capacity(cruise)};
  return {};
}

/// Those of an aircraft that has the three fields.
template <class Aircraft, Number Real>
OperatingLimits<Real> operating_limits_in(const Aircraft& aircraft, const BasicAir<Real>& air) {
  if constexpr (!has_extras<Real>) return {};
  OperatingLimits<Real> limits{aircraft.empty_mass, aircraft.max_mass};
  if constexpr (member::has_fuel_capacity<Aircraft>) limits.fuel_capacity = aircraft.fuel_capacity;
  if (in_any_lane<Real>(aircraft.ceiling < infinity<Real>())) [[unlikely]]
    limits.headroom = headroom<Real>(aircraft.ceiling, altitude_at<Real>(air.pressure()));
  return limits;
}

template <Number Real>
void validate_mass_and_altitude(const As<Real>& ceiling, const As<Real>& empty_mass,
                                const As<Real>& max_mass, BasicChecks<Real>& checks) {
  above_zero<"aircraft.ceiling">(ceiling, checks);
  non_negative<"aircraft.empty_mass">(empty_mass, checks);
  checks.require(max_mass > empty_mass, "aircraft.max_mass must be above aircraft.empty_mass");
}

/// What the searches may assume about an aircraft's cost. Of a user's policy, that is nothing.
template <Number Real>
struct Shape {
  bool is_convex = false;         ///< in the time, as for the paper's aircraft
  bool ignores_charge = false;    ///< the energy used does not depend on that on board
  bool has_rough_energy = false;  ///< its rough_energy() is cheaper than the exact one
  int scan_cells = 64;
  Real one_minimum_above = infinity<Real>();  ///< m/s: a minimum above it is the only one
  Real half_least_power = Real(0);            ///< W, if it is convex
};

template <Number Real, CruiseModel<Real> Cruise>
Shape<Real> shape_of(const Cruise& cruise, const Real& mass) {
  if constexpr (Estimable<Cruise, Real>) {
    const Real half_power = estimate_of(cruise, mass).half_power;
    return {.is_convex = true, .ignores_charge = true, .half_least_power = half_power};
  }
  if constexpr (requires { Shape<Real>(cruise.shape(mass)); }) return cruise.shape(mass);
  return {};
}

template <RealNumber Real, CruiseModel<Real> Cruise>
Varying<Real> rough_energy_of(const Cruise& cruise, const Real& airspeed, const Varying<Real>& time,
                              const BasicState<Real>& state) {
  if constexpr (requires { cruise.rough_energy(airspeed, time, state); })
    return cruise.rough_energy(airspeed, time, state);
  return cruise.energy(airspeed, time, state);
}

/// kg: where a model failed that gives no energy from `mass`. NaN if it is only too rough.
template <RealNumber Real, CruiseModel<Real> Cruise>
Real failing_mass_of(const Cruise& cruise, const Real& v, const Real& time, const Real& mass) {
  if constexpr (requires { cruise.failing_mass(v, time, mass); })
    return cruise.failing_mass(v, time, mass);
  return mass;
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
