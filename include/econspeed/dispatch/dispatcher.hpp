// The take-off mass is a fixed point: it carries the fuel that a flight from it needs. Each plan
// corrects the estimate of it, until the two agree.
#pragma once

#include <econspeed/dispatch/as_flown.hpp>
#include <econspeed/dispatch/estimate.hpp>
#include <econspeed/dispatch/load_limits.hpp>
#include <econspeed/profile/rest_of_trip.hpp>

namespace econspeed::detail::planner {

/// In calm air, between two airports like the one at which `trip` ends.
inline Trip alternate_trip(const Trip& trip, double distance, double isa_offset) {
  const bool lands = trip.end_phase == FlightPhase::landing;
  const double lowest = trip.end_altitude + (lands ? trip.cycle.height : 0);
  Trip diversion{{{distance, {{.altitude = lowest, .isa_offset = isa_offset}}}}};
  diversion.start_altitude = diversion.end_altitude = trip.end_altitude;
  diversion.rules = trip.rules;
  diversion.cycle = trip.cycle;
  diversion.end_phase = trip.end_phase;
  if (lands) diversion.start_phase = FlightPhase::takeoff;
  // Levels 2,000 ft apart would take three times as long to plan, and save about 0.3% of the fuel.
  for (int i = 0; i <= 12; ++i) diversion.levels.push_back(lowest + i * 4000 * units::ft);
  for (double level = lowest - least_height; level > trip.end_altitude + least_height / 2;
       level -= least_height)
    diversion.levels.push_back(level);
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
        is_implied_(is_implied) {
    request_.orders.ignore_supply();
    if (has_battery_) {
      const double held = airplane.battery.usable_energy(policy.charge);
      policy_.max_energy = smaller(policy.max_energy, held);
      const double loaded = std::fmin(policy_.max_energy - policy.taxi, policy.takeoff_fuel);
      request_.state.charge =
          airplane.battery.charge_after(policy.charge, held - within(loaded, 0, held));
    }
    if (is_nan(policy_.final_reserve_time))
      policy_.final_reserve_time =
          (airplane.propulsion == Propulsion::piston ? 45 : 30) * units::minute;
  }

  FuelPlan plan() {
    FuelPlan plan = load();
    if (plan.ok() && has_battery_) plan.needed_charge = needed_charge(plan.profile);
    return plan;
  }

 private:
  static constexpr int max_plans = 12;

  static FuelPlan refuse(const std::string& reason) { return FuelPlan{infeasible(reason)}; }

  FuelPlan load() {
    if (estimate_.zero_fuel_mass < airplane_.empty_mass)
      return refuse("zero_fuel_mass is below the aircraft's empty mass (empty_mass)");
    if (const double most = smaller(airplane_.max_zero_fuel_mass, airplane_.max_mass);
        estimate_.zero_fuel_mass > most)
      return refuse(over({{"the zero-fuel mass", estimate_.zero_fuel_mass,
                           "the maximum zero-fuel mass (MZFW)", most}}));
    double mass =
        estimate_.first_guess(Runways(airplane_, request_).energy(), request_.ci.commanded);
    if (!is_nan(policy_.takeoff_fuel + mass))
      mass = estimate_.zero_fuel_mass + estimate_.kilograms(policy_.takeoff_fuel);
    if (is_nan(policy_.alternate) && policy_.alternate_distance > 0 && !is_nan(mass)) {
      const Profile diversion = fly_to_alternate(mass);
      if (!diversion.ok())
        return {failed(diversion.status, "the flight to the alternate: " + diversion.message)};
      if (is_nan(policy_.takeoff_fuel)) mass = estimate_.balanced_mass();
    }
    if (!is_nan(policy_.takeoff_fuel + mass)) return on_given_fuel(mass);
    FuelPlan plan = balanced(mass);
    const bool has_ci = request_.ci.initial + request_.ci.commanded > 0;
    return !plan.ok() && is_overloaded_ && has_ci ? slowed() : plan;
  }

  /// At take-off, for a trip of so many J and its reserves.
  double charge_for(double trip) {
    estimate_.trip = {request_.state.mass, trip};
    const FuelTable table = estimate_.table_at(request_.state.mass);
    return airplane_.battery.charge_after(airplane_.battery.min_charge, table.taxi - table.block);
  }

  /// An emptier battery wastes more and may climb worse, so the charge is tried until it suffices.
  double needed_charge(const Profile& flown) {
    constexpr double margin = 2e-4;
    Request emptier = request_;
    const double on_board = request_.state.charge;
    double& charge = emptier.state.charge = charge_for(flown.energy) + margin;
    for (int plans = 0; plans < max_plans && charge < on_board; ++plans) {
      const Profile profile = plan_on_any_fuel(emptier, is_implied_);
      const double needed = profile.ok() ? charge_for(profile.energy) : (charge + on_board) / 2;
      if (needed <= charge) return charge;
      charge = needed + margin;
    }
    return on_board;
  }

  /// From a guess of the take-off mass.
  FuelPlan balanced(double mass) {
    FuelPlan with_surplus{
        failed(Status::not_converged, "no take-off mass was found that carries its own fuel")};
    double least_surplus = endless;
    for (int plans = 0; plans < max_plans; ++plans) {
      if (is_nan(mass))
        return refuse("the aircraft cannot hold at policy.holding_height above trip.end_altitude");
      Profile profile = fly(smaller(mass, airplane_.max_mass));
      const bool is_rough = plans == 0 && !profile.ok() && airplane_.mass_per_energy > 0;
      if (is_rough) profile = fly_with_half_the_fuel(profile);
      const bool is_overloaded = plans > 0 && mass > airplane_.max_mass + load_tolerance;
      if (!profile.ok()) return is_overloaded ? concluded(mass, {}, 0) : FuelPlan{profile};
      estimate_.learn(request_.state.mass, profile.energy, plans > 0);
      mass = estimate_.balanced_mass();
      const double surplus = estimate_.trip.mass - estimate_.loaded_mass(estimate_.trip.mass);
      if (is_rough) continue;
      if (std::abs(surplus) <= load_tolerance) return concluded(estimate_.trip.mass, profile, 0);
      if (estimate_.trip.mass == airplane_.max_mass && surplus < 0) return concluded(mass, {}, 0);
      if (surplus > 0 && surplus < least_surplus) {
        least_surplus = surplus;
        with_surplus = concluded(estimate_.trip.mass, profile, surplus);
      }
    }
    // The fuel jumps where the best levels change, so there may be no fixed point.
    return with_surplus;
  }

  /// The fastest flight whose load keeps every limit. The table alone gives its trip fuel.
  FuelPlan slowed() {
    const CostIndex wanted = std::exchange(request_.ci, CostIndex::constant(0));
    const double too_much = 2 * estimate_.trip.from(estimate_.balanced_mass());
    FuelPlan plan = balanced(estimate_.balanced_mass());
    if (!plan.ok()) return plan;
    const auto excesses_with = [&](double energy) {
      estimate_.trip = {plan.takeoff_mass, energy, 0};
      const double mass = estimate_.balanced_mass() +
                          estimate_.kilograms(energy) * 1e-4;  // what a plan may leave unused
      return broken_limits(airplane_, policy_, mass, mass - estimate_.kilograms(energy),
                           estimate_.table_at(mass).block);
    };
    const auto [within, beyond] =
        last_that([&](double energy) { return excesses_with(energy).empty(); }, plan.energy.trip,
                  too_much, [](double energy) { return 1e-5 * energy; });
    double most = within;
    const std::vector<Excess> binding = excesses_with(beyond);
    plan.max_cost_index = 0;
    request_.ci = wanted;
    // A flight that leaves more unused would land with it, so it is loaded anew for what it burns.
    for (int plans = 0; plans < max_plans && most > plan.energy.trip; ++plans) {
      estimate_.trip = {plan.takeoff_mass, most, 0};
      request_.state = {estimate_.balanced_mass(), most, request_.state.charge};
      const Profile profile = plan_trip(airplane_, request_, true);
      if (!profile.ok()) break;
      estimate_.trip.energy = most = profile.energy;
      FuelPlan faster = concluded(request_.state.mass, profile,
                                  request_.state.mass - estimate_.loaded_mass(request_.state.mass));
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
    if (mass < airplane_.max_mass + load_tolerance) mass = smaller(mass, airplane_.max_mass);
    const auto plan = [&](const Request& one) { return plan_trip(airplane_, one, is_implied_); };
    request_.state.mass = mass;
    const Profile free = on_any_fuel(airplane_, request_, plan);
    if (!free.ok()) return FuelPlan{free};
    estimate_.learn(request_.state.mass, free.energy, false);
    FuelPlan load{{}, mass, estimate_.table_at(mass), {}, {}, policy_.final_reserve_time};
    const double block = policy_.takeoff_fuel + policy_.taxi;
    load.energy.trip += block - std::exchange(load.energy.block, block);
    const auto broken = broken_limits(airplane_, policy_, mass, 0, block * (1 - 1e-4));
    return broken.empty() ? as_flown(airplane_, request_, load, plan) : refuse(over(broken));
  }

  Profile fly(double mass) {
    request_.state.mass = mass;
    return plan_trip(airplane_, request_, is_implied_);
  }

  /// A first guess may be too heavy for the levels, or too light for the trip.
  Profile fly_with_half_the_fuel(const Profile& failure) {
    request_.state.mass = (estimate_.zero_fuel_mass + request_.state.mass) / 2;
    const Profile profile = plan_on_any_fuel(request_, is_implied_);
    return profile.ok() ? profile : failure;
  }

  /// The landing mass is known nearly as well before any plan as after, so one plan serves.
  Profile fly_to_alternate(double takeoff_mass) {
    const Corridor& corridor = estimate_.context.corridor;
    const auto weather = corridor.weather(corridor.sections.size() - 1, request_.trip.end_altitude);
    const FuelTable table = estimate_.table_at(takeoff_mass);
    const Battery& battery = airplane_.battery;
    const double needed = table.alternate + table.final_reserve;
    const double charge =
        has_battery_ ? smaller(battery.charge_after(battery.min_charge, -needed), 1) : 1;
    const double mass = takeoff_mass - estimate_.kilograms(estimate_.trip.from(takeoff_mass));
    const Trip trip = alternate_trip(request_.trip, policy_.alternate_distance, weather.isa_offset);
    const Request diversion{
        {smaller(mass, airplane_.max_mass), endless, charge}, trip, CostIndex::constant(0)};
    Profile profile = plan_on_any_fuel(diversion, false);
    estimate_.alternate = {diversion.state.mass, profile.energy};
    return profile;
  }

  /// A guessed mass need not hold the fuel that it burns.
  Profile plan_on_any_fuel(const Request& request, bool is_implied) {
    return on_any_fuel(airplane_, request,
                       [&](const Request& free) { return plan_trip(airplane_, free, is_implied); });
  }

  /// `surplus` is in kg, and counts as extra fuel.
  FuelPlan concluded(double mass, const Profile& profile, double surplus) {
    FuelTable energy = estimate_.table_at(mass);
    if (surplus > 0) {
      energy.extra += surplus / airplane_.mass_per_energy;
      energy.block += surplus / airplane_.mass_per_energy;
    }
    const std::vector<Excess> all = broken_limits(
        airplane_, policy_, mass, mass - estimate_.kilograms(energy.trip), energy.block);
    is_overloaded_ = is_overloaded_ || !all.empty();
    if (!all.empty()) return refuse(over(all));
    return with_flight({{}, mass, energy, {}, {}, policy_.final_reserve_time}, profile,
                       airplane_.mass_per_energy);
  }

  Airplane& airplane_;
  Request request_;
  FuelPolicy policy_;
  bool is_implied_;
  Estimate estimate_{{airplane_, request_.trip, Corridor(request_.trip), request_.state, {}},
                     policy_};
  bool has_battery_ = has_battery<double>(airplane_);
  bool is_overloaded_ = false;  ///< some load has broken a limit
};

}  // namespace econspeed::detail::planner
