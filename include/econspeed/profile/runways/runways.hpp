// A flight from or to a runway is a plain one between the ends of the runway cycle. This cuts that
// flight out of the trip, and puts the take-off and the approach round its plan.
#pragma once

#include <econspeed/profile/request.hpp>
#include <econspeed/profile/runways/cycle.hpp>

namespace econspeed::detail::planner {

class Runways {
 public:
  /// A cycle that would pass `roof` is cut short.
  Runways(const Airplane& airplane, const Request& whole, double roof = endless)
      : whole_(whole),
        context_{airplane, whole.trip, Corridor(whole.trip), whole.state, whole.orders},
        departure_(context_, true, roof),
        approach_(context_, false, roof) {
    if ((refusal_ = refusal())) return;
    cut_ends();
    set_ends();
    refusal_ = departure_.refusal ? departure_.refusal : approach_.refusal;
  }

  /// J in the cycle.
  [[nodiscard]] double energy() const {
    return departure_.total().energy + approach_.total().energy;
  }

  template <std::invocable<const Request&> Plan>
  [[nodiscard]] Profile around(const Plan& plan) {
    if (refusal_) return {*refusal_};
    if (energy() > context_.capacity().usable)
      return {too_little_energy(context_.capacity(), energy(), context_.airplane)};
    const ProfileSample& departed = departure_.total();
    inner_.state = {context_.mass_after(departed.energy),
                    larger(whole_.state.energy - departed.energy, 0),
                    context_.state_after(departed.energy).charge};
    inner_.ci.initial = whole_.ci.at(departed.time);
    inner_.orders.approach_energy = approach_.total().energy;
    for (std::size_t i = 0; i < places_.size(); ++i) set_clock(inner_.trip.stretches[i].fix, i);
    inner_.trip.delay.scheduled_time -= time_outside(places_.size() - 1);
    for (Command& command : inner_.commands) {
      // One that comes in the take-off is obeyed after it.
      command.at_time -= (std::min)(command.at_time, departed.time);
      command.at_distance -= (std::min)(command.at_distance, departed.distance);
      set_clock(command, command.leg.value_or(places_.size() - 1));
    }
    Profile profile = plan(inner_);
    if (profile.ok()) return joined(std::move(profile));
    const double outside = time_outside(profile.failed_stretch.value_or(places_.size() - 1));
    profile.earliest += outside;
    profile.latest += outside;
    return profile;
  }

 private:
  [[nodiscard]] double approach_begins() const { return places_.back() - approach_.length; }

  [[nodiscard]] std::optional<Outcome> refusal() const {
    if (const char* reason = context_.mass_refusal()) return infeasible(reason);
    if (const auto timed = timed_stretch(whole_.trip);
        timed && departure_.exists() && places_[*timed] < departure_.length + same_place)
      return blamed(invalid("a fix before the end of the climb-out can have no required time"),
                    among_stretches, timed);
    if (approach_begins() < departure_.length + same_place)
      return infeasible(
          "the trip is too short for the take-off and the approach, which take " +
          amount(departure_.length + approach_.length + units::nmi / 2, units::nmi, "nmi"));
    return std::nullopt;
  }

  /// s in the cycle before the fix of this stretch.
  [[nodiscard]] double time_outside(std::size_t stretch) const {
    return departure_.total().time + approach_.total().time -
           approach_.time_at(places_.back() - places_[stretch]);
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
  void cut_ends() {
    double before = departure_.length;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double place = within(places_[i], departure_.length, approach_begins());
      inner_.trip.stretches[i].distance = place - std::exchange(before, place);
      Fix& fix = inner_.trip.stretches[i].fix;
      if (std::abs(place - places_[i]) < same_place) continue;
      fix.min_altitude = -endless;
      if (fix.phase == (places_[i] < place ? FlightPhase::climb : FlightPhase::descent))
        fix.max_altitude = fix.max_cas = endless;
    }
  }

  /// A restriction that is in force where the cycle ends lowers that end, down to the runway. So
  /// does a start in the descent, which never climbs.
  void set_ends() {
    Trip& trip = inner_.trip;
    const Corridor corridor(trip);
    const auto fly = [](RunwayEnd& end, const Restrictions& rules, double roof, double& altitude,
                        double& cas) {
      if (!end.exists()) return;
      altitude = end.top = within(smaller(roof, rules.max_altitude.value), end.runway, end.top);
      if (!is_nan(end.own_cas)) cas = end.top_cas(rules);
      end.fly(rules);
    };
    fly(approach_, corridor.at_end,
        choose<double>(trip.start_phase == FlightPhase::descent, trip.start_altitude, endless),
        trip.end_altitude, trip.end_cas);
    fly(departure_, corridor.at_start, endless, trip.start_altitude, trip.start_cas);
    if (!departure_.exists()) return;
    trip.start_phase = FlightPhase::automatic;
    const bool is_own = !is_nan(departure_.own_cas);
    inner_.orders.lowest_level = trip.start_altitude + (is_own ? least_height : 0);
    inner_.orders.lift_off_cas = is_own ? trip.start_cas : 0;
    inner_.orders.altitude_tolerance = same_altitude;
    inner_.orders.time_tolerance = 0;
  }

  [[nodiscard]] Profile joined(Profile profile) const {
    const ProfileSample& departed = departure_.total();
    const auto from_runway = [&](ProfileSample& at) { at = shifted(at, departed); };
    for (ProfileSample& at : profile.samples) from_runway(at);
    for (ProfileSample& at : profile.commands) from_runway(at);
    for (Phase& phase : profile.phases) {
      from_runway(phase.start);
      from_runway(phase.end);
    }
    profile.top_of_descent += departed.distance;
    if (departure_.exists()) add_departure(profile);
    if (approach_.exists()) add_approach(profile);
    summarise(profile, whole_.trip.stretches);

    CostIndex last = whole_.ci;
    for (const Command& command : whole_.commands) {
      if (!is_nan(command.cost_index)) last = {0, command.cost_index, command.time_constant};
    }
    last.initial = profile.cost_index;
    const Derivatives in_approach = TimeCost<double>(last)(approach_.total().time);
    profile.cost += energy() + TimeCost<double>(whole_.ci)(departed.time).value + in_approach.value;
    profile.cost_index = in_approach.slope;
    profile.energy = smaller(profile.energy + energy(), whole_.state.energy);
    profile.final_state = after_using(whole_.state, profile.energy, context_.airplane);
    if (const double most = context_.airplane.max_landing_mass;
        approach_.exists() && profile.final_state.mass > most)
      yields(profile, "it lands " + amount(profile.final_state.mass - most, 1, "kg") +
                          " over the maximum landing mass (MLW) of " + amount(most, 1, "kg"));
    return profile;
  }

  /// Gaining speed on the runway is part of the take-off.
  void add_departure(Profile& profile) const {
    const std::vector<ProfileSample>& knots = departure_.knots;
    std::vector<ProfileSample> samples{completed(context_, knots[0])};
    std::vector<Phase> phases;
    const auto is_on_runway = [&](const ProfileSample& at) {
      return at.altitude == departure_.runway;
    };
    for (std::size_t i = 1; i < knots.size(); ++i) {
      const ProfileSample from = samples.back();
      add_line(context_, samples,
               i + 1 < knots.size() ? completed(context_, knots[i]) : profile.samples.front());
      append(phases, {is_on_runway(knots[i]) ? PhaseKind::takeoff : PhaseKind::climb_out,
                      Hold::none, from, samples.back()});
    }
    if (Phase& next = profile.phases[0];
        next.kind == PhaseKind::acceleration && is_on_runway(next.start))
      next.kind = PhaseKind::takeoff;
    profile.samples.insert(profile.samples.begin(), samples.begin(), samples.end() - 1);
    profile.phases.insert(profile.phases.begin(), phases.begin(), phases.end());
  }

  /// It slows from the plan's speed on the way to the first knot.
  void add_approach(Profile& profile) const {
    const ProfileSample top = profile.samples.back();
    for (std::size_t i = approach_.knots.size() - 1; i-- > 0;) {
      ProfileSample at = approach_.knots[i];
      at.time = top.time + approach_.total().time - at.time;
      at.energy = top.energy + approach_.total().energy - at.energy;
      at.distance = places_.back() - at.distance;
      add_line(context_, profile.samples, completed(context_, at));
    }
    profile.phases.push_back({PhaseKind::approach, Hold::none, top, profile.samples.back()});
  }

  const Request& whole_;
  Context context_;
  const std::vector<double>& places_ = context_.corridor.places;
  RunwayEnd departure_;
  RunwayEnd approach_;
  Request inner_ = whole_;  ///< between the two
  std::optional<Outcome> refusal_;
};

/// plan(request), with the take-off and the approach if the trip asks for them. Where the whole
/// cycle leaves no flight, a lower one ends at a level that is offered, the highest first.
template <std::invocable<const Request&> Plan>
Profile with_runways(const Airplane& airplane, const Request& request, const Plan& plan) {
  const Trip& trip = request.trip;
  const double runway = highest_runway(trip);
  if (runway == -endless) return plan(request);
  Profile whole = Runways(airplane, request).around(plan);
  if (whole.status != Status::infeasible || !is_nan(whole.earliest) || whole.failed_command ||
      flies_own_cycle(airplane, trip))
    return whole;
  std::vector<double> roofs = offered_levels(trip);
  std::ranges::reverse(roofs);
  for (const double roof : roofs) {
    if (roof > runway + trip.cycle.height || roof < runway + least_height - same_altitude) continue;
    Profile lower = Runways(airplane, request, roof).around(plan);
    if (lower.ok() || !is_nan(lower.earliest)) return lower;
  }
  return whole;
}

/// With `is_implied`, the result has the cost index that the required time implies.
inline Profile plan_trip(const Airplane& airplane, const Request& request, bool is_implied) {
  return with_delay(request, [&](const Request& timed) {
    Profile profile = with_runways(airplane, timed, [&](const Request& inner) {
      return Planner(airplane, inner.state, inner.trip, inner.orders).plan(inner.ci, is_implied);
    });
    if (is_implied) profile.cost = profile.energy + profile.cost_index * profile.time;
    return profile;
  });
}

}  // namespace econspeed::detail::planner
