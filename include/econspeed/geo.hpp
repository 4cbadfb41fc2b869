// Routes by waypoint, through a forecast. It needs Boost.Geometry's headers.
#pragma once

#include <econspeed/geo/plan_along.hpp>
#include <econspeed/geo/weather_grid.hpp>
#include <econspeed/profile.hpp>
