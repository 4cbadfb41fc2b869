// A route as given, checked, and sorted into legs that have a length and places that have a time.
#pragma once

#include <econspeed/route/timetable.hpp>

namespace econspeed::detail {

template <AircraftPolicy Aircraft, Number Real = RealOf<Aircraft>>
class Itinerary {
 public:
  /// `checks` holds those of the caller's other input. The legs start `elapsed` s into the flight.
  Itinerary(const Aircraft& aircraft, BasicState<Real> state, std::span<const BasicLeg<Real>> legs,
            BasicChecks<Real> checks, Real elapsed = 0)
      : aircraft_(aircraft), state_(std::move(state)), elapsed_(std::move(elapsed)) {
    validate(aircraft, state_, checks);
    checks.require(!legs.empty(), "legs must not be empty");
    if (!checks.passed()) failure_ = {Status::invalid_input, checks.message()};
    legs_.reserve(legs.size());
    indices_.reserve(legs.size());
    for (std::size_t i = 0; i < legs.size() && !failure_; ++i) {
      BasicLeg<Real> leg = legs[i];
      const bool is_empty = leg.distance == 0;
      if (is_empty) leg.distance = 1;
      validate(leg, checks);
      if (!checks.passed()) failure_ = {Status::invalid_input, checks.message(), i};
      if (!is_empty) legs_.push_back(leg);
      if (!is_empty) indices_.push_back(i);
      if (!failure_ && has_time(leg)) require_time(AllowedTimes<Real>::of(leg), i);
    }
    if (legs_.empty() && !failure_)
      failure_ = {Status::invalid_input, "leg.distance must be positive on at least one leg", 0};
  }

  /// Adds a time, in s from the start of the flight, at the end of the legs so far.
  void require_time(const AllowedTimes<Real>& given, std::optional<std::size_t> owner) {
    if (failure_) return;
    const AllowedTimes<Real> window{given.opens - elapsed_, given.closes - elapsed_};
    if (!legs_.empty() && (waypoints_.empty() || waypoints_.back().legs != legs_.size())) {
      waypoints_.push_back({legs_.size(), window, owner});
      return;
    }
    AllowedTimes<Real> start{0, 0};
    AllowedTimes<Real>& both = legs_.empty() ? start : waypoints_.back().window;
    const char* conflict = "the arrival time conflicts with another at the same place";
    if (gap(window.opens, both.closes) > 0 || gap(both.opens, window.closes) > 0)
      failure_ = {
          Status::infeasible, conflict, owner, {both.opens + elapsed_, both.closes + elapsed_}};
    both.closes = smaller<Real>(both.closes, window.closes);
    both.opens = clamped<Real>(window.opens, both.opens, both.closes);
  }

  [[nodiscard]] bool is_plain_leg() const {
    return !failure_ && legs_.size() == 1 && waypoints_.empty();
  }

  /// The plan holds the legs that have a length. A failure counts all, and has a missed window.
  [[nodiscard]] Plan<Real> plan(const Goal<Real>& goal) const {
    if (failure_) return {.failure = failure_};
    BasicChecks<Real> checks;
    const Capacity<Real> capacity = Problem(aircraft_, state_, legs_[0], checks).capacity;
    Timetable<Aircraft> timetable({aircraft_, state_, legs_, capacity}, waypoints_);
    Plan<Real> plan = timetable.plan(goal);
    if (!plan.failure) return plan;
    const bool is_timed = !waypoints_.empty() && plan.failure->status != Status::invalid_input;
    auto [failure, missed] = is_timed ? timetable.blame(*plan.failure) : Blame<Real>{*plan.failure};
    if (failure.leg) failure.leg = indices_[*failure.leg];
    if (missed) failure.leg = missed->owner;
    failure.window.earliest += elapsed_;
    failure.window.latest += elapsed_;
    return {.failure = failure};
  }

 private:
  const Aircraft& aircraft_;
  BasicState<Real> state_;
  Real elapsed_;
  std::vector<BasicLeg<Real>> legs_;
  std::vector<std::size_t> indices_;  ///< of those legs, among all
  std::vector<TimedPlace<Real>> waypoints_;
  std::optional<Failure<Real>> failure_;
};

}  // namespace econspeed::detail
