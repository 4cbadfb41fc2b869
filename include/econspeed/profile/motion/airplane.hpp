// A performance model behind one interface, so that the planner is compiled once for all of them.
#pragma once

#include <econspeed/aircraft/modelled.hpp>

#include <functional>

namespace econspeed {
class AnyAircraft;
}  // namespace econspeed

namespace econspeed::detail {

/// A performance model with a maximum thrust, as the paper's two aircraft are.
template <class M>
concept ClimbingModel =
    PerformanceModel<M> && HasMaxThrust<decltype(std::declval<const M&>().in(Conditions{})(1.0))>;

/// What a whole flight takes: a performance model, or an AnyAircraft that may hold one.
template <class Aircraft>
concept Flyable = PerformanceModel<Aircraft> || std::same_as<Aircraft, AnyAircraft>;

template <class Aircraft>
concept CruiseOnly = AircraftPolicy<Aircraft> && !Flyable<Aircraft>;

/// Ends the declaration of a call that takes such an aircraft.
#define ECONSPEED_NEEDS_THRUST                                                                  \
  ECONSPEED_REFUSED(                                                                            \
      "a climb needs a performance model with drag(), consumption() and max_thrust(), which a " \
      "callable or a policy lacks: see docs/policies.md")

enum class Throttle : std::uint8_t { needed, maximum, climb, idle };

struct Forces {
  double drag;          ///< N
  double thrust;        ///< N
  double power;         ///< W drawn from the store
  double spare_thrust;  ///< N: the level maximum, less the drag; not in a climb or at idle
  double max_lift;      ///< N
  double headroom;      ///< m below the ceiling
};

inline constexpr std::size_t table_speeds = 32;

using BySpeed = std::array<double, table_speeds>;

/// Level flight in one state and one air.
struct LevelFlights {
  BySpeed power;         ///< W
  BySpeed spare_thrust;  ///< N
  BySpeed max_lift;      ///< N
};

/// Any aircraft's battery with its own laws, or none. It refers to the aircraft.
struct AnyBattery : Battery {
  std::function<Derivatives(const Derivatives&, const Derivatives&)> drain{};
  std::function<Derivatives(const Derivatives&)> max_power{};

  template <class Owner>
  static AnyBattery of([[maybe_unused]] const Owner& owner) {
    if constexpr (HasBattery<Owner>) {
      const auto drain = [&owner](auto... given) { return battery_of(owner).drain(given...); };
      const auto most = [&owner](auto charge) { return battery_of(owner).max_power(charge); };
      return {Battery(battery_of(owner)), drain, most};
    }
    return {};
  }
};

/// Its functions refer to the model.
struct Airplane {
  Limits limits;
  double mass_per_energy, empty_mass, max_mass;
  double ceiling;        ///< m, whatever the mass
  double fuel_capacity;  ///< kg
  double max_landing_mass, max_zero_fuel_mass;
  double takeoff_power;  ///< W; NaN if the model has no figure
  Propulsion propulsion;
  AnyBattery battery;
  /// At an airspeed. The thrust that is `needed` is the drag plus the last, in N.
  std::function<Forces(const Conditions&, double, const State&, Throttle, double)> forces{};
  /// At Mach numbers.
  std::function<LevelFlights(const Conditions&, const BySpeed&, const State&)> level_flights{};
};

/// N, under the model's own limit and limits.max_lift_coefficient.
template <ClimbingModel Model, SpeedPerformance<double> AtSpeed>
double max_lift_of(const Model& model, const AtSpeed& at, const Air& air, double airspeed) {
  const double lift = member::max_lift(at);
  const double coefficient = model.limits.max_lift_coefficient;
  if (!is_finite(coefficient)) return lift;
  return smaller<double>(
      lift, coefficient * 0.5 * air.density * airspeed * airspeed * wing_area_of(model));
}

/// N: as much of `thrust` as a battery has the power for. The chord is exact for a consumption that
/// is linear in the thrust, and safe for one that is convex.
template <ClimbingModel Model, std::invocable<double> Consumption>
double supplied_thrust(const Model& model, double charge, double thrust, const Consumption& of) {
  if constexpr (HasBattery<Model>) {
    const double most = battery_of(model).max_power(charge);
    if (of(thrust) > most) return thrust * (most - of(0.0)) / (of(thrust) - of(0.0));
  }
  return thrust;
}

/// W from the store.
template <ClimbingModel Model>
double power_for(const Model& model, double charge, double consumption) {
  if constexpr (HasBattery<Model>) return battery_of(model).drain(consumption, charge);
  return energy_per_unit(model) * consumption;
}

template <ClimbingModel Model>
Forces forces_of(const Model& model, const Conditions& conditions, double airspeed,
                 const State& state, Throttle throttle, double extra) {
  const auto in_air = model.in(conditions);
  const auto at = in_air(airspeed);
  Forces result{at.drag(state.mass),
                0,
                0,
                0,
                max_lift_of(model, at, conditions.air, airspeed),
                headroom<double>(ceiling_of(model, state.mass, conditions), conditions.altitude)};
  if (throttle == Throttle::idle) {
    result.thrust = member::idle_thrust(at);
    result.power = idle_consumption(at);
  } else if (throttle == Throttle::climb) {
    const auto consumption = [&](double thrust) { return climb_consumption(at, thrust); };
    result.thrust = supplied_thrust(model, state.charge, climb_thrust(at), consumption);
    result.power = consumption(result.thrust);
  } else {
    const auto consumption = [&](double thrust) -> double { return at.consumption(thrust); };
    const double most = supplied_thrust(model, state.charge, member::max_thrust(at), consumption);
    result.thrust = throttle == Throttle::maximum ? most : result.drag + extra;
    result.spare_thrust = most - result.drag;
    result.power = consumption(result.thrust);
  }
  result.power = power_for(model, state.charge, result.power);
  return result;
}

template <ClimbingModel Model>
LevelFlights level_flights_of(const Model& model, const Conditions& conditions,
                              const BySpeed& machs, const State& state) {
  const auto in_air = model.in(conditions);
  const double sound = conditions.air.speed_of_sound();
  LevelFlights flights{};
  for (std::size_t i = 0; i < table_speeds; ++i) {
    const auto at = in_air(machs[i] * sound);
    const auto consumption = [&](double thrust) -> double { return at.consumption(thrust); };
    const double drag = at.drag(state.mass);
    flights.power[i] = power_for(model, state.charge, consumption(drag));
    flights.spare_thrust[i] =
        supplied_thrust(model, state.charge, member::max_thrust(at), consumption) - drag;
    // Finite, so that it can be interpolated.
    flights.max_lift[i] =
        smaller<double>(max_lift_of(model, at, conditions.air, machs[i] * sound), 1e30);
  }
  return flights;
}

/// It is of no use unless the checks pass.
template <PerformanceModel Model>
Airplane airplane_of(const Model& model, Checks& checks) {
  const double per_unit = energy_per_unit(model);
  Airplane airplane{model.limits,
                    BurnsFuel<Model> ? 1 / per_unit : 0,
                    figure<double>(member::empty_mass(model)),
                    figure<double>(member::max_mass(model)),
                    figure<double>(member::ceiling(model)),
                    figure<double>(member::fuel_capacity(model)),
                    figure<double>(member::max_landing_mass(model)),
                    figure<double>(member::max_zero_fuel_mass(model)),
                    member::takeoff_flow(model) * per_unit,
                    propulsion_of(model),
                    AnyBattery::of(model)};
  validate_model(model, checks);
  validate_limits<"aircraft", double>(model.limits, checks);
  checks.require(model.limits.max_lift_coefficient == endless || !is_nan(wing_area_of(model)),
                 "limits.max_lift_coefficient needs aircraft.wing_area");
  above_zero<"aircraft.max_landing_mass">(airplane.max_landing_mass, checks);
  above_zero<"aircraft.max_zero_fuel_mass">(airplane.max_zero_fuel_mass, checks);
  positive<"aircraft.takeoff_flow, if given,">(or_one(airplane.takeoff_power / per_unit), checks);
  checks.require(ClimbingModel<Model>, "a climb needs the model's drag() and max_thrust()");
  if constexpr (ClimbingModel<Model>) {
    checks.require(
        !checks.passed() || member::max_thrust(model.in(Conditions{isa(0.0), 0})(100.0)) != endless,
        BurnsFuel<Model> ? "a climb needs aircraft.max_thrust or aircraft.max_power"
                         : "a climb needs aircraft.max_power");
    airplane.forces = [&model](const auto&... given) { return forces_of(model, given...); };
    airplane.level_flights = [&model](auto&&... given) {
      return level_flights_of(model, given...);
    };
  }
  return airplane;
}

template <CruiseOnly Aircraft>
Airplane airplane_of(const Aircraft& /*aircraft*/, Checks& checks) {
  checks.require(false, "a climb needs a performance model, and not a callable or a policy");
  return {};
}

template <std::same_as<AnyAircraft> Any>
Airplane airplane_of(const Any& aircraft, Checks& checks) {
  return held_by(aircraft).airplane(checks);
}

}  // namespace econspeed::detail
