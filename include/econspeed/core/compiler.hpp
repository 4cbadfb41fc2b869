// All that depends on the compiler: hints on inlining, and the refusal of flags that drop NaN.
#pragma once

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(_M_FP_FAST)
#error "econspeed needs NaN and infinity: compile without -ffast-math, -ffinite-math-only, /fp:fast"
#endif

/// ECONSPEED_HINT(noinline), (flatten) or (hot_path). None changes a result.
#define ECONSPEED_HINT(name) ECONSPEED_HINT_##name

// NOLINTBEGIN(readability-identifier-naming)
#if defined(__GNUC__) || defined(__clang__)
#define ECONSPEED_HINT_noinline [[gnu::noinline]]
#define ECONSPEED_HINT_flatten [[gnu::flatten]]
#else
#define ECONSPEED_HINT_noinline
#define ECONSPEED_HINT_flatten
#endif

// Clang's flatten goes one call deep, so the functions below it are marked one by one.
#if defined(__clang__) && defined(__OPTIMIZE__)
#define ECONSPEED_HINT_hot_path [[gnu::always_inline, gnu::flatten]]
#else
#define ECONSPEED_HINT_hot_path
#endif
// NOLINTEND(readability-identifier-naming)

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
