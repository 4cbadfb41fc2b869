// A battery whose voltage U at no load is linear in its charge. For a power P at its terminals,
// P = U·I − R·I², and it loses U·I.
#pragma once

#include <econspeed/core/elementary.hpp>
#include <econspeed/core/state.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {

/// With a `capacity` alone it is ideal, and still runs out. A charge runs from 0 to 1. For another
/// law, derive from it and write your own drain() or max_power(): see docs/policies.md.
template <Number Real>
struct BasicBattery {
  Real capacity = detail::infinity<Real>();  ///< J from full to empty at no load; infinity is none
  Real full_voltage = detail::not_a_number<Real>();   ///< V at no load; the next three need it
  Real empty_voltage = detail::not_a_number<Real>();  ///< V at no load; if left out, as when full
  Real resistance = Real(0);                          ///< Ω, of the whole pack
  Real max_current = detail::infinity<Real>();        ///< A
  Real min_charge = Real(0);                          ///< that every flight must leave

  /// V at no load; 1 if none is given.
  template <Quantity X>
  [[nodiscard]] X voltage(const X& charge) const {
    const Real full = detail::or_one(full_voltage);
    const Real empty = detail::choose<Real>(detail::is_nan(empty_voltage), full, empty_voltage);
    return X(Real(full - empty) * charge + empty);
  }

  /// W that it loses while it gives `power` W.
  template <Quantity X>
  [[nodiscard]] X drain(const X& power, const X& charge) const {
    const X open = voltage(charge);
    const X spare = Real(1) - Real(Real(4) * resistance) * power / (open * open);
    return (power + power) / (math::sqrt(math::larger(spare, detail::epsilon<Real>())) + Real(1));
  }

  /// W: the most that it can give.
  template <Quantity X>
  [[nodiscard]] X max_power(const X& charge) const {
    const X open = voltage(charge);
    const Real ohms = detail::larger<Real>(resistance, detail::about<Real>(1e-20));
    const X current = math::smaller(X(open / Real(ohms + ohms)), max_current);
    return current * (open - resistance * current);
  }

  /// J that it holds above `min_charge`.
  [[nodiscard]] Real usable_energy(const Real& charge) const {
    return capacity * (charge - min_charge) * (voltage(charge) + voltage(min_charge)) /
           (voltage(Real(1)) + voltage(Real(0)));
  }

  /// The charge once it has lost `energy` J. The square of the voltage falls in proportion.
  template <Quantity X>
  [[nodiscard]] X charge_after(const Real& charge, const X& energy) const {
    const Real open = voltage(charge);
    const X share = Real((voltage(Real(1)) + voltage(Real(0))) / capacity) * energy;
    const X square = Real(open * open) - Real(voltage(Real(1)) - voltage(Real(0))) * share;
    return charge - share / (math::sqrt(math::larger(square, detail::epsilon<Real>())) + open);
  }
};

using Battery = BasicBattery<double>;  ///< BasicBattery in double

namespace detail {

template <Number Real>
void is_a_battery(const BasicBattery<Real>&);

/// An aircraft or a cruise with a `battery`, as a field or a function.
template <class Owner>
concept HasBattery = requires(const Owner& owner) {
  is_a_battery(owner.battery);
}
|| requires(const Owner& owner) { is_a_battery(owner.battery()); };

template <HasBattery Owner>
decltype(auto) battery_of(const Owner& owner) {
  if constexpr (requires { owner.battery(); })
    return owner.battery();
  else
    return (owner.battery);
}

/// Whether the field holds a battery, and not just its defaults.
template <Number Real, class Owner>
Mask<Real> has_battery([[maybe_unused]] const Owner& owner) {
  if constexpr (HasBattery<Owner>) return battery_of(owner).capacity < infinity<Real>();
  return Mask<Real>(false);
}

template <Number Real>
void validate(const BasicBattery<Real>& battery, BasicChecks<Real>& checks) {
  const auto& [capacity, full, empty, resistance, max_current, min_charge] = battery;
  const Mask<Real> is_plain =
      is_nan(full) && is_nan(empty) && resistance == Real(0) && max_current == infinity<Real>();
  const Mask<Real> is_none = capacity == infinity<Real>() && is_plain && min_charge == Real(0);
  if (!in_any_lane<Real>(!is_none)) return;
  non_negative<"aircraft.battery.resistance">(resistance, checks);
  above_zero<"aircraft.battery.max_current">(max_current, checks);
  checks.require(min_charge >= Real(0) && min_charge < Real(1),
                 "aircraft.battery.min_charge must be at least 0 and under 1, which is 100%");
  positive<"aircraft.battery.empty_voltage, if given,">(or_one(empty), checks);
  checks.positive(choose<Real>(is_plain, Real(1), full),
                  "aircraft.battery.full_voltage must be given, positive and finite");
  checks.require(battery.voltage(Real(0)) <= battery.voltage(Real(1)),
                 "aircraft.battery.empty_voltage must not be above aircraft.battery.full_voltage");
  positive<"aircraft.battery.capacity">(choose<Real>(is_none, Real(1), capacity), checks);
}

template <RealNumber Real, class Aircraft>
void validate_charge(const Aircraft& aircraft, const Real& charge, BasicChecks<Real>& checks) {
  checks.require(charge >= 0 && charge <= 1, "state.charge must lie from 0 to 1, which is 100%");
  checks.require(charge == 1 || has_battery<Real>(aircraft),
                 "state.charge needs an aircraft with a battery");
  if constexpr (HasBattery<Aircraft>)
    checks.require(charge >= battery_of(aircraft).min_charge,
                   "state.charge must not be under aircraft.battery.min_charge");
}

/// `store` has a mass_per_energy, and perhaps a battery, which no rounding takes below min_charge.
template <Number Real, class Store>
BasicState<Real> after_using(const BasicState<Real>& state, const Real& used, const Store& store) {
  BasicState<Real> after{state.mass - store.mass_per_energy * used, state.energy - used,
                         state.charge};
  if constexpr (HasBattery<Store>) {
    if (!in_any_lane<Real>(has_battery<Real>(store))) return after;
    const auto& battery = battery_of(store);
    const Real charge = battery.charge_after(state.charge, used);
    after.charge = choose<Real>(charge + half_precision<Real>() < battery.min_charge, charge,
                                larger<Real>(battery.min_charge, charge));
  }
  return after;
}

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

}  // namespace detail
}  // namespace econspeed
ECONSPEED_END_HOT_PATH
