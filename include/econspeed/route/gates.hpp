// A gate is a leg that the aircraft would reach too heavy at the speeds of maximum range, as after
// an early step climb. Only flying faster opens it. The fuel to burn before it is a constraint: the
// earliest flight that burns so much gives each of those legs a floor, and above the floors the
// route is planned like any other.
//
// A tight leg is only just open. It has few speeds, and gains more as the square root of the mass
// to spare. No equivalent CI can price that, so the burn before it is sought directly. That is
// never done for the sake of arriving later: such a flight keeps the burns of the least fuel.
#pragma once

#include <econspeed/route/planner.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail {

template <AircraftPolicy Aircraft>
class Gates {
  using Real = RealOf<Aircraft>;
  using Burns = std::vector<Real>;  ///< J to be used before each leg, or zero

 public:
  explicit Gates(const Part<Aircraft>& part) : part_(part), size_(part.legs.size()) {}

  Plan<Real> plan(const Goal<Real>& goal) {
    const auto plainly = [&] { return RoutePlanner(part_).plan(goal); };
    if (size_ == 1 || part_.aircraft.cruise(part_.legs[0]).mass_per_energy == 0) return plainly();
    // The latest arrival could open a gate by dawdling, and never see it.
    if (goal.aim != Aim::latest) {
      Plan<Real> plain = plainly();
      if (plain.failure ? plain.failure->status == Status::invalid_input : !plain.may_be_local)
        return plain;
    }
    openings_.assign(size_, not_a_number<Real>());
    const Burns none(size_, 0);
    const Floors floors = floors_for(none);
    if (floors.frugal.failure) return floors.frugal;
    if (floors.tight.empty() && goal.aim == Aim::latest) return plainly();
    const Real& on_board = part_.capacity.energy;
    const auto is_later = [&](const Plan<Real>& flight) {
      return goal.aim == Aim::latest || (goal.aim == Aim::on_time && goal.seconds > flight.time);
    };
    if (!is_later(floors.frugal) || floors.tight.empty()) {
      const Trial first = attempt(goal, none, on_board);
      if (first.answer.failure ? floors.tight.empty() : first.nearest.tight.empty())
        return first.answer;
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
      const Plan<Real> other = attempt(thrift, moved(frugal, last, step), infinity<Real>()).answer;
      if (!other.failure) plan = continued(other, last, goal);
    }
    return plan;
  }

 private:
  struct Floors {
    std::vector<Real> speeds;          ///< m/s
    Burns burns;                       ///< that have set them
    std::vector<std::size_t> tight{};  ///< in the flights that have
    Real first_ci = 0;                 ///< W, of those flights
    Plan<Real> frugal{};               ///< the flight on the least fuel above them
  };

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

  /// The share of a burn that is added to it, so that no rounding can close its gate.
  static Real allowance() { return larger<Real>(about<Real>(1e-6), 1024 * epsilon<Real>()); }

  static Real finest_step() { return ratio<Real>(1, 2048); }

  /// The first `count` legs above their floors, with so much energy.
  Part<Aircraft> above(const Floors& floors, std::size_t count, const Real& energy) {
    work_ += count;
    return {part_.aircraft,
            part_.state,
            part_.legs.first(count),
            {energy, part_.capacity.limit},
            floors.speeds};
  }

  static Real burn_before(std::size_t leg, const Plan<Real>& plan) {
    Real burn = 0;
    for (std::size_t i = 0; i < leg; ++i) burn += plan.legs[i].point.energy.value;
    return burn;
  }

  /// The last leg that is tight, or that what an earlier one saves could close.
  std::size_t last_tight(const Floors& floors, const Plan<Real>& flight) {
    const std::size_t known = (std::ranges::max)(floors.tight);
    for (std::size_t i = size_ - 1; i > known; --i) {
      RouteLeg<Aircraft> leg = leg_at(i);
      const Real burnt = burn_before(i, flight) * leg.problem().cruise.mass_per_energy;
      if (!leg.is_open_at((part_.state.mass - burnt) * about<Real>(1.001))) return i;
    }
    return known;
  }

  /// The first `count` legs of a flight, and then the best for the goal.
  Plan<Real> continued(Plan<Real> flight, std::size_t count, Goal<Real> goal) const {
    flight.energy = burn_before(count, flight);
    for (; flight.legs.size() > count; flight.legs.pop_back())
      flight.time -= flight.legs.back().point.time.value;
    goal.seconds -= flight.time;
    append(flight, RoutePlanner(part_.after(flight, size_)).plan(goal));
    return flight;
  }

  [[nodiscard]] RouteLeg<Aircraft> leg_at(std::size_t index) const {
    BasicChecks<Real> checks;
    return {part_.aircraft, part_.state, part_.legs[index], 0, checks};
  }

  /// J, after which a leg is open: negative if a heavier aircraft could fly it too. NaN if no mass
  /// opens it.
  Real burn_that_opens(std::size_t index) {
    if (!is_nan(openings_[index])) return openings_[index];
    RouteLeg<Aircraft> leg = leg_at(index);
    const Real& mass = part_.state.mass;
    Real open = mass / 8;
    Real closed = 2 * mass;
    if (!leg.is_open_at(open)) return not_a_number<Real>();
    while (closed - open > larger<Real>(allowance() / 4 * magnitude<Real>(mass - open),
                                        8 * epsilon<Real>() * mass)) {
      const Real middle = (closed + open) / 2;
      (leg.is_open_at(middle) ? open : closed) = middle;
    }
    return openings_[index] =
               (mass - open) / leg.problem().cruise.mass_per_energy * (1 + allowance());
  }

  /// Makes the legs before `gate` burn so much, or all that they can. Gives what they then burn, or
  /// NaN if they burn more already.
  Real raise(Floors& floors, std::size_t gate, const Real& burn) {
    const Plan<Real> before = RoutePlanner(above(floors, gate, burn)).plan({Aim::earliest});
    if (before.failure) return not_a_number<Real>();
    for (std::size_t i = 0; i < gate; ++i) {
      floors.speeds[i] = larger<Real>(floors.speeds[i], before.legs[i].point.airspeed);
    }
    floors.burns[gate] = burn;
    floors.tight.insert(floors.tight.end(), before.tight.begin(), before.tight.end());
    floors.tight.push_back(gate);
    floors.first_ci = larger<Real>(floors.first_ci, before.first_ci);
    return before.energy;
  }

  /// Flies `count` legs on the least fuel, and gives each that is closed the burn that opens it.
  Plan<Real> open_gates(Floors& floors, std::size_t count) {
    for (;;) {
      Sweep<Aircraft> sweep(above(floors, count, infinity<Real>()));
      if (sweep.failure()) return {.failure = sweep.failure()};
      if (sweep.at_ci(0, Minimum::nearest)) return sweep.plan(false);
      Failure<Real> failure = *sweep.failure();
      const std::size_t gate = *failure.leg;
      RouteLeg<Aircraft>& leg = sweep.legs()[gate];
      if (failure.status != Status::infeasible || floors.burns[gate] > 0 ||
          leg.is_open_at(leg.problem().state.mass) || !(burn_that_opens(gate) > 0))
        return {.failure = failure};
      const Real burn = burn_that_opens(gate);
      const Real missing = burn - (gate > 0 ? raise(floors, gate, burn) : Real(0));
      if (missing <= allowance() / 2 * burn) continue;
      failure.excess_mass = missing * leg.problem().cruise.mass_per_energy;
      return {.failure = failure};
    }
  }

  /// For these burns, and those that the gates need besides.
  Floors floors_for(const Burns& burns) {
    Floors floors{std::vector<Real>(size_, 0), Burns(size_, 0)};
    std::copy(part_.floors.begin(), part_.floors.end(), floors.speeds.begin());
    for (std::size_t i = 1; i < size_; ++i) {
      if (burns[i] > 0 && !open_gates(floors, i).failure) raise(floors, i, burns[i]);
    }
    floors.frugal = open_gates(floors, size_);
    // A tight leg that slowed down as the aircraft got lighter could leave too much fuel for the
    // next.
    for (const std::size_t leg : floors.frugal.tight) {
      const Point<Real>& flown = floors.frugal.legs[leg].point;
      if (flown.energy.slope > 0 && leg + 1 < size_) floors.speeds[leg] = flown.airspeed;
      floors.tight.push_back(leg);
    }
    return floors;
  }

  Trial attempt(const Goal<Real>& goal, const Burns& burns, const Real& energy) {
    const Floors floors = floors_for(burns);
    if (floors.frugal.failure) return {burns, floors.frugal};
    const auto planned = [&](const Goal<Real>& aim) {
      return RoutePlanner(above(floors, size_, energy)).plan(aim);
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
    const Real opening = burn_that_opens(leg);
    const Real u = square_root<Real>(larger<Real>(1 - opening / burn, 0));
    Burns burns = trial.burns;
    burns[leg] = opening + burn * squared(larger<Real>(u + step, 0));
    // A tight leg may save more than is added, which the later ones must not lose.
    for (const std::size_t later : trial.nearest.tight) {
      if (later > leg && step > 0)
        burns[later] = larger<Real>(burns[later], burn_before(later, trial.nearest));
    }
    return burns;
  }

  /// A compass search on each tight leg's u. The score is nearly a parabola in that, so the last
  /// step leaves about its square.
  Trial search(const Goal<Real>& goal, const Burns& start, const Real& energy) {
    Trial best = attempt(goal, start, energy);
    const auto improves = [&](std::size_t leg, const Real& step) {
      if (std::ranges::count(best.nearest.tight, leg) == 0) return false;
      Trial trial = attempt(goal, moved(best, leg, step), energy);
      if (!trial.beats(best)) return false;
      best = std::move(trial);
      return true;
    };
    for (Real step = ratio<Real>(1, 16); step >= finest_step();) {
      bool has_moved = false;
      for (std::size_t leg = 1; leg < size_ && work_ < most_work; ++leg)
        has_moved = improves(leg, step) || improves(leg, -step) || has_moved;
      if (!has_moved) step /= 2;
    }
    return best;
  }

  Part<Aircraft> part_;
  std::size_t size_;  ///< the number of legs
  Burns openings_;    ///< those that are known
  std::size_t work_ = 0;
};

}  // namespace econspeed::detail
