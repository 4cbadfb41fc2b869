// A gate is a leg that the aircraft would reach too heavy on the least fuel, as after an early step
// climb. The legs before it must burn more, by flying faster or slower than maximum range, so the
// speeds that can be flown fall apart into regions. A box is the route with each of those legs kept
// to the side on which it burns at least what it does in one plan that gets through. No gate is
// closed anywhere in a box, so it is planned like any other route.
#pragma once

#include <econspeed/route/route_leg.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace econspeed::detail {

template <AircraftPolicy Aircraft>
class Gates {
  using Real = RealOf<Aircraft>;
  using Pushes = std::vector<Real>;  ///< from 0, for maximum range, to 1, for a leg's limit
  using Sides = std::vector<int>;    ///< 1 for fast, −1 for slow

 public:
  using Box = std::vector<BasicLeg<Real>>;

  /// Burning more than opens the gates leaves the legs before them fewer speeds, and the gates
  /// more. So the boxes stand on rungs, from the smallest such burn at 0 to the legs' limits.
  static constexpr int top_rung = 8;

  /// The input has passed its checks.
  Gates(const Aircraft& aircraft, const BasicState<Real>& state,
        std::span<const BasicLeg<Real>> legs)
      : mass_(state.mass), given_(legs), pushes_(legs.size(), 0), sides_(legs.size(), 1) {
    BasicChecks<Real> checks;
    legs_.reserve(legs.size());
    for (const BasicLeg<Real>& leg : legs) legs_.emplace_back(aircraft, state, leg, checks);
  }

  /// Whether there is a gate.
  [[nodiscard]] bool exist() { return reach(Pushes(legs_.size(), 0)) < legs_.size(); }

  /// Whether there are boxes. There are none if no burn opens the gates, or if no leg has to be
  /// kept to a side.
  bool find_regions() {
    const std::size_t count = legs_.size();
    if (reach(Pushes(count, 0)) == 0) return false;
    scale_ = legs_[0].energy() / legs_[0].time();
    const std::optional<Sides> burning_most = sides_that_burn_most();
    if (!burning_most) return false;
    for (const int side : {1, -1}) add_region(Sides(count, side));
    if (regions_.empty()) add_region(*burning_most);

    // The times between need some legs fast and others slow.
    std::size_t walled = 0;
    for (const Region& region : regions_) walled = (std::max)(walled, region.walled);
    const std::size_t parts = (std::min)(walled, max_parts);
    for (std::size_t cut = 1; cut < parts; ++cut) {
      for (const int side : {1, -1}) {
        Sides sides(count, -side);
        std::fill_n(sides.begin(), walled * cut / parts, side);
        add_region(sides);
      }
    }
    return !regions_.empty();
  }

  /// One for each region whose gates open on that rung. All do on the lowest.
  std::vector<Box> boxes(int rung) {
    std::vector<Box> found;
    for (const Region& region : regions_) {
      if (rung == 0) {
        found.push_back(region.lowest);
        continue;
      }
      sides_ = region.sides;
      pushes_ = region.pushes;
      const Real& last = region.pushes[region.walled - 1];
      const Real push = 1 - (1 - last) * ratio<Real>(top_rung - rung, top_rung);
      if (open_gates(raised(region.walled, push))) found.push_back(box());
    }
    return found;
  }

 private:
  struct Region {
    Sides sides;
    Pushes pushes;           ///< the smallest that open every gate; none is above the one before it
    std::size_t walled = 0;  ///< the legs up to the last that needs a wall
    Box lowest;
  };

  /// The legs before the last gate change sides at one of the cuts between so many parts.
  static constexpr std::size_t max_parts = 4;

  /// The share of the burn that is not counted on, so that no rounding can close a leg in a box.
  static Real allowance() { return larger<Real>(about<Real>(1e-6), 1024 * epsilon<Real>()); }

  /// Flies leg i from `so_far`, at the equivalent CI of a push.
  bool fly(std::size_t i, Progress<Real>& so_far, int side, const Real& push) {
    const Real ci = Real(side) * (push < 1 ? Real(scale_ * push / (1 - push)) : infinity<Real>());
    const Real neighbour = i > 0 ? legs_[i - 1].airspeed() : not_a_number<Real>();
    const Real burnt = so_far.energy.value * legs_[i].problem().cruise.mass_per_energy;
    so_far.equivalent_ci = {ci};
    return !legs_[i].fly_at_ci(so_far, {mass_ - burnt * (1 - allowance())}, Minimum::nearest,
                               legs_[i].next_hint(ci, 0, neighbour), infinity<Real>());
  }

  /// The first leg that is closed, or the number of legs.
  std::size_t reach(const Pushes& pushes) {
    Progress<Real> so_far;
    std::size_t i = 0;
    while (i < legs_.size() && fly(i, so_far, sides_[i], pushes[i])) ++i;
    return i;
  }

  /// A lighter aircraft has every speed that a heavier one has, so this opens all that can open.
  std::optional<Sides> sides_that_burn_most() {
    Sides sides;
    Progress<Real> so_far;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      Progress<Real> fast = so_far;
      Progress<Real> slow = so_far;
      const bool flies_fast = fly(i, fast, 1, 1);
      const bool flies_slow = fly(i, slow, -1, 1);
      if (!flies_fast && !flies_slow) return std::nullopt;
      sides.push_back(flies_fast && fast.energy.value >= slow.energy.value ? 1 : -1);
      so_far = sides.back() > 0 ? fast : slow;
    }
    return sides;
  }

  void add_region(const Sides& sides) {
    sides_ = sides;
    if (open_gates(Pushes(legs_.size(), 0)) && walled_legs() > 0)
      regions_.push_back({sides, pushes_, walled_legs(), box()});
  }

  /// With the first `count` legs pushed at least so far.
  [[nodiscard]] Pushes raised(std::size_t count, const Real& least) const {
    Pushes pushes = pushes_;
    for (std::size_t i = 0; i < count; ++i) pushes[i] = larger<Real>(pushes[i], least);
    return pushes;
  }

  /// Raises the pushes as little as opens every gate, and flies them.
  bool open_gates(Pushes least) {
    pushes_ = std::move(least);
    for (std::size_t gate = reach(pushes_); gate < legs_.size();) {
      Real closed = 0;
      Real step = 1;
      while (step > allowance()) {
        step /= 2;
        if (reach(raised(gate, closed + step)) <= gate) closed += step;
      }
      pushes_ = raised(gate, closed + step);
      std::size_t next = reach(pushes_);
      // A leg with two minima may take the other one this time. Its limit is certain.
      if (next <= gate) next = reach(pushes_ = raised(gate, 1));
      if (next <= gate) return false;
      gate = next;
    }
    return true;
  }

  /// Any other leg flies at maximum range, and cannot burn less. One on a limit that moves with the
  /// mass could, once the legs before it have burnt more.
  [[nodiscard]] bool needs_wall(std::size_t i) const {
    return i + 1 < legs_.size() && (pushes_[i] > 0 || legs_[i].follows_mass());
  }

  /// The legs up to the last that needs a wall.
  [[nodiscard]] std::size_t walled_legs() const {
    std::size_t count = legs_.size();
    while (count > 0 && !needs_wall(count - 1)) --count;
    return count;
  }

  /// Around the last flight.
  [[nodiscard]] Box box() const {
    Box legs(given_.begin(), given_.end());
    for (std::size_t i = 0; i < legs.size(); ++i) {
      if (!needs_wall(i)) continue;
      const Point<Real> flown = legs_[i].flown().point;
      const Real ease = allowance() / 128 * flown.airspeed;
      BasicLimits<Real>& limits = legs[i].limits;
      if (flown.energy.slope >= 0) {
        limits.min_speed = larger<Real>(limits.min_speed, flown.airspeed - ease);
      } else {
        limits.max_speed = smaller<Real>(limits.max_speed, flown.airspeed + ease);
      }
    }
    return legs;
  }

  Real mass_;
  std::span<const BasicLeg<Real>> given_;
  std::vector<RouteLeg<Aircraft>> legs_;
  std::vector<Region> regions_;
  Pushes pushes_;
  Sides sides_;
  Real scale_ = 0;  ///< W: the equivalent CI at a push of a half
};

}  // namespace econspeed::detail
