// The general path, which assumes nothing about the number of minima. The global minimum is a
// root of eq. 19, an end of an open range of speeds, or a speed where the energy runs out. This
// finds them all, and keeps the cheapest.
#pragma once

#include <econspeed/solver/open_speeds.hpp>

namespace econspeed::detail {

template <Words At = " at any speed within the limits">
constexpr const char* shortage_message(Limit store) {
  if (store == Limit::energy) return joined<"state.energy is too little for the distance", At>;
  if (store == Limit::min_charge)
    return joined<"state.charge is too little for the distance, down to battery.min_charge,", At>;
  if (store == Limit::fuel_capacity)
    return joined<"the fuel for the distance is more than the tanks hold (fuel_capacity)", At>;
  if (store != Limit::empty_mass)
    return joined<"the fuel for leg.distance is more than state.mass", At>;
  return joined<"the fuel needed takes the aircraft below its empty mass (empty_mass)", At>;
}

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Scan {
 public:
  /// A rough scan looks for candidates on the cheap energy, and closes each on the exact one. It
  /// ignores the energy on board.
  Scan(const Problem<Aircraft>& problem, const TimeCost<Real>& time_cost, bool is_rough)
      : problem_(problem), time_cost_(time_cost), is_rough_(is_rough) {}

  /// Nothing if a rough scan cannot tell.
  std::optional<BasicSolution<Real>> run() {
    const auto visit = [this](const auto& low, const auto& high) { this->search(low, high); };
    if (auto closed = OpenSpeeds(problem_, visit).run()) return closed;
    if (failure_ && is_rough_ && failure_->status == Status::not_converged) return std::nullopt;
    if (failure_) return failure_;
    if (is_rough_ && !(best_ && problem_.capacity.covers(best_->energy) &&
                       2 * best_->energy * problem_.cruise.mass_per_energy < problem_.state.mass))
      return std::nullopt;
    const Limit store = limit_of(problem_.capacity.limit);
    if (!best_) return {{{Status::infeasible, shortage_message(store)}}};
    if (best_->airspeed >= Cells<Aircraft>::fastest && best_->airspeed < problem_.upper().speed)
      return {{{.message = "the best speed is above 100 km/s: set limits.max_speed or max_mach"}}};
    best_->energy = smaller<Real>(best_->energy, problem_.capacity.usable);
    return solution_from(*best_, problem_.state_after(best_->energy), problem_.air);
  }

 private:
  struct Sample {
    Point<Real> point{};
    Varying<Real> time_cost{};
    Varying<Real> cost{};
    Probe<Real> residual{};
  };

  enum class Equation { slope, capacity };

  void search(const Bound<Real>& low, const Bound<Real>& high) {
    low_ = low;
    high_ = high;
    const Cells<Aircraft> cells(problem_);
    Sample left = sample(low.speed, is_rough_);
    if (left.cost.slope > 0 || low.speed == high.speed) offer_end(left, low);
    std::array<Sample, 16> ends;
    while (left.point.airspeed < high.speed && !failure_) {
      std::size_t count = 0;
      for (Real speed = left.point.airspeed; count < ends.size() && speed < high.speed; ++count)
        ends[count].point.airspeed = speed = cells.after(speed, high.speed);
      complete({ends.data(), count}, is_rough_);
      for (std::size_t i = 0; i < count; ++i) search_cell(i == 0 ? left : ends[i - 1], ends[i]);
      left = ends[count - 1];
    }
    if (left.cost.slope <= 0) offer_end(left, high);
  }

  void find_energy(Point<Real>& point, bool roughly) {
    auto& [airspeed, time, energy] = point;
    if (!failure_ && (++evaluations_ > max_scan_evaluations<Real> || is_nan(airspeed)))
      failure_ = too_irregular(airspeed);
    energy = failure_  ? undefined<Real>()
             : roughly ? rough_energy_of(problem_.cruise, airspeed, time, problem_.state)
                       : problem_.cruise.energy(airspeed, time, problem_.state);
  }

  void find_cost(Sample& at) {
    const bool is_flown = at.point.energy.value != infinity<Real>();
    at.cost = is_flown ? at.point.cost(at.time_cost) : undefined<Real>();
    at.residual = at.point.residual(is_flown ? at.time_cost : undefined<Real>());
    if (is_flown && !failure_ &&
        !(at.point.energy.value > 0 &&
          is_finite<Real>(at.cost.value + at.cost.slope + at.cost.curvature)))
      failure_ = model_failure(problem_, at.point);
  }

  /// From their airspeeds. Short loops let the processor overlap them.
  ECONSPEED_HINT(noinline) void complete(std::span<Sample> all, bool roughly) {
    for (Sample& at : all) at.point.time = problem_.track.time(at.point.airspeed);
    for (Sample& at : all) at.time_cost = time_cost_(at.point.time.value);
    for (Sample& at : all) find_energy(at.point, roughly);
    for (Sample& at : all) find_cost(at);
  }

  Sample sample(const Real& airspeed, bool roughly) {
    Sample at{{airspeed, {}, {}}};
    complete({&at, 1}, roughly);
    return at;
  }

  [[nodiscard]] Probe<Real> probe(const Sample& at, Equation equation) const {
    const auto& [airspeed, time, energy] = at.point;
    if (equation == Equation::slope) return at.residual;
    return {airspeed, energy.value - problem_.capacity.usable, energy.slope};
  }

  void search_cell(const Sample& left, const Sample& right) {
    // Cost and energy that both rise towards speeds that cannot be flown hide nothing.
    if (is_nan(left.cost.value) && right.cost.slope < 0 && right.point.energy.slope < 0) return;
    if (is_nan(right.cost.value) && left.cost.slope > 0 && left.point.energy.slope > 0) return;
    if (is_rough_ && is_rootless(left.residual, right.residual)) return;
    if (is_rough_ ||
        search_cell(left, right, Equation::capacity, limit_of(problem_.capacity.limit)) ||
        has_energy(left) || has_energy(right))
      search_cell(left, right, Equation::slope, Limit::none);
  }

  /// Offers each root of the equation, and says whether there was one.
  bool search_cell(const Sample& left, const Sample& right, Equation equation, Limit limit) {
    bool found = false;
    const auto f = [&](const Real& speed) { return probe(sample(speed, is_rough_), equation); };
    const auto visit = [&](const Probe<Real>& a, const Probe<Real>& b) {
      found = true;
      const bool rises = b.value > 0;
      if (equation == Equation::slope && !rises) return;  // a maximum
      if (is_rough_ && is_plain(a, b)) {
        // The rough root need be no better than the rough energy.
        const Followed<Real> root =
            follow<Real>(f, -a.value < b.value ? a : b, {a.x, b.x, 0, about<Real>(1e-6)});
        if (root.ending == Ending::root) return close(root.x + root.step, false);
      }
      if (is_rough_) return close(root_between(f, a, b), true);
      const Sample root = sample(root_between(f, a, b), false);
      offer(root, limit, equation == Equation::slope || rises == (root.cost.slope < 0));
    };
    for_each_bracket(f, probe(left, equation), probe(right, equation), visit);
    return found;
  }

  [[nodiscard]] bool has_energy(const Sample& at) const {
    return problem_.capacity.covers(at.point.energy.value);
  }

  /// From a minimum of the rough cost, goes down to one of the exact cost, and offers that.
  void close(const Real& start, bool is_on_corner) {
    const auto f = [&](const Real& airspeed) { return sample(airspeed, false).residual; };
    const Interval<Real> range{low_.speed, high_.speed, -problem_.track.standstill_speed(),
                               half_precision<Real>() / 4};
    const Followed<Real> found = follow_from<Real>(f, start, range, is_on_corner);
    if (found.ending == Ending::stuck && !failure_) failure_ = too_irregular(start);
    const bool is_at_end = found.ending == Ending::lowest || found.ending == Ending::highest;
    offer(
        sample(clamped<Real>(found.x + found.step, low_.speed, high_.speed), false),
        is_at_end ? limit_of((found.ending == Ending::lowest ? low_ : high_).limit) : Limit::none);
  }

  void offer_end(const Sample& at, const Bound<Real>& end) {
    if (is_rough_ && !is_nan(at.cost.value)) return close(end.speed, false);
    offer(at, limit_of(end.limit));
  }

  /// A limit that the cost does not press against counts only for rounding, so must win by more.
  void offer(const Sample& at, Limit limit, bool is_minimum = true) {
    if (is_nan(at.cost.value) || !(is_rough_ || has_energy(at))) return;
    const Real handicap = is_minimum ? Real(0) : Real(rounding_allowance<Real>() - 1);
    const Real score = at.cost.value + handicap * magnitude<Real>(at.cost.value);
    if (best_ && !(score < best_score_)) return;
    best_score_ = score;
    best_ = {at.point.airspeed, at.point.time.value, at.point.energy.value,
             at.cost.value,     at.cost.curvature,   code_of<Real>(limit)};
  }

  const Problem<Aircraft>& problem_;
  const TimeCost<Real>& time_cost_;
  bool is_rough_;
  Bound<Real> low_{};  ///< of the range being searched
  Bound<Real> high_{};
  std::optional<Optimum<Real>> best_;
  Real best_score_ = 0;
  std::optional<BasicSolution<Real>> failure_;
  int evaluations_ = 0;
};

template <AircraftPolicy Aircraft>
ECONSPEED_HINT(noinline)
SolutionOf<Aircraft> scan(const Problem<Aircraft>& problem,
                          const TimeCost<RealOf<Aircraft>>& time_cost) {
  if (problem.shape().has_rough_energy) {
    if (const auto found = Scan<Aircraft>(problem, time_cost, true).run()) return *found;
  }
  return *Scan<Aircraft>(problem, time_cost, false).run();
}

}  // namespace econspeed::detail
