// A flight on fuel that is already loaded: what it burns, and what that leaves of the reserves.
#pragma once

#include <econspeed/dispatch/fuel_plan.hpp>
#include <econspeed/profile/runways/runways.hpp>

namespace econspeed::detail::planner {

/// Gives `plan`, which has its energies, their masses and this flight.
inline FuelPlan with_flight(FuelPlan plan, const Profile& profile, double mass_per_energy) {
  FuelTable& fuel = plan.fuel = plan.energy;
  for (double* part : {&fuel.trip, &fuel.contingency, &fuel.alternate, &fuel.final_reserve,
                       &fuel.extra, &fuel.taxi, &fuel.block})
    *part *= mass_per_energy;
  static_cast<Outcome&>(plan) = plan.profile = profile;
  return plan;
}

/// fly(request), whatever it burns.
template <std::invocable<Request&> Fly>
Profile on_any_fuel(Airplane& airplane, Request request, const Fly& fly) {
  request.state.energy = endless;
  request.orders.ignore_supply();
  const double empty_mass = std::exchange(airplane.empty_mass, 0);
  Profile profile = fly(request);
  airplane.empty_mass = empty_mass;
  return profile;
}

/// The flight may use all but the final reserve. What it burns over the trip fuel comes out of the
/// extra fuel, then the contingency, and then the alternate's.
template <std::invocable<Request&> Fly>
FuelPlan as_flown(Airplane& airplane, Request request, FuelPlan load, const Fly& fly) {
  FuelTable& table = load.energy;
  if (const double charge = load.profile.at_time(0).charge; !is_nan(charge))
    request.state.charge = charge;
  if (has_battery<double>(airplane)) {
    // What it holds beyond the need is on board all the same.
    const double block = airplane.battery.usable_energy(request.state.charge) + table.taxi;
    table.extra += larger(block - std::exchange(table.block, block), 0);
  }
  const double usable = table.block - table.taxi - table.final_reserve;
  const auto text = [&](double energy) { return energy_text(energy, airplane.mass_per_energy); };
  request.state = {load.takeoff_mass, larger(usable, 0), request.state.charge};
  request.orders.ignore_supply();
  request.ci.initial = smaller(request.ci.initial, load.max_cost_index);
  request.ci.commanded = smaller(request.ci.commanded, load.max_cost_index);
  Request limited = request;
  Profile profile = fly(limited);
  if (profile.status == Status::infeasible) {
    if (const double needed = on_any_fuel(airplane, request, fly).energy; needed > usable)
      profile = {blamed(infeasible("it would land with " + text(needed - usable) +
                                   " less than its final reserve of " + text(table.final_reserve)),
                        among_commands, profile.failed_command)};
  }
  if (!profile.ok()) return FuelPlan{profile};

  const double for_alternate = table.alternate;
  double over = profile.energy - std::exchange(table.trip, profile.energy);
  for (double* part : {&table.extra, &table.contingency, &table.alternate}) {
    const double taken = smaller(over, *part);
    *part -= taken;
    over -= taken;
  }
  if (table.alternate < for_alternate)
    yields(profile, "it uses " + text(for_alternate - table.alternate) + " of the alternate's " +
                        text(for_alternate));
  return with_flight(std::move(load), profile, airplane.mass_per_energy);
}

}  // namespace econspeed::detail::planner
