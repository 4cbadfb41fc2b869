// The fuel to load: from the zero-fuel mass and the reserves to the take-off mass.
#pragma once

#include <econspeed/dispatch/plan_fuel.hpp>
#include <econspeed/profile.hpp>
