// A route with a gate, planned in each of its boxes: see gates.hpp.
#pragma once

#include <econspeed/route/gates.hpp>
#include <econspeed/route/timetable.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace econspeed::detail {

/// Sorts windows, and gives the one that ends last among those that overlap from the earliest on.
/// Every time up to its end lies in one of them.
template <class Window>
const Window& last_without_gap(std::vector<Window>& windows) {
  std::sort(windows.begin(), windows.end(),
            [](const Window& a, const Window& b) { return a.earliest < b.earliest; });
  const Window* last = &windows.front();
  for (const Window& window : windows) {
    if (window.earliest <= last->latest && window.latest > last->latest) last = &window;
  }
  return *last;
}

template <AircraftPolicy Aircraft>
class Boxes {
  using Real = RealOf<Aircraft>;
  using Box = typename Gates<Aircraft>::Box;

 public:
  /// `gates` has found its regions.
  Boxes(const Aircraft& aircraft, const BasicState<Real>& state,
        std::span<const BasicLeg<Real>> legs, std::span<const Waypoint<Real>> waypoints,
        Gates<Aircraft>& gates)
      : aircraft_(aircraft), state_(state), legs_(legs), waypoints_(waypoints), gates_(gates) {}

  /// The best on the lowest rung that has a plan, or at the limits, where a high CI may lead.
  [[nodiscard]] Plan<Real> plan(const Goal<Real>& goal) const {
    if (goal.is_extreme()) return end_of_window(goal.aim);
    const std::vector<Box> lowest = gates_.boxes(0);
    Plan<Real> best = plan_in(lowest[0], goal);
    for (const Box& box : std::span(lowest).subspan(1)) goal.keep_better(best, plan_in(box, goal));
    for (int rung = 1; rung <= Gates<Aircraft>::top_rung; ++rung) {
      if (!best.failure && rung < Gates<Aircraft>::top_rung) continue;
      for (const Box& box : gates_.boxes(rung)) goal.keep_better(best, plan_in(box, goal));
    }
    return best;
  }

  /// As Timetable::blame(): the furthest waypoint that a box gets to, and its window.
  [[nodiscard]] Blame<Real> blame(const Failure<Real>& failure) const {
    Blame<Real> furthest{failure};
    std::vector<Failure<Real>> windows;
    for (const Box& box : outer_boxes()) {
      const Blame<Real> own = timetable(box).blame({Status::infeasible, failure.cause});
      if (!own.missed || (furthest.missed && own.missed->legs < furthest.missed->legs)) continue;
      if (!furthest.missed || own.missed->legs > furthest.missed->legs) windows.clear();
      furthest = own;
      if (own.failure.earliest <= own.failure.latest) windows.push_back(own.failure);
    }
    if (windows.empty()) return {failure};
    const Real latest = last_without_gap(windows).latest;
    return Blame<Real>::of(*furthest.missed, windows.front().earliest, latest, failure);
  }

 private:
  /// Those that set the windows.
  [[nodiscard]] std::vector<Box> outer_boxes() const {
    std::vector<Box> boxes = gates_.boxes(0);
    for (Box& box : gates_.boxes(Gates<Aircraft>::top_rung)) boxes.push_back(std::move(box));
    return boxes;
  }

  [[nodiscard]] Timetable<Aircraft> timetable(const Box& box) const {
    return {aircraft_, state_, box, waypoints_};
  }

  /// The walls of a box are not among the user's limits.
  [[nodiscard]] Plan<Real> plan_in(const Box& box, const Goal<Real>& goal) const {
    Plan<Real> plan = timetable(box).plan(goal);
    for (std::size_t i = 0; i < plan.legs.size(); ++i) {
      Limit& limit = plan.legs[i].limit;
      const BasicLimits<Real>& given = legs_[i].limits;
      const Real& airspeed = plan.legs[i].point.airspeed;
      if ((airspeed == box[i].limits.min_speed && airspeed != given.min_speed) ||
          (airspeed == box[i].limits.max_speed && airspeed != given.max_speed)) {
        limit = Limit::none;
      }
    }
    return plan;
  }

  [[nodiscard]] Plan<Real> end_of_window(Aim aim) const {
    struct Window {
      Real earliest;
      Real latest;
      Plan<Real> end;
    };
    std::vector<Window> windows;
    Plan<Real> failed;
    for (const Box& box : outer_boxes()) {
      const Plan<Real> first = plan_in(box, {Aim::earliest});
      const Plan<Real> last = first.failure ? first : plan_in(box, {Aim::latest});
      if (last.failure) failed = last;
      if (!last.failure)
        windows.push_back({first.time, last.time, aim == Aim::earliest ? first : last});
    }
    if (windows.empty()) return failed;
    const Window& last = last_without_gap(windows);
    return aim == Aim::earliest ? windows.front().end : last.end;
  }

  const Aircraft& aircraft_;
  BasicState<Real> state_;
  std::span<const BasicLeg<Real>> legs_;
  std::span<const Waypoint<Real>> waypoints_;
  Gates<Aircraft>& gates_;
};

}  // namespace econspeed::detail
