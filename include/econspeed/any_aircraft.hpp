// One type for any aircraft, chosen at run time. Needs xsimd, as the batch does.
#pragma once

#include <econspeed/any/any_aircraft.hpp>
#include <econspeed/batch.hpp>
