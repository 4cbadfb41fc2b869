// Routes with times at waypoints. A waypoint that is pinned to a time cuts the route into parts
// that are planned one after another. An exact time is always pinned. Of the others, the one that a
// plan misses by most lies on the optimum too, so it is pinned, and the route planned again.
#pragma once

#include <econspeed/route/goal.hpp>
#include <econspeed/route/plan.hpp>
#include <econspeed/route/planner.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace econspeed::detail {

template <RealNumber Real>
struct Waypoint {
  std::size_t legs = 0;              ///< how many lie before it
  Slot<Real> slot;                   ///< in s from the start of the first
  std::optional<std::size_t> owner;  ///< the leg that a failure names
  std::optional<Real> pinned{};
  int releases = 0;

  /// Where every leg is on a limit the prices say nothing, so a pin that comes back twice stays.
  bool release() {
    if (slot.opens == slot.closes || releases == 2) return false;
    pinned.reset();
    ++releases;
    return true;
  }
};

template <AircraftPolicy Aircraft>
class Timetable {
  using Real = RealOf<Aircraft>;

 public:
  /// The waypoints are in order, and no two lie at one place.
  Timetable(const Aircraft& aircraft, const BasicState<Real>& state,
            std::span<const BasicLeg<Real>> legs, std::span<const Waypoint<Real>> waypoints)
      : aircraft_(aircraft),
        state_(state),
        legs_(legs),
        waypoints_(waypoints.begin(), waypoints.end()) {}

  /// Where a time cannot be met, the failure names no leg and no window: see blame().
  Plan<Real> plan(const Goal<Real>& goal) {
    if (waypoints_.empty()) return RoutePlanner(aircraft_, state_, legs_).plan(goal);
    for (Waypoint<Real>& waypoint : waypoints_) {
      waypoint = {waypoint.legs, waypoint.slot, waypoint.owner};
      if (waypoint.slot.opens == waypoint.slot.closes) waypoint.pinned = waypoint.slot.opens;
    }
    for (;;) {
      Plan<Real> whole = plan_parts(goal);
      if (whole.failure) {
        if (whole.failure->status == Status::infeasible && release_after_failed_part()) continue;
        return whole;
      }
      if (pin_missed(whole) || release_needless()) continue;
      if (!is_short_) return whole;
      return {.failure = {{Status::infeasible, unmet_time_message}}};
    }
  }

  /// The first waypoint whose time cannot be met, and the failure with its window. No waypoint if
  /// the route fails without the times, or if each lies inside its window.
  [[nodiscard]] std::pair<Failure<Real>, const Waypoint<Real>*> blame(
      const Failure<Real>& failure) const {
    const Goal<Real> thrift{Aim::least_cost};
    const Plan<Real> thrifty = RoutePlanner(aircraft_, state_, legs_).plan(thrift);
    if (thrifty.failure) return {*thrifty.failure, nullptr};
    // The route up to a waypoint, which leaves the least energy that the rest needs.
    const auto up_to = [&](const Waypoint<Real>& waypoint, std::size_t times) {
      BasicState<Real> state = state_;
      if (waypoint.legs < legs_.size()) state.energy = capacity();
      for (std::size_t i = waypoint.legs; i < legs_.size(); ++i)
        state.energy -= thrifty.legs[i].point.energy.value;
      const auto before = static_cast<std::size_t>(&waypoint - waypoints_.data());
      return Timetable(aircraft_, state, legs_.first(waypoint.legs),
                       std::span(waypoints_).first(before + times));
    };
    const Waypoint<Real>& missed = *std::partition_point(
        waypoints_.begin(), waypoints_.end() - 1,
        [&](const auto& waypoint) { return !up_to(waypoint, 1).plan(thrift).failure; });
    const auto end_of_window = [&](Aim aim) {
      const Plan<Real> plan = up_to(missed, 0).plan({aim});
      return plan.failure ? not_a_number<Real>() : plan.time;
    };
    Failure<Real> outside{
        Status::infeasible, "", {}, end_of_window(Aim::earliest), end_of_window(Aim::latest)};
    if (missed.slot.closes < outside.earliest) {
      outside.cause = "the arrival time is earlier than the limits and state.energy allow";
    } else if (missed.slot.opens > outside.latest) {
      outside.cause = "the arrival time is later than the limits and state.energy allow";
    } else if (failure.status == Status::infeasible) {
      outside.cause =
          "the arrival time leaves too little energy, or too much mass, for a later leg";
    } else {
      return {failure, nullptr};
    }
    return {outside, &missed};
  }

 private:
  /// The prices on the two sides of a pinned waypoint.
  struct Joint {
    Waypoint<Real>* waypoint;
    Real before;
    Real after;
  };

  [[nodiscard]] Real capacity() const {
    return Sweep(aircraft_, state_, legs_.first(1)).capacity().energy;
  }

  Plan<Real> plan_parts(const Goal<Real>& goal) {
    const Real mass_per_energy = aircraft_.cruise(legs_[0]).mass_per_energy;
    Plan<Real> whole;
    whole.legs.reserve(legs_.size());
    joints_.clear();
    is_short_ = false;
    const auto add = [&](std::size_t end, const Goal<Real>& aim) {
      const std::size_t first = whole.legs.size();
      const auto legs = legs_.subspan(first, end - first);
      BasicState<Real> state = after_using<Real>(state_, whole.energy, mass_per_energy);
      state.energy = larger<Real>(state.energy, 0);
      Plan<Real> part = RoutePlanner(aircraft_, state, legs).plan(aim);
      if (part.failure && part.failure->status == Status::infeasible && is_finite(state.energy) &&
          has_inexact_pin()) {
        // Without the limit on energy, the prices still show which pins to release.
        is_short_ = true;
        part = RoutePlanner<Aircraft>(aircraft_, {state.mass}, legs)
                   .plan(aim.aim == Aim::on_time ? aim : Goal<Real>{Aim::least_cost});
      }
      whole.failure = part.failure;
      if (part.failure && part.failure->leg) *whole.failure->leg += first;
      if (!joints_.empty()) joints_.back().after = part.first_price;
      whole.legs.insert(whole.legs.end(), part.legs.begin(), part.legs.end());
      whole.time += part.time;
      whole.energy += part.energy;
      whole.last_price = part.last_price;
    };
    for (Waypoint<Real>& waypoint : waypoints_) {
      if (!waypoint.pinned) continue;
      // A time that has passed is too early like any other.
      add(waypoint.legs, {Aim::on_time, goal.time_cost,
                          larger<Real>(*waypoint.pinned - whole.time, about<Real>(1e-20))});
      if (whole.failure) return whole;
      joints_.push_back({&waypoint, whole.last_price, whole.last_price});
    }
    if (whole.legs.size() < legs_.size())
      add(legs_.size(), {goal.aim, goal.time_cost, goal.seconds + whole.time});
    return whole;
  }

  [[nodiscard]] bool has_inexact_pin() const {
    return std::any_of(waypoints_.begin(), waypoints_.end(),
                       [](const auto& at) { return at.pinned && at.slot.opens < at.slot.closes; });
  }

  /// Pins, in each part, the waypoint that is missed by most. Says whether there was one.
  bool pin_missed(const Plan<Real>& plan) {
    bool any = false;
    Waypoint<Real>* worst = nullptr;
    Real worst_miss = 0;
    Real wanted = 0;
    const auto pin = [&] {
      if (worst != nullptr) worst->pinned = wanted;
      any = any || worst != nullptr;
      worst = nullptr;
      worst_miss = 0;
    };
    Real time = 0;
    std::size_t leg = 0;
    for (Waypoint<Real>& waypoint : waypoints_) {
      for (; leg < waypoint.legs; ++leg) time += plan.legs[leg].point.time.value;
      const Real allowed = clamped<Real>(time, waypoint.slot.opens, waypoint.slot.closes);
      const Real miss = magnitude<Real>(time - allowed);
      if (waypoint.pinned) {
        pin();
      } else if (miss > larger<Real>(worst_miss, punctuality(time))) {
        worst = &waypoint;
        worst_miss = miss;
        wanted = allowed;
      }
    }
    pin();
    return any;
  }

  /// A limit on energy can make an earlier pin needless: then the price steps the wrong way there.
  bool release_needless() {
    for (const auto& [waypoint, before, after] : joints_) {
      const Real rounding = half_precision<Real>() * magnitude<Real>(before);
      if (*waypoint->pinned == waypoint->slot.opens ? before <= after + rounding
                                                    : before + rounding >= after)
        continue;
      if (waypoint->release()) return true;
    }
    return false;
  }

  /// A later pin changes the mass, and with it a leg's limits, which can put the pin at the end of
  /// its part out of reach. That one may then be needless.
  bool release_after_failed_part() {
    std::size_t reached = joints_.size();
    for (Waypoint<Real>& waypoint : waypoints_) {
      if (waypoint.pinned && reached-- == 0) return waypoint.release();
    }
    return false;
  }

  const Aircraft& aircraft_;
  BasicState<Real> state_;
  std::span<const BasicLeg<Real>> legs_;
  std::vector<Waypoint<Real>> waypoints_;
  std::vector<Joint> joints_;
  bool is_short_ = false;  ///< of energy, in the last plan
};

}  // namespace econspeed::detail
