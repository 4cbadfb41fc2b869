// What is asked of a dispatcher, and the answer.
#pragma once

#include <econspeed/profile/result.hpp>

namespace econspeed {

/// The rules for what is carried beyond the trip. An amount is an energy in J, as State::energy is:
/// kg of fuel times the heating value. An amount that is given replaces the rule for its part.
struct FuelPolicy {
  double contingency_share = 0.05;                  ///< of the trip's energy
  double min_contingency_time = 5 * units::minute;  ///< s of holding that it is no less than
  double alternate_distance = 0;                    ///< m; with none, 15 min of holding
  /// s of holding. If left out, 45 min for a piston aircraft, and 30 min for any other.
  double final_reserve_time = detail::unset;
  double holding_height = 1500 * units::ft;  ///< m above trip.end_altitude
  double contingency = detail::unset;        ///< J
  double alternate = detail::unset;          ///< J
  double final_reserve = detail::unset;      ///< J
  double extra = 0;                          ///< J
  double taxi = 0;                           ///< J, used before the take-off
  double max_energy = detail::endless;       ///< J that can be loaded
  /// J on board at the take-off, if that is given and not to be found. The table is then as flown.
  double takeoff_fuel = detail::unset;
  double charge = 1;  ///< of the battery before the taxi, from 0 to 1
};

/// The fuel table, as a crew knows it.
struct FuelTable {
  double trip = detail::unset;           ///< take-off to landing
  double contingency = detail::unset;    ///< for the unforeseen
  double alternate = detail::unset;      ///< for a diversion, or in place of one
  double final_reserve = detail::unset;  ///< left on landing at the alternate
  double extra = detail::unset;          ///< the crew's choice, and any surplus
  double taxi = detail::unset;           ///< before the take-off
  double block = detail::unset;          ///< the sum of the others
};

/// The fuel to load, and the flight on it. Both have the same outcome.
struct [[nodiscard]] FuelPlan : Outcome {
  double takeoff_mass = detail::unset;        ///< kg
  FuelTable energy{};                         ///< J
  FuelTable fuel{};                           ///< kg; zero for an electric aircraft
  Profile profile{*this};                     ///< what plan_profile() gives from the take-off mass
  double final_reserve_time = detail::unset;  ///< s of holding, by its rule
  /// W: the highest constant cost index that the load allows, if a limit has lowered it.
  double max_cost_index = detail::endless;
  /// The least charge at take-off that leaves the reserves above min_charge. NaN without a battery.
  double needed_charge = detail::unset;
};

}  // namespace econspeed
