// A real aircraft as its formulas: drag, consumption, thrust and lift. docs/policies.md has a
// worked example. The functions here give each optional part, or what stands in for it.
#pragma once

#include <econspeed/aircraft/members.hpp>
#include <econspeed/core/leg.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {

/// An aircraft in given air at one true airspeed. X is the type of that speed, and of all that goes
/// in and out. Masses are in kg, forces in N, and consumption in kg/s of fuel or W from a battery.
///
///  - `drag(mass)` with `consumption(thrust)`, or else `level_consumption(mass)` alone.
///  - `max_thrust()`, optional: in level flight. It needs `drag`.
///  - `max_lift()`, optional: the stall or the buffet.
///  - `climb_thrust()` and `climb_consumption(thrust)`, optional: else those of level flight.
///  - `idle_thrust()` and `idle_consumption()`, optional: else no thrust, and what that consumes.
template <class S, class X>
concept SpeedPerformance = requires(const S& at, const X& x) {
  { at.consumption(at.drag(x)) } -> std::convertible_to<X>;
}
|| requires(const S& at, const X& mass) {
  { at.level_consumption(mass) } -> std::convertible_to<X>;
};

/// The kind of engine, which sets the rules for the reserves.
enum class Propulsion : std::uint8_t {
  automatic,  ///< whatever the aircraft's consumption shows
  jet,        ///< it holds no slower than the speed of minimum drag
  turboprop,  ///< it holds at the speed of minimum consumption
  piston,     ///< likewise, with a final reserve of 45 minutes
  electric,   ///< as a turboprop
};

/// What is known of a leg before it is solved.
template <Number Real>
struct BasicOutlook {
  Real mass;        ///< kg, at its start
  Real cost_index;  ///< W, roughly, on arrival
  Real tailwind;    ///< m/s
  Real time;        ///< s, roughly
};

using Outlook = BasicOutlook<double>;  ///< BasicOutlook in double

/// An aircraft evaluated in stages, so that each formula is paid for once: `model.in(conditions)`
/// gives a callable, and that, called with a true airspeed in m/s, a SpeedPerformance. Each stage
/// may refer to the one before it. Besides `limits`, every member is optional:
///
///  - `heating_value`: J/kg. An aircraft without one is electric.
///  - `battery`: a Battery, or your own class derived from it.
///  - `ceiling` in m, `empty_mass` and `max_mass` in kg, `wing_area` in m².
///  - `fuel_capacity`, `max_landing_mass` and `max_zero_fuel_mass` in kg.
///  - `propulsion`: a Propulsion, for the reserves. Without it, one that burns fuel is a jet.
///  - `takeoff_flow`: the consumption at take-off thrust; else that at `max_thrust()`.
///  - `ceiling_at(mass, conditions)`: m, for a ceiling that varies.
///  - `validate(checks)`: its own input checks.
///  - `one_minimum_above`: a Mach number. It declares that the cost has one minimum, wherever a
///    minimum lies above it, and that the limits leave one range of speeds.
///  - `first_guess(conditions, outlook)`: m/s, near the optimum.
///  - `static constexpr bool has_lanes = true`: the formulas take SIMD lanes.
///
/// A member without arguments may be a field or a const function. Any other form of one of these
/// names is a compile error that names it.
template <class M>
concept PerformanceModel = requires(const M& model, const Conditions& conditions) {
  { model.limits } -> std::convertible_to<Limits>;
  { model.in(conditions)(1.0) } -> SpeedPerformance<double>;
};

namespace detail {

/// A performance model in any number type.
template <class M>
concept Limited = requires(const M& model) {
  model.limits.max_mach;
};

template <class M>
concept BurnsFuel = member::has_heating_value<M>;

template <class S>
concept HasMaxThrust = member::has_max_thrust<S>;

template <class S>
concept HasMaxLift = member::has_max_lift<S>;

/// J in each unit of consumption.
template <Limited Model>
auto energy_per_unit(const Model& model) {
  if constexpr (BurnsFuel<Model>)
    return member::heating_value(model);
  else
    return 1.0;
}

template <PerformanceModel Model>
Propulsion propulsion_of(const Model& model) {
  Propulsion own = Propulsion::automatic;
  if constexpr (requires { own = model.propulsion(); }) {
    own = model.propulsion();
  } else if constexpr (member::has_propulsion<Model>) {
    static_assert(
        requires { own = model.propulsion; },
        "propulsion must be a public Propulsion, or a const function that returns one");
    own = model.propulsion;
  }
  if (own != Propulsion::automatic) return own;
  // Of the two that drive a propeller, the piston needs the larger reserve.
  if constexpr (requires { model.tsfc + model.tsfc_per_speed; })
    return model.tsfc == 0 ? Propulsion::piston : Propulsion::jet;
  return BurnsFuel<Model> ? Propulsion::jet : Propulsion::electric;
}

template <Limited Model, Number Real>
Real ceiling_of(const Model& model, const Real& mass, const BasicConditions<Real>& conditions) {
  const auto fixed = figure<Real>(member::ceiling(model));
  if constexpr (member::takes_ceiling_at<Model, const Real&, const BasicConditions<Real>&>())
    return smaller<Real>(fixed, model.ceiling_at(mass, conditions));
  return fixed;
}

template <class X, SpeedPerformance<X> AtSpeed>
inline X level_consumption(const AtSpeed& at, const X& mass) {
  if constexpr (member::takes_level_consumption<AtSpeed, const X&>())
    return at.level_consumption(mass);
  else
    return at.consumption(at.drag(mass));
}

template <HasMaxThrust AtSpeed>
double climb_thrust(const AtSpeed& at) {
  if constexpr (member::has_climb_thrust<AtSpeed>) return member::climb_thrust(at);
  return member::max_thrust(at);
}

template <HasMaxThrust AtSpeed>
double climb_consumption(const AtSpeed& at, double thrust) {
  if constexpr (member::takes_climb_consumption<AtSpeed, double>())
    return at.climb_consumption(thrust);
  return at.consumption(thrust);
}

template <HasMaxThrust AtSpeed>
double idle_consumption(const AtSpeed& at) {
  if constexpr (member::has_idle_consumption<AtSpeed>) return member::idle_consumption(at);
  return at.consumption(member::idle_thrust(at));
}

template <class Model, Number N>
auto next_stage(const Model& model, const BasicConditions<N>& conditions) {
  return model.in(conditions);
}

template <class Aircraft, Number N>
auto next_stage(const Aircraft& aircraft, const BasicLeg<N>& leg) {
  return aircraft.cruise(leg);
}

template <class InAir, class Speed>
auto next_stage(const InAir& in_air, const Speed& airspeed) -> decltype(in_air(airspeed)) {
  return in_air(airspeed);
}

template <class Before, class Argument>
struct Kept {
  Before before;
  Argument argument;
};

/// A cruise or a stage that follows a temporary, with its own copy of that.
template <class Before, class Argument,
          class Stage =
              decltype(next_stage(std::declval<const Before&>(), std::declval<Argument>()))>
class Owning : private Kept<Before, Argument>, public Stage {
 public:
  Owning(const Before& source, const Argument& given)
      : Kept<Before, Argument>{source, given}, Stage(next_stage(this->before, given)) {}

  Owning(const Owning& other) : Owning(other.before, other.argument) {}

  Owning& operator=(const Owning& other) {
    Kept<Before, Argument>::operator=(other);
    Stage::operator=(next_stage(this->before, this->argument));
    return *this;
  }

  template <class Speed>
  auto operator()(const Speed& airspeed) const& {
    return Stage::operator()(airspeed);
  }

  template <class Speed>
  auto operator()(const Speed& airspeed) const&& {
    return Owning<Owning, Speed>(*this, airspeed);
  }
};

}  // namespace detail
}  // namespace econspeed
ECONSPEED_END_HOT_PATH
