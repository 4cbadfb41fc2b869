// What a route is flown for, and what its machinery hands back: speeds, or why there are none.
#pragma once

#include <econspeed/cost/problem.hpp>
#include <econspeed/solver/solution.hpp>

namespace econspeed::detail {

/// A search meets many of these, so it is worded only at the end: see outcome_of().
template <RealNumber Real>
struct Failure {
  Status status = Status::invalid_input;
  std::string_view cause;
  std::optional<std::size_t> leg{};
  BasicTimeWindow<Real> window{};           ///< where a time cannot be met
  Real airspeed = not_a_number<Real>();     ///< m/s, where the model failed
  Real mass = not_a_number<Real>();         ///< kg
  Real excess_mass = not_a_number<Real>();  ///< kg too many for a gate

  static Failure of(const BasicSolution<Real>& failed, std::optional<std::size_t> at = {}) {
    return {failed.status, failed.message, at, {}, failed.failed_airspeed, failed.failed_mass};
  }
};

/// A quantity, and its derivative by the first leg's equivalent CI.
template <RealNumber Real>
struct Tangent {
  Real value = 0;
  Real slope = 0;
};

/// What one leg hands to the next.
template <RealNumber Real>
struct Progress {
  Tangent<Real> equivalent_ci{};  ///< W; infinite to fly at the end of the envelope
  Tangent<Real> time{};
  Tangent<Real> energy{};
  Real rounding_error = 0;  ///< s: see time_rounding()
};

template <RealNumber Real>
struct FlownLeg {
  Point<Real> point;
  Limit limit;
};

template <RealNumber Real>
struct Plan {
  std::vector<FlownLeg<Real>> legs{};
  Real time = 0;
  Real energy = 0;
  Real first_ci = 0;  ///< W: the equivalent CI that the first leg is handed
  Real last_ci = 0;   ///< W: that which the last leg hands on
  std::optional<Failure<Real>> failure{};
  std::vector<std::size_t> tight{};  ///< the legs for whose limits more fuel may be worth burning
  bool may_be_local = false;         ///< it has such a leg, or its search met a closed one
};

/// Adds the legs of `rest`, or its failure.
template <RealNumber Real>
void append(Plan<Real>& plan, const Plan<Real>& rest) {
  plan.failure = rest.failure;
  if (rest.failure && rest.failure->leg) *plan.failure->leg += plan.legs.size();
  plan.legs.insert(plan.legs.end(), rest.legs.begin(), rest.legs.end());
  plan.time += rest.time;
  plan.energy += rest.energy;
  plan.last_ci = rest.last_ci;
}

/// The rounding of a sum over the legs, relative to it.
template <RealNumber Real>
Real route_rounding() {
  return 64 * epsilon<Real>();
}

/// a − b, or zero if that is rounding.
template <RealNumber Real>
Real gap(const Real& a, const Real& b) {
  const bool is_rounding = magnitude<Real>(a - b) <= route_rounding<Real>() * magnitude<Real>(a);
  return is_rounding ? Real(0) : Real(a - b);
}

/// s: how far off a time may be, and count as met. Near a standstill, the last bit of an airspeed
/// moves a leg's time by `error`.
template <RealNumber Real>
Real punctuality(const Real& seconds, const As<Real>& error = 0) {
  return about<Real>(1e-6) + 2 * route_rounding<Real>() * magnitude<Real>(seconds) + 8 * error;
}

template <RealNumber Real>
Real time_rounding(const Point<Real>& point) {
  return epsilon<Real>() * point.airspeed * magnitude<Real>(point.time.slope);
}

enum class Aim : std::uint8_t { least_cost, on_time, earliest, latest };

template <RealNumber Real>
struct Goal {
  Aim aim = Aim::least_cost;
  TimeCost<Real> time_cost = constant_time_cost<Real>(0);
  Real seconds = 0;  ///< on_time: the time to take. least_cost: that flown before the first leg

  [[nodiscard]] bool is_extreme() const { return aim == Aim::earliest || aim == Aim::latest; }

  /// It rises with the first equivalent CI, and is zero where the goal is met. For the least cost
  /// it is eq. 19: the equivalent CI that the last leg hands on is the cost index on arrival.
  [[nodiscard]] Tangent<Real> residual(const Progress<Real>& arrival) const {
    if (is_extreme()) return {Real(aim == Aim::earliest ? -1 : 1), 0};
    if (aim == Aim::on_time) return {gap(seconds, arrival.time.value), -arrival.time.slope};
    const Varying<Real> ci = time_cost(seconds + arrival.time.value);
    return {gap(arrival.equivalent_ci.value, ci.slope),
            arrival.equivalent_ci.slope - ci.curvature * arrival.time.slope};
  }

  /// Whether that is zero, but for the rounding of a long route.
  [[nodiscard]] bool is_met(const Progress<Real>& arrival) const {
    const Real miss = magnitude<Real>(residual(arrival).value);
    if (aim == Aim::on_time) return miss <= punctuality(seconds, arrival.rounding_error);
    const Real scale =
        magnitude<Real>(arrival.equivalent_ci.value) + arrival.energy.value / arrival.time.value;
    return aim == Aim::least_cost && miss <= half_precision<Real>() / 16 * scale;
  }

  /// What is to be least, in J or in s.
  [[nodiscard]] Real score(const Real& time, const Real& energy) const {
    if (is_extreme()) return aim == Aim::earliest ? time : Real(-time);
    return aim == Aim::on_time ? energy : Real(energy + time_cost(seconds + time).value);
  }

  /// By how much a score may be above a least that no equivalent CI alone can find.
  [[nodiscard]] Real tolerance(const Real& time, const Real& energy) const {
    return is_extreme() ? Real(about<Real>(1e-5) * time) : Real(about<Real>(2e-5) * energy);
  }
};

}  // namespace econspeed::detail
