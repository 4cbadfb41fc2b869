// The fuel table at any take-off mass. Plans are slow, so between them a flight's energy is scaled
// from the last one by a power of the mass.
#pragma once

#include <boost/math/tools/minima.hpp>
#include <econspeed/dispatch/fuel_plan.hpp>
#include <econspeed/profile/motion/holding.hpp>

namespace econspeed::detail::planner {

/// J for a reserve of `time`, or NaN: a racetrack in standard air, at the speed of minimum
/// consumption, for a jet no slower than that of minimum drag. A battery is at min_charge.
inline double holding_energy(const Context& context, double altitude, double mass, double time) {
  constexpr double with_turns = 1.05;
  if (time == 0) return 0;
  Surroundings around = context.corridor.at(0, altitude);
  around.conditions.air = isa(altitude);
  around.sound = around.conditions.air.speed_of_sound();
  const auto energy_at = [&](double kilograms) {
    const State held{kilograms, endless, context.airplane.battery.min_charge};
    double mach = holding_flight(context, around, held).mach;
    if (is_nan(mach)) return mach;
    if (context.airplane.propulsion == Propulsion::jet) {
      const auto drag = [&](double at) { return context.level_forces(around, at, held).drag; };
      const double top = top_level_mach(context, around);
      mach = boost::math::tools::brent_find_minima(drag, mach, top, 20).first;
    }
    return with_turns * time * context.level_forces(around, mach, held).power;
  };
  return energy_at(mass - context.airplane.mass_per_energy * energy_at(mass) / 2);
}

/// J, roughly: the whole trip at its best level, in that level's mean wind. Zero if it has none.
inline double cruise_energy(const Context& context, double mass, double ci) {
  const Corridor& corridor = context.corridor;
  const std::size_t middle = corridor.section_at(corridor.length / 2);
  const std::vector<double>& own = context.trip.stretches[corridor.sections[middle].stretch].levels;
  double least = endless;
  double energy = 0;
  for (const double altitude : own.empty() ? context.trip.levels : own) {
    if (altitude > context.airplane.ceiling + same_altitude) continue;
    Surroundings around = corridor.at(middle, altitude);
    around.tailwind = 0;
    for (std::size_t i = 0; i < corridor.sections.size(); ++i)
      around.tailwind += corridor.weather(i, altitude).tailwind *
                         context.trip.stretches[corridor.sections[i].stretch].distance /
                         corridor.length;
    const LevelFlight flight = best_level_flight(
        context, around, {mass}, 2,
        [&](double power, double mach) { return (power + ci) / around.ground_speed(mach); });
    if (flight.cost >= least) continue;
    least = flight.cost;
    energy = flight.power * corridor.length / around.ground_speed(flight.mach);
  }
  return energy;
}

/// kg by which the fuel on board may differ from the table's.
inline constexpr double load_tolerance = 4;

/// The energy of a flight, by the mass that it starts with.
struct Burn {
  double mass = 1;            ///< kg
  double energy = 0;          ///< J from that mass
  double exponent = 2.0 / 3;  ///< a short flight's, until two plans have measured it

  [[nodiscard]] double from(double start) const {
    return energy * std::pow(start / mass, exponent);
  }
};

struct Estimate {
  Context context;  ///< from the zero-fuel mass
  const FuelPolicy& policy;
  double zero_fuel_mass = context.departure.mass;  ///< kg
  Burn trip{};
  Burn alternate{};

  static constexpr double time_without_alternate = 15 * units::minute;

  /// Plans nearer than this share of the mass measure the planner's scatter, not a slope.
  static constexpr double min_baseline = 2e-3;

  [[nodiscard]] double kilograms(double energy) const {
    return context.airplane.mass_per_energy * energy;
  }

  /// J, for a flight from `mass`.
  [[nodiscard]] FuelTable table_at(double mass) const {
    const auto holding = [&](double held, double time) {
      return holding_energy(context, context.trip.end_altitude + policy.holding_height, held, time);
    };
    FuelTable table{trip.from(mass),      policy.contingency, policy.alternate,
                    policy.final_reserve, policy.extra,       policy.taxi};
    const double landing = larger(mass - kilograms(table.trip), zero_fuel_mass);
    if (is_nan(table.contingency))
      table.contingency = larger(policy.contingency_share * table.trip,
                                 holding(landing, policy.min_contingency_time));
    if (is_nan(table.alternate))
      table.alternate = policy.alternate_distance > 0 ? alternate.from(landing)
                                                      : holding(landing, time_without_alternate);
    if (is_nan(table.final_reserve))
      table.final_reserve =
          holding(landing - kilograms(table.alternate), policy.final_reserve_time);
    table.block = table.trip + table.contingency + table.alternate + table.final_reserve +
                  table.extra + table.taxi;
    return table;
  }

  /// kg at take-off, with the fuel for a flight from `mass`.
  [[nodiscard]] double loaded_mass(double mass) const {
    const FuelTable table = table_at(mass);
    return zero_fuel_mass + kilograms(table.block - table.taxi);
  }

  /// kg: the fixed point. Each pass gains at least a bit, if a flight burns under half its mass.
  [[nodiscard]] double balanced_mass() const {
    double mass = trip.mass;
    for (int pass = 0; pass < 30; ++pass) {
      const double next = loaded_mass(mass);
      if (is_nan(next)) return pass == 0 ? next : mass;
      if (std::abs(next - std::exchange(mass, next)) < load_tolerance / 100) break;
    }
    return mass;
  }

  /// kg, before any plan. `cycle` is the J of the take-off and the landing, and `ci` is in W.
  double first_guess(double cycle, double ci) {
    double mass = zero_fuel_mass;
    for (int pass = 0; pass < 3 && !is_nan(mass); ++pass) {
      mass = smaller(mass, context.airplane.max_mass);
      const double half_way = mass - kilograms(trip.from(mass)) / 2;
      const double cruise = cruise_energy(context, half_way, ci);
      // Only the cruise depends on the mass, and at its best level nearly in proportion.
      trip = {mass, cycle + cruise, cruise > 0 ? 0.92 * cruise / (cycle + cruise) : 0};
      if (policy.alternate_distance > 0)
        alternate = {half_way,
                     cycle + cruise * policy.alternate_distance / context.corridor.length};
      mass = balanced_mass();
    }
    return mass;
  }

  /// From a plan that starts with `mass` and uses `energy`.
  void learn(double mass, double energy, bool follows_a_plan) {
    const double baseline = std::log(mass / trip.mass);
    const bool measures = follows_a_plan && std::abs(baseline) > min_baseline;
    trip = {mass, energy,
            measures ? within(std::log(energy / trip.energy) / baseline, 0, 1.5) : trip.exponent};
  }
};

}  // namespace econspeed::detail::planner
