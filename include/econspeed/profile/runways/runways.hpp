// A flight from or to a runway is a plain one between the ends of the runway cycle. This cuts that
// flight out of the trip, and puts the take-off and the approach round its plan.
#pragma once

#include <econspeed/flight/command.hpp>
#include <econspeed/flight/view.hpp>
#include <econspeed/profile/runways/cycle.hpp>
#include <econspeed/profile/search/planner.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

/// All that a plan is made from.
struct Request {
  State state;
  Trip trip;
  CostIndex ci;
  std::vector<Command> commands{};
  Orders orders{};
};

class Runways {
 public:
  Runways(const Airplane& airplane, const Request& whole)
      : whole_(whole),
        cycle_(whole.trip.cycle),
        context_{airplane, whole.trip, Corridor(whole.trip), whole.state, whole.orders} {
    if (whole.trip.start_phase == FlightPhase::takeoff) {
      const double power = takeoff_power(context_, 0, whole.trip.start_altitude);
      takeoff_energy_ = power * cycle_.takeoff_time;
      departure_ = {
          .time = cycle_.takeoff_time + cycle_.climb_out_time,
          .distance = cycle_.departure_distance,
          .energy = takeoff_energy_ + power * cycle_.climb_out_share * cycle_.climb_out_time};
    }
    if (whole.trip.end_phase == FlightPhase::landing) {
      const double power =
          takeoff_power(context_, context_.corridor.sections.size() - 1, whole.trip.end_altitude);
      approach_ = {.time = cycle_.approach_time,
                   .distance = cycle_.approach_distance,
                   .energy = power * cycle_.approach_share * cycle_.approach_time};
    }
    for (const Stretch& stretch : whole.trip.stretches)
      places_.push_back((places_.empty() ? 0 : places_.back()) + stretch.distance);
  }

  /// J in the cycle.
  [[nodiscard]] double energy() const { return departure_.energy + approach_.energy; }

  template <std::invocable<const Request&> Plan>
  [[nodiscard]] Profile around(const Plan& plan) const {
    if (std::optional<Outcome> refused = refusal()) return {*refused};
    Request inner{after_using(whole_.state, departure_.energy, context_.airplane.mass_per_energy),
                  whole_.trip, whole_.ci, whole_.commands, whole_.orders};
    inner.state.energy = larger(inner.state.energy, 0);
    inner.ci.initial = whole_.ci.at(departure_.time);
    inner.orders.approach_energy = approach_.energy;
    cut_ends(inner.trip);
    set_altitudes(inner);
    for (Command& command : inner.commands) {
      // One that comes in the take-off is obeyed after the climb-out.
      command.at_time -= (std::min)(command.at_time, departure_.time);
      command.at_distance -= (std::min)(command.at_distance, departure_.distance);
      set_clock(command, command.leg.value_or(places_.size() - 1));
    }
    Profile profile = plan(inner);
    if (profile.ok()) return joined(std::move(profile));
    const double outside = time_outside(profile.failed_stretch.value_or(places_.size() - 1));
    profile.earliest += outside;
    profile.latest += outside;
    return profile;
  }

 private:
  [[nodiscard]] double approach_begins() const { return places_.back() - approach_.distance; }

  [[nodiscard]] std::optional<Outcome> refusal() const {
    const Airplane& airplane = context_.airplane;
    if (!(is_finite(energy()) && energy() >= 0))
      return invalid(
          "the aircraft model has no finite consumption at its maximum thrust on "
          "the runway: give it a takeoff_flow");
    if (const auto timed = timed_stretch(whole_.trip);
        timed && departure_.time > 0 && places_[*timed] < departure_.distance + same_place)
      return blamed(invalid("a fix before the end of the climb-out can have no required time"),
                    among_stretches, timed);
    if (const char* reason =
            OperatingLimits<double>{airplane.empty_mass, airplane.max_mass}.refusal(
                whole_.state.mass))
      return infeasible(reason);
    if (approach_begins() < departure_.distance + same_place)
      return infeasible("the trip is too short for the take-off and the approach of trip.cycle");
    if (energy() > context_.capacity().usable)
      return too_little_energy(context_.capacity(), energy(), airplane);
    return std::nullopt;
  }

  /// s in the cycle before the fix of this stretch.
  [[nodiscard]] double time_outside(std::size_t stretch) const {
    const double inside = places_[stretch] - approach_begins();
    return departure_.time + (inside > 0 ? approach_.time * inside / approach_.distance : 0);
  }

  template <class Timed>
  requires requires(Timed timed) { timed.not_before; }
  void set_clock(Timed& timed, std::size_t stretch) const {
    const double outside = time_outside(stretch);
    timed.arrival_time -= outside;
    timed.not_after -= outside;
    // Zero would mean that there is none.
    if (timed.not_before > 0) timed.not_before = larger(timed.not_before - outside, punctuality);
  }

  /// Each stretch keeps its index. A fix in the cycle keeps the maxima that reach out of it.
  void cut_ends(Trip& trip) const {
    double before = departure_.distance;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double place = within(places_[i], departure_.distance, approach_begins());
      trip.stretches[i].distance = place - std::exchange(before, place);
      Fix& fix = trip.stretches[i].fix;
      set_clock(fix, i);
      if (std::abs(place - places_[i]) < same_place) continue;
      fix.min_altitude = -endless;
      if (fix.phase == (places_[i] < place ? FlightPhase::climb : FlightPhase::descent))
        fix.max_altitude = fix.max_cas = endless;
    }
  }

  /// A restriction that is in force where the cycle ends lowers that end, down to the runway. So
  /// does a start in the descent, which never climbs.
  void set_altitudes(Request& inner) const {
    Trip& trip = inner.trip;
    const Corridor corridor(trip);
    const auto top = [&](double runway, double roof) {
      return within(roof, runway, runway + cycle_.height);
    };
    const double highest =
        trip.start_phase == FlightPhase::descent ? trip.start_altitude : infinity<double>();
    if (approach_.time > 0)
      trip.end_altitude =
          top(trip.end_altitude, smaller(highest, corridor.at_end.max_altitude.value));
    if (departure_.time == 0) return;
    trip.start_phase = FlightPhase::automatic;
    trip.start_altitude = inner.orders.lowest_level =
        top(trip.start_altitude, corridor.at_start.max_altitude.value);
    inner.orders.altitude_tolerance = same_altitude;
    inner.orders.time_tolerance = 0;
  }

  [[nodiscard]] Profile joined(Profile profile) const {
    const auto from_runway = [&](ProfileSample& at) { at = shifted(at, departure_); };
    for (ProfileSample& at : profile.samples) from_runway(at);
    for (ProfileSample& at : profile.commands) from_runway(at);
    for (Phase& phase : profile.phases) {
      from_runway(phase.start);
      from_runway(phase.end);
    }
    profile.top_of_descent += departure_.distance;
    std::optional<Outcome> refused = departure_.time > 0 ? add_departure(profile) : std::nullopt;
    if (!refused && approach_.time > 0) refused = add_approach(profile);
    if (refused)
      return {infeasible(refused->cause + " in the runway cycle", refused->failed_stretch)};
    summarise(profile, whole_.trip.stretches);

    CostIndex last = whole_.ci;
    for (const Command& command : whole_.commands) {
      if (!is_nan(command.cost_index)) last = {0, command.cost_index, command.time_constant};
    }
    last.initial = profile.cost_index;
    const Derivatives in_approach = TimeCost<double>(last)(approach_.time);
    profile.cost +=
        energy() + TimeCost<double>(whole_.ci)(departure_.time).value + in_approach.value;
    profile.cost_index = in_approach.slope;
    profile.energy = smaller(profile.energy + energy(), whole_.state.energy);
    profile.final_state =
        after_using(whole_.state, profile.energy, context_.airplane.mass_per_energy);
    if (const double most = context_.airplane.max_landing_mass;
        approach_.time > 0 && profile.final_state.mass > most)
      yields(profile, "it lands " + amount(profile.final_state.mass - most, 1, "kg") +
                          " over the maximum landing mass (MLW) of " + amount(most, 1, "kg"));
    return profile;
  }

  std::optional<Outcome> add_departure(Profile& profile) const {
    const ProfileSample top = profile.samples.front();
    const double runway = whole_.trip.start_altitude;
    // The roll accelerates evenly to the speed at which the climb-out covers the rest.
    const double speed = departure_.distance / (cycle_.takeoff_time / 2 + cycle_.climb_out_time);
    const ProfileSample rest = completed(
        context_,
        {.time = 0, .distance = 0, .altitude = runway, .calibrated_airspeed = 0, .energy = 0});
    const ProfileSample lift_off = completed(
        context_, {.time = cycle_.takeoff_time,
                   .distance = speed * cycle_.takeoff_time / 2,
                   .altitude = runway,
                   .calibrated_airspeed = (std::min)(
                       {speed, top.calibrated_airspeed, context_.corridor.at_start.max_cas.value}),
                   .energy = takeoff_energy_});
    std::vector<ProfileSample> samples{rest};
    for (const ProfileSample& end : {lift_off, top}) {
      if (auto refused = add_phase(context_, samples, end)) return refused;
    }
    profile.samples.insert(profile.samples.begin(), samples.begin(), samples.end() - 1);
    profile.phases.insert(profile.phases.begin(),
                          {{PhaseKind::takeoff, Hold::none, rest, lift_off},
                           {PhaseKind::climb_out, Hold::none, lift_off, top}});
    return std::nullopt;
  }

  std::optional<Outcome> add_approach(Profile& profile) const {
    const ProfileSample top = profile.samples.back();
    const ProfileSample touchdown = completed(
        context_, {.time = top.time + approach_.time,
                   .distance = places_.back(),
                   .altitude = whole_.trip.end_altitude,
                   .calibrated_airspeed =
                       (std::min)({approach_.distance / approach_.time, top.calibrated_airspeed,
                                   context_.corridor.at_end.max_cas.value}),
                   .energy = top.energy + approach_.energy});
    std::vector<ProfileSample> samples{touchdown};
    if (auto refused = add_phase(context_, samples, top)) return refused;
    profile.samples.insert(profile.samples.end(), samples.rbegin() + 1, samples.rend());
    profile.phases.push_back({PhaseKind::approach, Hold::none, top, touchdown});
    return std::nullopt;
  }

  const Request& whole_;
  const RunwayCycle& cycle_;
  Context context_;
  // The totals of each end of the cycle. They are zero without a runway there.
  ProfileSample departure_{.time = 0, .distance = 0, .energy = 0};
  ProfileSample approach_ = departure_;
  double takeoff_energy_ = 0;   ///< J, of the departure's
  std::vector<double> places_;  ///< m from the start, of each fix
};

/// plan(request), with the take-off and the approach if the trip asks for them.
template <std::invocable<const Request&> Plan>
Profile with_runways(const Airplane& airplane, const Request& request, const Plan& plan) {
  const Trip& trip = request.trip;
  if (trip.start_phase != FlightPhase::takeoff && trip.end_phase != FlightPhase::landing)
    return plan(request);
  return Runways(airplane, request).around(plan);
}

/// With `is_implied`, the result has the cost index that the required time implies.
inline Profile plan_trip(const Airplane& airplane, const Request& request,
                         bool is_implied = false) {
  Profile profile = with_runways(airplane, request, [&](const Request& inner) {
    return Planner(airplane, inner.state, inner.trip, inner.orders).plan(inner.ci, is_implied);
  });
  if (is_implied) profile.cost = profile.energy + profile.cost_index * profile.time;
  return profile;
}

}  // namespace econspeed::detail::planner
