// The levels that best meet a required time, or a limit on energy. The time jumps where the best
// levels change, so each list of them that could win is brought to the goal by speed.
#pragma once

#include <econspeed/profile/search/by_speed.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

class EquivalentCi {
 public:
  EquivalentCi(const Pilot& pilot, const Goal& goal, double power)
      : pilot_(pilot), goal_(goal), power_(power), by_speed_(pilot, goal, power) {}

  /// `outcome` is that at the true cost index. A list of levels can only beat the best so far if it
  /// is cheaper at the best's own equivalent index, so the search ends when none there is. Where
  /// the time jumps one always is, and the best list may be far from both sides of the jump.
  std::optional<Flight> meet(Outcome outcome) {
    List next{*outcome.best, -endless};
    bool has_each_highest = false;
    double error = 0;  // J by which the best's estimate was too high
    for (int tries = 0; tries < max_lists; ++tries) {
      const Flight found =
          by_speed_.meet(next.flight, [&](const Flight& flight) { return may_win(flight); });
      const double ci = equivalent_ci(found.schedule);
      lists_.push_back({found, endless});
      tried_.push_back(found.schedule);
      const bool is_best = consider(found);
      const bool is_near =
          tries == 0 && found.is_allowed() && std::abs(goal_.miss(found)) < goal_.target / 20;
      if (ci < -power_ / 2 && (is_best || is_near)) add_neighbours(found);
      if (is_best) {
        error = larger(next.estimate - true_cost(found), 0);
        if (tries < 2) outcome = search(pilot_, goal_.at(ci));
      } else if (tries == 0) {
        // If the flight that goes furthest falls short, so do all.
        const auto furthest =
            search(pilot_, goal_.at(goal_.miss(found) > 0 ? goal_.cis.end : goal_.cis.begin)).best;
        if (!furthest ||
            (!goal_.accepts(*furthest) && goal_.miss(*furthest) * goal_.miss(found) > 0))
          break;
        for (const Flight& rival : std::exchange(outcome.rivals, {})) add(rival);
        next = {*furthest, -endless};
        continue;
      }
      if (outcome.best && may_win(*outcome.best)) {
        for (const Flight& rival : std::exchange(outcome.rivals, {})) add(rival);
        if (!std::exchange(has_each_highest, true)) add_each_highest();
      }
      for (List& list : lists_) {
        if (std::ranges::any_of(tried_, [&](const Schedule& tried) {
              return tried.has_levels_of(list.flight.schedule);
            }))
          list.estimate = endless;
      }
      List& list = *std::ranges::min_element(lists_, {}, &List::estimate);
      next = list;
      if (list.estimate - error >= (best_ ? true_cost(*best_) + outcome.resolution : endless))
        break;
    }
    return std::move(best_);
  }

 private:
  struct List {
    Flight flight;
    double estimate;  ///< J: its cost if it meets the goal; endless once it has been tried
  };

  /// A list of levels that could gain less than this share of the cost is not tried.
  static constexpr double tolerance = 3e-4;

  /// The share of the cost that refining a neighbour may gain, and refining a rival.
  static constexpr double refinement_gain = 2e-3;
  static constexpr double rival_gain = 1e-2;

  static constexpr int max_lists = 24;

  /// Whether a flight, if it cost `gain` less, would show that its levels may beat the best.
  [[nodiscard]] bool may_win(const Flight& flight, double gain = 0) const {
    return !best_ || flight.mended_cost() - gain < best_->cost_at(flight.schedule.objective.ci) -
                                                       tolerance * best_->end().energy;
  }

  [[nodiscard]] double true_cost(const Flight& flight) const {
    return flight.cost_at(goal_.at(goal_.ci));
  }

  /// A list's cost on time is the most that its cost at any index, less the worth of that time,
  /// comes to (duality). A few indices are flown, unrefined.
  void add(const Flight& flight) {
    if (flight.fault != Fault::none ||
        !may_win(flight, flight.schedule.objective.scale() * rival_gain) ||
        std::ranges::any_of(lists_, [&](const List& list) {
          return list.flight.schedule.has_levels_of(flight.schedule) &&
                 list.flight.schedule.objective.ci == flight.schedule.objective.ci;
        }))
      return;
    double estimate = -endless;
    double shortfall = endless;
    const auto miss = [&](const Flight& at) {
      if (at.fault != Fault::none) return 0.0;
      const double worth = goal_.is_time() ? (at.schedule.objective.ci.to_fix - goal_.ci) *
                                                 (at.end().time_to_fix - goal_.target)
                                           : 0;
      estimate = larger(estimate, true_cost(at) + worth);
      shortfall = smaller(shortfall, at.shortfall());
      return std::abs(goal_.miss(at)) < goal_.target / 100 ? 0 : goal_.miss(at);
    };
    const auto miss_at = [&](double step) {
      return miss(pilot_.fly(by_speed_.shifted(flight, by_speed_.stepped(flight, step))));
    };
    if (const double first = miss(flight); first != 0)
      close_bracket(miss_at, 0, 2, first, miss_at(2), 5);
    lists_.push_back(
        {flight, estimate + flight.schedule.objective.rate() * squared(shortfall) / 10});
  }

  /// Of a late flight. Each may gain as much as it does at that flight's index.
  void add_neighbours(const Flight& flight) {
    for (Flight& other : neighbours_of(pilot_, flight)) {
      const double gain = flight.cost_at(other.schedule.objective.ci) - other.mended_cost();
      if (may_win(other, other.schedule.objective.scale() * refinement_gain))
        lists_.push_back({std::move(other), true_cost(flight) - gain});
    }
  }

  /// The best list under each highest level. Where no level closes, the rivals hold them already.
  void add_each_highest() {
    const Levels& levels = pilot_.levels;
    if (!goal_.is_time() || !levels.close_on_the_way()) return;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      const std::vector<Flight> flights =
          Grid(pilot_, goal_.at(goal_.ci), levels[i].altitude).proposals();
      if (!flights.empty()) add(std::ranges::min(flights, {}, &Flight::mended_cost));
    }
  }

  bool consider(const Flight& flight) {
    if (flight.moves.empty() || !flight.is_allowed() || !goal_.accepts(flight) ||
        (best_ && true_cost(flight) >= true_cost(*best_)))
      return false;
    best_ = flight;
    return true;
  }

  const Pilot& pilot_;
  Goal goal_;
  double power_;  ///< W: the flight's mean
  BySpeed by_speed_;
  std::optional<Flight> best_;
  std::vector<List> lists_;
  std::vector<Schedule> tried_;
};

}  // namespace econspeed::detail::planner
