#pragma once

// toml++ asserts things of its input that a line of one "[" breaks, and under NDEBUG assumes them.
// With neither, it reports the error.
#pragma push_macro("NDEBUG")
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")
