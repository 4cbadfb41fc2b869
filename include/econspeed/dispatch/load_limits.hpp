// The limits that a load may break, and the words for that.
#pragma once

#include <econspeed/dispatch/fuel_plan.hpp>
#include <econspeed/profile/phases/start.hpp>

namespace econspeed::detail::planner {

struct Excess {
  const char* name;
  double value;
  const char* limit_name;
  double limit;
  const char* unit = "kg";
};

inline std::string over(const std::vector<Excess>& excesses) {
  std::string text;
  for (const auto& [name, value, limit_name, limit, unit] : excesses)
    text += (text.empty() ? "" : ", and ") + (name + (" is " + amount(value - limit, 1, unit))) +
            " over " + limit_name + " of " + amount(limit, 1, unit);
  return text;
}

/// Masses are in kg, and `block` in J.
inline std::vector<Excess> broken_limits(const Airplane& airplane, const FuelPolicy& policy,
                                         double mass, double landing_mass, double block) {
  const double fuel_mass = airplane.mass_per_energy * block;
  const char* loadable = "what can be loaded (policy.max_energy)";
  if (has_battery<double>(airplane)) loadable = "what policy.charge holds above battery.min_charge";
  std::vector<Excess> all{
      {"the take-off mass", mass, "the maximum take-off mass (MTOW)", airplane.max_mass},
      {"the landing mass", landing_mass, "the maximum landing mass (MLW)",
       airplane.max_landing_mass},
      {"the block fuel", fuel_mass, "the tanks' capacity", airplane.fuel_capacity},
      {"the block fuel", fuel_mass, loadable, airplane.mass_per_energy * policy.max_energy}};
  if (airplane.mass_per_energy == 0)
    all.back() = {"the charge needed", block / units::hour, loadable,
                  policy.max_energy / units::hour, "Wh"};
  std::erase_if(all, [](const Excess& one) { return !(one.value > one.limit); });
  return all;
}

}  // namespace econspeed::detail::planner
