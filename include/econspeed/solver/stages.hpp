// A method of the tuned path is a list of short stages. It takes a whole group of problems through
// each before the next: one problem in solve(), and a block of SIMD vectors in the batch.
#pragma once

#include <econspeed/cost/cost_index.hpp>
#include <econspeed/cost/problem.hpp>

#include <concepts>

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
    if constexpr (Sifts<Stage, Method, Aircraft>) {
      stays = stays && (method.*Stage)(task);
    } else if (stays) {
      (method.*Stage)(task);
    }
  }
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
