// The airspeeds that the limits of the aircraft and the leg leave open.
#pragma once

#include <econspeed/aircraft/policy.hpp>
#include <econspeed/core/airspeed.hpp>
#include <econspeed/core/leg.hpp>
#include <econspeed/core/limits.hpp>

#include <array>
#include <cstddef>
#include <string_view>

namespace econspeed::detail {

template <Number Real>
struct Bound {
  Real speed;
  Real limit;  ///< code_of() the limit that sets it

  void raise_to(const Real& other_speed, Limit other) {
    limit = choose<Real>(other_speed > speed, code_of<Real>(other), limit);
    speed = larger<Real>(other_speed, speed);
  }

  void lower_to(const Real& other_speed, Limit other) {
    limit = choose<Real>(other_speed < speed, code_of<Real>(other), limit);
    speed = smaller<Real>(other_speed, speed);
  }
};

template <Number Real>
class Envelope {
 public:
  /// Records in `checks` the limits that cannot be turned into a speed.
  ECONSPEED_HINT(hot_path)
  Envelope(const BasicLimits<Real>& own, const BasicLeg<Real>& leg, const Real& wing_area,
           BasicChecks<Real>& checks)
      : lower_{larger<Real>(own.min_speed, leg.limits.min_speed), code_of<Real>(Limit::min_speed)},
        upper_{smaller<Real>(own.max_speed, leg.limits.max_speed),
               code_of<Real>(Limit::max_speed)} {
    const Real sound = leg.air.speed_of_sound();
    upper_.lower_to(smaller<Real>(own.max_mach, leg.limits.max_mach) * sound, Limit::max_mach);
    lower_.raise_to(larger<Real>(own.min_mach, leg.limits.min_mach) * sound, Limit::min_mach);

    const Real fastest_cas = about<Real>(1e4);  // faster overflows
    const auto true_airspeed = [&](const Real& cas) -> Real {
      return sound * square_root<Real>(mach_squared_at_cas(cas, leg.air));
    };
    const Real max_cas = smaller<Real>(own.max_cas, leg.limits.max_cas);
    const Mask<Real> has_cas = max_cas < fastest_cas;
    if (in_any_lane<Real>(has_cas)) {
      upper_.lower_to(choose<Real>(has_cas, true_airspeed(max_cas), infinity<Real>()),
                      Limit::max_cas);
      checks.require(!has_cas || upper_.speed <= sound,
                     "limits.max_cas holds in subsonic flow only: set max_mach to 1 or less");
    }
    const Real min_cas = larger<Real>(own.min_cas, leg.limits.min_cas);
    if (in_any_lane<Real>(min_cas > Real(0))) [[unlikely]] {
      const Real speed = true_airspeed(smaller<Real>(min_cas, fastest_cas));
      lower_.raise_to(speed, Limit::min_cas);
      checks.require(speed <= sound || upper_.speed <= sound,
                     "limits.min_cas holds in subsonic flow only: set max_mach to 1 or less");
    }

    const Real max_lift = smaller<Real>(own.max_lift_coefficient, leg.limits.max_lift_coefficient);
    const Mask<Real> has_lift = max_lift < infinity<Real>();
    if (in_any_lane<Real>(has_lift)) {
      checks.require(!has_lift || wing_area > Real(0),
                     "limits.max_lift_coefficient needs aircraft.wing_area");
      stall_ = Real(2) * leg.gravity / (leg.air.density * wing_area * max_lift);
    }
  }

  void raise_to(const Real& speed, Limit limit) { lower_.raise_to(speed, limit); }
  void lower_to(const Real& speed, Limit limit) { upper_.lower_to(speed, limit); }

  /// At the standstill speed itself the time, or its slope, is infinite.
  ECONSPEED_HINT(hot_path)
  void make_headway(const Track<Real>& track) {
    const Real margin = Real(1) + half_precision<Real>();
    raise_to(track.standstill_speed() * margin + about<Real>(1e-3), Limit::headway);
  }

  [[nodiscard]] Bound<Real> lower(const Real& mass) const {
    Bound<Real> bound = lower_;
    if (in_any_lane<Real>(stall_ > Real(0))) {
      bound.raise_to(square_root<Real>(stall_ * mass), Limit::max_lift_coefficient);
    }
    return bound;
  }

  [[nodiscard]] const Bound<Real>& upper() const { return upper_; }

 private:
  Bound<Real> lower_;
  Bound<Real> upper_;
  Real stall_ = Real(0);  ///< eq. 8: v² per kg at the highest lift coefficient
};

/// "min_speed is above max_mach" and the like, for each lower limit and each upper one.
inline constexpr auto conflict_messages = [] {
  constexpr std::array<std::string_view, 6> lower{
      "min_speed is above ",
      "max_lift_coefficient needs a speed above ",
      "no headway against the wind (leg.tailwind, leg.crosswind) within ",
      "min_cas is above ",
      "min_mach is above ",
      "the leg's arrival time needs a speed above "};
  constexpr std::array<std::string_view, 4> upper{"max_speed", "max_cas", "max_mach",
                                                  "the speed for the leg's arrival time"};
  std::array<std::array<char, 104>, lower.size() * upper.size()> messages{};
  for (std::size_t i = 0; i < messages.size(); ++i) {
    std::size_t length = 0;
    for (const char letter : lower[i / upper.size()]) messages[i][length++] = letter;
    for (const char letter : upper[i % upper.size()]) messages[i][length++] = letter;
  }
  return messages;
}();

/// Why no speed lies between a lower and an upper limit.
inline const char* conflict_message(Limit lower, Limit upper) {
  using enum Limit;
  constexpr std::array lowers{min_speed, max_lift_coefficient, headway, min_cas,
                              min_mach,  arrival_time};
  constexpr std::array uppers{max_speed, max_cas, max_mach, arrival_time};
  for (std::size_t i = 0; i < conflict_messages.size(); ++i) {
    if (lowers[i / uppers.size()] == lower && uppers[i % uppers.size()] == upper)
      return conflict_messages[i].data();
  }
  return "the limits leave no speed";
}

}  // namespace econspeed::detail
