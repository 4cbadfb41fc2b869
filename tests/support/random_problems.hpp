// Seeded problems, for the property tests and the benchmark.
#pragma once

#include <econspeed/fleet.hpp>

#include <cmath>
#include <cstdint>
#include <limits>
#include <random>

namespace support {

namespace es = econspeed;

inline constexpr double inf = std::numeric_limits<double>::infinity();
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

template <class Aircraft>
struct Case {
  using Real = typename Aircraft::Real;

  Aircraft aircraft;
  es::BasicState<Real> state;
  es::BasicLeg<Real> leg;
  es::BasicCostIndex<Real> ci;

  [[nodiscard]] auto solve() const { return es::solve(aircraft, state, leg, ci); }
  [[nodiscard]] auto cost() const { return es::DirectOperatingCost{aircraft, state, leg, ci}; }
};

using FuelCase = Case<es::FuelAircraft>;
using FleetCase = Case<es::fleet::Type>;
using ElectricCase = Case<es::ElectricAircraft>;

/// The standard's distributions differ between libraries; these do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  double log_uniform(double low, double high) {
    return std::exp(uniform(std::log(low), std::log(high)));
  }
  std::size_t index(std::size_t count) { return static_cast<std::size_t>(engine_() % count); }

  bool chance(double probability) { return uniform(0, 1) < probability; }

 private:
  std::mt19937_64 engine_;
};

template <class Aircraft>
double least_drag_speed(const Case<Aircraft>& c) {
  const es::Airframe& frame = c.aircraft.airframe;
  return std::sqrt(2 * c.state.mass * c.leg.gravity / (c.leg.air.density * frame.wing_area) *
                   std::sqrt(frame.cd2 / frame.cd0));
}

template <class Aircraft>
void size_wing_for(Case<Aircraft>& c, double wanted_least_drag_speed) {
  c.aircraft.airframe.wing_area *= std::pow(least_drag_speed(c) / wanted_least_drag_speed, 2);
}

/// W at the speed of least drag: the natural scale of a cost index.
template <class Aircraft>
double typical_power(const Case<Aircraft>& c) {
  const es::Airframe& frame = c.aircraft.airframe;
  const double drag = 2 * c.state.mass * c.leg.gravity * std::sqrt(frame.cd0 * frame.cd2);
  if constexpr (requires { c.aircraft.tsfc; }) {
    return c.aircraft.heating_value * drag *
           (c.aircraft.tsfc + c.aircraft.tsfc_per_speed * least_drag_speed(c));
  } else {
    return drag * least_drag_speed(c) / c.aircraft.efficiency;
  }
}

/// Rises or falls with equal odds, with τ from a second to the length of the flight.
template <class Aircraft>
void draw_cost_index(Case<Aircraft>& c, Random& random, double most_typical_powers) {
  const double most = most_typical_powers * typical_power(c);
  c.ci = {random.uniform(0, most), random.uniform(0, most),
          random.log_uniform(1, c.leg.distance / c.aircraft.limits.max_speed)};
}

/// The paper's jet model, from business jets to wide-bodies.
inline FuelCase random_jet(Random& random) {
  FuelCase c;
  c.state.mass = random.log_uniform(8e3, 300e3);
  c.aircraft = {.airframe = {1, random.uniform(0.015, 0.027), random.uniform(0.035, 0.08)},
                .limits = {random.uniform(60, 100), random.uniform(240, 280)},
                .tsfc = random.uniform(1.4e-5, 2e-5)};
  c.state.energy = 0.55 * c.state.mass * c.aircraft.heating_value;
  c.leg = {.distance = random.log_uniform(50e3, 3500e3),
           .air = es::isa(random.uniform(5e3, 12e3), random.uniform(-10, 10))};
  size_wing_for(c, random.uniform(115, 165));
  draw_cost_index(c, random, 1.25);
  return c;
}

/// A jet in real air: wind, drag rise, speed-dependent consumption, Mach and CAS limits.
inline FuelCase random_airliner(Random& random) {
  FuelCase c = random_jet(random);
  c.aircraft.airframe.critical_mach = random.uniform(0.64, 0.75);
  c.aircraft.limits = {.min_speed = random.uniform(110, 130),
                       .max_speed = 280,
                       .max_cas = random.uniform(150, 185),
                       .max_mach = random.uniform(0.78, 0.86)};
  c.aircraft.tsfc = random.uniform(0.9e-5, 1.3e-5);
  c.aircraft.tsfc_per_speed = random.uniform(1e-8, 3e-8);
  size_wing_for(c, random.uniform(150, 210));
  c.leg.tailwind = random.uniform(-45, 45);
  c.leg.crosswind = random.uniform(-30, 30);
  draw_cost_index(c, random, 3);
  return c;
}

template <class Aircraft>
Case<Aircraft> random_light_airframe(Random& random) {
  Case<Aircraft> c;
  c.state.mass = random.log_uniform(300, 8000);
  c.aircraft.airframe = {c.state.mass / random.uniform(40, 150), random.uniform(0.02, 0.04),
                         random.uniform(0.009, 0.05)};
  c.aircraft.limits = {random.uniform(12, 20), random.uniform(70, 130)};
  c.leg = {.distance = random.log_uniform(5e3, 350e3),
           .air = es::isa(random.uniform(0, 4e3), random.uniform(-15, 15))};
  return c;
}

inline ElectricCase random_electric(Random& random) {
  ElectricCase c = random_light_airframe<es::ElectricAircraft>(random);
  c.aircraft.efficiency = random.uniform(0.6, 0.9);
  draw_cost_index(c, random, 5);
  return c;
}

inline FuelCase random_propeller(Random& random) {
  FuelCase c = random_light_airframe<es::FuelAircraft>(random);
  c.aircraft.tsfc_per_speed = random.uniform(8e-8, 1.2e-7);
  draw_cost_index(c, random, 5);
  return c;
}

/// A leg as airlines fly it: near the level that suits the mass, in wind, under a moving index.
template <class Aircraft>
Case<Aircraft> airline_leg(const Aircraft& type, Random& random) {
  Case<Aircraft> c{type, {}, {}, {}};
  const double load = random.uniform(0.35, 1);
  c.state.mass = type.empty_mass + load * (type.max_mass - type.empty_mass);
  c.leg = {
      .distance = random.uniform(50e3, 2500e3),
      .air = es::isa(type.ceiling - 2500 * load - random.uniform(0, 3000), random.uniform(-15, 20)),
      .tailwind = random.uniform(-50, 50),
      .crosswind = random.uniform(-30, 30)};
  const double most = c.state.mass * 1e-3 * type.heating_value / 60;  // 1 kg/min for each tonne
  c.ci = {random.uniform(0, most), random.uniform(0, most), random.log_uniform(1, 5000)};
  return c;
}

inline FleetCase random_fleet(Random& random) {
  return airline_leg(es::fleet::types[random.index(es::fleet::types.size())], random);
}

}  // namespace support
