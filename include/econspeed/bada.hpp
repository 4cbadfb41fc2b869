// EUROCONTROL's BADA 3 and BADA 4 aircraft files, as performance models. The data needs their
// licence, and none comes with the library. Needs Boost.PropertyTree's headers.
#pragma once

#include <econspeed/bada/read.hpp>
#include <econspeed/model.hpp>
