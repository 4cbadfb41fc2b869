// A profile, its restrictions and its commands, in words for people.
#pragma once

#include "io/scenario.hpp"
#include "output/output.hpp"

#include <econspeed/profile/result.hpp>

#include <cstddef>
#include <string>

namespace tool {

/// Empty if the fix has none.
std::string restrictions_text(const es::Fix& fix);

std::string command_text(const Scenario& scenario, const es::Command& command);

/// The phases, then the fixes and the commands, and the totals. The profile is ok().
std::string text_of(const Scenario& scenario, const es::Profile& profile);

}  // namespace tool
