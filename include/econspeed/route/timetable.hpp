// Routes with times at waypoints. An active constraint holds its waypoint to one time, and cuts the
// route into parts that are planned in turn. An RTA is always active. The window that a plan misses
// by most binds the optimum too, so it becomes active, and the route is planned again.
#pragma once

#include <econspeed/route/gates.hpp>

namespace econspeed::detail {

template <RealNumber Real>
struct TimedPlace {
  std::size_t legs = 0;              ///< how many lie before it
  AllowedTimes<Real> window;         ///< in s from the start of the first
  std::optional<std::size_t> owner;  ///< the leg that a failure names
  std::optional<Real> active_time{};
  int releases = 0;

  /// With every leg on a limit the equivalent CIs say nothing, so one that comes back twice stays.
  bool release() {
    if (window.opens == window.closes || releases == 2) return false;
    active_time.reset();
    ++releases;
    return true;
  }
};

/// Why a route with times fails.
template <RealNumber Real>
struct Blame {
  Failure<Real> failure;
  std::optional<TimedPlace<Real>> missed{};
};

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Timetable {
 public:
  /// The waypoints are in order, and no two lie at one place.
  Timetable(const Part<Aircraft>& route, std::span<const TimedPlace<Real>> waypoints)
      : route_(route), waypoints_(waypoints.begin(), waypoints.end()) {}

  /// Where a time cannot be met, the failure names no leg and no window: see blame().
  Plan<Real> plan(const Goal<Real>& goal) {
    if (waypoints_.empty()) return Gates(route_).plan(goal);
    for (TimedPlace<Real>& waypoint : waypoints_) {
      const auto [opens, closes] = waypoint.window;
      waypoint = {waypoint.legs, waypoint.window, waypoint.owner};
      if (opens == closes) waypoint.active_time = opens;
    }
    std::optional<Plan<Real>> best;
    for (;;) {
      Plan<Real> whole = plan_parts(goal, false);
      if (whole.failure && whole.failure->status == Status::infeasible) {
        if (release_after_failed_part()) continue;
        if (whole.legs.size() > 1) whole = plan_parts(goal, true);
      }
      if (whole.failure) return best && whole.failure->status == Status::infeasible ? *best : whole;
      if (activate_missed(whole)) continue;
      // A release may turn out to be for the worse.
      if (!is_short_ &&
          !(best && goal.score(best->time, best->energy) < goal.score(whole.time, whole.energy)))
        best = std::move(whole);
      if (release_needless()) continue;
      return best.value_or(Plan<Real>{.failure = {{Status::infeasible, unmet_time_message}}});
    }
  }

  /// The first waypoint whose time cannot be met, and the failure with its window. No waypoint if
  /// the route fails without the times, or if each lies inside its window.
  [[nodiscard]] Blame<Real> blame(const Failure<Real>& failure) const {
    const Goal<Real> least_fuel{Aim::least_cost};
    const Plan<Real> frugal = Gates(route_).plan(least_fuel);
    if (frugal.failure) return {*frugal.failure};
    // The route up to a waypoint, which leaves the least energy that the rest needs.
    const auto up_to = [&](const TimedPlace<Real>& waypoint, std::size_t times) {
      Capacity<Real> capacity = route_.capacity;
      for (std::size_t i = waypoint.legs; i < route_.legs.size(); ++i)
        capacity.usable -= frugal.legs[i].point.energy.value;
      const auto before = static_cast<std::size_t>(&waypoint - waypoints_.data());
      return Timetable({route_.aircraft, route_.state, route_.legs.first(waypoint.legs), capacity},
                       std::span(waypoints_).first(before + times));
    };
    const TimedPlace<Real>& missed = *std::partition_point(
        waypoints_.begin(), waypoints_.end() - 1,
        [&](const auto& waypoint) { return !up_to(waypoint, 1).plan(least_fuel).failure; });
    const auto end_of_window = [&](Aim aim) {
      const Plan<Real> plan = up_to(missed, 0).plan({aim});
      return plan.failure ? not_a_number<Real>() : plan.time;
    };
    Failure<Real> outside{
        Status::infeasible, "", {}, {end_of_window(Aim::earliest), end_of_window(Aim::latest)}};
    if (missed.window.closes < outside.window.earliest) {
      outside.cause = "the arrival time is earlier than the limits and state.energy allow";
    } else if (missed.window.opens > outside.window.latest) {
      outside.cause = "the arrival time is later than the limits and state.energy allow";
    } else if (failure.status == Status::infeasible) {
      outside.cause = "the arrival time leaves too little energy or too much mass for a later leg";
      outside.excess_mass = failure.excess_mass;
    } else {
      return {failure};
    }
    return {outside, missed};
  }

 private:
  /// The equivalent CIs on the two sides of an active constraint.
  struct Joint {
    TimedPlace<Real>* waypoint;
    Real before;
    Real after;
  };

  /// A part's speeds are known only within a tolerance, and so is the mass that it hands on. That
  /// can put a time just out of reach of a later leg on its limit. With `is_nudged`, each part that
  /// has a time burns about a millionth more.
  Plan<Real> plan_parts(const Goal<Real>& goal, bool is_nudged) {
    Plan<Real> whole;
    whole.legs.reserve(route_.legs.size());
    joints_.clear();
    is_short_ = false;
    const auto add = [&](std::size_t end, const Goal<Real>& aim) {
      Part<Aircraft> next = route_.after(whole, end);
      Real& left = next.capacity.usable;
      Plan<Real> part = Gates(next).plan(aim);
      if (part.failure && part.failure->status == Status::infeasible && is_finite(left) &&
          has_active_window()) {
        // Without the limit on energy, the equivalent CIs still show what to release.
        is_short_ = true;
        left = infinity<Real>();
        part = Gates(next).plan(aim.aim == Aim::on_time ? aim : Goal<Real>{Aim::least_cost});
      }
      if (is_nudged && end < route_.legs.size() && part.legs.size() > 1) {
        std::vector<Real> floors(part.legs.size(), 0);
        floors[0] = part.legs[0].point.airspeed * ratio<Real>(1025, 1024);
        next.floors = floors;
        if (Plan<Real> uneven = Gates(next).plan(aim); !uneven.failure) part = std::move(uneven);
      }
      if (!joints_.empty()) joints_.back().after = part.first_ci;
      append(whole, part);
    };
    for (TimedPlace<Real>& waypoint : waypoints_) {
      if (!waypoint.active_time) continue;
      // A time that has passed is too early like any other.
      add(waypoint.legs, {Aim::on_time, goal.time_cost,
                          larger<Real>(*waypoint.active_time - whole.time, about<Real>(1e-20))});
      if (whole.failure) return whole;
      joints_.push_back({&waypoint, whole.last_ci, whole.last_ci});
    }
    if (whole.legs.size() < route_.legs.size())
      add(route_.legs.size(), {goal.aim, goal.time_cost, goal.seconds + whole.time});
    else if (goal.aim == Aim::least_cost)
      joints_.back().after = goal.time_cost(goal.seconds + whole.time).slope;
    return whole;
  }

  [[nodiscard]] bool has_active_window() const {
    return std::ranges::any_of(waypoints_, [](const auto& at) {
      return at.active_time && at.window.opens < at.window.closes;
    });
  }

  /// Activates, in each part, the window that is missed by most. Says whether there was one.
  bool activate_missed(const Plan<Real>& plan) {
    bool any = false;
    TimedPlace<Real>* worst = nullptr;
    Real worst_miss = 0;
    Real wanted = 0;
    const auto activate = [&] {
      if (worst != nullptr) worst->active_time = wanted;
      any = any || worst != nullptr;
      worst = nullptr;
      worst_miss = 0;
    };
    Real time = 0;
    std::size_t leg = 0;
    for (TimedPlace<Real>& waypoint : waypoints_) {
      for (; leg < waypoint.legs; ++leg) time += plan.legs[leg].point.time.value;
      const Real allowed = clamped<Real>(time, waypoint.window.opens, waypoint.window.closes);
      const Real miss = magnitude<Real>(time - allowed);
      if (waypoint.active_time) {
        activate();
      } else if (miss > larger<Real>(worst_miss, punctuality(time))) {
        worst = &waypoint;
        worst_miss = miss;
        wanted = allowed;
      }
    }
    activate();
    return any;
  }

  /// A limit on energy can make an earlier constraint needless: the CI then steps the wrong way.
  bool release_needless() {
    for (const auto& [waypoint, before, after] : joints_) {
      const Real rounding = half_precision<Real>() * magnitude<Real>(before);
      const bool waits = *waypoint->active_time == waypoint->window.opens;
      const bool is_needed = waits ? before <= after + rounding : before + rounding >= after;
      if (!is_needed && waypoint->release()) return true;
    }
    return false;
  }

  /// A later constraint changes the mass, and with it a leg's limits, which can put the one at the
  /// end of its part out of reach. That one may then be needless.
  bool release_after_failed_part() {
    std::size_t reached = joints_.size();
    for (TimedPlace<Real>& waypoint : waypoints_) {
      if (waypoint.active_time && reached-- == 0) return waypoint.release();
    }
    return false;
  }

  Part<Aircraft> route_;
  std::vector<TimedPlace<Real>> waypoints_;
  std::vector<Joint> joints_;
  bool is_short_ = false;  ///< of energy, in the last plan
};

}  // namespace econspeed::detail
