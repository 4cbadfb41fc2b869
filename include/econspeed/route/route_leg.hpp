// One leg of a route at its optimum. Each leg is handed a price of time Λ: the energy that the legs
// before it would save by taking a second longer. Of each joule saved the share ρ = P(end)/P(start)
// is left after this leg, which then flies heavier. So the leg flies where φ(v) = ρ·Λ, and hands
// that on. docs/route-method.md works through an example.
#pragma once

#include <econspeed/cost/problem.hpp>
#include <econspeed/route/plan.hpp>
#include <econspeed/solver/envelope.hpp>
#include <econspeed/solver/follow.hpp>
#include <econspeed/solver/scan.hpp>
#include <econspeed/solver/tuned.hpp>

#include <cstdint>
#include <optional>

namespace econspeed::detail {

/// A quantity, and its derivative by the first leg's price of time.
template <RealNumber Real>
struct Tangent {
  Real value = 0;
  Real slope = 0;
};

/// What one leg hands to the next.
template <RealNumber Real>
struct Progress {
  Tangent<Real> price{};  ///< W; infinite to fly at the end of the envelope
  Tangent<Real> time{};
  Tangent<Real> energy{};
  Real blur = 0;  ///< s: see time_blur()
};

/// Which minimum a leg takes: the one near its last speed, or the cheapest, which needs a scan.
enum class Minimum : std::uint8_t { nearest, cheapest };

template <AircraftPolicy Aircraft>
class RouteLeg {
  using Real = RealOf<Aircraft>;
  using Margins = typename Problem<Aircraft>::Margins;
  using Outcome = std::optional<Failure<Real>>;

 public:
  RouteLeg(const Aircraft& aircraft, const BasicState<Real>& departure, const BasicLeg<Real>& leg,
           BasicChecks<Real>& checks)
      : problem_(aircraft, departure, leg, checks) {}

  /// Flies at the price in `progress`. `hint` is a speed near the answer, or NaN. No leg may use
  /// more than the route's whole `capacity`.
  Outcome fly_at_price(Progress<Real>& progress, const BasicState<Real>& start, Minimum minimum,
                       const Real& hint, const Real& capacity) {
    restart(start);
    price_ = progress.price.value;
    held_speed_.reset();
    Real from = hint;
    if (!is_finite(price_) && problem_.has_margins()) {
      const BasicSpeedEnvelope<Real> open = envelope_of(problem_);
      from = price_ > 0 ? open.greatest_speed : open.least_speed;
    } else if (is_finite(price_) && minimum == Minimum::cheapest) {
      const BasicSolution<Real> best = cheapest_at(price_ * kept_.value, capacity);
      if (!best.ok()) return Failure<Real>::of(best);
      if (best.limit == Limit::energy || best.limit == Limit::whole_mass) {
        return fly_at_speed(progress, start, best.airspeed, best.limit);
      }
      from = best.airspeed;
      at_corner_ = true;
    }
    if (Outcome failure = find_speed(from)) return failure;
    hand_on(progress);
    return std::nullopt;
  }

  /// Flies at `airspeed`, which `limit` set, or as near to it as the limits now allow.
  ECONSPEED_HINT(noinline)
  Outcome fly_at_speed(Progress<Real>& progress, const BasicState<Real>& start, Real airspeed,
                       Limit limit) {
    restart(start);
    held_speed_ = airspeed;
    at_corner_ = false;
    if (Outcome failure = find_speed(airspeed)) return failure;
    if (limit_ == Limit::none) limit_ = limit;
    speed_.slope = 0;
    forced_ = 0;
    progress.time.value += time();
    progress.energy = {progress.energy.value + energy(), kept_.value * progress.energy.slope};
    progress.price = {progress.price.value * kept_.value, progress.price.slope * kept_.value};
    progress.blur += time_blur(point_);
    return std::nullopt;
  }

  /// Where the next search starts, after the first price has moved by `change`. NaN if unknown.
  [[nodiscard]] Real next_hint(const Real& price, const Real& change, const Real& neighbour) const {
    if (is_nan(speed_.value)) {
      const Real usual = is_finite(price) ? price : Real(0);
      if constexpr (Tuned<Aircraft>) {
        return first_guess(problem_, problem_.cruise.estimate(problem_.state.mass),
                           constant_time_cost<Real>(usual))
            .airspeed;
      } else if constexpr (Assessed<Aircraft>) {
        return problem_.cruise.first_guess(
            {problem_.state.mass, larger<Real>(usual, 0), problem_.track.tailwind,
             problem_.track.distance / problem_.upper().speed},
            neighbour);
      }
      return neighbour;
    }
    const Real step = speed_.slope * change;
    return 4 * magnitude<Real>(step) < speed_.value ? Real(speed_.value + step) : speed_.value;
  }

  /// Whether another minimum is cheaper at the price that the leg handed on, or the scan fails.
  [[nodiscard]] bool has_cheaper_minimum(const Real& capacity) const {
    if (held_speed_ || !is_finite(price_) || !may_have_two_minima()) return false;
    const BasicSolution<Real> best = cheapest_at(price_, capacity);
    if (!best.ok()) return best.status != Status::infeasible;
    const Real margin = half_precision<Real>() * (energy() + magnitude<Real>(price_) * time());
    return best.cost < energy() + price_ * time() - margin;
  }

  /// Narrows the speeds that may be flown, until widen() is given what this returns.
  Envelope<Real> narrow(const Real& slowest, const Real& fastest) {
    Envelope<Real> before = problem_.envelope;
    problem_.keep_to(slowest, fastest, Limit::none);
    return before;
  }
  void widen(const Envelope<Real>& before) { problem_.envelope = before; }

  [[nodiscard]] const Problem<Aircraft>& problem() const { return problem_; }
  [[nodiscard]] const Real& airspeed() const { return speed_.value; }
  [[nodiscard]] Real time() const { return extrapolate(point_.time, step_); }
  [[nodiscard]] Real energy() const { return extrapolate(point_.energy, step_); }
  [[nodiscard]] const Real& kept() const { return kept_.value; }
  [[nodiscard]] bool is_at_corner() const { return at_corner_; }

  /// J. Past it a leg taken alone gains by lingering, since the aircraft has become so light.
  [[nodiscard]] Real half_the_mass() const { return problem_.unlimited_capacity().energy / 2; }

  /// Whether it is on a limit that moves with the mass.
  [[nodiscard]] bool follows_mass() const { return forced_ != 0; }

  [[nodiscard]] FlownLeg<Real> flown() const {
    FlownLeg<Real> leg{{airspeed(), point_.time, point_.energy}, limit_};
    leg.point.time.value = time();
    leg.point.energy.value = energy();
    return leg;
  }

 private:
  /// The route as a whole answers for the energy on board and for the empty mass.
  void restart(const BasicState<Real>& start) {
    problem_.restart({start.mass});
    problem_.clearance.empty_mass = 0;
    problem_.capacity = problem_.unlimited_capacity();
  }

  /// For the paper's aircraft that takes a speed near that of the crosswind.
  [[nodiscard]] bool may_have_two_minima() const {
    if (price_ < 0 && energy() > half_the_mass()) return false;
    if constexpr (Tuned<Aircraft>) {
      const Real& slowest = problem_.lower.speed;
      return price_ < 0 && 4 * slowest < 5 * magnitude<Real>(problem_.track.crosswind) &&
             price_ < -problem_.power(slowest).value;
    } else if constexpr (Assessed<Aircraft>) {
      return price_ < 0 || !problem_.cruise.is_only_minimum(airspeed());
    }
    return true;
  }

  ECONSPEED_HINT(noinline)
  BasicSolution<Real> cheapest_at(const Real& price, const Real& capacity) const {
    Problem<Aircraft> alone = problem_;
    if (price < 0) alone.capacity.energy = half_the_mass();
    if (capacity < alone.capacity.energy) alone.capacity = {{alone.state.mass, capacity}, 0, 0};
    return scan(alone, constant_time_cost<Real>(price));
  }

  /// If the search from `hint` fails, a scan says why, or gives a start that can be flown.
  Outcome find_speed(const Real& hint) {
    if (problem_.is_open() && search(hint)) return std::nullopt;
    return find_speed_by_scan();
  }

  ECONSPEED_HINT(noinline) Outcome find_speed_by_scan() {
    const BasicSolution<Real> thrifty = scan(problem_, constant_time_cost<Real>(0));
    if (!thrifty.ok()) return Failure<Real>::of(thrifty);
    if (search(thrifty.airspeed)) return std::nullopt;
    return Failure<Real>{Status::not_converged, "no speed could be verified"};
  }

  /// φ − ρ·Λ, or the distance from the speed to hold.
  ECONSPEED_HINT(hot_path)
  Probe<Real> aim_at(const Real& airspeed) {
    point_ = problem_.at(airspeed);
    const Real& mass_per_energy = problem_.cruise.mass_per_energy;
    const BasicDerivatives<Real> mass =
        Real(-mass_per_energy) * point_.energy + problem_.state.mass;
    if (!(point_.energy.value > 0 && mass.value > 0)) return {airspeed, not_a_number<Real>(), 0};
    if (mass_per_energy > 0) {
      first_power_ = problem_.power(airspeed);
      last_power_ = problem_.cruise.power(airspeed, mass);
      kept_ = last_power_ / first_power_;
    }
    if (held_speed_) return {airspeed, airspeed - *held_speed_, 1};
    if (!is_finite(price_)) return {airspeed, Real(price_ > 0 ? -1 : 1), 0};
    const Probe<Real> marginal = point_.marginal_cost_index();
    return {airspeed, marginal.value - price_ * kept_.value, marginal.slope - price_ * kept_.slope};
  }

  /// The same, held back by the margins.
  Probe<Real> evaluate(const Real& airspeed) {
    limit_ = Limit::none;
    margins_ = problem_.has_margins() ? problem_.margins(airspeed) : Margins{};
    for (const auto& [spare, limit] : margins_) {
      if (spare.value < about<Real>(-1e-3))
        return {airspeed, spare.slope > 0 ? spare.value : -spare.value,
                magnitude<Real>(spare.slope)};
    }
    residual_ = aim_at(airspeed);
    if (is_nan(residual_.value)) return residual_;
    for (const auto& [spare, limit] : margins_) {
      if (spare.slope != 0 &&
          restrain<Real>(residual_, {airspeed, -spare.value, -spare.slope}, spare.slope < 0)) {
        limit_ = spare.value < 64 * half_precision<Real>() ? limit : Limit::none;
      }
    }
    return residual_;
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
    const Followed<Real> found = follow_from<Real>(f, start, speeds, at_corner_);
    if (found.ending == Ending::stuck) return false;
    if (found.ending == Ending::lowest) limit_ = limit_of(lower.limit);
    if (found.ending == Ending::highest) limit_ = limit_of(upper.limit);
    at_corner_ = found.ending == Ending::jump;
    at_end_ = found.ending == Ending::lowest || found.ending == Ending::highest;
    step_ = found.step;
    speed_.value = problem_.within_limits(found.x + found.step);
    for (const Margin<Real>& margin : margins_) {
      if (!(extrapolate(margin.spare, step_) >= -8 * margin_rounding<Real>())) return false;
    }
    return true;
  }

  /// ∂ρ/∂m, at constant airspeed.
  [[nodiscard]] Real kept_per_mass() const {
    const Real& mass = problem_.state.mass;
    const Real final_mass = problem_.state_after(point_.energy.value).mass;
    const Real mass_slope = -problem_.cruise.mass_per_energy * point_.energy.slope;
    const Real first =
        problem_.cruise.power(point_.airspeed, {mass, mass}).slope - first_power_.slope;
    const Real last =
        problem_.cruise.power(point_.airspeed, {final_mass, mass_slope + mass}).slope -
        last_power_.slope;
    return kept_.value * (kept_.value * last / last_power_.value - first / first_power_.value) /
           mass;
  }

  /// dv/dm of the limit that binds.
  [[nodiscard]] Real limit_per_mass() const {
    const Real& mass = problem_.state.mass;
    if (limit_ == Limit::max_lift_coefficient) return airspeed() / (2 * mass);
    if (limit_ == Limit::none || at_end_ || !problem_.has_margins()) return 0;
    const auto heavier = margins_of<Real>(problem_.cruise, point_.airspeed, {mass, mass});
    for (std::size_t i = 0; i < margins_.size(); ++i) {
      const Real& slope = margins_[i].spare.slope;
      if (margins_[i].limit == limit_) return (slope - heavier[i].spare.slope) / (mass * slope);
    }
    return 0;
  }

  void hand_on(Progress<Real>& progress) {
    auto& [price, elapsed, used, blur] = progress;
    const Real& mass_per_energy = problem_.cruise.mass_per_energy;
    const Real kept = extrapolate(kept_, step_);
    const Real mass_slope = -mass_per_energy * used.slope;
    const Real kept_slope = mass_slope != 0 ? Real(kept_per_mass() * mass_slope) : Real(0);
    forced_ = mass_per_energy > 0 ? Real(mass_per_energy * limit_per_mass()) : Real(0);

    speed_.slope = -forced_ * used.slope;
    if (limit_ == Limit::none && !at_corner_ && !at_end_ && residual_.slope > 0) {
      speed_.slope = (kept * price.slope + price.value * kept_slope +
                      kept_.slope * used.slope / point_.time.slope) /
                     residual_.slope;
    }
    elapsed = {elapsed.value + time(), elapsed.slope + point_.time.slope * speed_.slope};
    used = {used.value + energy(), kept * used.slope + point_.energy.slope * speed_.slope};
    blur += time_blur(point_);
    if (!is_finite(price.value)) return;

    // On a limit that moves with the mass, fuel saved earlier also changes this leg's speed. Where
    // the envelope closes, that could outweigh the saving; no fuel is burnt for that reason.
    const Real least = about<Real>(1e-3);
    const Real delay = larger<Real>(1 + price.value * forced_ * point_.time.slope, least);
    const Real share = larger<Real>(kept - forced_ * point_.energy.slope, least * kept) / delay;
    price = {price.value * share,
             price.slope * share / delay + price.value * (kept_.slope * speed_.slope + kept_slope)};
    price_ = price.value;
  }

  Problem<Aircraft> problem_;
  Real price_ = 0;  ///< as handed in during a search, as handed on after it
  std::optional<Real> held_speed_;
  Tangent<Real> speed_{not_a_number<Real>()};
  Limit limit_ = Limit::none;
  bool at_corner_ = false;  ///< of a table, which holds the speed as a limit does
  bool at_end_ = false;     ///< of the speeds searched
  Real forced_ = 0;         ///< m/s by which the limit moves for each joule saved before the leg

  // At the last evaluation, which lies step_ short of the speed.
  Point<Real> point_{};
  BasicDerivatives<Real> first_power_{};
  BasicDerivatives<Real> last_power_{};
  BasicDerivatives<Real> kept_{1};  ///< ρ
  Margins margins_{};               ///< all zero if there are none
  Probe<Real> residual_{};
  Real step_ = 0;
};

}  // namespace econspeed::detail
