// One leg of a route at its optimum. Each leg is handed an equivalent CI Λ: the energy that the
// legs before it would save by taking a second longer. Of each joule saved the share ρ =
// P(end)/P(start) is left after this leg, which then flies heavier or better charged. So the leg
// flies where φ(v) = ρ·Λ, and hands that on. docs/methods.md works through an example.
#pragma once

#include <econspeed/route/leg_search.hpp>
#include <econspeed/solver/envelope.hpp>

namespace econspeed::detail {

/// Which minimum a leg takes: the one near its last speed, or the cheapest, which needs a scan.
enum class Minimum : std::uint8_t { nearest, cheapest };

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class RouteLeg {
  using MaybeFailure = std::optional<Failure<Real>>;

 public:
  RouteLeg(const Aircraft& aircraft, const BasicState<Real>& departure, const BasicLeg<Real>& leg,
           Real floor, BasicChecks<Real>& checks)
      : problem_(aircraft, departure, leg, checks),
        floor_(std::move(floor)),
        has_minimum_(sets_minimum(aircraft.limits) || sets_minimum(leg.limits)) {}

  /// Flies at the equivalent CI in `progress`. `hint` is a speed near the answer, or NaN. No leg
  /// may use more than the route's whole `capacity`.
  MaybeFailure fly_at_ci(Progress<Real>& progress, const BasicState<Real>& start, Minimum minimum,
                         const Real& hint, const Real& capacity) {
    restart(start, progress);
    equivalent_ci_ = progress.equivalent_ci.value;
    if (equivalent_ci_ < 0 && !has_minimum_) keep_to_endurance();
    problem_.lower.raise_to(floor_, Limit::gate);
    // The floor may have been on a limit, which a little more mass has lowered.
    const MaybeFailure failure = fly_freely(progress, start, minimum, hint, capacity);
    return failure && floor_ > 0 ? fly_at_speed(progress, start, floor_, Limit::gate) : failure;
  }

  /// Flies at `airspeed`, which `limit` set, or as near to it as the limits now allow.
  ECONSPEED_HINT(noinline)
  MaybeFailure fly_at_speed(Progress<Real>& progress, const BasicState<Real>& start, Real airspeed,
                            Limit limit) {
    restart(start, progress);
    if (!has_minimum_ && !(problem_.power(problem_.within_limits(airspeed)).slope > 0))
      keep_to_endurance();
    held_speed_ = airspeed;
    found_.at_corner = false;
    if (MaybeFailure failure = find_speed(airspeed)) return failure;
    if (found_.limit == Limit::none) found_.limit = limit;
    speed_slope_ = 0;
    forced_ = 0;
    progress.time.value += time();
    progress.energy = {progress.energy.value + energy(), found_.kept.value * progress.energy.slope};
    progress.equivalent_ci = {progress.equivalent_ci.value * found_.kept.value,
                              progress.equivalent_ci.slope * found_.kept.value};
    progress.rounding_error += time_rounding(found_.point);
    return std::nullopt;
  }

  /// Where the next search starts, once the first equivalent CI has moved by `change`; or NaN.
  [[nodiscard]] Real next_hint(const Real& equivalent_ci, const Real& change,
                               const Real& neighbour) const {
    if (is_nan(found_.airspeed)) {
      const Real usual = is_finite(equivalent_ci) ? equivalent_ci : Real(0);
      return speed_guess<Real>(problem_.cruise, {problem_.track, problem_.state.mass, usual,
                                                 problem_.upper().speed, neighbour});
    }
    const Real step = speed_slope_ * change;
    return 4 * magnitude<Real>(step) < airspeed() ? Real(airspeed() + step) : airspeed();
  }

  /// Whether another minimum is cheaper at the equivalent CI handed on, or the scan fails.
  [[nodiscard]] bool has_cheaper_minimum(const Real& capacity) const {
    if (held_speed_ || !is_finite(equivalent_ci_) || !may_have_two_minima()) return false;
    const BasicSolution<Real> best = cheapest_at(equivalent_ci_, capacity);
    if (!best.ok()) return best.status != Status::infeasible;
    const Real size = energy() + magnitude<Real>(equivalent_ci_) * time();
    return best.cost < energy() + equivalent_ci_ * time() - half_precision<Real>() * size;
  }

  /// Narrows the speeds that may be flown, until widen() is given what this returns.
  Envelope<Real> narrow(const Real& slowest, const Real& fastest) {
    Envelope<Real> before = problem_.envelope;
    problem_.keep_to(slowest, fastest, Limit::none);
    return before;
  }
  void widen(const Envelope<Real>& before) { problem_.envelope = before; }

  [[nodiscard]] const Problem<Aircraft>& problem() const { return problem_; }
  [[nodiscard]] const Real& airspeed() const { return found_.airspeed; }
  [[nodiscard]] Real time() const { return extrapolate(found_.point.time, found_.step); }
  [[nodiscard]] Real energy() const { return extrapolate(found_.point.energy, found_.step); }
  [[nodiscard]] const Real& kept() const { return found_.kept.value; }
  [[nodiscard]] bool is_at_corner() const { return found_.at_corner; }

  /// J. Past it a leg taken alone gains by lingering, since the aircraft has become so light.
  [[nodiscard]] Real half_the_mass() const { return problem_.whole_mass().usable / 2; }

  /// Whether any speed is allowed at this mass. The leg must then be flown anew.
  bool is_open_at(const Real& mass) {
    restart({mass}, {});
    return envelope_of(problem_).ok();
  }

  /// Whether, when last flown freely, its limit gained more from an earlier burn than that costs.
  [[nodiscard]] bool is_tight() const { return is_tight_; }

  /// Whether it has ever been half as near to that, so that its equivalent CI can jump.
  [[nodiscard]] bool was_steep() const { return was_steep_; }

  /// Whether it is on a limit that moves with the mass or the charge.
  [[nodiscard]] bool follows_mass() const { return forced_ != 0; }

  [[nodiscard]] FlownLeg<Real> flown() const {
    FlownLeg<Real> leg{{airspeed(), found_.point.time, found_.point.energy}, found_.limit};
    leg.point.time.value = time();
    leg.point.energy.value = energy();
    return leg;
  }

 private:
  MaybeFailure fly_freely(Progress<Real>& progress, const BasicState<Real>& start, Minimum minimum,
                          const Real& hint, const Real& capacity) {
    held_speed_.reset();
    Real from = hint;
    if (!is_finite(equivalent_ci_) && problem_.has_margins()) {
      const BasicSpeedEnvelope<Real> open = envelope_of(problem_);
      from = equivalent_ci_ > 0 ? open.greatest_speed : open.least_speed;
    } else if (is_finite(equivalent_ci_) && minimum == Minimum::cheapest) {
      const BasicSolution<Real> best = cheapest_at(equivalent_ci_ * found_.kept.value, capacity);
      if (!best.ok()) return Failure<Real>::of(best);
      if (best.limit == Limit::energy || best.limit == Limit::whole_mass)
        return fly_at_speed(progress, start, best.airspeed, best.limit);
      from = best.airspeed;
      found_.at_corner = true;
    }
    if (MaybeFailure failure = find_speed(from)) return failure;
    hand_on(progress);
    return std::nullopt;
  }

  /// The route as a whole answers for the energy on board, the tanks and the empty mass.
  void restart(const BasicState<Real>& start, const Progress<Real>& progress) {
    problem_.restart({start.mass, larger<Real>(start.energy, 0), start.charge});
    problem_.operating_limits.empty_mass = 0;
    problem_.capacity = problem_.whole_mass();
    used_before_ = progress.energy.value;
  }

  ECONSPEED_HINT(noinline) void keep_to_endurance() {
    has_minimum_ = problem_.has_buffet();
    if (has_minimum_) return;
    if (const auto endurance = endurance_of(problem_, found_.airspeed)) {
      problem_.lower.raise_to(endurance->speed, Limit::max_endurance);
      endurance_per_mass_ = endurance->per_mass;
    }
  }

  /// For the paper's aircraft that takes a speed near that of the crosswind.
  [[nodiscard]] bool may_have_two_minima() const {
    if (equivalent_ci_ < 0 && energy() > half_the_mass()) return false;
    const Shape<Real> shape = problem_.shape();
    if (!shape.is_convex) return equivalent_ci_ < 0 || !(airspeed() > shape.one_minimum_above);
    const Real& slowest = problem_.lower.speed;
    return equivalent_ci_ < 0 && 4 * slowest < 5 * magnitude<Real>(problem_.track.crosswind) &&
           equivalent_ci_ < -problem_.power(slowest).value;
  }

  ECONSPEED_HINT(noinline)
  BasicSolution<Real> cheapest_at(const Real& equivalent_ci, const Real& capacity) const {
    Problem<Aircraft> alone = problem_;
    if (equivalent_ci < 0) alone.capacity.usable = half_the_mass();
    if (capacity < alone.capacity.usable) alone.capacity = {capacity, code_of<Real>(Limit::energy)};
    return scan(alone, constant_time_cost<Real>(equivalent_ci));
  }

  MaybeFailure find_speed(const Real& hint) {
    LegSearch<Aircraft> search{problem_, equivalent_ci_, held_speed_, used_before_, found_};
    return search.run(hint);
  }

  /// ∂ρ by the energy used before the leg, at constant airspeed. A slope of `probe` J is added to
  /// that energy, which is large enough to stand out from rounding.
  [[nodiscard]] Real kept_per_energy() const {
    const Real probe = 10'000 * found_.first_power.value;
    const auto change = [&](Varying<Real> used, const Varying<Real>& power) -> Real {
      used.slope += probe;
      return (problem_.power(found_.point.airspeed, used).slope - power.slope) / power.value;
    };
    const Real at_end = kept() * change(found_.point.energy, found_.last_power);
    return kept() * (at_end - change({}, found_.first_power)) / probe;
  }

  /// m/s by which a battery's limit moves for each joule saved before the leg.
  [[nodiscard]] Real limit_per_energy() const {
    if (found_.limit != Limit::battery_power) return 0;
    Varying<Real> used = found_.point.energy;
    used.slope += kept() * used.value;
    const Real& slope = found_.margins.back().spare.slope;
    return (problem_.battery_margin(found_.point.airspeed, used).spare.slope - slope) /
           (used.value * slope);
  }

  /// dv/dm of the limit that binds.
  [[nodiscard]] Real limit_per_mass() const {
    const Real& mass = problem_.state.mass;
    if (found_.limit == Limit::max_lift_coefficient) return airspeed() / (2 * mass);
    if (found_.limit == Limit::max_endurance) return endurance_per_mass_;
    if (found_.limit == Limit::none || found_.at_end || !problem_.has_margins()) return 0;
    const auto heavier = margins_of<Real>(problem_.cruise, found_.point.airspeed, {mass, mass});
    for (std::size_t i = 0; i < heavier.size(); ++i) {
      const Real& slope = found_.margins[i].spare.slope;
      if (found_.margins[i].limit == found_.limit)
        return (slope - heavier[i].spare.slope) / (mass * slope);
    }
    return 0;
  }

  void hand_on(Progress<Real>& progress) {
    auto& [equivalent_ci, elapsed, used, rounding_error] = progress;
    const Real& mass_per_energy = problem_.cruise.mass_per_energy;
    const Real kept = extrapolate(found_.kept, found_.step);
    const bool varies = used.slope != 0 && found_.first_power.value > 0;
    const Real kept_slope = varies ? Real(kept_per_energy() * used.slope) : Real(0);
    forced_ = mass_per_energy > 0 ? Real(mass_per_energy * limit_per_mass()) : limit_per_energy();

    speed_slope_ = -forced_ * used.slope;
    const bool is_free = found_.limit == Limit::none && !found_.at_corner && !found_.at_end;
    if (is_free && found_.residual.slope > 0)
      speed_slope_ = (kept * equivalent_ci.slope + equivalent_ci.value * kept_slope +
                      found_.kept.slope * used.slope / found_.point.time.slope) /
                     found_.residual.slope;
    elapsed = {elapsed.value + time(), elapsed.slope + found_.point.time.slope * speed_slope_};
    used = {used.value + energy(), kept * used.slope + found_.point.energy.slope * speed_slope_};
    rounding_error += time_rounding(found_.point);
    const Real least = about<Real>(1e-3);
    is_tight_ = used_before_ > 0 && kept - forced_ * found_.point.energy.slope < least * kept;
    was_steep_ = was_steep_ || 2 * magnitude<Real>(forced_ * found_.point.energy.slope) > kept;
    if (!is_finite(equivalent_ci.value)) return;

    // On a limit that moves with the mass, fuel saved earlier also changes this leg's speed. Where
    // the envelope closes, that outweighs the saving, and gates.hpp takes over.
    const auto& [speed, taken, burnt] = found_.point;
    const Real delay = larger<Real>(1 + equivalent_ci.value * forced_ * taken.slope, least);
    const Real share = larger<Real>(kept - forced_ * burnt.slope, least * kept) / delay;
    equivalent_ci = {equivalent_ci.value * share,
                     equivalent_ci.slope * share / delay +
                         equivalent_ci.value * (found_.kept.slope * speed_slope_ + kept_slope)};
    equivalent_ci_ = equivalent_ci.value;
  }

  Problem<Aircraft> problem_;
  Real floor_;              ///< m/s
  Real equivalent_ci_ = 0;  ///< as handed in during a search, as handed on after it
  std::optional<Real> held_speed_;
  FoundSpeed<Aircraft> found_;
  bool has_minimum_;  ///< a speed, a stall or a buffet
  bool is_tight_ = false;
  bool was_steep_ = false;
  Real used_before_ = 0;         ///< J
  Real endurance_per_mass_ = 0;  ///< m/s for each kg
  Real speed_slope_ = 0;         ///< of the airspeed, by the first equivalent CI
  Real forced_ = 0;  ///< m/s by which the limit moves for each joule saved before the leg
};

}  // namespace econspeed::detail
