// A method of the tuned path is a list of short stages. It takes a whole group of problems through
// each before the next: one problem in solve(), and a block of SIMD vectors in the batch.
#pragma once

#include <econspeed/cost/problem.hpp>
#include <econspeed/solver/solution.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// What the stages work on, and never change.
template <AircraftPolicy Aircraft>
struct Task : Problem<Aircraft> {
  TimeCost<RealOf<Aircraft>> time_cost;

  /// `parts` make the Problem.
  template <class... Parts>
  requires std::constructible_from<Problem<Aircraft>, Parts&...> explicit Task(
      const CostIndexOf<Aircraft>& ci, Parts&... parts)
      : Problem<Aircraft>(parts...), time_cost(ci) {}
};

/// The checks that the rows of a batch seldom share.
template <Number Real>
void validate_row(const BasicState<Real>& state, const BasicLeg<Real>& leg,
                  const BasicCostIndex<Real>& ci, BasicChecks<Real>& checks) {
  validate(state, checks);
  validate_track(leg, checks);
  validate(leg.air, checks);
  validate(ci, checks);
}

/// A stage is a member function of the method. If it returns false, its problem leaves the group.
template <auto Stage, class Method, class Aircraft>
concept Sifts = requires(Method& method, const Task<Aircraft>& task) {
  { (method.*Stage)(task) } -> std::same_as<bool>;
};

/// A copy of a group holds the same problems.
template <class G>
concept Group = std::copy_constructible<G> && requires(const G& group) {
  { group.empty() } -> std::same_as<bool>;
};

template <auto... Stages>
void pass_through(Group auto& group) {
  (group.template pass<Stages>(), ...);
}

/// A group of one. Unlike lanes, it stops once it is not wanted, and raises no floating-point flag.
template <AircraftPolicy Aircraft, class Method>
struct Alone {
  const Task<Aircraft>& task;
  Method& method;
  bool stays = true;

  [[nodiscard]] bool empty() const { return !stays; }

  template <auto Stage>
  void pass() {
    stays = stays && method.is_wanted;
    if constexpr (Sifts<Stage, Method, Aircraft>)
      stays = stays && (method.*Stage)(task);
    else if (stays)
      (method.*Stage)(task);
  }
};

template <Number Real>
struct Attempt {
  Optimum<Real> found;
  BasicState<Real> final_state;
  Mask<Real> verified;
};

/// A slope that leads downhill, even where the residual falls.
template <Number Real>
Real rising(const As<Real>& slope) {
  return larger<Real>(slope, Real((Traits<Real>::min)()));
}

template <Number Real>
Real at_most(double reach, const As<Real>& step) {
  return clamped<Real>(step, about<Real>(-reach), about<Real>(reach));
}

/// One step of Newton's method, projected onto the limits.
template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
struct Move {
  Real wanted;  ///< the next speed, before any limit
  Real speed;
  Real cut_by;  ///< the energy or the margin that shortened the move

  static Move towards(const Real& wanted, const Problem<Aircraft>& problem) {
    return {wanted, problem.within_limits(wanted), code_of<Real>(Limit::none)};
  }

  /// If what is `spare` would fall below zero, the move ends where its tangent gets there. So a
  /// margin's root is sought only while the free optimum breaks it.
  void keep(const Probe<Real>& spare, const Real& limit, const Problem<Aircraft>& problem) {
    const Mask<Real> runs_out = spare.slope * (spare.x - speed) > spare.value;
    if (in_any_lane<Real>(runs_out)) [[unlikely]] {
      const Mask<Real> breaks = runs_out && spare.slope != Real(0);
      const Real edge = spare.x - spare.value / choose<Real>(breaks, spare.slope, Real(1));
      speed = choose<Real>(breaks, problem.within_limits(edge), speed);
      cut_by = choose<Real>(breaks, limit, cut_by);
    }
  }

  template <std::size_t Count>
  void keep(const std::array<Margin<Real>, Count>& margins, const Real& from,
            const Problem<Aircraft>& problem) {
    for (const Margin<Real>& margin : margins)
      keep({from, margin.spare.value, margin.spare.slope}, code_of<Real>(margin.limit), problem);
  }

  [[nodiscard]] Mask<Real> is_uncut() const { return cut_by == code_of<Real>(Limit::none); }

  /// Whether the margins hold where it ends, within `rounding`.
  template <std::size_t Count>
  [[nodiscard]] Mask<Real> ends_within(const std::array<Margin<Real>, Count>& margins,
                                       const Real& from, const Real& rounding) const {
    Mask<Real> holds(true);
    for (const Margin<Real>& margin : margins)
      holds = holds && extrapolate<Real>(margin.spare, speed - from) >= -rounding;
    return holds;
  }

  /// The limit that the cost presses against.
  [[nodiscard]] Real limit(const Problem<Aircraft>& problem) const {
    const Bound<Real>& upper = problem.upper();
    const Bound<Real>& lower = problem.lower;
    return choose<Real>(wanted > speed && speed == upper.speed, upper.limit,
                        choose<Real>(wanted < speed && speed == lower.speed, lower.limit, cut_by));
  }

  /// The results where it ends, a `step` on from the derivatives at `point`, which saves an
  /// evaluation. They are verified at a root of eq. 19 that passes eq. 33, or against a limit.
  [[nodiscard]] Attempt<Real> conclude(const Problem<Aircraft>& problem, const Point<Real>& point,
                                       const Varying<Real>& cost, const Real& step,
                                       const Real& curvature, const Mask<Real>& settled) const {
    const Real energy = extrapolate(point.energy, step);
    const Real used = smaller<Real>(energy, problem.capacity.usable);
    const Real total = extrapolate(cost, step);
    const Real binding = limit(problem);
    const BasicState<Real> after = problem.state_after(used);
    // Convexity is not relied on once half of the mass is burnt.
    return {{speed, extrapolate(point.time, step), used, total, curvature, binding},
            after,
            settled && is_finite<Real>(total + curvature + wanted) &&
                problem.capacity.covers(energy) && after.mass + after.mass > problem.state.mass &&
                (curvature > Real(0) || binding > code_of<Real>(Limit::none))};
  }
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
