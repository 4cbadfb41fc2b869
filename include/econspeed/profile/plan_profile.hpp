#pragma once

#include <econspeed/core/quiet.hpp>
#include <econspeed/profile/pricing.hpp>
#include <econspeed/profile/trip_checks.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace econspeed {
namespace detail {

class ProfilePlanner {
 public:
  /// The input is valid.
  ProfilePlanner(const Airplane& airplane, const State& state, const Trip& trip)
      : world_{airplane, trip, Sky(trip.stretches), state},
        capacity_(state, airplane.mass_per_energy, airplane.empty_mass) {}

  Profile plan(const std::variant<CostIndex, ArrivalTime>& aim) {
    if (const std::string refusal = prepare(); !refusal.empty()) return infeasible(refusal);
    Pricing pricing(*search_, capacity_.energy);
    // The same choices, flown again, round differently.
    const double allowed = capacity_.energy * (1 + 1e-7);
    const auto* ci = std::get_if<CostIndex>(&aim);
    const std::optional<Candidate> wanted = ci != nullptr ? pricing.least_cost(*ci) : std::nullopt;
    if (wanted && wanted->flown.end.energy <= allowed) return result(*wanted, *ci, Status::optimal);

    const std::optional<Candidate> thrifty = search_->best_at(0);
    if (!thrifty) return why_none();
    if (thrifty->flown.end.energy > allowed) return infeasible(shortage());
    if (ci != nullptr)
      return result(
          wanted ? pricing.within_capacity(*wanted, *thrifty) : pricing.extreme(*thrifty, 1), *ci,
          Status::at_limit);

    const double seconds = std::get<ArrivalTime>(aim).seconds;
    const std::optional<Candidate> timed = pricing.on_time(seconds, *thrifty);
    if (timed && timed->flown.end.energy <= allowed)
      return result(*timed, CostIndex::constant(timed->choices.price), Status::optimal);
    const Candidate earliest = pricing.extreme(*thrifty, 1);
    const Candidate latest = pricing.extreme(*thrifty, -1);
    for (const Candidate* end : {&earliest, &latest}) {
      if (magnitude<double>(end->flown.end.time - seconds) <= 0.5)
        return result(*end, CostIndex::constant(end->choices.price), Status::at_limit);
    }
    if (seconds > earliest.flown.end.time && seconds < latest.flown.end.time) {
      return {.status = Status::not_converged,
              .message =
                  "no profile was found for an arrival time between the earliest and the latest"};
    }
    Profile refused = infeasible(std::string("the arrival time is ") +
                                 (seconds < earliest.flown.end.time ? "earlier" : "later") +
                                 " than the limits and state.energy allow");
    refused.earliest = earliest.flown.end.time;
    refused.latest = latest.flown.end.time;
    return refused;
  }

 private:
  static Profile infeasible(const std::string& message) {
    return {.status = Status::infeasible, .message = message};
  }

  /// Empty, or why the flight cannot begin or end.
  std::string prepare() {
    const Trip& trip = world_.trip;
    const Airplane& airplane = world_.airplane;
    const double mass = world_.departure.mass;
    if (const char* refusal =
            Clearance<double>{airplane.empty_mass, airplane.max_mass}.refusal(mass))
      return refusal;
    const EndSpeed start = end_speed(world_, 0, trip.start_altitude, trip.start_cas, mass);
    if (start.breaks != nullptr) return std::string("trip.start_cas ") + start.breaks;
    const double lightest =
        larger<double>(world_.mass_after(smaller<double>(capacity_.energy, 1e30)), mass / 2);
    const EndSpeed end =
        end_speed(world_, trip.stretches.size() - 1, trip.end_altitude, trip.end_cas, lightest);
    if (end.breaks != nullptr) return std::string("trip.end_cas ") + end.breaks;
    world_.start_mach = start.mach;
    world_.end_mach = end.mach;

    // One altitude in two units may differ in its last bits.
    std::vector<double> levels;
    for (double level : trip.levels) {
      for (const double other :
           {trip.end_altitude, trip.rules.speed_limit_altitude, trip.start_altitude}) {
        if (magnitude<double>(level - other) < 1e-6) level = other;
      }
      if (level > trip.end_altitude - 1e-6) levels.push_back(level);
    }
    std::sort(levels.begin(), levels.end());
    levels.erase(
        std::unique(levels.begin(), levels.end(), [](double a, double b) { return b - a < 1e-6; }),
        levels.end());
    if (levels.empty()) return "no level offered is usable: each is below trip.end_altitude";
    search_.emplace(world_, std::move(levels));
    return "";
  }

  [[nodiscard]] std::string shortage() const {
    return limit_of(capacity_.limit) == Limit::energy
               ? "state.energy is too little for the trip"
               : "too little energy: the fuel for the trip takes the aircraft below its empty mass";
  }

  [[nodiscard]] Profile why_none() const {
    const Obstacles& obstacles = search_->obstacles();
    if (obstacles.is_flyable)
      return infeasible(
          "the trip is too short to climb to any level offered, cruise for the least time, and "
          "descend");
    if (obstacles.fault == Fault::mass) return infeasible(shortage());
    if (obstacles.fault == Fault::model)
      return {.message =
                  "the aircraft model has no finite drag, thrust or consumption at a speed within "
                  "the limits"};
    if (obstacles.fails_at_end) {
      return infeasible(
          "trip.end_cas cannot be reached within the limits: it may give too little lift (buffet) "
          "at the mass on arrival");
    }
    return infeasible(
        "no level offered is usable: none can be reached, held with the spare thrust of "
        "trip.rules.min_climb_rate, and left within the limits");
  }

  Profile result(const Candidate& chosen, const CostIndex& ci, Status status) {
    Profile profile;
    const std::optional<Candidate> flown = search_->record(chosen.choices, profile);
    if (!flown || profile.phases.empty())
      return {.status = Status::not_converged,
              .message = "the profile that was found could not be flown again"};
    const Derivatives of_time = TimeCost<double>(ci)(flown->flown.end.time);
    profile.status = status;
    profile.time = flown->flown.end.time;
    profile.energy = smaller<double>(flown->flown.end.energy, capacity_.energy);
    profile.cost = profile.energy + of_time.value;
    profile.cost_index = of_time.slope;
    profile.final_state =
        after_using(world_.departure, profile.energy, world_.airplane.mass_per_energy);
    profile.top_of_descent = flown->flown.top_of_descent;
    profile.samples.back().distance = profile.phases.back().end.distance = world_.sky.length();
    for (const auto& [kind, hold, start, end] : profile.phases) {
      if (kind == PhaseKind::climb) {
        profile.climb_cas = std::fmax(profile.climb_cas, start.calibrated_airspeed);
        profile.climb_mach = end.mach;
      } else if (kind == PhaseKind::descent) {
        profile.descent_cas = std::fmax(profile.descent_cas, end.calibrated_airspeed);
        profile.descent_mach = std::fmax(profile.descent_mach, start.mach);
      }
    }
    return profile;
  }

  World world_;
  Capacity<double> capacity_;
  std::optional<ProfileSearch> search_;
};

template <PerformanceModel Model>
Profile checked_profile(const Model& aircraft, const State& state, const Trip& trip,
                        const std::variant<CostIndex, ArrivalTime>& aim) {
  return quietly([&]() -> Profile {
    Checks checks;
    validate_climber(aircraft, checks);
    validate(state, checks);
    if (const auto* ci = std::get_if<CostIndex>(&aim)) validate(*ci, checks);
    if (const auto* time = std::get_if<ArrivalTime>(&aim))
      checks.positive(time->seconds, "the arrival time must be positive and finite");
    const std::optional<Profile> refusal = refusal_of(trip, checks);
    if constexpr (ClimbingModel<Model>) {
      if (!refusal) return ProfilePlanner(AirplaneOf(aircraft), state, trip).plan(aim);
    }
    return *refusal;
  });
}

}  // namespace detail

/// The climb, the levels, the steps, the speeds and the descent with the least cost under `ci`, in
/// SI units. It is invalid_input for a bad field or an aircraft with no greatest thrust. It is
/// infeasible if the trip is too short, the energy too little or no level usable, and says which.
/// docs/profiles.md says how near the optimum it is.
template <PerformanceModel Model>
Profile plan_profile(const Model& aircraft, const State& state, const Trip& trip,
                     const CostIndex& ci) {
  return detail::checked_profile(aircraft, state, trip, ci);
}

/// The same, with the least energy that arrives within half a second of `arrival`. A time out of
/// reach is infeasible, and the result then holds the earliest and the latest.
template <PerformanceModel Model, std::same_as<ArrivalTime> Time>
Profile plan_profile(const Model& aircraft, const State& state, const Trip& trip,
                     const Time& arrival) {
  return detail::checked_profile(aircraft, state, trip, arrival);
}

}  // namespace econspeed
