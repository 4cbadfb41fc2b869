#pragma once

#include <econspeed/cost/problem.hpp>

namespace econspeed {

/// The cost J = DOC/C_e of a leg, in joules, as a function of the true airspeed. It holds copies
/// of its inputs, and ignores the limits and the energy on board: minimize() applies those.
///
/// Each function gives NaN if the input is invalid, or the airspeed makes no headway. Energy and
/// cost are infinite where the aircraft would burn its whole mass, or its battery collapse.
template <AircraftPolicy Aircraft>
class DirectOperatingCost {
 public:
  using Real = typename Aircraft::Real;  ///< the number type

  /// It keeps a copy of each.
  DirectOperatingCost(const Aircraft& aircraft, const BasicState<Real>& state,
                      const BasicLeg<Real>& leg, const BasicCostIndex<Real>& ci)
      : aircraft_(aircraft),
        state_(state),
        leg_(leg),
        ci_(ci),
        time_cost_(ci),
        valid_(detail::check(aircraft, state, leg, ci).passed()) {}

  /// Eq. 18, 19 and 33.
  [[nodiscard]] BasicDerivatives<Real> operator()(const Real& airspeed) const {
    const detail::Point<Real> point = at(airspeed);
    return point.cost(time_cost_(point.time.value));
  }

  /// Eq. 14, in s.
  [[nodiscard]] BasicDerivatives<Real> time(const Real& airspeed) const {
    const detail::Track<Real> track(leg_);
    if (!valid_ || !(airspeed > track.standstill_speed())) return detail::undefined<Real>();
    return track.time(airspeed);
  }

  /// The energy used, E₀ − E_f, in J.
  [[nodiscard]] BasicDerivatives<Real> energy(const Real& airspeed) const {
    return at(airspeed).energy;
  }

  /// The state on arrival. Its energy is negative if that on board does not last.
  [[nodiscard]] BasicState<Real> final_state(const Real& airspeed) const {
    return detail::state_after(aircraft_, state_, leg_, airspeed);
  }

  /// As given.
  [[nodiscard]] const Aircraft& aircraft() const { return aircraft_; }
  /// As given.
  [[nodiscard]] const BasicState<Real>& state() const { return state_; }
  /// As given.
  [[nodiscard]] const BasicLeg<Real>& leg() const { return leg_; }
  /// As given.
  [[nodiscard]] const BasicCostIndex<Real>& cost_index() const { return ci_; }

 private:
  [[nodiscard]] detail::Point<Real> at(const Real& airspeed) const {
    const BasicDerivatives<Real> duration = time(airspeed);
    if (detail::is_nan(duration.value)) return {airspeed, duration, duration};
    const auto cruise = aircraft_.cruise(leg_);
    const BasicDerivatives<Real> used = cruise.energy(airspeed, duration, state_);
    const bool burnt_out = used.value * cruise.mass_per_energy >= state_.mass;
    return {airspeed, duration, burnt_out ? detail::unreachable<Real>() : used};
  }

  Aircraft aircraft_;
  BasicState<Real> state_;
  BasicLeg<Real> leg_;
  BasicCostIndex<Real> ci_;
  detail::TimeCost<Real> time_cost_;
  bool valid_;
};

}  // namespace econspeed
