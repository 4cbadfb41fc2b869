// The energy that a battery loses at constant power, as fuel_burn.hpp has the fuel that is burnt.
#pragma once

#include <econspeed/aircraft/battery.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// J lost from `charge` while it gives `power` for so long that `work` J leave its terminals.
/// Unreachable if its voltage collapses first.
///
/// U² falls by k for each joule lost. Let c = R·P, and let the square of the terminal voltage fall
/// from z to z·w, with w = 1 − k·η. Then work = z·η − c·Λ with Λ = −ln(w)/k, which Halley's method
/// solves for η, and the loss is η·(z − c²/(z·w)).
template <Number Real>
Varying<Real> energy_drained(const BasicBattery<Real>& battery, const Varying<Real>& power,
                             const Varying<Real>& work, const Real& charge) {
  const Real one(1);
  const Mask<Real> is_lossy = battery.resistance > Real(0);
  const Real open = choose<Real>(is_lossy, squared(battery.voltage(charge)), one);
  const Real full = battery.voltage(one);
  const Real empty = battery.voltage(Real(0));
  const Real k =
      choose<Real>(is_lossy, (full - empty) * (full + empty) / battery.capacity, Real(0));
  const Varying<Real> c = battery.resistance * power;
  Varying<Real> spare = open - Real(4) * c;
  Mask<Real> lasts = spare.value > Real(0);
  spare.value = choose<Real>(lasts, spare.value, open);
  const Varying<Real> z = about<Real>(0.5) * (sqrt(open * spare) + open) - c;

  // The start has a Padé approximant for the logarithm.
  const Real frozen = work.value / choose<Real>(lasts, z.value - c.value, one);
  const Real x = smaller<Real>(k * frozen, one);
  const Real excess = c.value * x * (Real(3) - x);
  const Real divisor = (Real(6) + x * (x - Real(6))) * (z.value - c.value * (one + x));
  Real eta = frozen + frozen * excess / larger<Real>(divisor, excess + open);
  Real integral(0);  // Λ
  Mask<Real> is_open = lasts;
  for (int steps = 0; steps < precision_bits<Real> && in_any_lane<Real>(is_open); ++steps) {
    lasts = lasts && (!is_open || z.value * (one - k * eta) > c.value);
    is_open = is_open && lasts;
    const Real w = choose<Real>(is_open, one - k * eta, one);
    // Dividing by the rounded 1 − w keeps every digit of a small logarithm.
    const Real here =
        choose<Real>(w == one, eta, eta * math::log(w) / choose<Real>(w == one, one, w - one));
    const Real miss = work.value + c.value * here - z.value * eta;
    const Real slope = choose<Real>(is_open, z.value * w - c.value, one);  // times w
    const Real bend = about<Real>(0.5) * c.value * k * miss;
    const Real step =
        miss * w * slope / larger<Real>(slope * slope - bend, slope * slope / Real(2));
    const Real fall = k * step / w;
    integral = choose<Real>(is_open, here + step / w * (one + fall / Real(2)), integral);
    eta = choose<Real>(is_open, eta + step, eta);
    // What is left is of the third order.
    is_open = is_open && c.value * magnitude<Real>(fall) * fall * fall * z.value >
                             epsilon<Real>() * k * eta * slope * slope;
  }
  lasts = lasts && !is_open && z.value * (one - k * eta) > c.value;

  const Real per_w = one / choose<Real>(lasts, one - k * eta, one);
  const Real per_slope = one / choose<Real>(lasts, z.value - c.value * per_w, one);
  const Real rate = (work.slope - z.slope * eta + c.slope * integral) * per_slope;
  const Real pull = Real(2) * (c.slope * per_w - z.slope) + c.value * k * per_w * per_w * rate;
  const Varying<Real> root{
      eta, rate,
      (work.curvature - z.curvature * eta + c.curvature * integral + pull * rate) * per_slope};
  const Varying<Real> last = choose_each<Real>(lasts, z * (one - k * root), {one});
  return choose_each<Real>(lasts, root * (z - math::square(c) / last), unreachable<Real>());
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
