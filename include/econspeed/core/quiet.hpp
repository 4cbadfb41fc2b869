// Searches try speeds that cannot be flown, and so meet infinity and NaN on valid input. A host
// that traps floating-point exceptions, or reads their flags, must see none of that.
#pragma once

#include <econspeed/core/compiler.hpp>

#include <cfenv>
#include <concepts>

namespace econspeed::detail {

class HeldExceptions {
 public:
  HeldExceptions() { std::feholdexcept(&host_); }
  HeldExceptions(const HeldExceptions&) = delete;
  HeldExceptions& operator=(const HeldExceptions&) = delete;
  ~HeldExceptions() {
    std::fesetenv(&host_);
#ifdef __MINGW32__
    std::feclearexcept(FE_ALL_EXCEPT & ~raised_);
#endif
  }

 private:
  std::fenv_t host_{};
#ifdef __MINGW32__
  int raised_ = std::fetestexcept(FE_ALL_EXCEPT);  ///< its fesetenv() leaves the flags of SSE
#endif
};

/// A call of its own, so that the compiler moves no arithmetic out of it.
template <std::invocable Work>
ECONSPEED_HINT(noinline)
auto call_apart(const Work& work) {
  return work();
}

/// work(), with the host's traps off and its flags kept. It costs too much for Newton's path.
template <std::invocable Work>
ECONSPEED_HINT(noinline)
auto quietly(const Work& work) {
  const HeldExceptions held;
  return call_apart(work);
}

/// The same for work in double alone. On x86-64 that leaves out the slow x87 unit.
template <std::invocable Work>
auto quietly_in_double(const Work& work) {
#if defined(__x86_64__) && defined(__SSE2_MATH__)
  struct Held {
    unsigned host = __builtin_ia32_stmxcsr();
    ~Held() { __builtin_ia32_ldmxcsr(host); }
  } const held;
  constexpr unsigned no_traps = 0x1F80;
  if ((held.host & no_traps) != no_traps) __builtin_ia32_ldmxcsr(held.host | no_traps);
  return call_apart(work);
#else
  return quietly(work);
#endif
}

}  // namespace econspeed::detail
