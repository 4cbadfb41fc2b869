#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed {

/// Collects input checks, and keeps the message of the first that fails. NaN fails them all.
/// Each `message` names the field, and must outlive the result: pass a string literal.
template <Number Real>
class BasicChecks {
 public:
  /// bool, or one truth value for each row in a batch.
  using Condition = detail::Mask<Real>;

  /// Fails unless the condition holds. `message` must be static text.
  void require(const Condition& holds, const char* message) {
    required_ = required_ && holds;
    if (wants_message()) note(holds, message);
  }

  /// From 1e-30 to 1e30: far past anything physical, and short of overflow in the formulas.
  void positive(const Real& x, const char* message) {
    least_positive_ = detail::smaller<Real>(least_positive_, x);
    total_ = total_ + x;
    if (wants_message()) note(x >= smallest() && x <= largest(), message);
  }

  /// Above zero, and infinity too: a limit that may be absent.
  void above_zero(const Real& x, const char* message) {
    least_limit_ = detail::smaller<Real>(least_limit_, x);
    total_of_limits_ = total_of_limits_ + x;
    if (wants_message()) note(x > Real(0), message);
  }

  /// From 0 to 1e30.
  void non_negative(const Real& x, const char* message) {
    least_ = detail::smaller<Real>(least_, x);
    total_ = total_ + x;
    if (wants_message()) note(x >= Real(0) && x <= largest(), message);
  }

  /// From −1e30 to 1e30.
  void finite(const Real& x, const char* message) {
    non_negative(detail::magnitude<Real>(x), message);
  }

  /// Whether no check has failed.
  [[nodiscard]] bool passed() const requires RealNumber<Real> { return message_ == nullptr; }
  /// That of the first check that failed, or else empty.
  [[nodiscard]] const char* message() const { return message_ == nullptr ? "" : message_; }

  /// A quicker test, with few comparisons, that may also fail for valid numbers near 1e30.
  [[nodiscard]] Condition passed_by_far() const {
    return required_ && least_positive_ >= smallest() && least_ >= Real(0) && total_ <= largest() &&
           least_limit_ > Real(0) && total_of_limits_ > Real(0);
  }

  /// For passed_by_far() alone. They keep no message, which spares a comparison for each field.
  static BasicChecks without_messages() {
    BasicChecks checks;
    checks.message_ = "";
    return checks;
  }

 private:
  static Real smallest() { return detail::about<Real>(1e-30); }
  static Real largest() { return detail::about<Real>(1e30); }

  [[nodiscard]] bool wants_message() const { return RealNumber<Real> && message_ == nullptr; }

  void note([[maybe_unused]] const Condition& holds, [[maybe_unused]] const char* message) {
    if constexpr (RealNumber<Real>) {
      if (!holds) message_ = message;
    }
  }

  const char* message_ = nullptr;
  Condition required_ = Condition(true);
  Real least_positive_ = Real(1);
  Real least_ = Real(0);
  Real total_ = Real(0);
  Real least_limit_ = Real(1);
  Real total_of_limits_ = Real(1);  ///< a sum keeps a NaN, where a minimum may drop it
};

using Checks = BasicChecks<double>;  ///< BasicChecks in double

namespace detail {

/// A string literal as a template argument.
template <std::size_t Size>
struct Words {
  std::array<char, Size> letters;
  // NOLINTNEXTLINE(google-explicit-constructor,*-avoid-c-arrays)
  constexpr Words(const char (&text)[Size]) : letters(std::to_array(text)) {}
};

template <Words... Parts>
inline constexpr auto joined_letters = [] {
  std::array<char, (Parts.letters.size() + ...)> all{};
  auto end = all.begin();
  ((end = std::copy(Parts.letters.begin(), Parts.letters.end() - 1, end)), ...);
  return all;
}();

/// Static text, as a call that never allocates needs.
template <Words... Parts>
inline constexpr const char* joined = joined_letters<Parts...>.data();

// The usual checks, which word their own message from the name of the field.
template <Words... Field, Number Real>
void positive(const As<Real>& x, BasicChecks<Real>& checks) {
  checks.positive(x, joined<Field..., " must be positive and finite">);
}

template <Words... Field, Number Real>
void above_zero(const As<Real>& x, BasicChecks<Real>& checks) {
  checks.above_zero(x, joined<Field..., " must be positive">);
}

template <Words... Field, Number Real>
void non_negative(const As<Real>& x, BasicChecks<Real>& checks) {
  checks.non_negative(x, joined<Field..., " must be finite and not negative">);
}

/// One that passes, in place of a field that is left out.
template <Number Real>
Real or_one(const Real& x) {
  return choose<Real>(is_nan(x), Real(1), x);
}

}  // namespace detail
}  // namespace econspeed
