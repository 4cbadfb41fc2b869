// Whole flights: the climb, the cruise levels with their steps, and the descent.
#pragma once

#include <econspeed/model.hpp>
#include <econspeed/profile/fly_trip.hpp>
#include <econspeed/profile/plan_profile.hpp>
#include <econspeed/profile/vertical_speed.hpp>
