// The ranges of airspeed that every limit leaves open, margins included.
#pragma once

#include <econspeed/cost/problem.hpp>
#include <econspeed/solver/roots.hpp>
#include <econspeed/solver/solution.hpp>

namespace econspeed::detail {

/// In double. A search that needs more gives not_converged.
template <RealNumber Real>
inline constexpr int max_scan_evaluations = 40 * (std::max)(50, precision_bits<Real> - 3);

/// Cuts speeds into cells: even when subsonic, finer towards a standstill, and wider beyond.
template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Cells {
 public:
  /// m/s: nothing faster is searched.
  static constexpr int fastest = 100'000;

  explicit Cells(const Problem<Aircraft>& problem)
      : sound_(problem.air.speed_of_sound()),
        width_((smaller<Real>(problem.upper().speed, sound_) - problem.lower.speed) /
               static_cast<Real>(problem.shape().scan_cells)) {}

  [[nodiscard]] Real after(const Real& speed, const Real& top) const {
    const Real width = speed < sound_ ? smaller<Real>(width_, 3 * speed) : Real(speed / 8);
    return smaller<Real>(larger<Real>(speed + width, speed * rounding_allowance<Real>()), top);
  }

 private:
  Real sound_;
  Real width_;
};

/// `mass` is NaN where the model is only too rough.
template <RealNumber Real>
BasicSolution<Real> failed_at(const Real& airspeed, const As<Real>& mass, const char* message) {
  BasicSolution<Real> failure{
      {is_nan(mass) ? Status::not_converged : Status::invalid_input, message}};
  failure.failed_airspeed = airspeed;
  failure.failed_mass = mass;
  return failure;
}

template <RealNumber Real>
BasicSolution<Real> model_failure(const Real& airspeed, const Real& mass) {
  const char* too_rough =
      "the aircraft model is positive, but too rough in the mass to integrate, at failed_airspeed";
  return failed_at(airspeed, mass,
                   is_nan(mass) ? too_rough
                                : "the aircraft model's value is NaN, infinite or not positive, or "
                                  "has no finite derivative, at failed_airspeed and failed_mass");
}

/// Why problem.at(airspeed) has no value.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
BasicSolution<Real> model_failure(const Problem<Aircraft>& problem, const Point<Real>& point) {
  Real mass = problem.state.mass;
  if (is_nan(point.energy.value))
    mass = failing_mass_of(problem.cruise, point.airspeed, point.time.value, mass);
  return model_failure<Real>(point.airspeed, mass);
}

template <RealNumber Real>
BasicSolution<Real> too_irregular(const Real& airspeed) {
  return failed_at(
      airspeed, not_a_number<Real>(),
      "the aircraft model is too rough in the speed to verify a minimum, near failed_airspeed");
}

constexpr const char* margin_message(Limit limit) {
  if (limit == Limit::buffet)
    return "the lift at the buffet limit is less than the weight at any speed within the limits";
  if (limit == Limit::battery_power)
    return "the battery gives too little power for level flight to the leg's end, at any speed "
           "within the limits (battery.max_current, battery.resistance)";
  return limit == Limit::max_thrust
             ? "max_thrust is too low for level flight at any speed within the limits"
             : "max_power is too low for level flight at any speed within the limits";
}

/// Calls visit(low, high) with each open range, slowest first. Margins are taken in their order.
template <AircraftPolicy Aircraft,
          std::invocable<Bound<RealOf<Aircraft>>, Bound<RealOf<Aircraft>>> Visit>
class OpenSpeeds {
  using Real = RealOf<Aircraft>;
  static constexpr auto own_margins = std::tuple_size_v<typename Problem<Aircraft>::OwnMargins>;

 public:
  OpenSpeeds(const Problem<Aircraft>& problem, const Visit& visit)
      : problem_(problem), visit_(visit) {}

  /// Nothing, or why there is no range.
  std::optional<BasicSolution<Real>> run() {
    const auto infeasible = [](auto why) { return BasicSolution<Real>{{Status::infeasible, why}}; };
    if (const char* refusal = problem_.operating_limits.refusal(problem_.state.mass))
      return infeasible(refusal);
    const Bound<Real>& lower = problem_.lower;
    Bound<Real> upper = problem_.upper();
    if (!(lower.speed <= upper.speed))
      return infeasible(conflict_message(limit_of(lower.limit), limit_of(upper.limit)));
    upper.speed = smaller<Real>(upper.speed, larger<Real>(lower.speed, Cells<Aircraft>::fastest));
    narrow(lower, upper, problem_.has_own_margins() ? 0 : own_margins);
    if (!failure_ && !is_open_) return infeasible(margin_message(closed_by_));
    return failure_;
  }

 private:
  void narrow(const Bound<Real>& low, const Bound<Real>& high, std::size_t index) {
    if (failure_) return;
    if (index >= own_margins + (has_battery<Real>(problem_.cruise) ? 1 : 0)) {
      is_open_ = true;
      visit_(low, high);
    } else if constexpr (std::tuple_size_v<typename Problem<Aircraft>::Margins> != 0) {
      Limit limit = Limit::none;
      const auto shortfall = [&](const Real& airspeed) { return probe(airspeed, index, limit); };
      std::optional<Bound<Real>> start;
      bool ever_holds = false;
      const auto finish = [&](const Bound<Real>& end) {
        if (start) narrow(*start, end, index + 1);
        ever_holds = ever_holds || start;
        start.reset();
      };
      const auto cross = [&](const Probe<Real>& a, const Probe<Real>& b) {
        const Bound<Real> edge{root_between(shortfall, a, b), code_of<Real>(limit)};
        if (b.value > 0) return finish(edge);
        start = edge;
      };
      const Cells<Aircraft> cells(problem_);
      Probe<Real> left = shortfall(low.speed);
      if (left.value <= 0) start = low;
      while (left.x < high.speed && !failure_) {
        const Probe<Real> right = shortfall(cells.after(left.x, high.speed));
        for_each_bracket(shortfall, left, right, cross);
        left = right;
      }
      finish(high);
      if (!ever_holds) closed_by_ = limit;
    }
  }

  /// Positive where the margin is broken.
  Probe<Real> probe(const Real& airspeed, std::size_t index, Limit& limit) {
    if (!failure_ && ++calls_ > max_scan_evaluations<Real>) failure_ = too_irregular(airspeed);
    if (failure_) return {airspeed, not_a_number<Real>(), 0};
    const Margin<Real> margin = problem_.margins(airspeed)[index];
    limit = margin.limit;
    if (is_nan(margin.spare.value)) failure_ = model_failure<Real>(airspeed, problem_.state.mass);
    if (!is_finite(margin.spare.value)) return {airspeed, Real(margin.spare.value > 0 ? -1 : 1), 0};
    return {airspeed, -margin.spare.value - margin_rounding<Real>() / 4, -margin.spare.slope};
  }

  const Problem<Aircraft>& problem_;
  const Visit& visit_;
  std::optional<BasicSolution<Real>> failure_;
  bool is_open_ = false;
  Limit closed_by_ = Limit::none;
  int calls_ = 0;
};

/// The limit that an airspeed breaks, if any.
template <AircraftPolicy Aircraft, RealNumber Real = RealOf<Aircraft>>
Limit broken_limit(const Problem<Aircraft>& problem, const Real& airspeed) {
  const Real allowance = rounding_allowance<Real>();
  if (!(airspeed * allowance >= problem.lower.speed)) return limit_of(problem.lower.limit);
  if (!(airspeed <= problem.upper().speed * allowance)) return limit_of(problem.upper().limit);
  if (!problem.has_margins()) return Limit::none;
  for (const Margin<Real>& margin : problem.margins(airspeed)) {
    if (margin.spare.value < -8 * margin_rounding<Real>()) return margin.limit;
  }
  return Limit::none;
}

}  // namespace econspeed::detail
