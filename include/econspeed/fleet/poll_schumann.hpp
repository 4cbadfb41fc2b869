// The model of D. I. A. Poll and U. Schumann, "An estimation method for the fuel burn and other
// performance characteristics of civil transport aircraft", The Aeronautical Journal 125 (2021),
// parts 1 and 2, as pycontrails evaluates it. docs/aircraft.md says where we differ.
#pragma once

#include <econspeed/aircraft/performance.hpp>
#include <econspeed/core/elementary.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// The constants of the first guess, as `tests/run fit` prints them.
using FleetFit = std::array<double, 12>;
inline constexpr FleetFit fleet_fit{0.3797, 1.332,   0.8696, 1.28,    1.126,  0.2372,
                                    1.4,    -0.1982, 0.0186, -0.1252, 0.4394, 0.1972};

/// m/s, to start from: the lower of a jet's optimum without wave drag, and the drag rise.
template <PerformanceModel Type, Number N>
N fleet_guess(const Type& type, const BasicConditions<N>& conditions,
              const BasicOutlook<N>& outlook, const FleetFit& k) {
  const auto& wing = type.wing;
  const N design_speed = conditions.air.speed_of_sound() * N(wing.design_mach);
  const N weight = outlook.mass * conditions.gravity;
  // C_L over its design value, and the cost index over a typical power.
  const N loading =
      weight * (N(1) - N(k[0] * 1e-5) * math::smaller(outlook.time, 4e4)) /
      (N(0.7 * wing.design_mach * wing.design_mach * type.wing_area * wing.design_lift) *
       conditions.air.pressure());
  const N per_speed = N(1) / design_speed;
  const N scaled_ci = outlook.cost_index * per_speed *
                      N(wing.design_lift * type.engines.efficiency / type.engines.design_thrust) /
                      weight;
  const N urge = math::larger(
      N(scaled_ci - outlook.tailwind * per_speed * (N(k[1]) + N(k[2]) * scaled_ci)), -0.3);
  const N free = math::sqrt(N(loading * (N(k[3]) + N(k[4]) * urge) + N(k[5])));
  const N steep =
      N(k[6]) + (N(k[7]) + N(k[8]) * loading) * loading + N(k[9]) * urge / (urge + N(k[10]));
  return design_speed * N(0.5) *
         (free + steep - math::sqrt(N(math::square(N(free - steep)) + N(k[11]))));
}

template <Number N>
struct PollSchumannInAir;

}  // namespace econspeed::detail

namespace econspeed::fleet {

/// Poll's figures for the airframe.
struct Wing {
  double aspect_ratio;     ///< span² over area
  double cos_sweep;        ///< of the quarter chord
  double fuselage_factor;  ///< δ₂, in the Oswald factor
  double friction_factor;  ///< ψ₀: the zero-lift drag over the skin friction
  double wave_mach;        ///< M_w, of the aerofoil
  double wave_factor;      ///< j₁
  double wave_onset;       ///< j₂: the X at which wave drag begins
  double shock_onset;      ///< X₀: the X at which it turns steep
  double design_lift;      ///< C_L
  double design_mach;      ///< that of the best range
  bool has_winglets;       ///< they cut the induced drag by 7%
};

/// Poll's figures for the engines.
struct Engines {
  double design_thrust;        ///< C_T
  double efficiency;           ///< η₁: the best overall efficiency is η₁·M^η₂
  double efficiency_exponent;  ///< η₂
  double temperature_ratio;    ///< τ_e
  double characteristic_mach;  ///< M_e
  double idle_flow;            ///< kg/s at sea level, for all of them
  double year;                 ///< of the first flight, which sets the turbine's temperature
};

/// An airliner type as a PerformanceModel.
struct PollSchumann {
  std::string_view icao;                      ///< the type designator, such as A320
  std::string_view maker;                     ///< the manufacturer
  std::string_view name;                      ///< the model
  double empty_mass{};                        ///< kg
  double max_mass{};                          ///< kg, the MTOW
  double ceiling{};                           ///< m, pressure altitude
  Limits limits{};                            ///< VMO and MMO
  double wing_area{};                         ///< m²
  Wing wing{};                                ///< for the drag and the buffet
  Engines engines{};                          ///< for the thrust and the fuel flow
  double heating_value = 43.13e6;             ///< J/kg
  double engine_wear = 0.025;                 ///< the share of extra fuel
  double thrust_margin = 0;                   ///< β: the share by which the turbine may run hotter
  double max_landing_mass = detail::endless;  ///< kg, the MLW
  double max_zero_fuel_mass = detail::endless;  ///< kg, the MZFW
  double fuel_capacity = detail::endless;       ///< kg in the tanks; infinity if unknown
  double takeoff_flow = detail::unset;          ///< kg/s; NaN for that at maximum thrust
  double flat_rating = 10;  ///< K above standard, up to which a warm day costs no thrust

  /// Its formulas take SIMD lanes.
  static constexpr bool has_lanes = true;

  /// The efficiency has a corner at Mach 0.4, with room for a minimum on either side.
  static constexpr double one_minimum_above = 0.46;

  /// The aircraft in given air: see PerformanceModel. The result refers to the aircraft.
  template <Number N>
  [[nodiscard]] auto in(const BasicConditions<N>& conditions) const& {
    return detail::PollSchumannInAir<N>(*this, conditions);
  }

  /// The same for a temporary, of which the result keeps a copy.
  template <Number N>
  [[nodiscard]] auto in(const BasicConditions<N>& conditions) const&& {
    return detail::Owning<PollSchumann, BasicConditions<N>>(*this, conditions);
  }

  /// m/s, within about 0.5% of the optimum.
  template <Number N>
  [[nodiscard]] N first_guess(const BasicConditions<N>& conditions,
                              const BasicOutlook<N>& outlook) const {
    return detail::fleet_guess(*this, conditions, outlook, detail::fleet_fit);
  }

  /// Adds the checks of its own fields.
  void validate(Checks& checks) const {
    detail::positive<"aircraft.wing_area">(wing_area, checks);
    for (const double figure :
         {wing.aspect_ratio, wing.cos_sweep, wing.fuselage_factor, wing.friction_factor,
          wing.wave_mach, wing.wave_factor, wing.wave_onset, wing.shock_onset, wing.design_lift,
          wing.design_mach})
      detail::positive<"each figure of aircraft.wing">(figure, checks);
    for (const double figure :
         {engines.design_thrust, engines.efficiency, engines.efficiency_exponent,
          engines.temperature_ratio, engines.characteristic_mach, engines.idle_flow, engines.year})
      detail::positive<"each figure of aircraft.engines">(figure, checks);
    detail::non_negative<"aircraft.engine_wear">(engine_wear, checks);
    checks.non_negative(1 + thrust_margin, "aircraft.thrust_margin must be finite and at least -1");
    detail::non_negative<"aircraft.flat_rating">(flat_rating, checks);
  }
};

}  // namespace econspeed::fleet

namespace econspeed::detail {

/// What depends on the speed too, the powers among it.
template <Number N, Quantity X>
struct PollSchumannAtSpeed {
  const PollSchumannInAir<N>& air;
  X mach;
  X force;            ///< q·S
  X lift_per_mass;    ///< C_L for each kg
  X friction;         ///< C_D0
  X induced;          ///< 1/(π·A·e)
  X per_best_thrust;  ///< 1/F_B
  X fuel_factor;      ///< kg/s for each N, at an H of 1

  PollSchumannAtSpeed(const PollSchumannInAir<N>& in_air, const X& airspeed)
      : air(in_air), mach(air.per_sound * airspeed) {
    const fleet::Wing& shape = air.type->wing;
    const X log_mach = math::log(mach);
    force = air.force * math::square(mach);
    lift_per_mass = air.gravity / force;
    friction =
        N(0.0269 * shape.friction_factor) * math::exp(X(N(-0.14) * (log_mach + air.log_reynolds)));
    const double per_winglet = shape.has_winglets ? 1 / 1.075 : 1;
    induced =
        N(0.8 * (1 - 0.53 * shape.cos_sweep) * per_winglet) * friction +
        N((1.03 + shape.fuselage_factor) * per_winglet / (std::numbers::pi * shape.aspect_ratio));
    per_best_thrust = N(1) / (N(N(0.55) * air.best_thrust) * mach + air.best_thrust);
    fuel_factor =
        air.fuel_factor * math::exp(X(N(1 - air.type->engines.efficiency_exponent) * log_mach));
  }

  [[nodiscard]] X drag(const X& mass) const {
    const fleet::Wing& shape = air.type->wing;
    const double c = shape.cos_sweep;
    const X lift = lift_per_mass * mass;
    const X wave = mach / (N(-0.1 / (c * c * c)) * lift + N(shape.wave_mach / c));
    const X creep = math::square(math::larger(X(wave - N(shape.wave_onset)), 0.0));
    const X shock = math::square(math::square(math::larger(X(wave - N(shape.shock_onset)), 0.0)));
    return force * (friction + induced * math::square(lift) +
                    N(c * c * c * shape.wave_factor) * creep + N(70) * shock);
  }

  [[nodiscard]] X consumption(const X& thrust) const {
    return math::larger(
        X(fuel_factor * thrust / math::larger(efficiency(thrust * per_best_thrust), 0.5)),
        air.idle_flow);
  }

  [[nodiscard]] X max_thrust() const {
    const X off_design = math::square(X(mach - N(air.type->engines.characteristic_mach)));
    const X tau =
        air.heat / ((N(0.2) * math::square(mach) + N(1)) * (N(-0.53) * off_design + N(1)));
    return (N(2.5) * tau - N(1.5)) * (N(N(0.55) * air.best_thrust) * mach + air.best_thrust);
  }

  [[nodiscard]] X max_lift() const {
    const fleet::Wing& shape = air.type->wing;
    const X y = N(1 / shape.design_mach) * mach;
    const X slow = y * (N(-0.531999 / 0.49) * y + N(0.16)) + N(1.8);
    const X fast = y * (y * (N(-19.683) * y + N(49.883)) - N(42.262)) + N(13.272);
    return N(shape.design_lift) * force * math::where(value_of(y) < N(0.7), slow, fast);
  }

 private:
  /// H: the engines' efficiency over their best, at x times the thrust of that best.
  [[nodiscard]] X efficiency(const X& x) const {
    const X off_design = math::square(X(x - N(1)));
    X usual = N(-0.43) * off_design + N(1);
    const auto is_throttled = value_of(x) < N(0.3);
    if (!in_any_lane<N>(is_throttled || value_of(mach) < N(0.4))) return usual;
    const X sigma = N(1.3) * math::larger(X(N(0.4) - mach), 0.0);
    const X s = sigma - N(0.43);
    const X r = N(0.43) * sigma;
    const X first = N(10) * (N(0.8) * s - N(0.6027) * r + N(1));
    const X second = N(100.0 / 3) * (N(0.8281) * r - N(0.97) * s - N(1));
    const X third = N(1000.0 / 27) * (s - N(0.9163) * r + N(1));
    return math::where(is_throttled, X(x * (first + x * (second + x * third))),
                       X(usual * (sigma * off_design + N(1))));
  }
};

/// What depends on the air alone.
template <Number N>
struct PollSchumannInAir {
  const fleet::PollSchumann* type;
  N gravity;
  N per_sound;     ///< s/m
  N force;         ///< q·S/M²
  N log_reynolds;  ///< ln(Re/M)
  N best_thrust;   ///< F_B/(1 + 0.55·M)
  N fuel_factor;   ///< kg/s for each N, at an H of 1 and Mach 1
  N idle_flow;     ///< kg/s
  N heat;          ///< τ, without its terms in M

  PollSchumannInAir(const fleet::PollSchumann& aircraft, const BasicConditions<N>& conditions)
      : type(&aircraft), gravity(conditions.gravity) {
    const fleet::Engines& engine = aircraft.engines;
    const N& temperature = conditions.air.temperature;
    const N sound = conditions.air.speed_of_sound();
    per_sound = N(1) / sound;
    force = N(0.7 * aircraft.wing_area) * conditions.air.pressure();
    // Sutherland's viscosity, whose √T cancels against that of the speed of sound.
    log_reynolds = math::log(N(N(std::sqrt(aircraft.wing_area * 1.4 * 287.05287) / 1.458e-6) *
                               conditions.air.density * (temperature + N(110.4)) / temperature));
    const double design_mach = aircraft.wing.design_mach;
    best_thrust =
        force * N(engine.design_thrust * design_mach * design_mach / (1 + 0.55 * design_mach));
    fuel_factor =
        sound * N((1 + aircraft.engine_wear) / (engine.efficiency * aircraft.heating_value));
    const N height = conditions.altitude * N(1 / (10'000 * units::ft));
    idle_flow = N(engine.idle_flow) * (N(1) + height * (N(0.0085) * height - N(0.178)));
    const double turbine = 1840 * (1 - std::exp(62.8 - 0.0325 * engine.year));
    const N ignored = clamped<N>(conditions.isa_offset(), N(0), N(aircraft.flat_rating));
    heat = N((1 + aircraft.thrust_margin) * turbine / engine.temperature_ratio) /
           (temperature - ignored);
  }

  template <Quantity X>
  PollSchumannAtSpeed<N, X> operator()(const X& airspeed) const& {
    return PollSchumannAtSpeed<N, X>(*this, airspeed);
  }

  template <Quantity X>
  auto operator()(const X& airspeed) const&& {
    return Owning<PollSchumannInAir, X>(*this, airspeed);
  }
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
