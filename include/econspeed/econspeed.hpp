// The paper's aircraft, legs, routes and commands. Each other header here adds one thing to it.
#pragma once

#include <econspeed/aircraft/electric.hpp>
#include <econspeed/aircraft/fuel.hpp>
#include <econspeed/aircraft/presets.hpp>
#include <econspeed/core/air.hpp>
#include <econspeed/core/airspeed.hpp>
#include <econspeed/core/units.hpp>
#include <econspeed/cost/conversions.hpp>
#include <econspeed/cost/direct_operating_cost.hpp>
#include <econspeed/flight/fly.hpp>
#include <econspeed/flight/levels.hpp>
#include <econspeed/flight/route.hpp>
#include <econspeed/solver/envelope.hpp>
#include <econspeed/solver/solve.hpp>
#include <econspeed/solver/speeds.hpp>

// GCC 12 crashes if a struct's defaults are first used inside a braced list that is an argument.
namespace econspeed::detail {
using FirstUse = decltype(Leg{}.distance + Command{}.at_time);
}  // namespace econspeed::detail
