// What the cost and the solvers ask of an aircraft. docs/policies.md has a worked example.
#pragma once

#include <econspeed/aircraft/battery.hpp>
#include <econspeed/aircraft/members.hpp>
#include <econspeed/core/leg.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {

/// An aircraft in the air of one leg. All derivatives are by airspeed.
///
///  - `power(airspeed, mass)`: W drawn from the store. `mass` may itself vary with airspeed.
///  - `energy(airspeed, time, state)`: J used in `time` from `state`. Infinity if the aircraft
///    cannot last that long, NaN if the model fails.
///  - `mass_per_energy`: kg lost per J used.
///  - `max_power`, optional: a limit in W, for an aircraft of constant mass.
///  - `fuel_capacity`, optional: the kg that the tanks hold.
///  - `wing_area`, optional: m², which Limits::max_lift_coefficient needs.
template <class C, class Real>
concept CruiseModel = requires(const C& cruise, const Real& airspeed,
                               const BasicDerivatives<Real>& varying,
                               const BasicState<Real>& state) {
  { cruise.power(airspeed, varying) } -> std::same_as<BasicDerivatives<Real>>;
  { cruise.energy(airspeed, varying, state) } -> std::same_as<BasicDerivatives<Real>>;
  { cruise.mass_per_energy } -> std::convertible_to<Real>;
};

/// An aircraft: its number type, its limits, its own input checks, and its model for a leg.
template <class A>
concept AircraftPolicy = requires(const A& aircraft, const BasicLeg<typename A::Real>& leg,
                                  BasicChecks<typename A::Real>& checks) {
  { aircraft.limits } -> std::convertible_to<BasicLimits<typename A::Real>>;
  aircraft.validate(checks);
  { aircraft.cruise(leg) } -> CruiseModel<typename A::Real>;
};

// The types that go with an aircraft. For one in double they are double, State and Leg.
/// An aircraft's number type, which is usually double.
template <class Aircraft>
using RealOf = typename Aircraft::Real;

/// State, in an aircraft's number type.
template <class Aircraft>
using StateOf = BasicState<RealOf<Aircraft>>;

/// Leg, in an aircraft's number type.
template <class Aircraft>
using LegOf = BasicLeg<RealOf<Aircraft>>;

namespace detail {

template <AircraftPolicy Aircraft>
using CruiseOf = decltype(std::declval<const Aircraft&>().cruise(LegOf<Aircraft>{}));

template <class Cruise>
concept PowerLimited = member::has_max_power<Cruise>;

template <AircraftPolicy Aircraft>
void validate_aircraft(const Aircraft& aircraft, BasicChecks<RealOf<Aircraft>>& checks) {
  member::validate(aircraft, checks);
  validate_limits<"aircraft", RealOf<Aircraft>>(aircraft.limits, checks);
}

/// Checks the aircraft and its state.
template <AircraftPolicy Aircraft>
void validate(const Aircraft& aircraft, const StateOf<Aircraft>& state,
              BasicChecks<RealOf<Aircraft>>& checks) {
  validate_aircraft(aircraft, checks);
  validate(state, checks);
  validate_charge(aircraft, state.charge, checks);
}

template <AircraftPolicy Aircraft>
BasicChecks<RealOf<Aircraft>> check(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                                    const LegOf<Aircraft>& leg) {
  BasicChecks<RealOf<Aircraft>> checks;
  validate(aircraft, state, checks);
  validate(leg, checks);
  return checks;
}

/// The state at the end of a leg flown at `airspeed`, whatever the limits. NaN if the input is
/// invalid, the aircraft makes no headway, or it would burn its whole mass.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicState<Real> state_after(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                             const LegOf<Aircraft>& leg, const As<Real>& airspeed) {
  const Track<Real> track(leg);
  if (!check(aircraft, state, leg).passed() || !(airspeed > track.standstill_speed()))
    return unknown_state<Real>();
  const auto cruise = aircraft.cruise(leg);
  const Real energy = cruise.energy(airspeed, track.time(airspeed), state).value;
  const BasicState<Real> after = after_using<Real>(state, energy, cruise);
  return after.mass > 0 && is_finite(energy) ? after : unknown_state<Real>();
}

}  // namespace detail
}  // namespace econspeed
ECONSPEED_END_HOT_PATH
