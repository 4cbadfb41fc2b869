// Every optimal way to fly a route follows from one number, the equivalent CI on its first leg. A
// sweep flies the legs in order from that equivalent CI, whatever the energy on board.
#pragma once

#include <econspeed/route/route_leg.hpp>

namespace econspeed::detail {

/// Legs with no times between them. The input has passed the checks of each field.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
struct Part {
  const Aircraft& aircraft;
  BasicState<Real> state;
  std::span<const BasicLeg<Real>> legs;
  Capacity<Real> capacity;
  std::span<const Real> floors{};  ///< m/s that a gate asks of each leg, if there is any

  /// What follows the legs that have been `flown`, up to leg `end`.
  [[nodiscard]] Part after(const Plan<Real>& flown, std::size_t end) const {
    return {aircraft,
            after_using<Real>(state, flown.energy, aircraft.cruise(legs[0])),
            legs.first(end).subspan(flown.legs.size()),
            {larger<Real>(capacity.usable - flown.energy, 0), capacity.limit}};
  }
};

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Sweep {
 public:
  /// See failure() before anything else.
  explicit Sweep(const Part<Aircraft>& part) : departure_(part.state), capacity_(part.capacity) {
    const auto& [aircraft, state, legs, capacity, floors] = part;
    BasicChecks<Real> checks;
    legs_.reserve(legs.size());
    for (std::size_t i = 0; i < legs.size() && !failure_; ++i) {
      legs_.emplace_back(aircraft, state, legs[i], floors.empty() ? Real(0) : floors[i], checks);
      if (!checks.passed()) failure_ = {Status::invalid_input, checks.message(), i};
    }
    const Problem<Aircraft>& first = legs_.front().problem();
    capacity_ = first.whole_mass().within(capacity);
    const char* refusal = first.operating_limits.refusal(state.mass);
    if (refusal != nullptr && !failure_) failure_ = {Status::infeasible, refusal, 0};
  }

  /// Why the last sweep gave false.
  [[nodiscard]] const std::optional<Failure<Real>>& failure() const { return failure_; }
  [[nodiscard]] std::vector<RouteLeg<Aircraft>>& legs() { return legs_; }
  [[nodiscard]] const Progress<Real>& arrival() const { return arrival_; }
  [[nodiscard]] const Real& first_ci() const { return first_ci_; }
  [[nodiscard]] const Capacity<Real>& capacity() const { return capacity_; }

  /// W: the natural size of an equivalent CI.
  [[nodiscard]] Real mean_power() const { return arrival_.energy.value / arrival_.time.value; }

  /// J used beyond what is on board.
  [[nodiscard]] Real excess() const { return gap(arrival_.energy.value, capacity_.usable); }

  void limit_energy(const Real& most) { capacity_.usable = smaller<Real>(capacity_.usable, most); }

  /// The first `count` legs keep their speeds from now on, and the equivalent CI enters after them.
  void hold_first(std::size_t count) {
    held_.clear();
    for (std::size_t i = 0; i < count; ++i) held_.push_back(legs_[i].flown());
  }
  [[nodiscard]] std::size_t held() const { return held_.size(); }

  bool at_ci(const Real& equivalent_ci, Minimum minimum) {
    if constexpr (Tuned<Aircraft> && std::floating_point<Real>)
      return inlined_at_ci(equivalent_ci, minimum);
    return plainly_at_ci(equivalent_ci, minimum);
  }

  /// Flies leg i at the speed of the FlownLeg choice(i). `last_ci` stands for that on arrival.
  template <std::invocable<std::size_t> Choice>
  bool at_speeds(const Choice& choice, const Real& last_ci) {
    arrival_ = {};
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      if (!hold(i, choice(i))) return false;
    }
    arrival_.equivalent_ci = {last_ci};
    return true;
  }

  [[nodiscard]] bool has_corner() const {
    return std::ranges::any_of(legs_, &RouteLeg<Aircraft>::is_at_corner);
  }

  [[nodiscard]] bool has_cheaper_minimum() const {
    return std::ranges::any_of(
        legs_, [&](const auto& leg) { return leg.has_cheaper_minimum(capacity_.usable); });
  }

  /// The last sweep. If the energy on board has set its speeds, the free legs say so.
  [[nodiscard]] Plan<Real> plan(bool energy_binds) const {
    const auto& [last_ci, time, energy, rounding] = arrival_;
    Plan<Real> plan{{}, time.value, energy.value, first_ci_, last_ci.value};
    plan.legs.reserve(legs_.size());
    for (const RouteLeg<Aircraft>& leg : legs_) {
      if (leg.is_tight()) plan.tight.push_back(plan.legs.size());
      FlownLeg<Real>& flown = plan.legs.emplace_back(leg.flown());
      if (energy_binds && flown.limit == Limit::none) flown.limit = limit_of(capacity_.limit);
    }
    plan.may_be_local = !plan.tight.empty() || has_met_closed_leg_;
    return plan;
  }

 private:
  [[nodiscard]] BasicState<Real> state() const {
    return after_using<Real>(departure_, arrival_.energy.value, legs_[0].problem().cruise);
  }

  ECONSPEED_HINT(noinline) bool hold(std::size_t i, const FlownLeg<Real>& flown) {
    failure_ = legs_[i].fly_at_speed(arrival_, state(), flown.point.airspeed, flown.limit);
    if (failure_) failure_->leg = i;
    return !failure_;
  }

  bool plainly_at_ci(const Real& equivalent_ci, Minimum minimum) {
    const Real change = equivalent_ci - first_ci_;
    first_ci_ = equivalent_ci;
    arrival_ = {};
    for (std::size_t i = 0; i < held(); ++i) {
      if (!hold(i, held_[i])) return false;
    }
    arrival_.equivalent_ci = {equivalent_ci, 1};
    for (std::size_t i = held(); i < legs_.size(); ++i) {
      const Real neighbour = i > 0 ? legs_[i - 1].airspeed() : not_a_number<Real>();
      const Real hint = legs_[i].next_hint(arrival_.equivalent_ci.value, change, neighbour);
      failure_ = legs_[i].fly_at_ci(arrival_, state(), minimum, hint, capacity_.usable);
      if (!failure_) continue;
      failure_->leg = i;
      has_met_closed_leg_ = true;
      return false;
    }
    failure_.reset();
    return true;
  }

  ECONSPEED_HINT(flatten)
  ECONSPEED_HINT(noinline) bool inlined_at_ci(const Real& equivalent_ci, Minimum minimum) {
    return plainly_at_ci(equivalent_ci, minimum);
  }

  BasicState<Real> departure_;
  Capacity<Real> capacity_;
  std::vector<RouteLeg<Aircraft>> legs_;
  std::vector<FlownLeg<Real>> held_;
  std::optional<Failure<Real>> failure_;
  bool has_met_closed_leg_ = false;  ///< in any sweep so far
  Real first_ci_ = 0;
  Progress<Real> arrival_;
};

}  // namespace econspeed::detail
