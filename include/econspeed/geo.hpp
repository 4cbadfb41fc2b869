// Routes by waypoint, through a forecast. It needs Boost.Geometry's headers.
#pragma once

#include <econspeed/geo/free_route.hpp>
#include <econspeed/geo/weather_grid.hpp>
#include <econspeed/profile.hpp>
