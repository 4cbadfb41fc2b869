// Routes whose legs may have two equally cheap speeds at one equivalent CI, as on the straight
// stretch of a table. The route's time then jumps there, and one leg has to take up the slack
// between its two speeds. The equivalent CI also bounds what any plan can gain on that one. If that
// is too much, the leg's speeds are cut in two, and each half is searched (branch and bound).
#pragma once

#include <econspeed/route/ci_search.hpp>

namespace econspeed::detail {

inline constexpr const char* unmet_time_message = "the arrival time cannot be met";

/// A root to the last bit of an equivalent CI may pass the energy on board by this factor.
template <RealNumber Real>
Real energy_allowance() {
  return 1 + half_precision<Real>();
}

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class SlackSearch {
 public:
  SlackSearch(Sweep<Aircraft>& sweep, const Goal<Real>& goal) : sweep_(sweep), goal_(goal) {}

  /// An earliest or latest arrival that cannot be proved is still one that can be flown.
  Plan<Real> run(const Real& start) {
    explore(start);
    if (failure_ && (failure_->status == Status::invalid_input || !is_nan(failure_->airspeed)))
      return {.failure = failure_};
    if (best_ && (is_proved_ || goal_.is_extreme())) return *best_;
    if (is_proved_)
      return {.failure = failure_.value_or(Failure<Real>{Status::infeasible, unmet_time_message})};
    const char* cause =
        "no speeds could be verified: the energy of the legs is far from convex in their time";
    return {.failure = {{Status::not_converged, cause}}};
  }

 private:
  static constexpr int most_searches = 256;

  [[nodiscard]] Real best_score() const { return goal_.score(best_->time, best_->energy); }

  void explore(const Real& start) {
    if (++searches_ > most_searches / (goal_.is_extreme() ? 8 : 1)) return void(is_proved_ = false);
    CiSearch<Aircraft> search(sweep_, goal_, Minimum::cheapest);
    const Found found = search.run(start);
    if (found != Found::root && found != Found::jump && search.failure()) {
      if (!failure_ || search.failure()->status != Status::infeasible) failure_ = search.failure();
      is_proved_ = is_proved_ && failure_->status == Status::infeasible;
    }
    if (found == Found::jump) return take_up_slack(search.slower(), search.faster());
    if (found != Found::nothing) offer(search.energy_binds());
  }

  /// Keeps the last sweep, if it is allowed and the best so far.
  void offer(bool energy_binds) {
    const Progress<Real>& arrival = sweep_.arrival();
    if (goal_.aim == Aim::on_time && !goal_.is_met(arrival)) return;
    if (arrival.energy.value > sweep_.capacity().usable * energy_allowance<Real>()) return;
    const Real score = goal_.score(arrival.time.value, arrival.energy.value);
    if (!best_ || score < best_score()) best_ = sweep_.plan(energy_binds);
  }

  /// From `slower` at a `place` of 1 to `faster` at the number of legs plus 1, one leg at a time.
  bool fly_between(const Plan<Real>& slower, const Plan<Real>& faster, const Real& place) {
    const auto choice = [&](std::size_t i) {
      const Real share = place - static_cast<Real>(i + 1);
      FlownLeg<Real> leg = (share >= 1 ? faster : slower).legs[i];
      const Real change = faster.legs[i].point.airspeed - leg.point.airspeed;
      if (share > 0 && change != 0) leg = {{leg.point.airspeed + share * change, {}, {}}, {}};
      return leg;
    };
    const Real share = (place - 1) / static_cast<Real>(slower.legs.size());
    return sweep_.at_speeds(choice, slower.last_ci + share * (faster.last_ci - slower.last_ci));
  }

  void take_up_slack(const Plan<Real>& slower, const Plan<Real>& faster) {
    const Real equivalent_ci = (slower.last_ci + faster.last_ci) / 2;
    const Real sign = equivalent_ci < 0 ? -1 : 1;
    const Real scale = goal_.aim == Aim::least_cost ? sweep_.mean_power() : Real(1);
    bool energy_binds = false;
    const auto f = [&](const Real& place) -> Probe<Real> {
      if (!fly_between(slower, faster, place)) return {place, not_a_number<Real>(), 0};
      const Real wanted = goal_.residual(sweep_.arrival()).value / scale;
      const Real excess = sweep_.excess() / sweep_.arrival().energy.value;
      energy_binds = goal_.aim != Aim::on_time && excess > sign * wanted;
      return {place, energy_binds ? Real(sign * excess) : wanted, 0};
    };
    const Probe<Real> first = f(1);
    if (is_finite(first.value)) offer(false);
    const Probe<Real> last = f(static_cast<Real>(slower.legs.size() + 1));
    if (is_finite(last.value)) offer(false);
    const Real place =
        first.value <= 0 && last.value >= 0 ? root_between(f, first, last) : not_a_number<Real>();

    std::size_t leg = 0;
    for (std::size_t i = 1; i < slower.legs.size(); ++i) {
      const auto change = [&](std::size_t j) -> Real {
        return slower.legs[j].point.time.value - faster.legs[j].point.time.value;
      };
      if (change(i) > change(leg)) leg = i;
    }
    if (is_finite(place) && is_finite(f(place).value)) {
      offer(energy_binds);
      const Real time = sweep_.arrival().time.value;
      const Real energy = sweep_.arrival().energy.value;
      // No plan has a smaller E + CI·t than the two that this CI gave.
      const Real gain = energy + equivalent_ci * time -
                        smaller<Real>(slower.energy + equivalent_ci * slower.time,
                                      faster.energy + equivalent_ci * faster.time);
      const Real bound = energy_binds
                             ? goal_.score(larger<Real>(time - gain / equivalent_ci, 0), energy)
                             : goal_.score(time, energy - gain);
      const Real tolerance = goal_.tolerance(time, energy);
      if (best_ && best_score() - tolerance <= bound) return;
      if (goal_.aim == Aim::on_time && !best_ && bound + tolerance > sweep_.capacity().usable)
        return;
      const auto slack = static_cast<std::size_t>(static_cast<long>(place)) - 1;
      if (slack < slower.legs.size() && faster.legs[slack].point.airspeed >
                                            about<Real>(1.001) * slower.legs[slack].point.airspeed)
        leg = slack;
    }
    branch(leg, slower.legs[leg].point.airspeed, faster.legs[leg].point.airspeed);
  }

  void branch(std::size_t index, const Real& slow, const Real& fast) {
    RouteLeg<Aircraft>& leg = sweep_.legs()[index];
    const Real equivalent_ci = sweep_.first_ci();
    const Real rim = (fast - slow) / 8;
    const Real cut = clamped<Real>(leg.airspeed(), slow + rim, fast - rim);
    for (const auto& [slowest, fastest] : {std::pair{cut, infinity<Real>()}, {Real(0), cut}}) {
      const Envelope<Real> whole = leg.narrow(slowest, fastest);
      explore(equivalent_ci);
      leg.widen(whole);
    }
  }

  Sweep<Aircraft>& sweep_;
  const Goal<Real>& goal_;
  std::optional<Plan<Real>> best_;
  std::optional<Failure<Real>> failure_;
  bool is_proved_ = true;
  int searches_ = 0;
};

}  // namespace econspeed::detail
