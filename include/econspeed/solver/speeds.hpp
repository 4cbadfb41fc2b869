// The named speeds, the range, and the way back from a speed to its cost index. A Solution from
// here is the whole leg flown at that speed, with its cost at a cost index of zero.
#pragma once

#include <econspeed/solver/solve.hpp>

namespace econspeed {
namespace detail {

template <RealNumber Real>
BasicSolution<Real> shortage_at_speed(const Capacity<Real>& capacity) {
  return {{Status::infeasible, shortage_message<" at this speed">(limit_of(capacity.limit))}};
}

/// The highest airspeed within the limits and the energy: the optimum when only time counts.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicSolution<Real> fastest(const Problem<Aircraft>& problem) {
  BasicSolution<Real> least_fuel = scan(problem, constant_time_cost<Real>(0));
  if (!least_fuel.ok()) return least_fuel;
  const Real overwhelming = least_fuel.energy / least_fuel.time * about<Real>(1e12);
  return scan(problem, constant_time_cost<Real>(overwhelming));
}

template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicSolution<Real> flown_at(const Problem<Aircraft>& problem, const Real& airspeed, Limit limit) {
  const auto [speed, time, energy] = problem.at(airspeed);
  if (is_nan(energy.value)) return model_failure(problem, {speed, time, energy});
  if (!problem.capacity.covers(energy.value)) return shortage_at_speed(problem.capacity);
  const Real used = smaller<Real>(energy.value, problem.capacity.usable);
  return solution_from<Real>(
      {speed, time.value, used, used, energy.curvature, code_of<Real>(limit)},
      problem.state_after(used), problem.air);
}

template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicResult<Real> cost_index_at(const Problem<Aircraft>& problem, const Real& airspeed) {
  const Point<Real> point = problem.at(airspeed);
  const Real watts = point.marginal_cost_index().value;
  if (point.energy.value > problem.unlimited_capacity().usable * rounding_allowance<Real>())
    return {shortage_at_speed(problem.unlimited_capacity())};
  if (!(point.energy.value > 0 && is_finite(watts))) return {model_failure(problem, point)};
  return {{Status::optimal}, watts};
}

/// An aircraft whose "energy" is its power at the start, so that a scan finds the least power.
template <AircraftPolicy Aircraft>
struct Loitering {
  using Real = RealOf<Aircraft>;
  using In = const Varying<Real>&;

  struct Cruise {
    const Problem<Aircraft>& problem;
    Real wing_area = wing_area_of<Real>(problem.cruise);
    Real mass_per_energy = 0;

    [[nodiscard]] auto operating_limits_at(const Real&) const { return problem.operating_limits; }
    [[nodiscard]] bool has_margins() const { return problem.has_margins(); }
    [[nodiscard]] auto margins(const Real& v, In) const { return problem.margins(v); }
    [[nodiscard]] auto power(const Real& v, In) const { return problem.power(v); }
    [[nodiscard]] auto energy(const Real& v, In, const auto&) const { return problem.power(v); }
  };

  const Problem<Aircraft>& problem;
  BasicLimits<Real> limits;

  void validate(BasicChecks<Real>&) const {}
  [[nodiscard]] Cruise cruise(const BasicLeg<Real>&) const { return {problem}; }
};

}  // namespace detail

/// The constant cost index, in W, whose optimum (eq. 16) is the true `airspeed` in m/s: negative
/// below the speed of maximum range, and infeasible outside the limits. state.energy is ignored.
template <AircraftPolicy Aircraft>
BasicResult<RealOf<Aircraft>> cost_index_for_speed(const Aircraft& aircraft,
                                                   const StateOf<Aircraft>& state,
                                                   const LegOf<Aircraft>& leg,
                                                   const RealOf<Aircraft>& airspeed) {
  using namespace detail;
  BasicChecks<RealOf<Aircraft>> checks = check(aircraft, state, leg);
  positive<"airspeed">(airspeed, checks);
  return if_valid(aircraft, state, leg, checks, [&](const auto& problem) {
    const char* refusal = problem.operating_limits.refusal(state.mass);
    if (refusal == nullptr && broken_limit(problem, airspeed) == Limit::none)
      return cost_index_at(problem, airspeed);
    return BasicResult<RealOf<Aircraft>>{
        {Status::infeasible, refusal != nullptr ? refusal : "airspeed lies outside the limits"}};
  });
}

/// CI_max, in W: the constant cost index whose optimum is the highest speed within the limits.
/// state.energy is ignored. It fails as solve() does.
template <AircraftPolicy Aircraft>
BasicResult<RealOf<Aircraft>> max_cost_index(const Aircraft& aircraft,
                                             const StateOf<Aircraft>& state,
                                             const LegOf<Aircraft>& leg) {
  return detail::if_valid(aircraft, state, leg, [](detail::Problem<Aircraft> problem) {
    problem.capacity = problem.unlimited_capacity();
    const auto top = detail::fastest(problem);
    return top.ok() ? detail::cost_index_at(problem, top.airspeed)
                    : BasicResult<RealOf<Aircraft>>{top};
  });
}

/// Maximum-range cruise: the speed with the least energy over the leg. It fails as solve() does.
template <AircraftPolicy Aircraft>
SolutionOf<Aircraft> max_range_speed(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                                     const LegOf<Aircraft>& leg) {
  return solve(aircraft, state, leg, CostIndexOf<Aircraft>::constant(0));
}

/// Long-range cruise: the highest speed with 99% of the best specific range. It fails likewise.
template <AircraftPolicy Aircraft>
SolutionOf<Aircraft> long_range_speed(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                                      const LegOf<Aircraft>& leg) {
  using Real = RealOf<Aircraft>;
  BasicSolution<Real> best = max_range_speed(aircraft, state, leg);
  if (!best.ok()) return best;
  return detail::if_valid(aircraft, state, leg, [&](detail::Problem<Aircraft> problem) {
    const Real allowed = best.energy * detail::ratio<Real>(100, 99);
    if (allowed < problem.capacity.usable)
      problem.capacity = {allowed, detail::code_of<Real>(Limit::none)};
    const BasicSolution<Real> top = detail::fastest(problem);
    return top.ok() ? detail::flown_at(problem, top.airspeed, top.limit) : top;
  });
}

/// The speed that draws the least power at the mass that starts the leg. It fails as solve() does.
template <AircraftPolicy Aircraft>
SolutionOf<Aircraft> max_endurance_speed(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                                         const LegOf<Aircraft>& leg) {
  return detail::if_valid(aircraft, state, leg, [&](const detail::Problem<Aircraft>& problem) {
    const auto least =
        max_range_speed(detail::Loitering<Aircraft>{problem, aircraft.limits}, {state.mass}, leg);
    return least.ok() ? detail::flown_at(problem, least.airspeed, least.limit) : least;
  });
}

/// The distance, in m over the ground, that state.energy or the battery lasts at the best constant
/// speed in the air, wind and limits of `leg`; at_limit if the tanks hold less. leg.distance is
/// ignored. It fails as solve() does, and is invalid_input unless one of the two is finite.
template <AircraftPolicy Aircraft>
BasicResult<RealOf<Aircraft>> range(const Aircraft& aircraft, const StateOf<Aircraft>& state,
                                    LegOf<Aircraft> leg) {
  using Real = RealOf<Aircraft>;
  leg = detail::without_times(leg);
  leg.distance = 1;
  return detail::if_valid(aircraft, state, leg, [&](auto problem) -> BasicResult<Real> {
    if (const char* refusal = problem.operating_limits.refusal(state.mass))
      return {{Status::infeasible, refusal}};
    const Real usable = problem.capacity.usable;
    const Limit limit = detail::limit_of(problem.capacity.limit);
    const bool is_full = limit == Limit::fuel_capacity;
    if (limit != Limit::min_charge &&
        (!detail::is_finite(state.energy) || (usable < state.energy && !is_full)))
      return {
          {.message =
               "state.energy must be finite, and weigh less than state.mass, less any empty mass"}};
    problem.capacity = problem.whole_mass();
    // Newton's method. Where a policy cannot last, it goes halfway back.
    Real& distance = problem.track.distance;
    Real reached = 0;
    for (int steps = 0; steps < 4 * detail::precision_bits<Real>; ++steps) {
      const BasicSolution<Real> best = detail::scan(problem, detail::constant_time_cost<Real>(0));
      if (!best.ok() && (reached == 0 || best.status != Status::infeasible)) return {best};
      if (usable == 0) return {{best.status}, 0};
      Real step = (reached - distance) / 2;
      if (best.ok()) {
        const auto slope = [&](const Real& of_time) {
          return problem.cruise.energy(best.airspeed, {best.time, of_time}, state).slope;
        };
        reached = distance;
        step = (usable - best.energy) / (slope(best.time) - slope(0)) * distance;
      }
      distance = detail::larger<Real>(distance + step, distance / 1024);
      if (!(detail::magnitude<Real>(step) < distance * detail::half_precision<Real>())) continue;
      if (!best.ok()) return {{Status::optimal}, reached};
      return {{is_full ? Status::at_limit : best.status}, distance};
    }
    return {{Status::not_converged, "the range could not be verified"}};
  });
}

}  // namespace econspeed
