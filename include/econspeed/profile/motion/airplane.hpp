// A performance model behind one interface, so that the planner is compiled once for all of them.
#pragma once

#include <econspeed/aircraft/modelled.hpp>
#include <econspeed/aircraft/performance.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace econspeed::detail {

/// A performance model with a maximum thrust, as the paper's two aircraft are.
template <class M>
concept ClimbingModel =
    PerformanceModel<M> && HasMaxThrust<decltype(std::declval<const M&>().in(Conditions{})(1.0))>;

/// What a whole flight cannot be planned for.
template <class Aircraft>
concept CruiseOnly = AircraftPolicy<Aircraft> && !PerformanceModel<Aircraft>;

/// Ends the declaration of a call that takes such an aircraft.
#define ECONSPEED_NEEDS_THRUST                                                                  \
  ECONSPEED_REFUSED(                                                                            \
      "a climb needs a performance model with drag(), consumption() and max_thrust(), which a " \
      "callable or a policy lacks: see docs/policies.md")

enum class Throttle : std::uint8_t { needed, maximum, climb, idle };

struct Forces {
  double drag;    ///< N
  double thrust;  ///< N
  double power;   ///< W drawn from the store
  double
      spare_thrust;  ///< N: the maximum in level flight, less the drag; not in a climb or at idle
  double max_lift;   ///< N
  double headroom;   ///< m below the ceiling
};

inline constexpr std::size_t table_speeds = 32;

using BySpeed = std::array<double, table_speeds>;

/// Level flight at one mass in one air.
struct LevelFlights {
  BySpeed power;         ///< W
  BySpeed spare_thrust;  ///< N
  BySpeed max_lift;      ///< N
};

class Airplane {
 public:
  template <PerformanceModel Model>
  explicit Airplane(const Model& model)
      : limits(model.limits),
        mass_per_energy(mass_per_energy_of(model)),
        empty_mass(empty_mass_of(model)),
        max_mass(max_mass_of(model)),
        ceiling(fixed_ceiling_of(model)),
        fuel_capacity(fuel_capacity_of(model)),
        propulsion(propulsion_of(model)) {
    if constexpr (member::has_max_landing_mass<Model>)
      max_landing_mass = member::max_landing_mass(model);
    if constexpr (member::has_max_zero_fuel_mass<Model>)
      max_zero_fuel_mass = member::max_zero_fuel_mass(model);
    if constexpr (member::has_takeoff_flow<Model>)
      takeoff_power = member::takeoff_flow(model) * energy_per_unit(model);
  }
  virtual ~Airplane() = default;

  /// The thrust that is `needed` is the drag plus `extra` N.
  [[nodiscard]] virtual Forces forces(const Conditions& conditions, double airspeed, double mass,
                                      Throttle throttle, double extra) const = 0;
  [[nodiscard]] virtual LevelFlights level_flights(const Conditions& conditions,
                                                   const BySpeed& machs, double mass) const = 0;

  Limits limits;
  double mass_per_energy;
  double empty_mass;
  double max_mass;
  double ceiling;        ///< m, whatever the mass
  double fuel_capacity;  ///< kg
  Propulsion propulsion;
  double max_landing_mass = infinity<double>();
  double max_zero_fuel_mass = infinity<double>();
  double takeoff_power = not_a_number<double>();  ///< W; NaN if the model has no figure
};

template <ClimbingModel Model>
class AirplaneOf final : public Airplane {
 public:
  explicit AirplaneOf(const Model& model) : Airplane(model), model_(model) {}

  [[nodiscard]] Forces forces(const Conditions& conditions, double airspeed, double mass,
                              Throttle throttle, double extra) const override {
    const auto in_air = model_.in(conditions);
    const auto at = in_air(airspeed);
    Forces result{at.drag(mass),
                  0,
                  0,
                  0,
                  max_lift(at, conditions.air, airspeed),
                  headroom<double>(ceiling_of(model_, mass, conditions), conditions.altitude)};
    if (throttle == Throttle::idle) {
      result.thrust = idle_thrust(at);
      result.power = idle_consumption(at);
    } else if (throttle == Throttle::climb) {
      result.thrust = climb_thrust(at);
      result.power = climb_consumption(at, result.thrust);
    } else {
      const double maximum = member::max_thrust(at);
      result.thrust = throttle == Throttle::maximum ? maximum : result.drag + extra;
      result.spare_thrust = maximum - result.drag;
      result.power = at.consumption(result.thrust);
    }
    result.power *= energy_per_unit(model_);
    return result;
  }

  [[nodiscard]] LevelFlights level_flights(const Conditions& conditions, const BySpeed& machs,
                                           double mass) const override {
    const auto in_air = model_.in(conditions);
    const double sound = conditions.air.speed_of_sound();
    LevelFlights flights{};
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const auto at = in_air(machs[i] * sound);
      const double drag = at.drag(mass);
      flights.power[i] = energy_per_unit(model_) * at.consumption(drag);
      flights.spare_thrust[i] = member::max_thrust(at) - drag;
      // Finite, so that it can be interpolated.
      flights.max_lift[i] = smaller<double>(max_lift(at, conditions.air, machs[i] * sound), 1e30);
    }
    return flights;
  }

 private:
  /// N, under the model's own limit and limits.max_lift_coefficient.
  template <SpeedPerformance<double> AtSpeed>
  [[nodiscard]] double max_lift(const AtSpeed& at, const Air& air, double airspeed) const {
    double lift = infinity<double>();
    if constexpr (HasMaxLift<AtSpeed>) lift = member::max_lift(at);
    const double coefficient = limits.max_lift_coefficient;
    if (!is_finite(coefficient)) return lift;
    return smaller<double>(
        lift, coefficient * 0.5 * air.density * airspeed * airspeed * wing_area_of(model_));
  }

  const Model& model_;
};

/// The checks of an aircraft that is to climb.
template <PerformanceModel Model>
void validate_climber(const Model& model, Checks& checks) {
  validate_model(model, checks);
  validate(model.limits, aircraft_limit_messages, checks);
  checks.require(
      model.limits.max_lift_coefficient == infinity<double>() || !is_nan(wing_area_of(model)),
      "limits.max_lift_coefficient needs aircraft.wing_area");
  if constexpr (member::has_max_landing_mass<Model>)
    checks.above_zero(member::max_landing_mass(model),
                      "aircraft.max_landing_mass must be positive");
  if constexpr (member::has_max_zero_fuel_mass<Model>)
    checks.above_zero(member::max_zero_fuel_mass(model),
                      "aircraft.max_zero_fuel_mass must be positive");
  if constexpr (member::has_takeoff_flow<Model>) {
    if (const double flow = member::takeoff_flow(model); !is_nan(flow))
      checks.positive(flow, "aircraft.takeoff_flow, if given, must be positive and finite");
  }
  if constexpr (!ClimbingModel<Model>) {
    checks.require(false, "a climb needs the model's drag() and max_thrust()");
  } else if (checks.passed() &&
             member::max_thrust(model.in(Conditions{isa(0.0), 0})(100.0)) == infinity<double>()) {
    checks.require(false, BurnsFuel<Model>
                              ? "a climb needs aircraft.max_thrust or aircraft.max_power"
                              : "a climb needs aircraft.max_power");
  }
}

}  // namespace econspeed::detail
