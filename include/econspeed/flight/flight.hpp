// The record of a flight. Times and distances count from its start.
#pragma once

#include <econspeed/flight/route_solution.hpp>

namespace econspeed {

/// The flight at one moment.
template <RealNumber Real>
struct BasicSample {
  Real time = detail::not_a_number<Real>();                ///< s
  Real distance = detail::not_a_number<Real>();            ///< m
  Real airspeed = detail::not_a_number<Real>();            ///< m/s, true
  Real cost_index = detail::not_a_number<Real>();          ///< W
  Real energy = detail::not_a_number<Real>();              ///< J used so far
  BasicState<Real> state = detail::unknown_state<Real>();  ///< the mass, and what is left
  Real ground_speed = detail::not_a_number<Real>();        ///< m/s
  Real power = detail::not_a_number<Real>();               ///< W from the fuel or the battery
  Real fuel_flow = detail::not_a_number<Real>();           ///< kg/s
};

/// A stretch at one airspeed. It ends at the next command, or at the end of its leg.
template <RealNumber Real>
struct BasicSegment {
  Real airspeed = detail::not_a_number<Real>();        ///< m/s, true
  Real time = detail::not_a_number<Real>();            ///< s flown
  Real energy = detail::not_a_number<Real>();          ///< J used
  Real planned_time = detail::not_a_number<Real>();    ///< s from its start to the destination
  Real planned_energy = detail::not_a_number<Real>();  ///< J likewise, if no more commands come
  Limit limit = Limit::none;                           ///< the limit that binds
  BasicSample<Real> start{};                           ///< where it begins
  BasicCostIndex<Real> cost_index{};                   ///< the filter, from the segment's start
  BasicLeg<Real> leg{};                                ///< with the distance flown
  std::size_t leg_index = 0;                           ///< among the legs given
  std::optional<std::size_t> command_index{};          ///< the command in force
};

using Sample = BasicSample<double>;    ///< BasicSample in double
using Segment = BasicSegment<double>;  ///< BasicSegment in double

namespace detail {

/// The flight `elapsed` seconds into a segment.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicSample<Real> sample_within(const Aircraft& aircraft, const BasicSegment<Real>& segment,
                                const As<Real>& elapsed) {
  const BasicSample<Real>& start = segment.start;
  BasicChecks<Real> checks;
  const Problem<Aircraft> problem(aircraft, start.state, segment.leg, checks);
  const Real used = problem.cruise.energy(segment.airspeed, {elapsed}, start.state).value;
  // A plan that uses all the energy may pass it by rounding.
  const Real energy = elapsed > 0 ? smaller<Real>(start.state.energy, used) : Real(0);
  const Real distance = start.distance + segment.leg.distance * (elapsed / segment.time);
  BasicSample<Real> at{start.time + elapsed,  distance,
                       segment.airspeed,      segment.cost_index.at(elapsed),
                       start.energy + energy, problem.state_after(energy)};
  at.ground_speed = segment.leg.distance / segment.time;
  at.power = problem.power(segment.airspeed, {energy}).value;
  at.fuel_flow = at.power * problem.cruise.mass_per_energy;
  return at;
}

}  // namespace detail

/// It is at_limit if any segment is. Unless ok(), the totals are NaN, and `segments` ends early.
template <AircraftPolicy Aircraft>
struct [[nodiscard]] Flight : BasicOutcome<RealOf<Aircraft>> {
  using Real = typename Aircraft::Real;  ///< the number type

  Aircraft aircraft;                                             ///< a copy, for the samples
  Real time = detail::not_a_number<Real>();                      ///< s
  Real energy = detail::not_a_number<Real>();                    ///< J used
  Real arrival_shift = detail::not_a_number<Real>();             ///< s later than first planned
  BasicState<Real> final_state = detail::unknown_state<Real>();  ///< on arrival
  std::vector<BasicSegment<Real>> segments{};                    ///< in the order flown
  Real delay = detail::not_a_number<Real>();       ///< s after the scheduled time, if there is one
  Real delay_cost = detail::not_a_number<Real>();  ///< J
  Real equivalent_cost_index = detail::not_a_number<Real>();  ///< W, of the last plan

  /// NaN outside the segments. Where two meet, the later one answers.
  [[nodiscard]] BasicSample<Real> at_time(const Real& seconds) const {
    return sample(seconds, &BasicSample<Real>::time);
  }

  /// The sample so many metres from the start. NaN outside the flight.
  [[nodiscard]] BasicSample<Real> at_distance(const Real& metres) const {
    return sample(metres, &BasicSample<Real>::distance);
  }

 private:
  [[nodiscard]] BasicSample<Real> sample(const Real& x, Real BasicSample<Real>::*axis) const {
    const auto after =
        std::ranges::partition_point(segments, [&](const auto& s) { return s.start.*axis <= x; });
    if (after == segments.begin()) return {};
    const BasicSegment<Real>& segment = *(after - 1);
    const Real& length = axis == &BasicSample<Real>::time ? segment.time : segment.leg.distance;
    if (x > (segment.start.*axis + length) * (1 + detail::route_rounding<Real>())) return {};
    const Real share = detail::smaller<Real>((x - segment.start.*axis) / length, 1);
    return detail::sample_within(aircraft, segment, share * segment.time);
  }
};

}  // namespace econspeed
