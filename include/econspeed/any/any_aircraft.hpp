#pragma once

#include <econspeed/any/held.hpp>

#include <concepts>
#include <memory>

namespace econspeed {

/// Holds a copy of any aircraft in double, so that one can be chosen at run time. Every call takes
/// it, with the results of the aircraft itself. Routes and whole flights are then compiled once for
/// all aircraft. Its own copies are cheap, and it cannot be changed but by assigning another.
class AnyAircraft final {
 public:
  using Real = double;  ///< the number type

  /// Leave `Arch` to its default: the batch runs on the instruction set that this is compiled for.
  template <detail::Holdable Aircraft, class Arch = detail::InstructionSet>
  AnyAircraft(const Aircraft& aircraft);  // NOLINT(google-explicit-constructor): as std::function

  /// It shares the aircraft.
  AnyAircraft(const AnyAircraft&) = default;
  /// Likewise.
  AnyAircraft& operator=(const AnyAircraft& other) {
    if (this == &other) return *this;
    std::destroy_at(this);
    return *std::construct_at(this, other);
  }

  /// Adds the aircraft's own checks.
  void validate(Checks& checks) const { held_->validate(checks); }
  /// The aircraft in the air of a leg: see CruiseModel.
  [[nodiscard]] detail::AnyCruise cruise(const Leg& leg) const { return held_->cruise(leg); }

  const Limits limits;         ///< the aircraft's
  const double heating_value;  ///< J/kg; zero if it has none
  const double ceiling;        ///< m, whatever the mass
  const Battery battery;       ///< its figures; the capacity is infinite if it has none

 private:
  friend const detail::Held& held_by(const AnyAircraft& any) { return *any.held_; }

  std::shared_ptr<const detail::Held> held_;
};

template <detail::Holdable Aircraft, class Arch>
AnyAircraft::AnyAircraft(const Aircraft& aircraft)
    : limits(aircraft.limits),
      heating_value(detail::member::heating_value(aircraft)),
      ceiling(detail::member::ceiling(aircraft)),
      battery(detail::AnyBattery::of(aircraft)),
      held_(std::make_shared<const detail::Held>(detail::held_copy<Arch>(aircraft))) {}

/// solve() on the aircraft that is held, at its full speed.
inline Solution solve(const AnyAircraft& aircraft, const State& state, const Leg& leg,
                      const CostIndex& ci) {
  return held_by(aircraft).solve(state, leg, ci);
}

namespace batch {

/// batch::solve() on the aircraft that is held, at its full speed.
inline Report solve(const AnyAircraft& aircraft, const State& state, const Leg& leg,
                    const CostIndex& ci, const Results& results, const Options& options = {}) {
  return held_by(aircraft).solve_batch(state, leg, ci, results, options);
}

}  // namespace batch
}  // namespace econspeed
