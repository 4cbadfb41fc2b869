// The airspeeds that the limits of the aircraft and the leg leave open.
#pragma once

#include <econspeed/aircraft/policy.hpp>
#include <econspeed/core/airspeed.hpp>

ECONSPEED_BEGIN_HOT_PATH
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
  Envelope(const BasicLimits<Real>& own, const BasicLeg<Real>& leg, const Real& wing_area,
           BasicChecks<Real>& checks)
      : Envelope(tighter(own, leg.limits), leg, leg.air.speed_of_sound(), wing_area, checks) {}

  void raise_to(const Real& speed, Limit limit) { lower_.raise_to(speed, limit); }
  void lower_to(const Real& speed, Limit limit) { upper_.lower_to(speed, limit); }

  [[nodiscard]] Bound<Real> lower(const Real& mass, const Track<Real>& track) const {
    Bound<Real> bound = lower_;
    // At the standstill speed itself the time, or its slope, is infinite.
    const Real margin = Real(1) + half_precision<Real>();
    bound.raise_to(track.standstill_speed() * margin + about<Real>(1e-3), Limit::headway);
    if (Extra<Real>(stall_ > Real(0)))
      bound.raise_to(square_root<Real>(stall_ * mass), Limit::max_lift_coefficient);
    return bound;
  }

  [[nodiscard]] const Bound<Real>& upper() const { return upper_; }

 private:
  Envelope(const BasicLimits<Real>& limits, const BasicLeg<Real>& leg, const Real& sound,
           const Real& wing_area, BasicChecks<Real>& checks)
      : upper_(fastest(limits, leg.air, sound, checks)),
        lower_(slowest(limits, leg.air, sound, checks)),
        stall_(stall(limits, leg, wing_area, checks)) {}

  static Real fastest_cas() { return about<Real>(1e4); }  // faster overflows

  static Bound<Real> fastest(const BasicLimits<Real>& limits, const BasicAir<Real>& air,
                             const Real& sound, BasicChecks<Real>& checks) {
    Bound<Real> bound{limits.max_speed, code_of<Real>(Limit::max_speed)};
    bound.lower_to(limits.max_mach * sound, Limit::max_mach);
    const Mask<Real> has_cas = limits.max_cas < fastest_cas();
    if (Extra<Real>(has_cas)) {
      const Real speed = sound * square_root<Real>(mach_squared_at_cas(limits.max_cas, air));
      bound.lower_to(choose<Real>(has_cas, speed, infinity<Real>()), Limit::max_cas);
      checks.require(!has_cas || bound.speed <= sound,
                     "limits.max_cas holds in subsonic flow only: set max_mach to 1 or less");
    }
    return bound;
  }

  Bound<Real> slowest(const BasicLimits<Real>& limits, const BasicAir<Real>& air, const Real& sound,
                      BasicChecks<Real>& checks) const {
    Bound<Real> bound{limits.min_speed, code_of<Real>(Limit::min_speed)};
    if (Extra<Real>(limits.min_mach + limits.min_cas > Real(0))) [[unlikely]] {
      bound.raise_to(limits.min_mach * sound, Limit::min_mach);
      const Real cas = smaller<Real>(limits.min_cas, fastest_cas());
      const Real speed = sound * square_root<Real>(mach_squared_at_cas(cas, air));
      bound.raise_to(speed, Limit::min_cas);
      checks.require(speed <= sound || upper_.speed <= sound,
                     "limits.min_cas holds in subsonic flow only: set max_mach to 1 or less");
    }
    return bound;
  }

  static Real stall(const BasicLimits<Real>& limits, const BasicLeg<Real>& leg,
                    const Real& wing_area, BasicChecks<Real>& checks) {
    const Mask<Real> has_lift = limits.max_lift_coefficient < infinity<Real>();
    if (!Extra<Real>(has_lift)) return Real(0);
    checks.require(!has_lift || wing_area > Real(0),
                   "limits.max_lift_coefficient needs aircraft.wing_area");
    return Real(2) * leg.gravity / (leg.air.density * wing_area * limits.max_lift_coefficient);
  }

  Bound<Real> upper_;
  Bound<Real> lower_;
  ForExtras<Real> stall_;  ///< eq. 8: v² per kg at the highest lift coefficient
};

template <Words Need>
const char* conflict_with(Limit upper) {
  if (upper == Limit::max_speed) return joined<Need, "max_speed">;
  if (upper == Limit::max_cas) return joined<Need, "max_cas">;
  if (upper == Limit::max_mach) return joined<Need, "max_mach">;
  if (upper == Limit::arrival_time) return joined<Need, "the speed for the leg's arrival time">;
  return "the limits leave no speed";
}

/// Why no speed lies between a lower and an upper limit.
inline const char* conflict_message(Limit lower, Limit upper) {
  if (lower == Limit::min_speed) return conflict_with<"min_speed is above ">(upper);
  if (lower == Limit::min_cas) return conflict_with<"min_cas is above ">(upper);
  if (lower == Limit::min_mach) return conflict_with<"min_mach is above ">(upper);
  if (lower == Limit::max_lift_coefficient)
    return conflict_with<"max_lift_coefficient needs a speed above ">(upper);
  if (lower == Limit::arrival_time)
    return conflict_with<"the leg's arrival time needs a speed above ">(upper);
  return conflict_with<"no headway against the wind (leg.tailwind, leg.crosswind) within ">(
      lower == Limit::headway ? upper : Limit::none);
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
