// An aircraft behind an interface, for AnyAircraft.
#pragma once

#include <econspeed/batch/solve.hpp>
#include <econspeed/profile/motion/airplane.hpp>

#include <algorithm>
#include <memory>
#include <utility>

namespace econspeed::detail {

template <class Aircraft>
concept Holdable = !std::same_as<Aircraft, AnyAircraft> && std::same_as<RealOf<Aircraft>, double> &&
                   AircraftPolicy<Aircraft>;

/// The CruiseModel of an AnyAircraft: all that the scan and the routes ask of one.
struct AnyCruise {
  using Margins = std::array<Margin<double>, 2>;
  using Energy = std::function<Derivatives(double, const Derivatives&, const State&)>;

  std::shared_ptr<const void> kept;  ///< what the functions refer to
  double mass_per_energy;
  double wing_area;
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

}  // namespace econspeed::detail
