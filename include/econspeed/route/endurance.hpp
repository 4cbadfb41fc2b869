// The slowest that a time may ask of an aircraft with no minimum speed.
#pragma once

#include <econspeed/route/leg_search.hpp>

#include <optional>

namespace econspeed::detail {

template <RealNumber Real>
struct Endurance {
  Real speed;     ///< m/s: of maximum endurance, or of maximum range if that is slower
  Real per_mass;  ///< m/s by which it rises for each kg
};

/// `hint` is a speed near that of maximum range, or NaN. Nothing if the leg cannot be flown.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
std::optional<Endurance<Real>> endurance_of(const Problem<Aircraft>& problem, const Real& hint) {
  const Real free_time = 0;
  const std::optional<Real> none;
  FoundSpeed<Aircraft> frugal;
  if (LegSearch<Aircraft>(problem, free_time, none, 0, frugal).run(hint)) return std::nullopt;
  const auto f = [&](const Real& airspeed) {
    const BasicDerivatives<Real> power = problem.power(airspeed);
    return Probe<Real>{airspeed, power.slope, power.curvature};
  };
  const Followed<Real> least = follow<Real>(
      f, f(frugal.airspeed), {problem.lower.speed, frugal.airspeed, 0, half_precision<Real>() / 4});
  const Real speed = least.x + least.step;
  // dv/dm = −P_vm/P_vv at a smooth minimum. Otherwise the lift coefficient is taken as constant.
  const Real& mass = problem.state.mass;
  const Real mixed = problem.cruise.power(speed, {mass, mass}).curvature -
                     problem.cruise.power(speed, {mass, -mass}).curvature;
  const Real curvature = f(speed).slope;
  const Real per_mass =
      least.ending == Ending::root && curvature > 0
          ? Real(-mixed / (4 * mass * curvature))
          : Real(least.ending == Ending::jump ? Real(0) : Real(speed / (2 * mass)));
  return Endurance<Real>{speed, per_mass};
}

}  // namespace econspeed::detail
