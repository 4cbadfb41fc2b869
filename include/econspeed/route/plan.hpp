// What the machinery of routes hands back: a speed for each leg, or why there is none.
#pragma once

#include <econspeed/core/outcome.hpp>
#include <econspeed/cost/problem.hpp>
#include <econspeed/solver/solution.hpp>

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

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

  static Failure of(const BasicSolution<Real>& failed) {
    return {.status = failed.status,
            .cause = failed.message,
            .airspeed = failed.failed_airspeed,
            .mass = failed.failed_mass};
  }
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
  const Real difference = a - b;
  return magnitude<Real>(difference) <= route_rounding<Real>() * magnitude<Real>(a) ? Real(0)
                                                                                    : difference;
}

/// s: how far off a time may be, and count as met. Near a standstill, the last bit of an airspeed
/// moves a leg's time by `rounding_error`.
template <RealNumber Real>
Real punctuality(const Real& seconds, const As<Real>& rounding_error = 0) {
  return about<Real>(1e-6) + 2 * route_rounding<Real>() * magnitude<Real>(seconds) +
         8 * rounding_error;
}

template <RealNumber Real>
Real time_rounding(const Point<Real>& point) {
  return epsilon<Real>() * point.airspeed * magnitude<Real>(point.time.slope);
}

}  // namespace econspeed::detail
