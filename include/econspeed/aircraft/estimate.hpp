// The closed-form first guess for the built-in aircraft. It decides how fast a solve is, never
// what it returns, so its constants are fits.
#pragma once

#include <econspeed/aircraft/airframe.hpp>
#include <econspeed/aircraft/battery.hpp>

namespace econspeed::detail {

/// At one speed, the power that it draws is per_thrust·drag.
template <Number Real>
struct Engine {
  Real per_thrust;  ///< W/N
  Real jet_share;   ///< of that, the part that does not grow with speed: 0 is a propeller, 1 a jet
};

/// An aircraft at its speed of least drag, v_md.
template <Number Real>
struct Estimate {
  Real speed;       ///< v_md
  Real half_power;  ///< W, half of that at v_md
};

/// A leg, roughly, before its speed is guessed.
template <Number Real>
struct Foresight {
  Real time;        ///< s
  Real wind;        ///< the tailwind over the ground speed
  Real cost_index;  ///< W on arrival
};

/// Where Newton's method starts, and what it may assume about the residual r of eq. 19.
template <Number Real>
struct Guess {
  Real airspeed;
  Real bend;       ///< about v·r''/(2·r')
  Real roughness;  ///< about how far v²·r'''/(6·r') can jump: zero if r is smooth
};

/// The guess before any drag rise.
template <Number Real>
struct Subcritical {
  Real speed_squared, bend;
};

/// The constants of the guess, as `tests/run fit` prints them.
struct GuessFit {
  std::array<double, 6> at_zero;
  std::array<double, 7> gain;
  std::array<double, 7> bend;
  std::array<double, 6> drag_rise;
};

inline constexpr GuessFit guess_fit{{0.9878, 0.4492, 0.2784, 1.578, 0.536, 0.3822},
                                    {0.2538, -0.1085, 0.4162, 0.2664, 0.246, -0.003641, 0.04088},
                                    {2.641, -1.835, 38.35, -3.748, 17.35, 15.23, 0.5203},
                                    {0.08564, 2.643, 2.377, 0.3343, 2.48, 0.6257}};

/// A built-in model. Its energy is convex in the flight time, which the Newton path relies on.
template <class Cruise, class Real>
concept Estimable = requires(const Cruise& cruise, const Real& airspeed) {
  { cruise.engine(airspeed) } -> std::same_as<Engine<Real>>;
};

template <Number Real, Estimable<Real> Cruise>
Estimate<Real> estimate_of(const Cruise& cruise, const Real& mass) {
  const Real speed = square_root<Real>(mass * cruise.drag.least_at);
  return {speed, mass * cruise.drag.least * cruise.engine(speed).per_thrust};
}

/// The inverse of the ground speed, within about 10%.
template <Number Real>
Real rough_pace(const Estimate<Real>& estimate, const Real& cost_index, const Real& tailwind) {
  const auto& [speed, half_power] = estimate;
  const Real wind = larger<Real>(tailwind, about<Real>(-0.7) * speed);
  return half_power / (plus_extra<Real>(about<Real>(1.255) * speed, wind) * half_power +
                       about<Real>(0.055) * cost_index * speed);
}

/// The optimum within about 1%, if there is no drag rise. It works in y = (v/v_md)², which is
/// nearly linear in c, the cost index over half the power at v_md.
template <Number Real, Estimable<Real> Cruise>
Subcritical<Real> subcritical_guess(const Cruise& cruise, const Estimate<Real>& estimate,
                                    const Foresight<Real>& ahead, const GuessFit& k) {
  const auto& [zero, gains, bends, rise] = k;
  const Engine<Real> engine = cruise.engine(estimate.speed);
  const auto line = [&](double constant, double linear) -> Real {
    return about<Real>(constant) + engine.jet_share * about<Real>(linear);
  };
  const auto parabola = [&](double constant, double linear, double square) -> Real {
    return about<Real>(constant) + engine.jet_share * line(linear, square);
  };
  const Real per_power = Real(1) / estimate.half_power;
  const Real burnt = cruise.drag.least * engine.per_thrust * cruise.mass_per_energy * ahead.time;
  const Real at_zero =
      plus_extra<Real>(parabola(zero[0], zero[1], zero[2]) - about<Real>(zero[3]) * burnt,
                       ahead.wind * line(-zero[4], -zero[5]));
  const Real gain = plus_extra<Real>(parabola(gains[0], gains[1], gains[2]),
                                     ahead.wind * line(-gains[3], -gains[4]));
  Real c = ahead.cost_index * per_power;
  if constexpr (requires { cruise.auxiliary_power; })
    c = plus_extra<Real>(c, cruise.auxiliary_power * per_power);
  if constexpr (HasBattery<Cruise>) {
    // It loses about P²·R/U², which makes speed dearer. `power` is P in half powers.
    if (Extra<Real>(cruise.battery.resistance > Real(0))) {
      const Real power = Real(2) + about<Real>(0.37) * c;
      const Real loss = cruise.battery.resistance * estimate.half_power * power /
                        squared(cruise.battery.voltage(about<Real>(0.6)));
      c = (c - loss * power) / (Real(1) + about<Real>(2.2) * loss);
    }
  }
  const Real curve = smaller<Real>(c * parabola(gains[5], 0, gains[6]), about<Real>(0.3));
  const Real y = larger<Real>(at_zero + c * (gain + curve), about<Real>(0.25));
  const Real bend =
      line(bends[0], bends[1]) - line(bends[2], bends[3]) / (y * y + line(bends[4], bends[5]));
  return {squared(estimate.speed) * y, plus_extra<Real>(bend, about<Real>(-bends[6]) * ahead.wind)};
}

/// With e = v/v_crit − 1, eq. 16 becomes 2e + κ·e³ ≈ overshoot. This fits its root.
template <Number Real>
Guess<Real> with_drag_rise(Subcritical<Real> free, const Drag<Real>& drag, const GuessFit& k) {
  const Real speed = square_root<Real>(free.speed_squared);
  if (!drag.has_drag_rise) return {speed, free.bend, Real(0)};
  const auto& rise = k.drag_rise;
  const Real critical = smaller<Real>(drag.critical_speed, about<Real>(1e4));
  const Real stiffness = squared(critical) * square_root<Real>(drag.wave / drag.parasite);
  const Real overshoot =
      excess_over<Real>(free.speed_squared, squared(critical)) * (Real(1) / squared(critical));
  const Real relief = overshoot + about<Real>(rise[0]) * overshoot * overshoot;
  const Real e = relief / (about<Real>(rise[1]) +
                           (about<Real>(rise[2]) + about<Real>(rise[3]) * stiffness) * overshoot);
  const Real roughness = stiffness * stiffness;
  const Real steepening = about<Real>(rise[4]) * roughness * e;
  return {smaller<Real>(speed, critical + critical * e),
          (free.bend + steepening) / (Real(1) + about<Real>(rise[5]) * steepening * e),
          choose<Real>(drag.critical_speed < infinity<Real>(), roughness, Real(0))};
}

}  // namespace econspeed::detail
