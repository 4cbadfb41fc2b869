// The optional members of a user's aircraft. One that is there is used, or else refused by name at
// compile time: a limit must never be dropped for the way in which it is declared.
#pragma once

#include <econspeed/core/checks.hpp>

namespace econspeed::detail::member {

/// A name that both have is ambiguous here, whether it is private, overloaded or a template.
template <class T, class Rival>
struct Beside : T, Rival {};

template <class T>
concept Derivable = std::is_class_v<T> && !std::is_final_v<T>;

template <class T>
concept Figure = requires(const T& figure) {
  figure* figure;
};

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names

/// `shows_NAME<T>` if T has a public member of that name, and `has_NAME<T>` if it has any.
#define ECONSPEED_NAME(name)                                                                     \
  struct Rival_##name { int name; };                                                             \
  template <class T>                                                                             \
  inline constexpr bool shows_##name =                                                           \
      requires { &T::name; } || requires(T& t) { t.name; } || requires(T& t) { t.name(); };      \
  template <class T>                                                                             \
  inline constexpr bool has_##name = shows_##name<T>;                                            \
  template <Derivable T>                                                                         \
  inline constexpr bool has_##name<T> = !requires { &Beside<T, Rival_##name>::name; };

/// A member without arguments. `NAME(object)` reads it, from a field or a const function, and
/// gives `otherwise` if there is none.
#define ECONSPEED_FIGURE(name, otherwise)                                                        \
  ECONSPEED_NAME(name)                                                                           \
  template <class T>                                                                             \
  constexpr auto name(const T& object) {                                                         \
    constexpr bool is_function = requires { { object.name() } -> Figure; };                      \
    constexpr bool is_field = requires { { object.name } -> Figure; };                           \
    static_assert(is_function || is_field || !has_##name<T>,                                     \
                  #name " must be a public number, or a const function that returns one");       \
    if constexpr (is_function) return object.name();                                             \
    else if constexpr (is_field) return object.name;                                             \
    else return double{otherwise};                                                               \
  }

/// A function with arguments. `takes_NAME<T, Arguments...>()` is whether T has it.
#define ECONSPEED_FUNCTION(name, form)                                                           \
  ECONSPEED_NAME(name)                                                                           \
  template <class T, class... Arguments>                                                         \
  constexpr bool takes_##name() {                                                                \
    constexpr bool fits = requires(const T& t, Arguments... all) { t.name(all...); };            \
    constexpr bool if_mutable = requires(T& t, Arguments... all) { t.name(all...); };            \
    static_assert(fits || !(has_##name<T> || if_mutable), #name " must be public, as " form);    \
    return fits;                                                                                 \
  }

// NOLINTEND(bugprone-macro-parentheses)

// Of a performance model.
ECONSPEED_FIGURE(heating_value, 0)
ECONSPEED_FIGURE(ceiling, endless)
ECONSPEED_FIGURE(empty_mass, 0)
ECONSPEED_FIGURE(max_mass, endless)
ECONSPEED_FIGURE(max_landing_mass, endless)
ECONSPEED_FIGURE(max_zero_fuel_mass, endless)
ECONSPEED_FIGURE(fuel_capacity, endless)
ECONSPEED_FIGURE(takeoff_flow, unset)
ECONSPEED_FIGURE(one_minimum_above, endless)
ECONSPEED_FUNCTION(ceiling_at, "ceiling_at(mass, conditions) const, for lanes too if it has_lanes")
ECONSPEED_FUNCTION(first_guess, "first_guess(conditions, outlook) const")
ECONSPEED_FUNCTION(validate, "validate(Checks&) const")
ECONSPEED_NAME(has_lanes)
ECONSPEED_NAME(propulsion)

// Of a performance model at one speed.
ECONSPEED_FIGURE(max_thrust, endless)
ECONSPEED_FIGURE(max_lift, endless)
ECONSPEED_FIGURE(climb_thrust, unset)
ECONSPEED_FIGURE(idle_thrust, 0)
ECONSPEED_FIGURE(idle_consumption, unset)
ECONSPEED_FUNCTION(level_consumption, "level_consumption(mass) const, for the speed's number type")
ECONSPEED_FUNCTION(climb_consumption, "climb_consumption(thrust) const")

// Of a policy's cruise. A private wing_area is left alone: what needs one says that it is missing.
ECONSPEED_FIGURE(max_power, endless)
ECONSPEED_FIGURE(wing_area, unset)

// clang-format on

/// Runs an aircraft's own checks.
template <class Aircraft, Number Real>
void validate(const Aircraft& aircraft, BasicChecks<Real>& checks) {
  if constexpr (takes_validate<Aircraft, BasicChecks<Real>&>()) {
    static_assert(
        !requires { aircraft.validate({}); },
        "validate must take its checks as Checks&: what a copy finds is lost");
    aircraft.validate(checks);
  }
}

/// Whether a model says that its formulas take SIMD lanes.
template <class Model>
constexpr bool takes_lanes() {
  constexpr bool is_constant = requires { typename std::bool_constant<Model::has_lanes>; };
  static_assert(is_constant || !has_has_lanes<Model>,
                "has_lanes must be a public static constexpr bool");
  if constexpr (is_constant) return Model::has_lanes;
  return false;
}

}  // namespace econspeed::detail::member

namespace econspeed::detail {

/// One that a user may have declared in another number type.
template <Number Real, member::Figure Given>
Real figure(const Given& given) {
  return Real(static_cast<Scalar<Real>>(given));
}

template <Number Real = double, class Owner>
Real wing_area_of(const Owner& owner) {
  if constexpr (member::shows_wing_area<Owner>) return Real(member::wing_area(owner));
  if constexpr (requires { owner.airframe.wing_area; }) return owner.airframe.wing_area;
  return not_a_number<Real>();
}

}  // namespace econspeed::detail

#undef ECONSPEED_NAME
#undef ECONSPEED_FIGURE
#undef ECONSPEED_FUNCTION
