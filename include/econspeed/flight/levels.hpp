#pragma once

#include <econspeed/flight/view.hpp>
#include <econspeed/solver/solve.hpp>

namespace econspeed {

/// The cheapest level, whose status it has, and the solution at each.
template <RealNumber Real>
struct [[nodiscard]] BasicLevelChoice : BasicOutcome<Real> {
  std::optional<std::size_t> best{};          ///< its index, if ok(); the first of equals
  std::vector<BasicSolution<Real>> levels{};  ///< one for each level offered, failed ones too
};

using LevelChoice = BasicLevelChoice<double>;  ///< BasicLevelChoice in double

/// The cheapest way to fly one stretch, given as one Leg for each level, with that level's air and
/// wind. Infeasible levels are passed over; any other failure fails the choice, since that level
/// might have won. The climb to a level costs nothing.
template <AircraftPolicy Aircraft>
BasicLevelChoice<RealOf<Aircraft>> best_level(const Aircraft& aircraft,
                                              const StateOf<Aircraft>& state,
                                              View<LegOf<Aircraft>> levels,
                                              const CostIndexOf<Aircraft>& ci) {
  using namespace detail;
  using Real = RealOf<Aircraft>;
  if (levels.empty()) return {failed<Real>(Status::invalid_input, "levels must not be empty")};
  std::vector<BasicSolution<Real>> all;
  all.reserve(levels.size());
  for (const auto& level : levels) all.push_back(solve(aircraft, state, level, ci));
  const auto failure = [&](std::size_t i) {
    return blamed(failed<Real>(all[i].status, all[i].message), among_levels, i);
  };
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!all[i].ok() && all[i].status != Status::infeasible) return {failure(i), {}, all};
    if (all[i].ok() && (!best || all[i].cost < all[*best].cost)) best = i;
  }
  if (best) return {success<Real>(all[*best].status), best, std::move(all)};
  return {failed<Real>(Status::infeasible, "no level is feasible; " + failure(0).message), {}, all};
}

}  // namespace econspeed
