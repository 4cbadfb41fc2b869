// The subcommands. Each throws a Failure unless it succeeds.
#pragma once

#include "io/section.hpp"
#include "output/output.hpp"

namespace tool {

void run_solve(const Flags& flags);
void run_fly(const Flags& flags);
void run_plan(const Flags& flags);
void run_trade_off(const Flags& flags);  ///< `plan`, for a range of cost indices
void run_levels(const Flags& flags);
void run_aircraft(const Flags& flags);
void run_table(const Flags& flags);

}  // namespace tool
