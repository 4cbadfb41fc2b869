// The fuel table, and a plan beside the one that was filed, in words for people.
#pragma once

#include "io/scenario.hpp"
#include "output/output.hpp"

#include <string>

namespace tool {

std::string fuel_text(const Scenario& scenario, const es::FuelPlan& flown,
                      const std::optional<es::FuelPlan>& planned);

std::string comparison_text(const Scenario& scenario, const es::Profile& profile,
                            const Filed& filed);

}  // namespace tool
