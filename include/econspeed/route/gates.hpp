// A tight leg, such as a gate, is only just open. It has few speeds, and gains more as the square
// root of the mass to spare. No equivalent CI can price that, so the burn before it is sought
// directly. A flight that only wants to arrive later keeps the burns of the least fuel.
#pragma once

#include <econspeed/route/floors.hpp>

namespace econspeed::detail {

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Gates {
  using Burns = typename FloorSetter<Aircraft>::Burns;
  using Floors = SpeedFloors<Real>;

 public:
  explicit Gates(const Part<Aircraft>& part)
      : part_(part), size_(part.legs.size()), setter_(part) {}

  Plan<Real> plan(const Goal<Real>& goal) {
    const auto plainly = [&] { return RoutePlanner(part_).plan(goal); };
    if (size_ == 1 || part_.aircraft.cruise(part_.legs[0]).mass_per_energy == 0) return plainly();
    // The latest arrival could open a gate by dawdling, and never see it.
    if (goal.aim != Aim::latest) {
      Plan<Real> plain = plainly();
      if (plain.failure ? plain.failure->status == Status::invalid_input : !plain.may_be_local)
        return plain;
    }
    const Burns none(size_, 0);
    const Floors floors = setter_.for_burns(none);
    if (floors.frugal.failure) return floors.frugal;
    if (floors.tight.empty() && goal.aim == Aim::latest) return plainly();
    const Real& on_board = part_.capacity.usable;
    const auto is_later = [&](const Plan<Real>& flight) {
      return goal.aim == Aim::latest || (goal.aim == Aim::on_time && goal.seconds > flight.time);
    };
    if (!is_later(floors.frugal) || floors.tight.empty()) {
      const Trial first = attempt(goal, none, on_board);
      if ((first.answer.failure ? floors.tight : first.nearest.tight).empty()) return first.answer;
    }
    // Fuel that a gate needs anyway is free, so a little cost of time decides where it is burnt.
    const Real little = floors.frugal.energy / floors.frugal.time / 1024;
    const Goal<Real> thrift{Aim::least_cost, constant_time_cost<Real>(little)};
    const Trial frugal = search(thrift, none, infinity<Real>());
    if (frugal.answer.failure) return frugal.answer;
    if (!is_later(frugal.answer)) return search(goal, frugal.burns, on_board).answer;

    const std::size_t last = last_tight(floors, frugal.answer);
    if (floors.burns == none && last == floors.tight[0]) {
      // It is no gate, and the only one, so the legs before it may be slow.
      if (Plan<Real> plain = plainly(); !plain.failure) return plain;
    }
    Plan<Real> plan = continued(frugal.answer, last, goal);
    // That burn is known within the last steps of its search, and a time may need either end.
    for (const Real& step : {Real(-4 * finest_step()), Real(4 * finest_step())}) {
      if (!plan.failure || goal.aim != Aim::on_time) break;
      const Plan<Real> other = setter_.for_burns(moved(frugal, last, step)).frugal;
      if (!other.failure) plan = continued(other, last, goal);
    }
    return plan;
  }

 private:
  struct Trial {
    Burns burns;
    Plan<Real> answer;     ///< or the failure
    Plan<Real> nearest{};  ///< the answer, or the earliest flight if that is too late
    Real score = infinity<Real>();

    [[nodiscard]] bool beats(const Trial& other) const {
      if (answer.failure.has_value() != other.answer.failure.has_value()) return !answer.failure;
      return score + half_precision<Real>() / 16 * magnitude<Real>(score) < other.score;
    }
  };

  /// Legs planned, after which the search takes no more steps. Only a route with dozens of gates
  /// gets there, and each of those has next to nothing to gain.
  static constexpr std::size_t most_work = 50'000;

  static Real finest_step() { return ratio<Real>(1, 2048); }

  static Real burn_before(std::size_t leg, const Plan<Real>& plan) {
    Real burn = 0;
    for (std::size_t i = 0; i < leg; ++i) burn += plan.legs[i].point.energy.value;
    return burn;
  }

  /// The last leg that is tight, or that what an earlier one saves could close.
  std::size_t last_tight(const Floors& floors, const Plan<Real>& flight) {
    const std::size_t known = (std::ranges::max)(floors.tight);
    for (std::size_t i = size_ - 1; i > known; --i) {
      RouteLeg<Aircraft> leg = setter_.leg_at(i);
      const Real burnt = burn_before(i, flight) * leg.problem().cruise.mass_per_energy;
      if (!leg.is_open_at((part_.state.mass - burnt) * about<Real>(1.001))) return i;
    }
    return known;
  }

  /// The first `count` legs of a flight, and then the best for the goal.
  [[nodiscard]] Plan<Real> continued(Plan<Real> flight, std::size_t count, Goal<Real> goal) const {
    flight.energy = burn_before(count, flight);
    for (; flight.legs.size() > count; flight.legs.pop_back())
      flight.time -= flight.legs.back().point.time.value;
    goal.seconds -= flight.time;
    append(flight, RoutePlanner(part_.after(flight, size_)).plan(goal));
    return flight;
  }

  Trial attempt(const Goal<Real>& goal, const Burns& burns, const Real& energy) {
    const Floors floors = setter_.for_burns(burns);
    if (floors.frugal.failure) return {burns, floors.frugal};
    const auto planned = [&](const Goal<Real>& aim) {
      return RoutePlanner(setter_.above(floors, size_, energy)).plan(aim);
    };
    Trial trial{burns, planned(goal)};
    Plan<Real>& nearest = trial.nearest;
    if (!trial.answer.failure) {
      if (trial.answer.legs[0].limit == Limit::gate) trial.answer.first_ci = floors.first_ci;
      nearest = trial.answer;
      trial.score = goal.score(nearest.time, nearest.energy);
    } else if (goal.aim == Aim::on_time && goal.seconds < floors.frugal.time) {
      nearest = planned({Aim::earliest});
      if (nearest.failure) return {burns, trial.answer};
      trial.score = nearest.time - goal.seconds;
    } else {
      return trial;
    }
    if (nearest.may_be_local ||
        std::ranges::count(nearest.legs, Limit::gate, &FlownLeg<Real>::limit) > 0)
      nearest.tight.insert(nearest.tight.end(), floors.tight.begin(), floors.tight.end());
    return trial;
  }

  /// The burns of a trial, with that before `leg` changed by a step in u. Here u² is the share of
  /// that burn which is not needed to open the leg.
  Burns moved(const Trial& trial, std::size_t leg, const Real& step) {
    const Real burn = burn_before(leg, trial.nearest);
    const Real opening = setter_.burn_that_opens(leg);
    const Real u = square_root<Real>(larger<Real>(1 - opening / burn, 0));
    Burns burns = trial.burns;
    burns[leg] = opening + burn * squared(larger<Real>(u + step, 0));
    return burns;
  }

  /// A compass search on each tight leg's u, in which the score is nearly a parabola.
  Trial search(const Goal<Real>& goal, const Burns& start, const Real& energy) {
    Trial best = attempt(goal, start, energy);
    if (best.nearest.legs.empty()) return best;
    const auto improves = [&](std::size_t leg, const Real& step) {
      if (best.burns[leg] == 0 && std::ranges::count(best.nearest.tight, leg) == 0) return false;
      const auto takes = [&](const Burns& burns) {
        Trial trial = attempt(goal, burns, energy);
        const bool is_better = trial.beats(best);
        if (is_better) best = std::move(trial);
        return is_better;
      };
      // The later tight legs keep what is burnt before them, or else follow a step down.
      const Burns alone = moved(best, leg, step);
      Burns kept = alone;
      for (const std::size_t later : best.nearest.tight) {
        if (later > leg) kept[later] = larger<Real>(kept[later], burn_before(later, best.nearest));
      }
      return takes(kept) || (step < 0 && kept != alone && takes(alone));
    };
    for (Real step = ratio<Real>(1, 16); step >= finest_step();) {
      bool has_moved = false;
      for (std::size_t leg = 1; leg < size_ && setter_.work() < most_work; ++leg)
        has_moved = improves(leg, step) || improves(leg, -step) || has_moved;
      if (!has_moved) step /= 2;
    }
    return best;
  }

  Part<Aircraft> part_;
  std::size_t size_;  ///< the number of legs
  FloorSetter<Aircraft> setter_;
};

}  // namespace econspeed::detail
