// All that depends on the compiler: hints on inlining, and the refusal of flags that drop NaN.
#pragma once

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(_M_FP_FAST)
#error "econspeed needs NaN and infinity: compile without -ffast-math, -ffinite-math-only, /fp:fast"
#endif

/// ECONSPEED_HINT(noinline) or (flatten). Neither changes a result.
#define ECONSPEED_HINT(name) ECONSPEED_HINT_##name

// NOLINTBEGIN(readability-identifier-naming)
#if defined(__GNUC__) || defined(__clang__)
#define ECONSPEED_HINT_noinline [[gnu::noinline]]
#define ECONSPEED_HINT_flatten [[gnu::flatten]]
#else
#define ECONSPEED_HINT_noinline
#define ECONSPEED_HINT_flatten
#endif

// NOLINTEND(readability-identifier-naming)

/// Ends the declaration of a function that must not be called, with the reason in one line.
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 12)
#define ECONSPEED_REFUSED(why) __attribute__((unavailable(why)))
#else
#define ECONSPEED_REFUSED(why) = delete
#endif

// Clang's flatten goes one call deep. Between these two, it is passed on from call to call.
#if defined(__clang__) && defined(__OPTIMIZE__)
#define ECONSPEED_BEGIN_HOT_PATH \
  _Pragma("clang attribute push(__attribute__((flatten)), apply_to = function)")
#define ECONSPEED_END_HOT_PATH _Pragma("clang attribute pop")
#else
#define ECONSPEED_BEGIN_HOT_PATH
#define ECONSPEED_END_HOT_PATH
#endif

namespace econspeed::detail {

/// Asks for memory to be brought into the second cache.
inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address, 0, 2);
#endif
}

}  // namespace econspeed::detail

// -fno-honor-nans and -fno-honor-infinities set no macro, but let the optimiser fold these tests.
#if defined(__clang__) && defined(__OPTIMIZE__)
#if __has_attribute(error)
namespace econspeed::detail {

[[gnu::error(
    "econspeed needs NaN and infinity: compile without -fno-honor-nans and "
    "-fno-honor-infinities")]] void
refuse_these_flags();

[[gnu::used]] inline void check_flags(double x) {
  const double sum = x + x;
  const int nan = __builtin_isunordered(sum, sum);
  const int infinite = static_cast<int>(sum == __builtin_huge_val());
  if (__builtin_constant_p(nan) != 0 || __builtin_constant_p(infinite) != 0) refuse_these_flags();
}

}  // namespace econspeed::detail
#endif
#endif
