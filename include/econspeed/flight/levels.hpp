#pragma once

#include <econspeed/flight/route_solution.hpp>
#include <econspeed/flight/view.hpp>
#include <econspeed/solver/solve.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace econspeed {

/// The cheapest level, with the solution at each.
template <RealNumber Real>
struct [[nodiscard]] BasicLevelChoice {
  Status status = Status::invalid_input;      ///< that of the best level, if there is one
  std::optional<std::size_t> best{};          ///< its index, if ok(); the first of equals
  std::vector<BasicSolution<Real>> levels{};  ///< one for each level offered, failed ones too
  std::string message{};                      ///< why it failed; empty if ok()

  /// Whether it succeeded.
  [[nodiscard]] bool ok() const { return succeeded(status); }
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
  if (levels.empty()) return {.message = "levels must not be empty"};
  BasicLevelChoice<RealOf<Aircraft>> choice;
  choice.levels.reserve(levels.size());
  for (const auto& level : levels) choice.levels.push_back(solve(aircraft, state, level, ci));

  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const auto& level = choice.levels[i];
    if (level.ok()) {
      if (!best || level.cost < choice.levels[*best].cost) best = i;
    } else if (level.status != Status::infeasible) {
      choice.status = level.status;
      choice.message = detail::about_item("levels", i, level.message);
      return choice;
    }
  }
  choice.best = best;
  choice.status = best ? choice.levels[*best].status : Status::infeasible;
  if (!best) {
    choice.message =
        "no level is feasible; " + detail::about_item("levels", 0, choice.levels[0].message);
  }
  return choice;
}

}  // namespace econspeed
