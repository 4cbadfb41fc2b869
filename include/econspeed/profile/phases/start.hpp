// The two ends of a trip.
#pragma once

#include <econspeed/profile/motion/context.hpp>

namespace econspeed::detail::planner {

/// With the stretch whose fix is the cause, if one is.
inline Outcome infeasible(std::string_view cause, std::optional<std::size_t> stretch = {}) {
  return blamed(failed(Status::infeasible, cause), among_stretches, stretch);
}

/// A whole number, and at least 1, in any locale.
inline std::string amount(double value, double unit, const char* name) {
  return std::to_string(std::llround(within(value / unit, 1, 1e15))).append(" ").append(name);
}

inline std::string feet(double altitude) {
  return std::to_string(std::lround(altitude / units::ft)) + " ft";
}

inline Outcome missed(const std::string& key, double by, std::size_t stretch) {
  const auto miss = key == "max_cas" ? amount(by, units::knot, "kt") : amount(by, units::ft, "ft");
  return infeasible("fix." + key + " cannot be met: it is missed by " + miss, stretch);
}

/// Sets the context's start and end.
class TripEnds {
 public:
  explicit TripEnds(Context& context) : context_(context) {}

  /// `lightest` is the least mass on landing. The start is `lower` by a share of its tolerances.
  std::optional<Outcome> set(double lightest, double lower) {
    const double shift = trip_.start_phase == FlightPhase::descent ? larger(lower, 0) : lower;
    const double altitude = start_altitude(trip_.start_altitude - shift * altitude_tolerance_);
    context_.start_altitude = altitude;
    if (auto refusal = breaks(corridor_.at_start, altitude, trip_.start_cas - speed_tolerance_))
      return refusal;
    if (auto refusal = breaks(corridor_.at_end, trip_.end_altitude, trip_.end_cas)) return refusal;
    const auto [top_cas, stretch] = corridor_.at_start.max_cas;
    if (const double clean = context_.clean_cas(top_cas, 0, altitude, mass_);
        clean > top_cas * std::sqrt(clean_lift))
      return missed("max_cas", clean - top_cas, stretch);
    if (trip_.start_phase == FlightPhase::descent && altitude < trip_.end_altitude)
      return infeasible("a flight that starts in the descent cannot climb to trip.end_altitude");

    const End start = end_at(0, altitude, corridor_.at_start, mass_);
    // At the end's altitude, only the change to its speed is left.
    const bool only_slows = altitude == trip_.end_altitude && trip_.end_cas <= trip_.start_cas;
    double cas = larger(trip_.start_cas - lower * altitude_tolerance_ * speed_per_height,
                        only_slows ? trip_.end_cas : trip_.start_cas / 2);
    if (is_nan(trip_.start_cas)) cas = usual_cas(0, altitude, corridor_.at_start);
    if (const char* why =
            nearest_allowed(start, cas, speed_tolerance_, context_.allowed_start_mach))
      return refused(start.headroom < 0 ? "trip.start_altitude " : "trip.start_cas ", why);
    context_.start_mach = mach_at(cas, start.around.conditions.air);

    const End end =
        end_at(corridor_.sections.size() - 1, trip_.end_altitude, corridor_.at_end, lightest);
    const double end_cas = is_nan(trip_.end_cas) ? least_drag_cas(end) : trip_.end_cas;
    // A speed that a host read from a profile may have rounded. A default one rises with the mass.
    const char* reason = nearest_allowed(end, end_cas, 1e-4 * end_cas, context_.end_mach);
    if (reason != nullptr && (end.headroom < 0 || !is_nan(trip_.end_cas)))
      return refused(end.headroom < 0 ? "trip.end_altitude " : "trip.end_cas ", reason);
    if (reason != nullptr) context_.end_mach = mach_at(end_cas, end.around.conditions.air);
    return std::nullopt;
  }

  /// m/s, at a start for which none is given.
  [[nodiscard]] double usual_cas(std::size_t section, double altitude,
                                 const Restrictions& rules) const {
    const double least_drag = least_drag_cas(end_at(section, altitude, rules, mass_));
    return smaller(context_.default_cas(least_drag, section, altitude, mass_), rules.max_cas.value);
  }

 private:
  /// 1/s: a start's speed is moved in this proportion to its altitude.
  static constexpr double speed_per_height = Orders{}.speed_tolerance / Orders{}.altitude_tolerance;

  struct End {
    Surroundings around{};
    Interval machs{};    ///< within the limits
    double max_cas = 0;  ///< m/s, of the speed limit as it stands and the restrictions
    double mass = 0;
    double headroom = 0;
  };

  static Outcome refused(const std::string& field, const char* why) {
    return infeasible(field + why);
  }

  /// A measured altitude that is a little outside a limit is on it.
  [[nodiscard]] double start_altitude(double altitude) const {
    const auto is_close = [&](double to) {
      return std::abs(to - trip_.start_altitude) <= altitude_tolerance_ + same_altitude;
    };
    const auto raise_to = [&](double at) {
      altitude = is_close(at) ? larger(altitude, at) : altitude;
    };
    const auto lower_to = [&](double at) {
      altitude = is_close(at) ? smaller(altitude, at) : altitude;
    };
    raise_to(corridor_.at_start.min_altitude.value);
    if (trip_.start_phase == FlightPhase::descent || trip_.start_altitude > trip_.end_altitude)
      raise_to(trip_.end_altitude);
    if (trip_.start_phase == FlightPhase::descent) {
      for (const Section& section : corridor_.sections) raise_to(section.min_altitude.value);
    }
    if (trip_.start_cas > context_.speed_limit(0, mass_) + speed_tolerance_)
      raise_to(trip_.rules.speed_limit_altitude);
    lower_to(corridor_.at_start.max_altitude.value);
    const double headroom = context_.level_forces(corridor_.at(0, altitude), 0.5, {mass_}).headroom;
    if (headroom < 0) lower_to(altitude + headroom - same_altitude / 2);
    return altitude;
  }

  static std::optional<Outcome> breaks(const Restrictions& rules, double altitude, double cas) {
    const auto& [floor, roof, top] = rules;
    if (altitude < floor.value - same_altitude)
      return missed("min_altitude", floor.value - altitude, floor.stretch);
    if (altitude > roof.value + same_altitude)
      return missed("max_altitude", altitude - roof.value, roof.stretch);
    if (cas > top.value * (1 + 1e-9)) return missed("max_cas", cas - top.value, top.stretch);
    return std::nullopt;
  }

  [[nodiscard]] End end_at(std::size_t section, double altitude, const Restrictions& rules,
                           double mass) const {
    const Surroundings around = corridor_.at(section, altitude);
    const Limits& limits = context_.airplane.limits;
    const bool is_low = context_.is_under_speed_limit(altitude);
    const double top = context_.top_mach(
        altitude,
        smaller(rules.max_cas.value, is_low ? context_.speed_limit(section, mass_) : endless));
    return {around,
            {larger(context_.bottom_mach(around.conditions.air), limits.min_speed / around.sound),
             smaller(top, limits.max_speed / around.sound)},
            is_low ? smaller(rules.max_cas.value, trip_.rules.speed_limit) : rules.max_cas.value,
            mass,
            context_.level_forces(around, 0.5, {mass}).headroom};
  }

  /// m/s, in steps of 2% from the fastest, at the maximum mass and 5% clear of the buffet.
  [[nodiscard]] double least_drag_cas(const End& end) const {
    const Conditions& conditions = end.around.conditions;
    const double heavy = is_finite(context_.airplane.max_mass) ? context_.airplane.max_mass : mass_;
    double best = smaller(end.machs.end, mach_at(end.max_cas, conditions.air));
    double least = endless;
    for (double mach = best; mach >= larger(end.machs.begin, 0.005); mach /= 1.02) {
      const Forces forces = context_.level_forces(end.around, mach, {heavy});
      if (forces.max_lift < 1.05 * heavy * conditions.gravity) {
        if (is_finite(least)) break;
      } else if (forces.drag < least) {
        least = forces.drag;
        best = mach;
      }
    }
    return cas_from_mach(best, conditions.air);
  }

  /// Sets `mach` to the nearest within `tolerance` of `cas` that can be flown, or says why not.
  const char* nearest_allowed(const End& end, double cas, double tolerance, double& mach) const {
    const Air& air = end.around.conditions.air;
    if (end.headroom < 0) return "is above the aircraft's ceiling";
    const Interval close{
        larger(end.machs.begin, mach_at(larger(cas - tolerance * (1 + 1e-9), 0), air)),
        smaller(end.machs.end, mach_at(cas + tolerance * (1 + 1e-9), air))};
    if (close.begin > end.machs.end)
      return "is above the aircraft's limits or trip.rules.speed_limit";
    if (close.begin > close.end) return "is below the aircraft's limits";
    for (const double share : {0.0, 0.25, -0.25, 0.5, -0.5, 1.0, -1.0}) {
      mach = within(mach_at(cas + share * tolerance, air), close.begin, close.end);
      if (!(context_.lift_ratio(end.around, mach, end.mass) < 1)) return nullptr;
    }
    return "gives too little lift (buffet, max_lift_coefficient)";
  }

  Context& context_;
  const Trip& trip_ = context_.trip;
  const Corridor& corridor_ = context_.corridor;
  double mass_ = context_.departure.mass;
  double altitude_tolerance_ = context_.orders.altitude_tolerance;
  double speed_tolerance_ = context_.orders.speed_tolerance;
};

}  // namespace econspeed::detail::planner
