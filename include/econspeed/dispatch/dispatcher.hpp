// The take-off mass is a fixed point: it carries the fuel that a flight from it needs. Plans are
// slow, so between them a flight's energy is scaled from the last one by a power of the mass.
#pragma once

#include <econspeed/dispatch/as_flown.hpp>
#include <econspeed/dispatch/level_flight.hpp>
#include <econspeed/dispatch/load_limits.hpp>
#include <econspeed/profile/rest_of_trip.hpp>
#include <econspeed/profile/runways/runways.hpp>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

/// The energy of a flight, by the mass that it starts with.
struct Burn {
  double mass = 1;            ///< kg
  double energy = 0;          ///< J from that mass
  double exponent = 2.0 / 3;  ///< a short flight's, until two plans have measured it

  [[nodiscard]] double from(double start) const {
    return energy * std::pow(start / mass, exponent);
  }
};

/// In calm air, between two airports like the one at which `trip` ends.
inline Trip alternate_trip(const Trip& trip, double distance, double isa_offset) {
  const bool lands = trip.end_phase == FlightPhase::landing;
  const double lowest = trip.end_altitude + (lands ? trip.cycle.height : 0);
  Trip diversion{.stretches = {{distance, {{.altitude = lowest, .isa_offset = isa_offset}}}},
                 .start_altitude = trip.end_altitude,
                 .end_altitude = trip.end_altitude,
                 .rules = trip.rules,
                 .start_phase = lands ? FlightPhase::takeoff : FlightPhase::automatic,
                 .end_phase = trip.end_phase,
                 .cycle = trip.cycle};
  // Levels 2,000 ft apart would take three times as long to plan, and save about 0.3% of the fuel.
  for (int step = 0; step <= 12; ++step)
    diversion.levels.push_back(lowest + step * 4000 * units::ft);
  assign_phases(diversion, endless);
  return diversion;
}

class Dispatcher {
 public:
  /// The mass of the request's state is the zero-fuel mass.
  Dispatcher(Airplane& airplane, Request request, const FuelPolicy& policy, bool is_implied)
      : airplane_(airplane),
        request_(std::move(request)),
        policy_(policy),
        is_implied_(is_implied),
        zero_fuel_mass_(request_.state.mass),
        context_{airplane, request_.trip, Corridor(request_.trip), request_.state, {}} {
    request_.orders.dry_mass = -endless;
    if (is_nan(policy_.final_reserve_time))
      policy_.final_reserve_time =
          (airplane.propulsion == Propulsion::piston ? 45 : 30) * units::minute;
  }

  FuelPlan plan() {
    if (zero_fuel_mass_ < airplane_.empty_mass)
      return refuse("zero_fuel_mass is below the aircraft's empty mass (empty_mass)");
    if (const double most = smaller(airplane_.max_zero_fuel_mass, airplane_.max_mass);
        zero_fuel_mass_ > most)
      return refuse(over(
          {{"the zero-fuel mass", zero_fuel_mass_, "the maximum zero-fuel mass (MZFW)", most}}));
    double mass = first_guess();
    if (!is_nan(policy_.takeoff_fuel + mass))
      mass = zero_fuel_mass_ + kilograms(policy_.takeoff_fuel);
    if (is_nan(policy_.alternate) && policy_.alternate_distance > 0 && !is_nan(mass)) {
      const Profile diversion = fly_to_alternate(mass);
      if (!diversion.ok())
        return no_fuel_plan({.status = diversion.status,
                             .message = "the flight to the alternate: " + diversion.message});
      if (is_nan(policy_.takeoff_fuel)) mass = balanced_mass();
    }
    if (!is_nan(policy_.takeoff_fuel + mass)) return on_given_fuel(mass);
    FuelPlan plan = balanced(mass);
    const bool has_ci = request_.ci.initial + request_.ci.commanded > 0;
    return !plan.ok() && is_overloaded_ && has_ci ? slowed() : plan;
  }

 private:
  /// kg by which the fuel on board may differ from the table's.
  static constexpr double tolerance = 4;
  static constexpr int max_plans = 12;
  static constexpr double time_without_alternate = 15 * units::minute;

  /// Two plans that are nearer than this share of the mass measure the planner's scatter, not a
  /// slope.
  static constexpr double min_baseline = 2e-3;

  static FuelPlan refuse(const std::string& reason) { return no_fuel_plan(infeasible({reason})); }

  /// From a guess of the take-off mass.
  FuelPlan balanced(double mass) {
    FuelPlan with_surplus =
        no_fuel_plan({.status = Status::not_converged,
                      .message = "no take-off mass was found that carries its own fuel"});
    double least_surplus = endless;
    for (int plans = 0; plans < max_plans; ++plans) {
      if (is_nan(mass))
        return refuse("the aircraft cannot hold at policy.holding_height above trip.end_altitude");
      Profile profile = fly(smaller(mass, airplane_.max_mass));
      const bool is_rough = plans == 0 && !profile.ok() && airplane_.mass_per_energy > 0;
      if (is_rough) profile = fly_with_half_the_fuel(profile);
      const bool is_overloaded = plans > 0 && mass > airplane_.max_mass + tolerance;
      if (!profile.ok()) return is_overloaded ? concluded(mass, {}, 0) : no_fuel_plan(profile);
      learn(profile.energy, plans > 0);
      mass = balanced_mass();
      const double surplus = trip_.mass - loaded_mass(trip_.mass);
      if (is_rough) continue;
      if (std::abs(surplus) <= tolerance) return concluded(trip_.mass, profile, 0);
      if (trip_.mass == airplane_.max_mass && surplus < 0) return concluded(mass, {}, 0);
      if (surplus > 0 && surplus < least_surplus) {
        least_surplus = surplus;
        with_surplus = concluded(trip_.mass, profile, surplus);
      }
    }
    // The fuel jumps where the best levels change, so there may be no fixed point.
    return with_surplus;
  }

  /// The fastest flight whose load keeps every limit. The table alone says how much trip fuel that
  /// is.
  FuelPlan slowed() {
    const CostIndex wanted = std::exchange(request_.ci, CostIndex::constant(0));
    double too_much = 2 * trip_.from(balanced_mass());
    FuelPlan plan = balanced(balanced_mass());
    if (!plan.ok()) return plan;
    const auto excesses_with = [&](double energy) {
      trip_ = {plan.takeoff_mass, energy, 0};
      const double mass =
          balanced_mass() + kilograms(energy) * 1e-4;  // what a plan may leave unused
      return broken_limits(airplane_, policy_, mass, mass - kilograms(energy),
                           table_at(mass).block);
    };
    double most = plan.energy.trip;
    while (too_much - most > 1e-5 * most) {
      const double middle = (most + too_much) / 2;
      (excesses_with(middle).empty() ? most : too_much) = middle;
    }
    const std::vector<Excess> binding = excesses_with(too_much);
    plan.max_cost_index = 0;
    request_.ci = wanted;
    // A flight that leaves more unused would land with it, so it is loaded anew for what it burns.
    for (int plans = 0; plans < max_plans && most > plan.energy.trip; ++plans) {
      trip_ = {plan.takeoff_mass, most, 0};
      request_.state = {balanced_mass(), most};
      const Profile profile = plan_trip(airplane_, request_, true);
      if (!profile.ok()) break;
      trip_.energy = most = profile.energy;
      FuelPlan faster = concluded(request_.state.mass, profile,
                                  request_.state.mass - loaded_mass(request_.state.mass));
      if (!faster.ok()) continue;
      plan = std::move(faster);
      plan.max_cost_index = larger(profile.cost_index, 0);
    }
    Profile& profile = plan.profile;
    profile.cost = profile.energy + TimeCost<double>(wanted)(profile.time).value;
    profile.final_state.energy = endless;
    if (const std::size_t at = profile.message.find(energy_yields); at != std::string::npos)
      profile.message.erase(at == 0 ? 0 : at - 2, energy_yields.size() + 2);
    for (const Excess& one : binding)
      yields(profile, std::string("the speeds yield to ") + one.limit_name + " of " +
                          amount(one.limit, 1, one.unit));
    return with_flight(plan, plan.profile, airplane_.mass_per_energy);
  }

  /// A load that someone else has planned onto a limit may pass it by rounding.
  FuelPlan on_given_fuel(double mass) {
    if (mass < airplane_.max_mass + tolerance) mass = smaller(mass, airplane_.max_mass);
    const auto plan = [&](const Request& request) {
      return plan_trip(airplane_, request, is_implied_);
    };
    request_.state.mass = mass;
    const Profile free = on_any_fuel(airplane_, request_, plan);
    if (!free.ok()) return no_fuel_plan(free);
    learn(free.energy, false);
    FuelPlan load{.takeoff_mass = mass,
                  .energy = table_at(mass),
                  .final_reserve_time = policy_.final_reserve_time};
    const double block = policy_.takeoff_fuel + policy_.taxi;
    load.energy.trip += block - std::exchange(load.energy.block, block);
    if (const std::vector<Excess> all =
            broken_limits(airplane_, policy_, mass, 0, block * (1 - 1e-4));
        !all.empty())
      return refuse(over(all));
    return as_flown(airplane_, request_, load, plan);
  }

  [[nodiscard]] double kilograms(double energy) const { return airplane_.mass_per_energy * energy; }

  /// J, for a flight from `mass`.
  [[nodiscard]] FuelTable table_at(double mass) const {
    const auto holding = [&](double held, double time) {
      return holding_energy(context_, request_.trip.end_altitude + policy_.holding_height, held,
                            time);
    };
    FuelTable table{trip_.from(mass),      policy_.contingency, policy_.alternate,
                    policy_.final_reserve, policy_.extra,       policy_.taxi};
    const double landing = larger(mass - kilograms(table.trip), zero_fuel_mass_);
    if (is_nan(table.contingency))
      table.contingency = larger(policy_.contingency_share * table.trip,
                                 holding(landing, policy_.min_contingency_time));
    if (is_nan(table.alternate))
      table.alternate = policy_.alternate_distance > 0 ? alternate_.from(landing)
                                                       : holding(landing, time_without_alternate);
    if (is_nan(table.final_reserve))
      table.final_reserve =
          holding(landing - kilograms(table.alternate), policy_.final_reserve_time);
    table.block = table.trip + table.contingency + table.alternate + table.final_reserve +
                  table.extra + table.taxi;
    return table;
  }

  /// kg at take-off, with the fuel for a flight from `mass`.
  [[nodiscard]] double loaded_mass(double mass) const {
    const FuelTable table = table_at(mass);
    return zero_fuel_mass_ + kilograms(table.block - table.taxi);
  }

  /// kg: the fixed point, by the scaled energies. Each pass gains at least a bit on any flight that
  /// burns under half its mass.
  [[nodiscard]] double balanced_mass() const {
    double mass = trip_.mass;
    for (int pass = 0; pass < 30; ++pass) {
      const double next = loaded_mass(mass);
      if (is_nan(next)) return pass == 0 ? next : mass;
      if (std::abs(next - std::exchange(mass, next)) < tolerance / 100) break;
    }
    return mass;
  }

  double first_guess() {
    const double cycle = Runways(airplane_, request_).energy();
    double mass = zero_fuel_mass_;
    for (int pass = 0; pass < 3 && !is_nan(mass); ++pass) {
      mass = smaller(mass, airplane_.max_mass);
      const double half_way = mass - kilograms(trip_.from(mass)) / 2;
      const double cruise = cruise_energy(context_, half_way, request_.ci.commanded);
      // Only the cruise depends on the mass, and at its best level nearly in proportion.
      trip_ = {mass, cycle + cruise, cruise > 0 ? 0.92 * cruise / (cycle + cruise) : 0};
      if (policy_.alternate_distance > 0)
        alternate_ = {half_way,
                      cycle + cruise * policy_.alternate_distance / context_.corridor.length};
      mass = balanced_mass();
    }
    return mass;
  }

  Profile fly(double mass) {
    request_.state.mass = mass;
    return plan_trip(airplane_, request_, is_implied_);
  }

  /// A first guess may be too heavy for the levels, or too light for the trip.
  Profile fly_with_half_the_fuel(const Profile& failure) {
    request_.state.mass = (zero_fuel_mass_ + request_.state.mass) / 2;
    const Profile profile = plan_on_any_fuel(request_, is_implied_);
    return profile.ok() ? profile : failure;
  }

  void learn(double energy, bool follows_a_plan) {
    const double baseline = std::log(request_.state.mass / trip_.mass);
    const bool measures = follows_a_plan && std::abs(baseline) > min_baseline;
    trip_ = {
        request_.state.mass, energy,
        measures ? within(std::log(energy / trip_.energy) / baseline, 0, 1.5) : trip_.exponent};
  }

  /// The landing mass is known nearly as well before any plan as after, so one plan serves.
  Profile fly_to_alternate(double takeoff_mass) {
    const Corridor& corridor = context_.corridor;
    const Weather weather =
        corridor.weather(corridor.sections.size() - 1, request_.trip.end_altitude);
    const Request diversion{
        {smaller(takeoff_mass - kilograms(trip_.from(takeoff_mass)), airplane_.max_mass)},
        alternate_trip(request_.trip, policy_.alternate_distance, weather.isa_offset),
        CostIndex::constant(0)};
    Profile profile = plan_on_any_fuel(diversion, false);
    alternate_ = {diversion.state.mass, profile.energy};
    return profile;
  }

  /// A guessed mass need not hold the fuel that it burns.
  Profile plan_on_any_fuel(const Request& request, bool is_implied) {
    return on_any_fuel(airplane_, request,
                       [&](const Request& free) { return plan_trip(airplane_, free, is_implied); });
  }

  /// `surplus` is in kg, and counts as extra fuel.
  FuelPlan concluded(double mass, const Profile& profile, double surplus) {
    FuelTable energy = table_at(mass);
    if (surplus > 0) {
      energy.extra += surplus / airplane_.mass_per_energy;
      energy.block += surplus / airplane_.mass_per_energy;
    }
    const std::vector<Excess> all =
        broken_limits(airplane_, policy_, mass, mass - kilograms(energy.trip), energy.block);
    is_overloaded_ = is_overloaded_ || !all.empty();
    if (!all.empty()) return refuse(over(all));
    return with_flight(
        {.takeoff_mass = mass, .energy = energy, .final_reserve_time = policy_.final_reserve_time},
        profile, airplane_.mass_per_energy);
  }

  Airplane& airplane_;
  Request request_;
  FuelPolicy policy_;
  bool is_implied_;
  double zero_fuel_mass_;  ///< kg
  Context context_;
  Burn trip_;
  Burn alternate_;
  bool is_overloaded_ = false;  ///< some load has broken a limit
};

}  // namespace econspeed::detail::planner
