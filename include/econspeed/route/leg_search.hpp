// The airspeed of one leg of a route: where φ(v) = ρ·Λ, or a speed to hold, within the leg's
// limits. route_leg.hpp says what ρ and Λ are.
#pragma once

#include <econspeed/cost/problem.hpp>
#include <econspeed/route/plan.hpp>
#include <econspeed/solver/follow.hpp>
#include <econspeed/solver/scan.hpp>
#include <econspeed/solver/tuned.hpp>

#include <optional>
#include <utility>

namespace econspeed::detail {

template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
struct FoundSpeed {
  Real airspeed = not_a_number<Real>();
  Limit limit = Limit::none;
  bool at_corner = false;  ///< of a table, which holds the speed as a limit does
  bool at_end = false;     ///< of the speeds searched

  // At the last evaluation, which lies `step` short of the airspeed.
  Point<Real> point{};
  BasicDerivatives<Real> first_power{};
  BasicDerivatives<Real> last_power{};
  BasicDerivatives<Real> kept{1};                 ///< ρ
  typename Problem<Aircraft>::Margins margins{};  ///< all zero if there are none
  Probe<Real> residual{};
  Real step = 0;
};

template <AircraftPolicy Aircraft>
class LegSearch {
  using Real = RealOf<Aircraft>;
  using Margins = typename Problem<Aircraft>::Margins;
  using MaybeFailure = std::optional<Failure<Real>>;

 public:
  /// The legs before have used `used_before` J. The answer goes to `found`, whose at_corner says
  /// whether to expect a corner.
  LegSearch(const Problem<Aircraft>& problem, const Real& equivalent_ci,
            const std::optional<Real>& held_speed, Real used_before, FoundSpeed<Aircraft>& found)
      : problem_(problem),
        equivalent_ci_(equivalent_ci),
        held_speed_(held_speed),
        used_before_(std::move(used_before)),
        found_(found) {}

  /// If the search from `hint` fails, a scan says why, or gives a start that can be flown.
  MaybeFailure run(const Real& hint) {
    if (problem_.is_open() && search(hint)) return std::nullopt;
    return run_after_scan();
  }

 private:
  ECONSPEED_HINT(noinline) MaybeFailure run_after_scan() {
    const BasicSolution<Real> frugal = scan(problem_, constant_time_cost<Real>(0));
    if (!frugal.ok()) return Failure<Real>::of(frugal);
    if (search(frugal.airspeed)) return std::nullopt;
    return Failure<Real>{Status::not_converged, "no speed could be verified"};
  }

  /// What a policy's energy rises by for each joule less on board, which is a part of ρ. It gives
  /// no such derivative, so this is a difference, back towards the states that it has been through.
  [[nodiscard]] BasicDerivatives<Real> loss_by_charge() const {
    const auto& [mass, energy, charge] = problem_.state;
    const Real more = smaller<Real>(used_before_, (energy + used_before_) / 4096);
    if (!(more > 0 && is_finite(energy))) return {};
    const auto& [airspeed, time, used] = found_.point;
    return Real(1 / more) *
           (used - problem_.cruise.energy(airspeed, time, {mass, energy + more, charge}));
  }

  /// φ − ρ·Λ, or the distance from the speed to hold.
  Probe<Real> aim_at(const Real& airspeed) {
    found_.point = problem_.at(airspeed);
    const Real& mass_per_energy = problem_.cruise.mass_per_energy;
    const BasicDerivatives<Real>& used = found_.point.energy;
    if (!(used.value > 0 && is_finite(used.value) &&
          mass_per_energy * used.value < problem_.state.mass))
      return {airspeed, not_a_number<Real>(), 0};
    found_.kept = {1};
    if (mass_per_energy > 0 || has_battery<Real>(problem_.cruise)) {
      found_.first_power = problem_.power(airspeed);
      found_.last_power = problem_.power(airspeed, used);
      found_.kept = found_.last_power / found_.first_power;
    }
    if (!ignores_charge_) found_.kept = found_.kept + loss_by_charge();
    if (held_speed_) return {airspeed, airspeed - *held_speed_, 1};
    if (!is_finite(equivalent_ci_)) return {airspeed, Real(equivalent_ci_ > 0 ? -1 : 1), 0};
    const Probe<Real> marginal = found_.point.marginal_cost_index();
    return {airspeed, marginal.value - equivalent_ci_ * found_.kept.value,
            marginal.slope - equivalent_ci_ * found_.kept.slope};
  }

  /// The same, held back by the margins.
  Probe<Real> evaluate(const Real& airspeed) {
    found_.limit = Limit::none;
    found_.margins = problem_.has_margins() ? problem_.margins(airspeed) : Margins{};
    for (const auto& [spare, limit] : found_.margins) {
      if (spare.value < about<Real>(-1e-3))
        return {airspeed, spare.slope > 0 ? spare.value : -spare.value,
                magnitude<Real>(spare.slope)};
    }
    found_.residual = aim_at(airspeed);
    if (is_nan(found_.residual.value)) return found_.residual;
    for (const auto& [spare, limit] : found_.margins) {
      if (spare.slope != 0 &&
          restrain<Real>(found_.residual, {airspeed, -spare.value, -spare.slope},
                         spare.slope < 0)) {
        found_.limit = spare.value < 64 * half_precision<Real>() ? limit : Limit::none;
      }
    }
    return found_.residual;
  }

  bool search(const Real& hint) {
    if (is_nan(hint)) return false;
    const auto f = [this](const Real& airspeed) { return evaluate(airspeed); };
    const Bound<Real>& lower = problem_.lower;
    const Bound<Real>& upper = problem_.upper();
    const Real start = problem_.within_limits(hint);
    // The last step is taken on the derivatives, so its error is the square of the tolerance.
    const Interval<Real> speeds{lower.speed, upper.speed, -problem_.track.standstill_speed(),
                                half_precision<Real>() / 4};
    const Followed<Real> followed = follow_from<Real>(f, start, speeds, found_.at_corner);
    if (followed.ending == Ending::stuck) return false;
    if (followed.ending == Ending::lowest) found_.limit = limit_of(lower.limit);
    if (followed.ending == Ending::highest) found_.limit = limit_of(upper.limit);
    found_.at_corner = followed.ending == Ending::jump;
    found_.at_end = followed.ending == Ending::lowest || followed.ending == Ending::highest;
    found_.step = followed.step;
    found_.airspeed = problem_.within_limits(followed.x + followed.step);
    for (const Margin<Real>& margin : found_.margins) {
      if (!(extrapolate(margin.spare, found_.step) >= -8 * margin_rounding<Real>())) return false;
    }
    return true;
  }

  const Problem<Aircraft>& problem_;
  const Real& equivalent_ci_;
  const std::optional<Real>& held_speed_;
  Real used_before_;
  FoundSpeed<Aircraft>& found_;
  bool ignores_charge_ = problem_.shape().ignores_charge;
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
