#pragma once

#include <econspeed/aircraft/cruise.hpp>
#include <econspeed/aircraft/envelope.hpp>
#include <econspeed/cost/cost_index.hpp>

#include <tuple>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

template <AircraftPolicy Aircraft>
auto check(const Aircraft& aircraft, const StateOf<Aircraft>& state, const LegOf<Aircraft>& leg,
           const CostIndexOf<Aircraft>& ci) {
  auto checks = check(aircraft, state, leg);
  validate(ci, checks);
  return checks;
}

/// A leg flown at one airspeed.
template <Number Real>
struct Point {
  Real airspeed;
  Varying<Real> time, energy;

  /// Eq. 18, with eq. 19 and 33 as its derivatives. Those of `time_cost` are by time.
  [[nodiscard]] Varying<Real> cost(const Varying<Real>& time_cost) const {
    return chain(time_cost, time) + energy;
  }

  /// φ = −E'/t', in W: the constant cost index for which this airspeed is the optimum.
  [[nodiscard]] Probe<Real> marginal_cost_index() const {
    const Real scale = Real(-1) / time.slope;
    const Real value = energy.slope * scale;
    return {airspeed, value, energy.curvature * scale + value * (time.curvature * scale)};
  }

  /// φ less the cost index on arrival. This has the roots of eq. 19, and is nearly straight.
  [[nodiscard]] Probe<Real> residual(const Varying<Real>& time_cost) const {
    const auto [speed, value, slope] = marginal_cost_index();
    return {speed, value - time_cost.slope, slope - time_cost.curvature * time.slope};
  }
};

/// A limit that is passed by no more than this factor is met: the rest is rounding.
template <Number Real>
Real rounding_allowance() {
  return Real(1) + Real(8) * epsilon<Real>();
}

/// The most energy that can be used from a state.
template <Number Real>
struct Capacity {
  Real usable;  ///< J
  Real limit;   ///< code_of() the Limit that sets it

  /// `store` has a mass_per_energy, and perhaps a battery.
  template <class Store>
  static Capacity of(const BasicState<Real>& state, const Store& store,
                     const OperatingLimits<Real>& limits) {
    const auto by = [](Limit set, const Real& most) { return Capacity{most, code_of<Real>(set)}; };
    Capacity given = by(Limit::energy, state.energy);
    if constexpr (HasBattery<Store>) {
      if (in_any_lane<Real>(has_battery<Real>(store)))
        return by(Limit::min_charge, battery_of(store).usable_energy(state.charge)).within(given);
    }
    // An electric aircraft's mass_per_energy is zero in every lane.
    if (!in_any_lane<Real>(store.mass_per_energy > Real(0))) return given;
    // Eq. 22 holds while some mass is left.
    Capacity fuel = by(Limit::whole_mass, state.mass - half_precision<Real>() * state.mass);
    if constexpr (has_extras<Real>)
      fuel = fuel.within(by(Limit::empty_mass, state.mass - limits.empty_mass))
                 .within(by(Limit::fuel_capacity, limits.fuel_capacity));
    fuel.usable = fuel.usable / store.mass_per_energy;  // from kg
    return fuel.within(given);
  }

  /// The smaller, or of two that are equal the other.
  [[nodiscard]] Capacity within(const Capacity& other) const {
    return {smaller<Real>(other.usable, usable),
            choose<Real>(other.usable <= usable, other.limit, limit)};
  }

  [[nodiscard]] Mask<Real> covers(const Real& used) const {
    return used <= usable * rounding_allowance<Real>();
  }
};

/// An aircraft in the air of a leg, under its limits: all that the rows of a batch may share.
template <AircraftPolicy Aircraft>
struct Setting {
  using Real = RealOf<Aircraft>;
  using Cruise = CruiseOf<Aircraft>;

  BasicAir<Real> air;
  Cruise cruise;
  Envelope<Real> envelope;

  Setting(const Aircraft& aircraft, const BasicLeg<Real>& leg, BasicChecks<Real>& checks)
      : air(leg.air),
        cruise(aircraft.cruise(leg)),
        envelope(aircraft.limits, leg, wing_area_of<Real>(cruise), checks) {}
};

/// The choice of one airspeed: all that is worked out once, before any airspeed is tried.
template <AircraftPolicy Aircraft>
struct Problem : Setting<Aircraft> {
  using Real = RealOf<Aircraft>;
  using Cruise = CruiseOf<Aircraft>;
  using OwnMargins = decltype(margins_of<Real>(std::declval<Cruise>(), Real(), {}));
  using Margins =
      std::array<Margin<Real>, std::tuple_size_v<OwnMargins> + (HasBattery<Cruise> ? 1 : 0)>;
  using Setting<Aircraft>::cruise;
  using Setting<Aircraft>::envelope;

  Track<Real> track;
  BasicState<Real> state;
  Bound<Real> lower = envelope.lower(state.mass, track);
  OperatingLimits<Real> operating_limits = operating_limits_of<Real>(cruise, state.mass);
  Capacity<Real> capacity = Capacity<Real>::of(state, cruise, operating_limits);

  Problem(const Setting<Aircraft>& like, const BasicState<Real>& start, const BasicLeg<Real>& leg)
      : Setting<Aircraft>(like), track(leg), state(start) {}

  /// The leg's times are left to keep_to().
  Problem(const Aircraft& aircraft, const BasicState<Real>& start, const BasicLeg<Real>& leg,
          BasicChecks<Real>& checks)
      : Setting<Aircraft>(aircraft, leg, checks), track(leg), state(start) {}

  /// The same leg, from another state.
  void restart(const BasicState<Real>& start) {
    state = start;
    lower = envelope.lower(start.mass, track);
    operating_limits = operating_limits_of<Real>(cruise, start.mass);
    capacity = Capacity<Real>::of(start, cruise, operating_limits);
  }

  /// Narrows the envelope.
  void keep_to(const Real& slowest, const Real& fastest, Limit limit) {
    envelope.raise_to(slowest, limit);
    envelope.lower_to(fastest, limit);
    lower = envelope.lower(state.mass, track);
  }

  /// The capacity if state.energy were no limit.
  [[nodiscard]] Capacity<Real> unlimited_capacity() const {
    return capacity.of({state.mass, infinity<Real>(), state.charge}, cruise, operating_limits);
  }

  /// The capacity if the tanks, the empty mass and the battery were none either.
  [[nodiscard]] Capacity<Real> whole_mass() const {
    if (has_battery<Real>(cruise)) return {infinity<Real>(), code_of<Real>(Limit::min_charge)};
    return Capacity<Real>::of({state.mass}, cruise, {});
  }

  [[nodiscard]] const Bound<Real>& upper() const { return envelope.upper(); }

  /// Whether the limits leave any speed. The margins may not.
  [[nodiscard]] Mask<Real> is_open() const {
    return lower.speed <= upper().speed && operating_limits.allows(state.mass) &&
           (state.charge == Real(1) ||
            (has_battery<Real>(cruise) && state.charge >= Real(0) && state.charge < Real(1)));
  }

  [[nodiscard]] Real within_limits(const Real& airspeed) const {
    return clamped<Real>(airspeed, lower.speed, upper().speed);
  }

  [[nodiscard]] Point<Real> at(const Real& airspeed) const {
    const Varying<Real> time = track.time(airspeed);
    return {airspeed, time, cruise.energy(airspeed, time, state)};
  }

  /// W from the store, once it has lost `used` J: the aircraft is then lighter, or less charged.
  [[nodiscard]] Varying<Real> power(const Real& airspeed, const Varying<Real>& used = {}) const {
    auto given = cruise.power(airspeed, state.mass - cruise.mass_per_energy * used);
    if constexpr (HasBattery<Cruise>) {
      if (has_battery<Real>(cruise)) return battery_of(cruise).drain(given, charge_after(used));
    }
    return given;
  }

  [[nodiscard]] BasicState<Real> state_after(const Real& energy) const {
    return after_using<Real>(state, energy, cruise);
  }

  [[nodiscard]] Shape<Real> shape() const { return shape_of<Real>(cruise, state.mass); }

  [[nodiscard]] bool has_own_margins() const { return detail::has_margins<Real>(cruise); }
  [[nodiscard]] bool has_margins() const { return has_own_margins() || has_battery<Real>(cruise); }

  /// At the start of the leg, where the aircraft is heaviest.
  [[nodiscard]] OwnMargins own_margins(const Real& airspeed) const {
    return margins_of<Real>(cruise, airspeed, {state.mass});
  }

  /// Once the battery has lost `used` J.
  [[nodiscard]] Margin<Real> battery_margin(const Real& airspeed, const Varying<Real>& used) const {
    if constexpr (HasBattery<Cruise>)
      return {Real(1) - cruise.power(airspeed, {state.mass}) /
                            battery_of(cruise).max_power(charge_after(used)),
              Limit::battery_power};
    return {{Real(1)}, Limit::none};
  }

  /// The battery's comes last. It is that at the end of the leg, where the battery is weakest.
  [[nodiscard]] Margins margins(const Real& airspeed) const {
    if constexpr (HasBattery<Cruise>) {
      Margins all{};
      std::ranges::copy(own_margins(airspeed), all.begin());
      if (!has_battery<Real>(cruise)) return all;
      const Varying<Real> used = at(airspeed).energy;
      const Varying<Real> whole{battery_of(cruise).capacity};
      all.back() = battery_margin(airspeed, is_finite(used.value) ? used : whole);
      return all;
    } else {
      return own_margins(airspeed);
    }
  }

  /// Whether the model has a maximum lift.
  [[nodiscard]] bool has_buffet() const {
    if constexpr (std::tuple_size_v<OwnMargins> != 0)
      return has_own_margins() && own_margins(upper().speed)[0].limit == Limit::buffet;
    return false;
  }

 private:
  /// It stops at min_charge, so that a flight that is short of charge is refused for that.
  [[nodiscard]] Varying<Real> charge_after(const Varying<Real>& used) const {
    const auto& battery = battery_of(cruise);
    return math::larger(battery.charge_after(state.charge, used), battery.min_charge);
  }
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
