// A gate is a leg that the aircraft would reach too heavy at the speeds of maximum range, as after
// an early step climb. Only flying faster opens it. The fuel to burn before it is a constraint: the
// earliest flight that burns so much gives each of those legs a floor, and above the floors the
// route is planned like any other.
#pragma once

#include <econspeed/route/planner.hpp>

namespace econspeed::detail {

template <class Real>
struct SpeedFloors {
  std::vector<Real> speeds;          ///< m/s
  std::vector<Real> burns;           ///< J before each leg, which have set them
  std::vector<std::size_t> tight{};  ///< in the flights that have
  Real first_ci = 0;                 ///< W, of those flights
  Plan<Real> frugal{};               ///< the flight on the least fuel above them
};

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class FloorSetter {
 public:
  using Burns = std::vector<Real>;  ///< J to be used before each leg, or zero
  using Floors = SpeedFloors<Real>;

  explicit FloorSetter(const Part<Aircraft>& part) : part_(part), size_(part.legs.size()) {}

  /// The legs planned so far.
  [[nodiscard]] std::size_t work() const { return work_; }

  /// For these burns, and those that the gates need besides.
  Floors for_burns(const Burns& burns) {
    Floors floors{std::vector<Real>(size_, 0), Burns(size_, 0)};
    std::copy(part_.floors.begin(), part_.floors.end(), floors.speeds.begin());
    for (std::size_t i = 1; i < size_; ++i) {
      if (burns[i] > 0 && !open_gates(floors, i).failure) raise(floors, i, burns[i]);
    }
    floors.frugal = open_gates(floors, size_);
    // A tight leg that slowed as the aircraft got lighter could leave too much fuel for the next.
    for (const std::size_t leg : floors.frugal.tight) {
      const Point<Real>& flown = floors.frugal.legs[leg].point;
      if (flown.energy.slope > 0 && leg + 1 < size_) floors.speeds[leg] = flown.airspeed;
      floors.tight.push_back(leg);
    }
    return floors;
  }

  /// The first `count` legs above their floors, with so much energy.
  Part<Aircraft> above(const Floors& floors, std::size_t count, const Real& energy) {
    work_ += count;
    const Capacity<Real> capacity{energy, part_.capacity.limit};
    return {part_.aircraft, part_.state, part_.legs.first(count), capacity, floors.speeds};
  }

  [[nodiscard]] RouteLeg<Aircraft> leg_at(std::size_t index) const {
    BasicChecks<Real> checks;
    return {part_.aircraft, part_.state, part_.legs[index], 0, checks};
  }

  /// J after which a leg is open: negative if a heavier aircraft could fly it, NaN if none can.
  Real burn_that_opens(std::size_t index) {
    openings_.resize(size_, not_a_number<Real>());
    if (!is_nan(openings_[index])) return openings_[index];
    RouteLeg<Aircraft> leg = leg_at(index);
    const Real& mass = part_.state.mass;
    if (!leg.is_open_at(mass / 8)) return not_a_number<Real>();
    const auto width = [&](const Real& at) {
      return larger<Real>(allowance() / 4 * magnitude<Real>(mass - at), 8 * epsilon<Real>() * mass);
    };
    const auto is_open = [&](const Real& at) { return leg.is_open_at(at); };
    const Real burnt = mass - last_that<Real>(is_open, mass / 8, 2 * mass, width).first;
    return openings_[index] = burnt / leg.problem().cruise.mass_per_energy * (1 + allowance());
  }

 private:
  /// The share of a burn that is added to it, so that no rounding can close its gate.
  static Real allowance() { return larger<Real>(about<Real>(1e-6), 1024 * epsilon<Real>()); }

  /// Makes the legs before `gate` burn so much, or all that they can. Gives what they then burn, or
  /// NaN if they burn more already.
  Real raise(Floors& floors, std::size_t gate, const Real& burn) {
    const Plan<Real> before = RoutePlanner(above(floors, gate, burn)).plan({Aim::earliest});
    if (before.failure) return not_a_number<Real>();
    for (std::size_t i = 0; i < gate; ++i)
      floors.speeds[i] = larger<Real>(floors.speeds[i], before.legs[i].point.airspeed);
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

  Part<Aircraft> part_;
  std::size_t size_;  ///< the number of legs
  Burns openings_;    ///< those that are known
  std::size_t work_ = 0;
};

}  // namespace econspeed::detail
