// The take-off or the approach, each counted away from its runway: backward, an approach is a
// climb. The aircraft moves in straight lines between knots: the pieces' ends, and the fixes.
#pragma once

#include <econspeed/profile/motion/holding.hpp>
#include <econspeed/profile/phases/offered.hpp>
#include <econspeed/profile/phases/samples.hpp>
#include <econspeed/profile/phases/start.hpp>

namespace econspeed::detail::planner {

/// m: a fix this near to the end of a phase is at it.
inline constexpr double same_place = 1e-3;

/// m above a runway: nothing cruises lower.
inline constexpr double least_height = 500 * units::ft;

/// m; minus infinity with none.
inline double highest_runway(const Trip& trip) {
  return larger(trip.start_phase == FlightPhase::takeoff ? trip.start_altitude : -endless,
                trip.end_phase == FlightPhase::landing ? trip.end_altitude : -endless);
}

inline bool flies_own_cycle(const Airplane& airplane, const Trip& trip) {
  return airplane.propulsion != Propulsion::jet && trip.cycle == RunwayCycle{};
}

class RunwayEnd {
 public:
  double runway;           ///< m
  double top = runway;     ///< m, of the cycle
  double length = 0;       ///< m
  double own_cas = unset;  ///< m/s at the top, for an aircraft that flies its own
  std::vector<ProfileSample> knots{{.time = 0, .distance = 0, .energy = 0}};
  std::optional<Outcome> refusal;

  /// It is empty if the trip has no runway there. A cycle that would pass `roof` is cut short.
  RunwayEnd(Context& context, bool departs, double roof)
      : runway(departs ? context.trip.start_altitude : context.trip.end_altitude),
        context_(context),
        departs_(departs) {
    const Trip& trip = context.trip;
    if (departs ? trip.start_phase != FlightPhase::takeoff : trip.end_phase != FlightPhase::landing)
      return;
    if (!departs) state_.mass = smaller(state_.mass, airplane_.max_landing_mass);
    const double holding = holding_flight(context, around_, state_).mach;
    const double slowest = context.cas_of(holding, runway);
    const double stall = slowest / std::sqrt(context.lift_ratio(around_, holding, state_.mass));
    if (is_nan(holding))
      refusal = infeasible("no speed within the limits has the thrust and the lift at a runway's " +
                           feet(runway));
    else if (flies_own_cycle(airplane_, trip))
      departs ? lay_roll(larger(lift_off_speed * stall, slowest))
              : lay_final(larger(approach_speed * stall, slowest));
    else
      lay_cycle(airplane_.propulsion == Propulsion::jet && stall > 0 ? flap_speed * stall : slowest,
                roof);
    for (const Piece& piece : pieces_) length += piece.distance;
  }

  [[nodiscard]] bool exists() const { return !pieces_.empty(); }
  [[nodiscard]] const ProfileSample& total() const { return knots.back(); }

  /// m/s at the top, under the restrictions that are in force there.
  [[nodiscard]] double top_cas(const Restrictions& rules) const {
    const double given = departs_ ? context_.trip.start_cas : context_.trip.end_cas;
    if (!is_nan(given)) return given;
    if (!is_nan(own_cas)) return smaller(own_cas, rules.max_cas.value);
    return TripEnds(context_).usual_cas(section_, top, rules);
  }

  /// Lays the knots, up to `top` as it now is. They bend at a fix to keep its restrictions.
  void fly(const Restrictions& at_top) {
    if (!exists() || refusal) return;
    if (departs_) pieces_.back().cas = top_cas(at_top);
    const double standstill = std::hypot(larger(-around_.tailwind, 0), around_.crosswind);
    knots[0].altitude = runway;
    knots[0].calibrated_airspeed =
        departs_ ? context_.cas_of(standstill / around_.sound, runway) : pieces_[0].cas;
    for (const Piece& piece : pieces_) {
      const std::size_t first = knots.size() - 1;
      const ProfileSample end{.distance = total().distance + piece.distance,
                              .altitude = std::lerp(runway, top, piece.rise),
                              .calibrated_airspeed = piece.cas};
      if (!departs_) add_knots(between(knots[0], end, stable_share));
      add_knots(end);
      // It takes its time, or longer if it cannot be so fast, and never less energy than it gains.
      const ProfileSample from = knots[first];
      const double flown = total().time - from.time;
      const double time = larger(piece.time, flown);
      const double gain =
          departs_ ? state_.mass * (energy_height(total()) - energy_height(from)) : 0;
      for (std::size_t i = first + 1; i < knots.size(); ++i) {
        const double share = (knots[i].time - from.time) / flown;
        knots[i].time = from.time + share * time;
        knots[i].energy = from.energy + share * larger(piece.power * time, gain);
      }
      if (!refusal && !(flown > 0 && is_finite(flown)))
        refusal = infeasible("the wind allows no headway at " +
                             amount(piece.cas, units::knot, "kt") + " near the runway");
      if (!refusal && !(piece.power >= 0 && is_finite(total().energy)))
        refusal = invalid(
            "the aircraft model has no finite consumption at its maximum thrust on the runway: "
            "give it a takeoff_flow");
    }
  }

  /// s from the runway, for a fix that is so many metres from it.
  [[nodiscard]] double time_at(double distance) const {
    const auto knot =
        std::ranges::lower_bound(knots, distance - same_place, {}, &ProfileSample::distance);
    return knot == knots.end() ? total().time : knot->time;
  }

 private:
  // Times the stall speed with no flaps.
  static constexpr double lift_off_speed = 1.2;
  static constexpr double approach_speed = 1.3;
  static constexpr double flap_speed = 0.85;  ///< a jet's, on the runway
  static constexpr double final_height = 1500 * units::ft;
  static constexpr double glide_slope = 3 * units::degree;
  static constexpr double stable_share = 0.75;  ///< of an approach; it slows in the rest

  struct Piece {
    double time;      ///< s, at least
    double rise;      ///< the share of the height, at its outer end
    double cas;       ///< m/s, there
    double power;     ///< W
    double distance;  ///< m
  };

  [[nodiscard]] double within_limits(double cas) const {
    const Trip& trip = context_.trip;
    const Restrictions& rules = departs_ ? context_.corridor.at_start : context_.corridor.at_end;
    cas = std::fmin(std::fmin(cas, departs_ ? trip.start_cas : trip.end_cas),
                    departs_ ? trip.climb_cas : trip.descent_cas);
    const double low = runway + least_height;
    const double fastest = top_level_mach(context_, context_.corridor.at(section_, low));
    return (std::min)({cas, rules.max_cas.value, context_.cas_of(fastest, low)});
  }

  [[nodiscard]] double speed_at(double cas, double rise) const {
    return ground_speed(context_, section_,
                        {.altitude = std::lerp(runway, top, rise), .calibrated_airspeed = cas});
  }

  /// J/kg
  [[nodiscard]] double energy_height(const ProfileSample& at) const {
    const Surroundings there = context_.corridor.at(section_, at.altitude);
    return (at.altitude - runway) * energy_per_height(there.conditions, 0, Hold::none, 0) +
           squared(mach_at(at.calibrated_airspeed, there.conditions.air) * there.sound) / 2;
  }

  [[nodiscard]] Forces forces(const Conditions& in, double cas, Throttle throttle,
                              double extra = 0) const {
    return airplane_.forces(in, tas_from_cas(cas, in.air), state_, throttle, extra);
  }

  /// A propeller's thrust at rest is taken as that in the climb, and the drag as half of that.
  void lay_roll(double cas) {
    own_cas = within_limits(cas);
    cas = top_cas({});
    const Forces full = forces(around_.conditions, cas, Throttle::climb);
    const double time =
        speed_at(cas, 0) * state_.mass / larger(full.thrust - full.drag / 2, full.thrust / 2);
    pieces_ = {{time, 0, cas, std::fmax(full.power, airplane_.takeoff_power),
                time * speed_at(cas, 0) / 2}};
  }

  /// It begins no higher than any level. The charge is not known yet, so it takes min_charge.
  void lay_final(double cas) {
    own_cas = cas = within_limits(cas);
    top = runway + final_height;
    const Trip& trip = context_.trip;
    const double lowest = highest_runway(trip) + least_height - same_altitude;
    for (const double one : offered_levels(trip)) top = one > lowest ? smaller(top, one) : top;
    if (trip.start_phase == FlightPhase::descent)
      top = within(trip.start_altitude, runway + least_height, top);
    state_.charge = airplane_.battery.min_charge;
    const Conditions in = context_.corridor.at(section_, (runway + top) / 2).conditions;
    const double distance = (top - runway) / std::tan(glide_slope);
    const double sink = std::tan(glide_slope) * speed_at(cas, 0.5) / tas_from_cas(cas, in.air);
    const Forces idle = forces(in, cas, Throttle::idle);
    const double relief = smaller(state_.mass * energy_per_height(in, 0, Hold::none, 0) * sink,
                                  idle.drag - idle.thrust);
    const double power = larger(forces(in, cas, Throttle::needed, -relief).power, idle.power);
    pieces_ = {{0, 1, cas, power, distance}};
  }

  /// The take-off flow is for sea level, and falls with the thrust.
  void lay_cycle(double cas, double roof) {
    const RunwayCycle& cycle = context_.trip.cycle;
    const double share = smaller((roof - runway) / cycle.height, 1);
    top = share < 1 ? roof : runway + cycle.height;
    cas = within_limits(cas);
    const Forces full = forces(around_.conditions, cas, Throttle::maximum);
    const double lapse =
        smaller(full.thrust / forces({isa(0.0), 0}, cas, Throttle::maximum).thrust, 1);
    const double power =
        is_nan(airplane_.takeoff_power) ? full.power : lapse * airplane_.takeoff_power;
    const auto speed_to = [&](double last) {
      return mean_speed(context_, section_, {.altitude = runway, .calibrated_airspeed = cas},
                        {.altitude = top, .calibrated_airspeed = last});
    };
    if (!departs_) {
      const double time = share * cycle.approach_time;
      const double way =
          cycle.approach_distance > 0 ? share * cycle.approach_distance : time * speed_to(cas);
      return pieces_.push_back({time, 1, cas, cycle.approach_share * power, way});
    }
    const double last = top_cas({});
    const double roll = cycle.takeoff_time * speed_at(cas = smaller(cas, last), 0) / 2;
    const double climb = cycle.climb_out_time * speed_to(last);
    const double scale =
        cycle.departure_distance > 0 ? cycle.departure_distance / (roll + climb) : 1;
    pieces_ = {{cycle.takeoff_time, 0, cas, power, scale * roll},
               {share * cycle.climb_out_time, 1, last, cycle.climb_out_share * power,
                share * scale * climb}};
  }

  [[nodiscard]] std::size_t section_at(double distance) const {
    return context_.corridor.section_at(departs_ ? distance : context_.corridor.length - distance);
  }

  [[nodiscard]] Restrictions rules_before(double distance) const {
    return context_.corridor.sections[section_at(distance - same_place)];
  }

  void add_knot(ProfileSample at, const Restrictions& rules) {
    const ProfileSample& last = total();
    at.altitude = larger(last.altitude, smaller(at.altitude, rules.max_altitude.value));
    at.calibrated_airspeed = smaller(at.calibrated_airspeed, rules.max_cas.value);
    const std::size_t section = section_at((last.distance + at.distance) / 2);
    at.time = last.time + (at.distance - last.distance) / mean_speed(context_, section, last, at);
    knots.push_back(at);
  }

  /// The fixes on the way to `end`, and then that.
  void add_knots(const ProfileSample& end) {
    const Corridor& corridor = context_.corridor;
    for (std::size_t count = 0; count < corridor.places.size() && !refusal; ++count) {
      const std::size_t i = departs_ ? count : corridor.places.size() - 1 - count;
      const double place = departs_ ? corridor.places[i] : corridor.length - corridor.places[i];
      const ProfileSample last = total();
      const double ahead = place - last.distance;
      if (end.distance - place < same_place) break;
      if (ahead < -same_place) continue;

      const Fix& fix = context_.trip.stretches[i].fix;
      Restrictions rules = rules_before(place);
      rules.add_maxima({{}, {fix.max_altitude, i}, {fix.max_cas, i}});
      const bool can_rise = ahead >= same_place && end.altitude > runway;
      const double highest = smaller(can_rise ? top : last.altitude, rules.max_altitude.value);
      if (highest < fix.min_altitude - same_altitude)
        refusal = missed("min_altitude", fix.min_altitude - highest, i);
      if (highest < last.altitude - same_altitude)
        refusal = missed("max_altitude", last.altitude - highest, rules.max_altitude.stretch);
      if (refusal)
        refusal = infeasible(refusal->cause + " in the runway cycle", refusal->failed_stretch);
      if (ahead < same_place) continue;
      const double share = ahead / (end.distance - last.distance);
      add_knot({.distance = place,
                .altitude = larger(std::lerp(last.altitude, end.altitude, share), fix.min_altitude),
                .calibrated_airspeed = std::sqrt(std::lerp(
                    squared(last.calibrated_airspeed), squared(end.calibrated_airspeed), share))},
               rules);
    }
    add_knot(end, rules_before(end.distance));
  }

  Context& context_;
  const Airplane& airplane_ = context_.airplane;
  bool departs_;
  std::size_t section_ = departs_ ? 0 : context_.corridor.sections.size() - 1;
  Surroundings around_ = context_.corridor.at(section_, runway);
  State state_ = context_.departure;
  std::vector<Piece> pieces_;
};

}  // namespace econspeed::detail::planner
