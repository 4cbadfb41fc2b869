// One type for any aircraft, chosen at run time. Needs xsimd, as the batch does.
#pragma once

#include <econspeed/batch.hpp>
#include <econspeed/profile/motion/airplane.hpp>

#include <memory>

namespace econspeed {
namespace detail {

template <class Aircraft>
concept Holdable = !std::same_as<Aircraft, AnyAircraft> && std::same_as<RealOf<Aircraft>, double> &&
                   AircraftPolicy<Aircraft>;

/// The CruiseModel of an AnyAircraft: all that the scan and the routes ask of one.
struct AnyCruise {
  using Margins = std::array<Margin<double>, 2>;
  using Energy = std::function<Derivatives(double, const Derivatives&, const State&)>;

  std::shared_ptr<const void> kept;  ///< what the functions refer to
  double mass_per_energy, wing_area;
  AnyBattery battery;
  std::function<Derivatives(double, const Derivatives&)> power;
  Energy energy;
  Energy rough_energy;
  std::function<bool()> has_margins;
  std::function<Margins(double, const Derivatives&)> margins;
  std::function<OperatingLimits<double>(double)> operating_limits_at;
  std::function<Shape<double>(double)> shape;
  std::function<double(double, double, double)> failing_mass;
  std::function<double(const Question<double>&)> guess;
};

template <AircraftPolicy Aircraft>
AnyCruise any_cruise(const std::shared_ptr<const Aircraft>& held, const Leg& flown) {
  struct Parts {
    std::shared_ptr<const Aircraft> aircraft;
    Leg leg;
    CruiseOf<Aircraft> cruise = aircraft->cruise(leg);  ///< which may refer to both

    Parts(std::shared_ptr<const Aircraft> one, const Leg& way)
        : aircraft(std::move(one)), leg(way) {}
  };
  const auto kept = std::make_shared<const Parts>(held, flown);
  const auto& own = kept->cruise;
  const auto margins = [&own](double airspeed, const Derivatives& mass) {
    AnyCruise::Margins all{{{{1}, Limit::none}, {{1}, Limit::none}}};
    const auto found = margins_of(own, airspeed, mass);
    static_assert(sizeof(found) <= sizeof(all));
    std::ranges::copy(found, all.begin());
    return all;
  };
  return {kept,
          own.mass_per_energy,
          wing_area_of(own),
          AnyBattery::of(own),
          [&own](const auto&... given) { return own.power(given...); },
          [&own](const auto&... given) { return own.energy(given...); },
          [&own](const auto&... given) { return rough_energy_of(own, given...); },
          [&own] { return has_margins<double>(own); },
          margins,
          [&own](double mass) { return operating_limits_of(own, mass); },
          [&own](double mass) { return shape_of(own, mass); },
          [&own](const auto&... given) { return failing_mass_of(own, given...); },
          [&own](const auto& question) { return speed_guess(own, question); }};
}

struct Held {
  std::function<void(Checks&)> validate;
  std::function<AnyCruise(const Leg&)> cruise;
  std::function<Airplane(Checks&)> airplane;
  std::function<Solution(const State&, const Leg&, const CostIndex&)> solve;
  std::function<batch::Report(const batch::State&, const batch::Leg&, const batch::CostIndex&,
                              const batch::Results&, const batch::Options&)>
      solve_batch;
};

template <class Arch, AircraftPolicy Aircraft>
Held held_copy(const Aircraft& aircraft) {
  const auto own = std::make_shared<const Aircraft>(aircraft);
  return {[own](Checks& checks) { member::validate(*own, checks); },
          [own](const Leg& leg) { return any_cruise(own, leg); },
          [own](Checks& checks) { return airplane_of(*own, checks); },
          [own](const auto&... given) { return econspeed::solve(*own, given...); },
          [own](const auto&... given) { return batch::solve<Aircraft, Arch>(*own, given...); }};
}

}  // namespace detail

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
