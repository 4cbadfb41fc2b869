// Your own performance model, on the fast path. docs/policies.md has a worked example.
#pragma once

#include <econspeed/aircraft/modelled.hpp>
#include <econspeed/core/elementary.hpp>
#include <econspeed/econspeed.hpp>
