// Two SIMD vectors that act as one number. A solve is a long chain of dependent operations, so one
// vector alone leaves the processor idle; three or more run out of registers.
#pragma once

#include <econspeed/core/number.hpp>

// <windows.h> defines these two as macros, and xsimd has functions of the same names.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <xsimd/xsimd.hpp>

#include <bit>
#include <cstddef>

// GCC 12 warns about the deliberately undefined operands in its own AVX-512 intrinsics.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

namespace econspeed::detail {

/// What the compiler's flags allow. All that depends on it takes it as a template argument, so that
/// the linker never merges the code of two translation units that differ in it.
using InstructionSet = xsimd::default_arch;

template <class Real, class Arch>
concept HasLanes = MachineReal<Real> && xsimd::has_simd_register<Real, Arch>::value;

template <MachineReal T, class Arch>
class LaneMask {
  using Half = xsimd::batch_bool<T, Arch>;
  using In = const LaneMask&;

 public:
  explicit LaneMask(bool all) : low_(all), high_(all) {}
  LaneMask(const Half& low, const Half& high) : low_(low), high_(high) {}

  [[nodiscard]] const Half& low() const { return low_; }
  [[nodiscard]] const Half& high() const { return high_; }

  friend LaneMask operator!(In a) { return {!a.low_, !a.high_}; }
  friend LaneMask operator&&(In a, In b) { return {a.low_ && b.low_, a.high_ && b.high_}; }
  friend LaneMask operator||(In a, In b) { return {a.low_ || b.low_, a.high_ || b.high_}; }
  friend bool any(In a) { return xsimd::any(a.low_ || a.high_); }

 private:
  Half low_;
  Half high_;
};

template <MachineReal T, class Arch>
class Lanes {
  using Half = xsimd::batch<T, Arch>;
  using Mask = LaneMask<T, Arch>;
  using In = const Lanes&;

 public:
  using value_type = T;
  static constexpr std::size_t size = 2 * Half::size;

  // NOLINTNEXTLINE(google-explicit-constructor): a model's formulas mix lanes and constants
  Lanes(T all = 0) : low_(all), high_(all) {}
  Lanes(const Half& low, const Half& high) : low_(low), high_(high) {}

  // NOLINTBEGIN(*-use-equals-default,*-self-assignment): GCC would copy structs of these by memcpy
  Lanes(In other) : low_(other.low_.data), high_(other.high_.data) {}
  Lanes& operator=(In other) {
    low_.data = other.low_.data;
    high_.data = other.high_.data;
    return *this;
  }
  // NOLINTEND(*-use-equals-default,*-self-assignment)

  static Lanes load(const T* from) {
    return {Half::load_unaligned(from), Half::load_unaligned(from + Half::size)};
  }

  void store(T* to) const {
    low_.store_unaligned(to);
    high_.store_unaligned(to + Half::size);
  }

  friend Lanes operator-(In a) { return {-a.low_, -a.high_}; }
  friend Lanes operator+(In a, In b) { return {a.low_ + b.low_, a.high_ + b.high_}; }
  friend Lanes operator-(In a, In b) { return {a.low_ - b.low_, a.high_ - b.high_}; }
  friend Lanes operator*(In a, In b) { return {a.low_ * b.low_, a.high_ * b.high_}; }
  friend Lanes operator/(In a, In b) { return {a.low_ / b.low_, a.high_ / b.high_}; }

  friend Mask operator<(In a, In b) { return {a.low_ < b.low_, a.high_ < b.high_}; }
  friend Mask operator<=(In a, In b) { return {a.low_ <= b.low_, a.high_ <= b.high_}; }
  friend Mask operator==(In a, In b) { return {a.low_ == b.low_, a.high_ == b.high_}; }
  friend Mask operator!=(In a, In b) { return !(a == b); }  // xsimd's own is false for NaN
  friend Mask operator>(In a, In b) { return b < a; }
  friend Mask operator>=(In a, In b) { return b <= a; }

  friend Lanes abs(In a) { return {xsimd::abs(a.low_), xsimd::abs(a.high_)}; }
  friend Lanes sqrt(In a) { return {xsimd::sqrt(a.low_), xsimd::sqrt(a.high_)}; }
  friend Lanes log(In a) { return {xsimd::log(a.low_), xsimd::log(a.high_)}; }

  /// NaN far from zero, which leaves the row to the scalar path: xsimd would cast it to an integer.
  friend Lanes exp(In a) {
    const Mask is_moderate = abs(a) <= Lanes(80);
    const Lanes x = select(is_moderate, a, Lanes(0));
    return select(is_moderate, Lanes(xsimd::exp(x.low_), xsimd::exp(x.high_)),
                  Lanes(not_a_number<T>()));
  }

  /// Likewise NaN for a negative base.
  friend Lanes pow(In a, In b) {
    return select(a == Lanes(0) && b > Lanes(0), Lanes(0), exp(b * log(a)));
  }

  friend Lanes lanewise_min(In a, In b) {
    return {xsimd::min(a.low_, b.low_), xsimd::min(a.high_, b.high_)};
  }
  friend Lanes lanewise_max(In a, In b) {
    return {xsimd::max(a.low_, b.low_), xsimd::max(a.high_, b.high_)};
  }

  friend Lanes select(const Mask& mask, In a, In b) {
    return {xsimd::select(mask.low(), a.low_, b.low_),
            xsimd::select(mask.high(), a.high_, b.high_)};
  }

  friend Lanes shift_bits_left(In a, int bits) {
    using Words = xsimd::batch<Word<T>, Arch>;
    return {std::bit_cast<Half>(std::bit_cast<Words>(a.low_) << bits),
            std::bit_cast<Half>(std::bit_cast<Words>(a.high_) << bits)};
  }

 private:
  Half low_;
  Half high_;
};

}  // namespace econspeed::detail

#pragma pop_macro("max")
#pragma pop_macro("min")

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
