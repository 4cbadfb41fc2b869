// The airspeed of one leg of a route: where φ(v) = ρ·Λ, or a speed to hold, within the leg's
// limits. route_leg.hpp says what ρ and Λ are.
#pragma once

#include <econspeed/route/plan.hpp>
#include <econspeed/solver/scan.hpp>
#include <econspeed/solver/tuned.hpp>

namespace econspeed::detail {

template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
struct FoundSpeed {
  Real airspeed = not_a_number<Real>();
  Limit limit = Limit::none;
  bool at_corner = false;  ///< of a table, which holds the speed as a limit does
  bool at_end = false;     ///< of the speeds searched

  // At the last evaluation, which lies `step` short of the airspeed.
  Point<Real> point{};
  Varying<Real> first_power{};
  Varying<Real> last_power{};
  Varying<Real> kept{1};                          ///< ρ
  typename Problem<Aircraft>::Margins margins{};  ///< all zero if there are none
  Probe<Real> residual{};
  Real step = 0;
};

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class LegSearch {
  using MaybeFailure = std::optional<Failure<Real>>;

 public:
  const Problem<Aircraft>& problem;
  const Real& equivalent_ci;
  const std::optional<Real>& held_speed;
  Real used_before;             ///< J, on the legs before
  FoundSpeed<Aircraft>& found;  ///< the answer; before that, at_corner says whether to expect one
  bool ignores_charge = problem.shape().ignores_charge;

  /// If the search from `hint` fails, a scan says why, or gives a start that can be flown.
  MaybeFailure run(const Real& hint) {
    if (problem.is_open() && search(hint)) return std::nullopt;
    return run_after_scan();
  }

 private:
  ECONSPEED_HINT(noinline) MaybeFailure run_after_scan() {
    const BasicSolution<Real> frugal = scan(problem, constant_time_cost<Real>(0));
    if (!frugal.ok()) return Failure<Real>::of(frugal);
    if (search(frugal.airspeed)) return std::nullopt;
    return Failure<Real>{Status::not_converged, "no speed could be verified"};
  }

  /// What a policy's energy rises by for each joule less on board, which is a part of ρ. It gives
  /// no such derivative, so this is a difference, back towards the states that it has been through.
  [[nodiscard]] Varying<Real> loss_by_charge() const {
    const auto& [mass, energy, charge] = problem.state;
    const Real more = smaller<Real>(used_before, (energy + used_before) / 4096);
    if (!(more > 0 && is_finite(energy))) return {};
    const auto& [airspeed, time, used] = found.point;
    return Real(1 / more) *
           (used - problem.cruise.energy(airspeed, time, {mass, energy + more, charge}));
  }

  /// φ − ρ·Λ, or the distance from the speed to hold.
  Probe<Real> aim_at(const Real& airspeed) {
    found.point = problem.at(airspeed);
    const Real& mass_per_energy = problem.cruise.mass_per_energy;
    const Varying<Real>& used = found.point.energy;
    if (!(used.value > 0 && is_finite(used.value) &&
          mass_per_energy * used.value < problem.state.mass))
      return {airspeed, not_a_number<Real>(), 0};
    found.kept = {1};
    if (mass_per_energy > 0 || has_battery<Real>(problem.cruise)) {
      found.first_power = problem.power(airspeed);
      found.last_power = problem.power(airspeed, used);
      found.kept = found.last_power / found.first_power;
    }
    if (!ignores_charge) found.kept = found.kept + loss_by_charge();
    if (held_speed) return {airspeed, airspeed - *held_speed, 1};
    if (!is_finite(equivalent_ci)) return {airspeed, Real(equivalent_ci > 0 ? -1 : 1), 0};
    const Probe<Real> marginal = found.point.marginal_cost_index();
    return {airspeed, marginal.value - equivalent_ci * found.kept.value,
            marginal.slope - equivalent_ci * found.kept.slope};
  }

  /// The same, held back by the margins.
  Probe<Real> evaluate(const Real& airspeed) {
    found.limit = Limit::none;
    found.margins = problem.has_margins() ? problem.margins(airspeed) : decltype(found.margins){};
    for (const auto& [spare, limit] : found.margins) {
      const Real signed_spare = spare.slope > 0 ? spare.value : -spare.value;
      if (spare.value < about<Real>(-1e-3))
        return {airspeed, signed_spare, magnitude<Real>(spare.slope)};
    }
    found.residual = aim_at(airspeed);
    if (is_nan(found.residual.value)) return found.residual;
    for (const auto& [spare, limit] : found.margins) {
      const Probe<Real> lack{airspeed, -spare.value, -spare.slope};
      if (spare.slope != 0 && restrain<Real>(found.residual, lack, spare.slope < 0))
        found.limit = spare.value < 64 * half_precision<Real>() ? limit : Limit::none;
    }
    return found.residual;
  }

  bool search(const Real& hint) {
    if (is_nan(hint)) return false;
    const auto f = [this](const Real& airspeed) { return evaluate(airspeed); };
    const Bound<Real>& lower = problem.lower;
    const Bound<Real>& upper = problem.upper();
    const Real start = problem.within_limits(hint);
    // The last step is taken on the derivatives, so its error is the square of the tolerance.
    const Interval<Real> speeds{lower.speed, upper.speed, -problem.track.standstill_speed(),
                                half_precision<Real>() / 4};
    const Followed<Real> followed = follow_from<Real>(f, start, speeds, found.at_corner);
    if (followed.ending == Ending::stuck) return false;
    if (followed.ending == Ending::lowest) found.limit = limit_of(lower.limit);
    if (followed.ending == Ending::highest) found.limit = limit_of(upper.limit);
    found.at_corner = followed.ending == Ending::jump;
    found.at_end = followed.ending == Ending::lowest || followed.ending == Ending::highest;
    found.step = followed.step;
    found.airspeed = problem.within_limits(followed.x + followed.step);
    for (const Margin<Real>& margin : found.margins) {
      if (!(extrapolate(margin.spare, found.step) >= -8 * margin_rounding<Real>())) return false;
    }
    return true;
  }
};

/// The slowest that a time may ask of an aircraft with no minimum speed.
template <RealNumber Real>
struct Endurance {
  Real speed;     ///< m/s: of maximum endurance, or of maximum range if that is slower
  Real per_mass;  ///< m/s by which it rises for each kg
};

/// `hint` is a speed near that of maximum range, or NaN. Nothing if the leg cannot be flown.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
std::optional<Endurance<Real>> endurance_of(const Problem<Aircraft>& problem, const Real& hint) {
  FoundSpeed<Aircraft> frugal;
  if (LegSearch<Aircraft>{problem, Real(0), std::nullopt, 0, frugal}.run(hint)) return std::nullopt;
  const auto f = [&](const Real& airspeed) {
    const Varying<Real> power = problem.power(airspeed);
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
  if (least.ending == Ending::root && curvature > 0)
    return Endurance<Real>{speed, -mixed / (4 * mass * curvature)};
  return Endurance<Real>{speed, least.ending == Ending::jump ? Real(0) : Real(speed / (2 * mass))};
}

}  // namespace econspeed::detail
