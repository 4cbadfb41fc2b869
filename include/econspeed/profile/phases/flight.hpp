// Flies a schedule, stage by stage.
#pragma once

#include <econspeed/profile/phases/manoeuvres.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <vector>

namespace econspeed::detail::planner {

/// What a search pays for straying 1% from a given speed, as a share of the flight's cost. It is
/// more than any speed can save.
inline constexpr double given_speed_charge = 0.1;

class Pilot : public Manoeuvres {
 public:
  using Manoeuvres::Manoeuvres;

  /// In long steps.
  [[nodiscard]] Flight fly(const Schedule& schedule) const {
    return fly(schedule, nullptr, 0, Mode::whole);
  }

  /// The same, after a change to `base` from `stage` on.
  [[nodiscard]] Flight fly(const Schedule& schedule, const Flight& base, std::size_t stage) const {
    return fly(schedule, &base, stage, Mode::whole);
  }

  /// After a change to `stage` alone, it flies until it has rejoined `base`, and adds the rest.
  [[nodiscard]] Flight vary(const Schedule& schedule, const Flight& base, std::size_t stage) const {
    return fly(schedule, &base, stage, Mode::until_rejoined);
  }

  /// In short steps, with each move.
  [[nodiscard]] Flight record(const Schedule& schedule, const Flight& similar) const {
    return fly(schedule, &similar, 0, Mode::recorded);
  }

  /// J, for a segment that is reached from the altitude `from`.
  [[nodiscard]] double charge(const Objective& objective, const CruiseSegment& segment,
                              double from) const {
    const bool is_step_down =
        levels[segment.level].altitude < from - context.orders.altitude_tolerance;
    return (is_step_down ? step_down_charge(objective) : 0) +
           objective.scale() * straying(segment.mach, given_mach(segment.level));
  }

  /// J. It grows with an extreme cost index, so that no flight zigzags to lose time.
  [[nodiscard]] double step_down_charge(const Objective& objective) const {
    return context.trip.rules.step_down_charge *
           larger(objective.power + objective.ci.after, objective.rate() / 3);
  }

  /// Whether a flight that holds no new level starts above its path.
  [[nodiscard]] bool is_too_high(const Flight& flight) const {
    const Schedule& schedule = flight.schedule;
    return flight.fault == Fault::none && schedule.segments.size() == 1 &&
           starts_at(schedule.segments[0].level) &&
           context.start_altitude + (levels[schedule.segments[0].level].is_offered ? 0 : 1) >
               context.trip.end_altitude &&
           !speeds_up_in_vain(schedule) && flight.stages[1].margins[Rule::min_time] < 0;
  }

  /// Whether a limit or a restriction keeps it from a speed that is given.
  [[nodiscard]] bool strays(const Schedule& schedule) const {
    return straying(schedule) > 0 ||
           std::ranges::any_of(schedule.segments, [&](const CruiseSegment& segment) {
             return straying(segment.mach, given_mach(segment.level)) > 0;
           });
  }

 private:
  enum class Mode : std::uint8_t { whole, until_rejoined, recorded };

  static double straying(double speed, double given) {
    return is_nan(given) || !is_finite(speed)
               ? 0
               : given_speed_charge * 100 * std::abs(speed / given - 1);
  }

  /// In the climb and the descent.
  [[nodiscard]] double straying(const Schedule& schedule) const {
    const Trip& trip = context.trip;
    return straying(schedule.climb_cas, trip.climb_cas) +
           straying(schedule.climb_mach, trip.climb_mach) +
           straying(schedule.descent_cas, trip.descent_cas) +
           straying(schedule.descent_mach, trip.descent_mach);
  }

  Flight fly(const Schedule& schedule, const Flight* base, std::size_t from, Mode mode) const {
    Flight flight{schedule};
    const std::size_t last = 2 * schedule.segments.size() - 1;
    flight.stages.reserve(last + 2);
    if (from > 0)
      flight.stages.assign(base->stages.begin(),
                           base->stages.begin() + static_cast<std::ptrdiff_t>(from));
    Motion motion(context, from > 0 ? flight.end() : departure(),
                  mode == Mode::recorded ? &flight.moves : nullptr);
    for (std::size_t stage = from; stage < last && motion.is_sound(); ++stage) {
      const CruiseSegment& segment = schedule.segments[stage / 2];
      double top_cas = 0;
      if (stage == 0) {
        top_cas = depart(motion, schedule);
      } else if (stage % 2 == 0) {
        step(motion, schedule, segment);
      } else {
        const double until = schedule.segments[stage / 2 + 1].start;
        cruise(motion, schedule, segment.level, until);
        leave(motion, segment.level, flight.end(), until);
      }
      flight.stages.push_back({motion.here, motion.margins, top_cas});
      motion.margins = {};
      if (mode == Mode::until_rejoined && stage > from && rejoin(flight, *base)) break;
    }
    flight.fault = motion.fault;
    if (flight.stages.size() == last && motion.is_sound()) land(flight, motion, base, mode);
    if (flight.fault == Fault::none) flight.surcharge = surcharge(flight);
    return flight;
  }

  /// No crew speeds up at its last level only to slow down again, so it must then stay there for
  /// the minimum time.
  [[nodiscard]] bool speeds_up_in_vain(const Schedule& schedule) const {
    const CruiseSegment& last = schedule.segments.back();
    return schedule.segments.size() == 1 && starts_at(last.level) && !schedule.is_steep &&
           last.mach > context.allowed_start_mach && is_nan(given_mach(last.level));
  }

  /// Ends a cruise that began at `held`. Gives its time, which is negative if the level is left too
  /// soon.
  double leave(Motion& motion, std::size_t level, const Position& held, double until,
               double min_time = 0) const {
    bridge(motion, until);
    const double time = motion.here.time - held.time;
    motion.margins.note(Rule::min_time, time - min_time);
    motion.margins.note(Rule::level_closes, levels[level].open_near(held.levelled_at).end - until);
    return time;
  }

  /// If the flight is where `base` was, and as fast, the rest of it is the same but for the mass.
  bool rejoin(Flight& flight, const Flight& base) const {
    const std::size_t stage = flight.stages.size() - 1;
    const Position here = flight.end();
    const Position& there = base.stages[stage].end;
    if (here.distance != there.distance || std::abs(here.mach - there.mach) > 1e-3) return false;
    flight.stages.insert(flight.stages.end(),
                         base.stages.begin() + static_cast<std::ptrdiff_t>(stage + 1),
                         base.stages.end());
    const double mass = context.mass_after(here.energy);
    Position& end = flight.stages.back().end;
    end.energy += flight.schedule.objective.worth(mass) * (here.energy - there.energy);
    end.time += here.time - there.time;
    end.time_to_fix += here.time_to_fix - there.time_to_fix;
    return true;
  }

  /// The last cruise forward, and the descent backward to meet it. The descent needs the mass on
  /// landing and the Mach number of the cruise, and each pass gains a digit or two of both.
  void land(Flight& flight, Motion held, const Flight* similar, Mode mode) const {
    const Schedule& schedule = flight.schedule;
    const std::size_t level = schedule.segments.back().level;
    const std::size_t stage = flight.stages.size();
    const bool is_recorded = held.is_recorded();
    const double mach_tolerance = is_recorded ? 1e-8 : similar != nullptr ? 5e-5 : 1e-2;
    const double mass_tolerance = mode == Mode::until_rejoined ? 1e-3 : mach_tolerance / 10;
    double mass = similar != nullptr ? context.mass_after(similar->end().energy + held.here.energy -
                                                          similar->stages[stage - 1].end.energy)
                                     : schedule.objective.final_mass;
    const bool was_cruising = similar != nullptr && similar->stages[stage].end.distance >
                                                        similar->stages[stage - 1].end.distance;
    double mach = was_cruising ? similar->stages[stage].end.mach : held.here.mach;
    const std::size_t held_moves = flight.moves.size();
    Motion kept = held;  // a point of the cruise that lies before every pass's top of descent
    std::size_t kept_moves = held_moves;
    for (int pass = 0; pass < 30; ++pass) {
      std::vector<Move> moves;
      Motion descent(context, arrival(), is_recorded ? &moves : nullptr, mass);
      const double top_cas = descend(descent, schedule, level, mach);
      flight.fault = descent.fault;
      if (!descent.is_sound()) return;
      const Position& top = descent.here;
      if (pass == 0 || kept.here.distance > top.distance) {
        kept = held;
        flight.moves.resize(held_moves);
        cruise(kept, schedule, level, top.distance - (context.corridor.length - top.distance) / 10);
        kept_moves = flight.moves.size();
      }
      flight.moves.resize(kept_moves);
      Motion motion = kept;
      cruise(motion, schedule, level, top.distance);
      flight.fault = motion.fault;
      if (!motion.is_sound()) return;

      const double time =
          leave(motion, level, held.here, top.distance,
                speeds_up_in_vain(schedule) ? context.trip.rules.min_cruise_time : 0);
      Position end = arrival();
      end.time = motion.here.time + top.time;
      end.time_to_fix = motion.here.time_to_fix + top.time_to_fix;
      end.energy = motion.here.energy + top.energy;
      const bool has_met = std::abs(context.mass_after(end.energy) / mass - 1) < mass_tolerance &&
                           std::abs(motion.here.mach - mach) < mach_tolerance;
      mass = context.mass_after(end.energy);
      mach = motion.here.mach;
      if (!has_met) continue;

      if (!levels[level].is_offered && context.trip.start_phase != FlightPhase::descent)
        motion.margins.note(Rule::max_time, context.trip.rules.min_cruise_time - time);
      flight.stages.push_back({motion.here, motion.margins});
      flight.stages.push_back({end, descent.margins, top_cas});
      append_reversed(flight.moves, moves, end);
      return;
    }
    flight.fault = Fault::limit;
  }

  static void append_reversed(std::vector<Move>& moves, const std::vector<Move>& backward,
                              const Position& end) {
    const auto forward = [&](Position at) {
      at.time = end.time - at.time;
      at.energy = end.energy - at.energy;
      return at;
    };
    std::transform(backward.rbegin(), backward.rend(), std::back_inserter(moves),
                   [&](const Move& move) {
                     return Move{move.kind, move.hold, forward(move.to), forward(move.from)};
                   });
  }

  [[nodiscard]] double surcharge(const Flight& flight) const {
    const Schedule& schedule = flight.schedule;
    const Objective objective = schedule.objective.of(flight.end());
    double sum = objective.scale() *
                 (straying(schedule) + larger(schedule.brakes_until, 0) / context.corridor.length);
    double altitude = context.start_altitude;
    // A start that is taken to be at a level gains no height by that, if it only leaves it again.
    if (const std::size_t first = schedule.segments[0].level;
        starts_at(first) && schedule.segments.size() > 1 &&
        flight.stages[1].end.time < context.trip.rules.min_cruise_time)
      sum += objective.rate() *
             (1 + larger(levels[first].altitude - altitude, 0) / 10 / context.start_mach);
    for (const CruiseSegment& segment : schedule.segments) {
      sum += charge(objective, segment, altitude);
      altitude = levels[segment.level].altitude;
    }
    return sum;
  }
};

}  // namespace econspeed::detail::planner
