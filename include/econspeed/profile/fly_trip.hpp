// The paper's flowchart on a whole flight: plan, fly to the next command, and plan the rest anew.
#pragma once

#include <econspeed/flight/view.hpp>
#include <econspeed/profile/plan_profile.hpp>

namespace econspeed {
namespace detail::planner {

inline Profile refused_at(const Outcome& failure, std::size_t command) {
  return {blamed(failure, among_commands, command)};
}

class Crew {
 public:
  Crew(const Airplane& airplane, const Request& request) : airplane_(airplane), request_(request) {
    if (timed_) times_ = AllowedTimes<double>::of(trip_.stretches[*timed_].fix);
  }

  Profile fly(View<Command> commands) {
    plan_ = planned(departure_, trip_, orders_);
    if (!plan_.ok()) return plan_;
    const double first_planned_time = plan_.time;
    flown_.status = Status::optimal;
    for (std::size_t i = 0; i < commands.size(); ++i) {
      const Command& command = commands[i];
      const double ahead = is_nan(command.at_time) ? command.at_distance - here_.distance
                                                   : command.at_time - here_.time;
      // Within a millimetre or a millisecond, two commands come together.
      if (ahead < -1e-3) return refused_at(invalid("it is out of order"), i);
      const ProfileSample at = is_nan(command.at_time) ? plan_.at_distance(larger(ahead, 0))
                                                       : plan_.at_time(larger(ahead, 0));
      if (!(at.time < plan_.time - min_phase_time))
        return refused_at(invalid("it is at or past the destination, or in the approach"), i);
      if (auto failure = follow_plan(made_exact(at))) return refused_at(*failure, i - 1);
      flown_.commands.push_back(here_);
      if (auto failure = obey(command)) return refused_at(*failure, i);
      if (!plan_anew(commands, i + 1)) return refused_at(plan_, i);
    }
    if (auto fault = follow_plan(plan_.samples.back()))
      return refused_at(*fault, commands.size() - 1);
    summarise(flown_, trip_.stretches);
    flown_.energy = smaller(here_.energy, departure_.energy);
    flown_.cost = flown_.energy + time_cost_;
    flown_.cost_index = ci_.initial;
    flown_.equivalent_cost_index = plan_.equivalent_cost_index;
    add_delay(flown_, trip_.delay);
    flown_.final_state = after_using(departure_, flown_.energy, airplane_);
    flown_.arrival_shift = flown_.time - first_planned_time;
    return std::move(flown_);
  }

 private:
  [[nodiscard]] Profile planned(const State& from, const Trip& trip, const Orders& orders) const {
    return with_delay({from, trip, ci_, {}, orders}, [&](const Request& one) {
      return Planner(airplane_, one.state, one.trip, one.orders).plan(one.ci);
    });
  }

  /// Between two samples, one of the speeds is held and the others follow from it.
  [[nodiscard]] ProfileSample made_exact(ProfileSample at) const {
    const auto phase = std::ranges::find_if(
        plan_.phases, [&](const Phase& one) { return one.end.time > at.time; });
    if (phase->hold != Hold::none && phase->kind != PhaseKind::speed_brake_descent)
      at.altitude = flown_altitude(at, phase->hold);
    if (phase->hold == Hold::cas) at.mach = mach_at(at.calibrated_airspeed, isa(at.altitude));
    at.charge = charge_after(context_, here_.energy + at.energy);
    const std::size_t section = corridor_.section_at(here_.distance + at.distance);
    at.airspeed = at.mach * corridor_.at(section, at.altitude).sound;
    at.calibrated_airspeed = cas_from_mach(at.mach, isa(at.altitude));
    return at;
  }

  /// m. A climb or a descent bends between two samples, so the way from the first is flown.
  [[nodiscard]] double flown_altitude(const ProfileSample& at, Hold hold) const {
    const auto after = std::ranges::upper_bound(plan_.samples, at.time, {}, &ProfileSample::time);
    const ProfileSample from = shifted(after[-1], here_);
    if (at.altitude == from.altitude) return at.altitude;
    std::vector<Move> moves;
    const std::size_t section = corridor_.section_at(here_.distance + at.distance);
    Motion way{
        &context_, {0, from.distance, from.energy, from.altitude, from.mach, section}, &moves};
    way.change_altitude(at.altitude, hold == Hold::cas ? from.calibrated_airspeed : +endless, {});
    if (!way.ok() || way.here.time == 0) return at.altitude;
    return std::lerp(from.altitude, way.here.altitude, (at.time - after[-1].time) / way.here.time);
  }

  /// To a point of the plan, which counts from the last command.
  std::optional<Outcome> follow_plan(const ProfileSample& until) {
    const ProfileSample origin = here_;
    const auto from_start = [&](const ProfileSample& at) { return shifted(at, origin); };
    for (const ProfileSample& at : plan_.samples) {
      // The first is the last plan's end, unless it was moved onto a level.
      const bool is_new = at.time > 0 || flown_.samples.empty() || at.altitude != origin.altitude;
      if (at.time < until.time && is_new) flown_.samples.push_back(from_start(at));
    }
    here_ = from_start(until);
    if (until.time > 0) flown_.samples.push_back(here_);
    for (const Phase& phase : plan_.phases) {
      if (phase.start.time >= until.time && phase.start.time > 0) break;
      const ProfileSample start =
          flown_.phases.empty() ? from_start(phase.start) : flown_.phases.back().end;
      if (until.time > 0)
        append(flown_.phases, {phase.kind, phase.hold, start,
                               phase.end.time < until.time ? from_start(phase.end) : here_});
      cruises_ = cruises_ || phase.kind == PhaseKind::cruise;
    }
    if (!descends_ || is_nan(flown_.top_of_descent))
      flown_.top_of_descent = origin.distance + plan_.top_of_descent;
    descends_ = descends_ || until.distance > plan_.top_of_descent;
    if (until.distance > plan_.top_of_descent) level_.reset();
    if (plan_.status == Status::at_limit && until.time > 0) yields(flown_, plan_.message);
    const Derivatives of_time = TimeCost<double>(ci_)(until.time);
    time_cost_ += of_time.value;
    ci_.initial = of_time.slope;

    if (const double needed = here_.energy + orders_.approach_energy;
        needed > context_.capacity().usable * (1 + 1e-7))
      return too_little_energy(context_.capacity(), needed, airplane_);
    if (!timed_ || plan_.fixes[*timed_].time > until.time) return std::nullopt;
    const double time = origin.time + plan_.fixes[*timed_].time;
    const std::size_t stretch = *std::exchange(timed_, std::nullopt);
    if (!speed_ || std::abs(time - within(time, times_.opens, times_.closes)) <= punctuality)
      return std::nullopt;
    Outcome missed = infeasible("the assigned speed misses the fix's arrival time", stretch);
    missed.earliest = missed.latest = time;
    return missed;
  }

  /// A level, a speed and a hold are separate clearances. A cost index or a time counts as a speed.
  std::optional<Outcome> obey(const Command& command) {
    if (!level_ && !speed_)
      own_speed_ = descends_ ? GivenSpeed{plan_.descent_mach, plan_.descent_cas}
                             : GivenSpeed{plan_.climb_mach, plan_.climb_cas};
    is_interrupted_ = level_ || !is_nan(command.level);
    if (!is_nan(command.level)) level_ = command.level;
    if (!is_nan(command.hold)) holds_until_ = here_.time + command.hold;
    if (!is_nan(command.level) || !is_nan(command.hold)) return std::nullopt;
    speed_.reset();
    if (lapses_) timed_.reset();
    if (assigns_speed(command)) {
      speed_ = {command.mach, command.cas, command.speed};
      if (const Limit broken = broken_limit(); broken != Limit::none)
        return infeasible(outside_envelope(broken));
    } else if (has_time(command)) {
      const std::size_t stretch = command.leg.value_or(trip_.stretches.size() - 1);
      if (stretch < here_.stretch)
        return blamed(invalid("its stretch has been flown"), among_stretches, stretch);
      timed_ = stretch;
      times_ = AllowedTimes<double>::of(command);
      lapses_ = !command.leg && !is_nan(command.arrival_time);
    } else if (command.resume) {
      level_.reset();
      holds_until_ = 0;
    } else {
      ci_ = {ci_.initial, command.cost_index, command.time_constant};
    }
    return std::nullopt;
  }

  [[nodiscard]] State state() const {
    return {here_.mass, larger(departure_.energy - here_.energy, 0),
            context_.state_after(here_.energy).charge};
  }

  [[nodiscard]] Surroundings around() const {
    return corridor_.at(corridor_.section_at(here_.distance), here_.altitude);
  }

  /// Of the assigned speed, at the present altitude.
  [[nodiscard]] Limit broken_limit() const {
    const Surroundings at = around();
    const Air& air = at.conditions.air;
    const Limits& limits = airplane_.limits;
    const double mach = speed_->mach_in(air);
    constexpr double rounding = 1 + 1e-9;
    if (mach > smaller(limits.max_mach, max_mach) * rounding) return Limit::max_mach;
    if (mach > mach_at(limits.max_cas, air) * rounding) return Limit::max_cas;
    if (mach * at.sound > limits.max_speed * rounding) return Limit::max_speed;
    if (mach * rounding < limits.min_mach) return Limit::min_mach;
    if (mach * rounding < mach_at(limits.min_cas, air)) return Limit::min_cas;
    if (mach * at.sound * rounding < limits.min_speed) return Limit::min_speed;
    const Forces forces = context_.level_forces(at, mach, state());
    if (forces.max_lift < here_.mass * at.conditions.gravity) return Limit::buffet;
    return forces.spare_thrust < 0 && !descends_ ? Limit::max_thrust : Limit::none;
  }

  /// What is left of the trip, with the level, the time and the speed that are in force.
  [[nodiscard]] Trip rest_of_trip(Orders& orders) const {
    const bool climbs = level_ && *level_ > here_.altitude + orders.altitude_tolerance;
    Trip rest = cut_trip(trip_, here_,
                         descends_ && !climbs ? FlightPhase::descent : FlightPhase::automatic);
    for (Stretch& stretch : rest.stretches)
      stretch.fix = {stretch.fix.min_altitude, stretch.fix.max_altitude, stretch.fix.max_cas,
                     stretch.fix.phase};
    orders.holds_speed = speed_.has_value();
    if (timed_ && !speed_) {
      rest.stretches[*timed_].fix.not_before = larger(times_.opens - here_.time, 0);
      rest.stretches[*timed_].fix.not_after = times_.closes - here_.time;
    }
    if (is_interrupted_ && !speed_ && !timed_ && (descends_ ? !climbs : !cruises_))
      orders.own_speed = own_speed_;
    if (!speed_) return rest;

    rest.delay = {};
    // A Mach number holds above its crossover, and any other speed becomes a CAS below it.
    const Air air = around().conditions.air;
    const double cas = is_nan(speed_->cas) ? cas_from_mach(speed_->mach_in(air), air) : speed_->cas;
    const bool is_mach = !is_nan(speed_->mach);
    if (is_mach || cruises_ || descends_ || level_) orders.cruise_speed = *speed_;
    rest.climb_mach = rest.descent_mach = unset;
    rest.climb_cas = cas;
    if (!is_mach) rest.descent_cas = cas;
    if (is_mach && descends_) rest.descent_cas = std::fmax(cas, plan_.descent_cas);
    return rest;
  }

  /// While a later command may lift what is assigned, the energy need only last until then.
  bool plan_anew(View<Command> commands, std::size_t next) {
    // The aircraft is exactly where it was planned to be.
    Orders orders{.held_level = level_.value_or(unset),
                  .holding_time = larger(holds_until_ - here_.time, 0),
                  .starts_in_cruise = cruises_ || descends_,
                  .altitude_tolerance = 1,
                  .lowest_level = level_ ? -endless : orders_.lowest_level,
                  .approach_energy = orders_.approach_energy,
                  .dry_mass = orders_.dry_mass,
                  .has_any_charge = orders_.has_any_charge};
    for (std::size_t i = next; level_ && i < commands.size() && !orders.is_level_ended(); ++i) {
      if (!commands[i].resume && is_nan(commands[i].level)) continue;
      orders.held_until_distance = std::fmin(commands[i].at_distance - here_.distance, endless);
      orders.held_until_time = std::fmin(commands[i].at_time - here_.time, endless);
    }
    const Trip rest = rest_of_trip(orders);
    if (orders.held_level < trip_.end_altitude - same_altitude ||
        orders.held_level > airplane_.ceiling + same_altitude) {
      plan_ = {infeasible(
          "the assigned level is below trip.end_altitude, or above the aircraft's ceiling")};
      return false;
    }
    plan_ = planned(state(), rest, orders);
    orders.ignore_supply();
    if (!plan_.ok() && next < commands.size() && (speed_ || level_ || orders.holding_time > 0))
      plan_ = planned({here_.mass, endless, state().charge}, rest, orders);
    plan_.earliest += here_.time;
    plan_.latest += here_.time;
    return plan_.ok();
  }

  const Airplane& airplane_;
  const Request& request_;
  const State& departure_ = request_.state;
  const Trip& trip_ = request_.trip;
  const Orders& orders_ = request_.orders;  ///< of the first plan
  Context context_{airplane_, trip_, Corridor(trip_), departure_, orders_};
  const Corridor& corridor_ = context_.corridor;
  CostIndex ci_ = request_.ci;                               ///< from here
  std::optional<std::size_t> timed_ = timed_stretch(trip_);  ///< whose fix ahead has an RTA
  AllowedTimes<double> times_;
  bool lapses_ = false;  ///< that time, at the next speed, cost index or `resume`
  std::optional<GivenSpeed> speed_;
  std::optional<double> level_;
  GivenSpeed own_speed_;         ///< of the climb or the descent, before any clearance
  bool is_interrupted_ = false;  ///< a level is assigned, or was until the last command
  double holds_until_ = 0;       ///< s
  Profile plan_;                 ///< from the last command
  Profile flown_;
  ProfileSample here_{.time = 0, .distance = 0, .energy = 0};
  bool cruises_ = false;                                       ///< it has reached a level
  bool descends_ = trip_.start_phase == FlightPhase::descent;  ///< it has passed a top of descent
  double time_cost_ = 0;                                       ///< J so far
};

inline Profile fly_trip(const Airplane& airplane, Request& request, View<Command> commands) {
  for (std::size_t i = 0; i < commands.size(); ++i) {
    Checks checks = check(commands[i], request.trip.stretches.size());
    altitude_in_range<"level">(or_one(commands[i].level), checks);
    checks.require(!(commands[i].hold <= 0 || commands[i].hold > longest_hold),
                   "hold must be positive, and at most 24 h");
    if (!checks.passed()) return refused_at(invalid(checks.message()), i);
    request.commands.push_back(commands[i]);
  }
  return with_runways(airplane, request, [&](const Request& inner) {
    return Crew(airplane, inner).fly(inner.commands);
  });
}

}  // namespace detail::planner

/// Flies a trip under `ci`, and plans the rest anew at each command, in any phase. Commands must be
/// in the order flown. The result is the flight as flown, with `arrival_shift` and `commands`. It
/// fails as plan_profile() does, and `failed_command` says if a command is the cause.
template <detail::Flyable Model, std::same_as<Trip> WholeTrip>
Profile fly(const Model& aircraft, const State& state, const WholeTrip& trip, const CostIndex& ci,
            View<Command> commands = {}) {
  return detail::if_valid_trip(aircraft, state, trip, ci, {}, [&](auto& airplane, auto& request) {
    return detail::planner::fly_trip(airplane, request, commands);
  });
}

/// A callable or a policy has no thrust to climb with: this is a compile error that says so.
template <detail::CruiseOnly Aircraft, std::same_as<Trip> WholeTrip>
Profile fly(const Aircraft&, const State&, const WholeTrip&, const CostIndex&,
            View<Command> = {}) ECONSPEED_NEEDS_THRUST;

}  // namespace econspeed
