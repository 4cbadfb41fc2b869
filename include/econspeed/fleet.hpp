// 68 airliner types on the Poll-Schumann model. NOT FOR OPERATIONAL USE.
#pragma once

#include <econspeed/fleet/types.hpp>
#include <econspeed/model.hpp>
