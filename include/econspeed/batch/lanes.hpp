// A SIMD vector that acts as one number.
#pragma once

#include <econspeed/core/series.hpp>

// <windows.h> defines these two as macros, and xsimd has functions of the same names.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

// GCC 12 warns about the deliberately undefined operands in its own AVX-512 intrinsics.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include <xsimd/xsimd.hpp>

namespace econspeed::detail {

/// What the compiler's flags allow. All that depends on it takes it as a template argument, so that
/// the linker never merges the code of two translation units that differ in it.
/// AVX512BW adds nothing that lanes use, and xsimd 8's log() for it needs GCC's optimiser.
using InstructionSet = std::conditional_t<std::is_same_v<xsimd::default_arch, xsimd::avx512bw>,
                                          xsimd::avx512dq, xsimd::default_arch>;

template <class Real, class Arch>
concept HasLanes = MachineReal<Real> && xsimd::has_simd_register<Real, Arch>::value;

template <MachineReal T, class Arch>
struct LaneMask {
  using Vector = xsimd::batch_bool<T, Arch>;
  using In = const LaneMask&;

  explicit LaneMask(bool all) : vector(all) {}
  explicit LaneMask(const Vector& each) : vector(each) {}

  friend LaneMask operator!(In a) { return LaneMask(~a.vector); }
  friend LaneMask operator&&(In a, In b) { return LaneMask(a.vector & b.vector); }
  friend LaneMask operator||(In a, In b) { return LaneMask(a.vector | b.vector); }
  friend bool any(In a) { return xsimd::any(a.vector); }

  Vector vector;
};

template <MachineReal T, class Arch, bool Extras = true>
class Lanes {
  using Vector = xsimd::batch<T, Arch>;
  using Mask = LaneMask<T, Arch>;
  using In = const Lanes&;

 public:
  using value_type = T;
  static constexpr std::size_t size = Vector::size;

  // NOLINTNEXTLINE(google-explicit-constructor): a model's formulas mix lanes and constants
  Lanes(T all = 0) : vector_(all) {}

  // NOLINTBEGIN(*-use-equals-default,*-self-assignment): GCC would copy structs of these by memcpy
  Lanes(In other) : vector_(other.vector_.data) {}
  Lanes& operator=(In other) {
    vector_.data = other.vector_.data;
    return *this;
  }
  // NOLINTEND(*-use-equals-default,*-self-assignment)

  static Lanes load(const T* from) { return Lanes(Vector::load_unaligned(from)); }
  void store(T* to) const { vector_.store_unaligned(to); }

  friend Lanes operator-(In a) { return Lanes(-a.vector_); }
  friend Lanes operator+(In a, In b) { return Lanes(a.vector_ + b.vector_); }
  friend Lanes operator-(In a, In b) { return Lanes(a.vector_ - b.vector_); }
  friend Lanes operator*(In a, In b) { return Lanes(a.vector_ * b.vector_); }
  friend Lanes operator/(In a, In b) { return Lanes(a.vector_ / b.vector_); }

  friend Mask operator<(In a, In b) { return Mask(a.vector_ < b.vector_); }
  friend Mask operator<=(In a, In b) { return Mask(a.vector_ <= b.vector_); }
  friend Mask operator==(In a, In b) { return Mask(a.vector_ == b.vector_); }
  friend Mask operator!=(In a, In b) { return !(a == b); }  // xsimd's own is false for NaN
  friend Mask operator>(In a, In b) { return b < a; }
  friend Mask operator>=(In a, In b) { return b <= a; }

  friend Lanes abs(In a) { return Lanes(xsimd::abs(a.vector_)); }
  friend Lanes sqrt(In a) { return Lanes(xsimd::sqrt(a.vector_)); }
  friend Lanes log(In a) { return Lanes(xsimd::log(a.vector_)); }

  /// NaN beyond ±80 in double, which leaves the row to the scalar path.
  friend Lanes exp(In a) {
    const Mask is_moderate = abs(a) <= Lanes(T(1.5) * precision_bits<T>);
    return select(is_moderate, decay<Lanes>(-a).remaining, Lanes(not_a_number<T>()));
  }

  /// Likewise NaN for a negative base.
  friend Lanes pow(In a, In b) {
    return select(a == Lanes(0) && b > Lanes(0), Lanes(0), exp(b * log(a)));
  }

  friend Lanes lanewise_min(In a, In b) { return Lanes((xsimd::min)(a.vector_, b.vector_)); }
  friend Lanes lanewise_max(In a, In b) { return Lanes((xsimd::max)(a.vector_, b.vector_)); }

  friend Lanes select(const Mask& mask, In a, In b) {
    return Lanes(xsimd::select(mask.vector, a.vector_, b.vector_));
  }

  friend Lanes shift_bits_left(In a, int bits) {
    using Words = xsimd::batch<Word<T>, Arch>;
    return Lanes(std::bit_cast<Vector>(std::bit_cast<Words>(a.vector_) << bits));
  }

 private:
  explicit Lanes(const Vector& vector) : vector_(vector.data) {}

  Vector vector_;
};

template <MachineReal T, class Arch>
inline constexpr bool has_extras<Lanes<T, Arch, false>> = false;

}  // namespace econspeed::detail

#pragma pop_macro("max")
#pragma pop_macro("min")

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
