// The closed-form first guess for the built-in aircraft. It decides how fast a solve is, never
// what it returns, so its constants are fits.
#pragma once

#include <econspeed/aircraft/airframe.hpp>
#include <econspeed/core/number.hpp>

#include <array>

namespace econspeed::detail {

/// The power drawn is (per_thrust + per_thrust_power·v)·drag + fixed.
template <Number Real>
struct Consumption {
  Real per_thrust;        ///< W/N
  Real per_thrust_power;  ///< W/W
  Real fixed;             ///< W
};

/// Where Newton's method starts, and what it may assume about the residual r of eq. 19.
template <Number Real>
struct Guess {
  Real airspeed;
  Real bend;       ///< about v·r''/(2·r')
  Real roughness;  ///< about how far v²·r'''/(6·r') can jump: zero if r is smooth
};

/// The constants of Estimate::guess(), as `tests/run fit` prints them.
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

/// Works in y = (v/v_md)², where v_md is the speed of least drag, and in the cost index c over half
/// the power there. At the optimum y is nearly linear in c.
template <Number Real>
class Estimate {
 public:
  Estimate(const Drag<Real>& drag, const Consumption<Real>& use, const Real& mass,
           const Real& mass_per_energy)
      : drag_(drag), fixed_power_(use.fixed) {
    const Real half_drag = mass * drag.least;
    speed_squared_ = half_drag * (Real(1) / drag.parasite);
    speed_ = square_root<Real>(speed_squared_);
    half_power_ = half_drag * use.per_thrust + half_drag * use.per_thrust_power * speed_;
    per_power_ = Real(1) / half_power_;
    jet_share_ = use.per_thrust * half_drag * per_power_;
    burn_rate_ = half_power_ * (mass_per_energy * (Real(1) / mass));
  }

  /// W at v_md.
  [[nodiscard]] Real power() const { return half_power_ + half_power_; }

  /// The inverse of the ground speed, within about 10%.
  [[nodiscard]] Real pace(const Real& cost_index, const Real& tailwind) const {
    const Real wind = larger<Real>(tailwind, about<Real>(-0.7) * speed_);
    return half_power_ / ((about<Real>(1.255) * speed_ + wind) * half_power_ +
                          about<Real>(0.055) * cost_index * speed_);
  }

  /// The optimum within about 1%.
  [[nodiscard]] Guess<Real> guess(const Real& cost_index, const Real& tailwind, const Real& pace,
                                  const Real& time, const GuessFit& k = guess_fit) const {
    const auto& [zero, gains, bends, rise] = k;
    const Real wind = tailwind * pace;
    const Real at_zero = fit(zero[0], zero[1], zero[2]) - about<Real>(zero[3]) * burn_rate_ * time -
                         wind * fit(zero[4], zero[5]);
    const Real gain = fit(gains[0], gains[1], gains[2]) - wind * fit(gains[3], gains[4]);
    const Real c = (cost_index + fixed_power_) * per_power_;
    const Real curve = smaller<Real>(c * fit(gains[5], 0, gains[6]), about<Real>(0.3));
    const Real y = larger<Real>(at_zero + c * (gain + curve), about<Real>(0.25));
    const Real speed_squared = y * speed_squared_;
    const Real subcritical = square_root<Real>(speed_squared);
    const Real bend = fit(bends[0], bends[1]) -
                      fit(bends[2], bends[3]) / (y * y + fit(bends[4], bends[5])) -
                      about<Real>(bends[6]) * wind;
    if (!in_any_lane<Real>(drag_.critical_speed < infinity<Real>()))
      return {subcritical, bend, Real(0)};

    // With e = v/v_crit − 1, eq. 16 becomes 2e + κ·e³ ≈ overshoot. This fits its root.
    const Real critical = smaller<Real>(drag_.critical_speed, about<Real>(1e4));
    const Real critical_squared = critical * critical;
    const Real stiffness =
        critical_squared * square_root<Real>(drag_.wave * (Real(1) / drag_.parasite));
    const Real overshoot =
        larger<Real>(speed_squared * (Real(1) / critical_squared) - Real(1), Real(0));
    const Real relief = overshoot + about<Real>(rise[0]) * overshoot * overshoot;
    const Real e = relief / (about<Real>(rise[1]) +
                             (about<Real>(rise[2]) + about<Real>(rise[3]) * stiffness) * overshoot);
    const Real roughness = stiffness * stiffness;
    const Real steepening = about<Real>(rise[4]) * roughness * e;
    return {smaller<Real>(subcritical, critical + critical * e),
            (bend + steepening) / (Real(1) + about<Real>(rise[5]) * steepening * e),
            choose<Real>(drag_.critical_speed < infinity<Real>(), roughness, Real(0))};
  }

 private:
  /// A polynomial in the jet share: 0 is a propeller, and 1 a jet.
  [[nodiscard]] Real fit(double constant, double linear) const {
    return about<Real>(constant) + jet_share_ * about<Real>(linear);
  }

  [[nodiscard]] Real fit(double constant, double linear, double square) const {
    return about<Real>(constant) + jet_share_ * fit(linear, square);
  }

  Drag<Real> drag_;
  Real fixed_power_;    ///< W
  Real speed_squared_;  ///< v_md²
  Real speed_;          ///< v_md
  Real half_power_;     ///< W, half of that at v_md
  Real per_power_;      ///< its inverse
  Real jet_share_;      ///< of that power, the part that is proportional to thrust
  Real burn_rate_;      ///< the fraction of the mass that it burns in a second
};

/// A built-in model. Its energy is convex in the flight time, which the Newton path relies on.
template <class Cruise, class Real>
concept Estimable = requires(const Cruise& cruise, const Real& mass) {
  { cruise.estimate(mass) } -> std::same_as<Estimate<Real>>;
};

}  // namespace econspeed::detail
