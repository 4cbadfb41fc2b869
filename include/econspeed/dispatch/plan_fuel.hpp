#pragma once

#include <econspeed/dispatch/dispatcher.hpp>
#include <econspeed/profile/fly_trip.hpp>

namespace econspeed {
namespace detail {

inline void validate(const FuelPolicy& policy, Checks& checks) {
  non_negative<"policy.contingency_share">(policy.contingency_share, checks);
  non_negative<"policy.min_contingency_time">(policy.min_contingency_time, checks);
  non_negative<"policy.extra">(policy.extra, checks);
  non_negative<"policy.taxi">(policy.taxi, checks);
  non_negative<"policy.contingency, if given,">(or_one(policy.contingency), checks);
  non_negative<"policy.alternate, if given,">(or_one(policy.alternate), checks);
  non_negative<"policy.final_reserve_time, if given,">(or_one(policy.final_reserve_time), checks);
  non_negative<"policy.takeoff_fuel, if given,">(or_one(policy.takeoff_fuel), checks);
  non_negative<"policy.final_reserve, if given,">(or_one(policy.final_reserve), checks);
  checks.require(policy.alternate_distance >= 0 && policy.alternate_distance <= 1e8,
                 "policy.alternate_distance must lie from 0 to 100,000 km");
  checks.require(policy.holding_height >= 0 && is_in_atmosphere(policy.holding_height),
                 "policy.holding_height must lie from 0 to 32 km");
  checks.require(policy.max_energy >= 0, "policy.max_energy must be zero, positive or infinite");
}

}  // namespace detail

/// The take-off mass and the fuel to load, with the profile flown, under a CostIndex or for an
/// ArrivalTime. `zero_fuel_mass` is in kg. It fails as plan_profile() does. Where the maximum
/// take-off or landing mass or the tanks bind, it flies slower, as at_limit. If that does not do,
/// or over the maximum zero-fuel mass, it is infeasible, and says by how much.
template <detail::Flyable Model, detail::ProfileAim Aim = CostIndex>
FuelPlan plan_fuel(const Model& aircraft, double zero_fuel_mass, const Trip& trip, const Aim& aim,
                   const FuelPolicy& policy = {}) {
  using namespace detail;
  const Checks checks = quietly([&] {
    Checks own;
    detail::positive<"zero_fuel_mass">(zero_fuel_mass, own);
    validate(policy, own);
    return own;
  });
  const State empty{zero_fuel_mass, endless, policy.charge};
  return if_valid_trip(aircraft, empty, trip, aim, checks, [&](auto& airplane, auto& request) {
    return planner::with_delay(request, [&](const planner::Request& timed) {
      return planner::Dispatcher(airplane, timed, policy, is_arrival_time<Aim>).plan();
    });
  });
}

/// Flies a trip on the fuel that plan_fuel() has loaded, under ATC commands. The result has the
/// flight and the fuel table as flown. It is at_limit if it uses some of the alternate's fuel, and
/// infeasible if it would land with less than the final reserve.
template <detail::Flyable Model, std::same_as<FuelPlan> Load>
FuelPlan fly(const Model& aircraft, const Load& load, const Trip& trip, const CostIndex& ci,
             View<Command> commands = {}) {
  using namespace detail;
  if (!load.ok()) return load;
  return if_valid_trip(aircraft, {load.takeoff_mass}, trip, ci, {},
                       [&](auto& airplane, auto& request) {
                         const auto flown = [&](auto& loaded) {
                           return planner::fly_trip(airplane, loaded, commands);
                         };
                         return planner::as_flown(airplane, request, load, flown);
                       });
}

/// A callable or a policy has no thrust to climb with: this is a compile error that says so.
template <detail::CruiseOnly Aircraft, class Aim = CostIndex>
FuelPlan plan_fuel(const Aircraft&, double, const Trip&, const Aim&,
                   const FuelPolicy& = {}) ECONSPEED_NEEDS_THRUST;

}  // namespace econspeed
