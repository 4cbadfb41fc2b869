// The words for why a trip is refused, and for what yielded in one that is not.
#pragma once

#include <econspeed/profile/motion/motion.hpp>
#include <econspeed/profile/phases/schedule.hpp>
#include <econspeed/profile/phases/start.hpp>

namespace econspeed::detail::planner {

/// Of J: in kg of fuel, or in Wh.
inline std::string energy_text(double energy, double mass_per_energy) {
  return mass_per_energy > 0 ? amount(energy, 1 / mass_per_energy, "kg")
                             : amount(energy, units::hour, "Wh");
}

inline std::string tanks_text(const Airplane& airplane) {
  return "the tanks' capacity of " + amount(airplane.fuel_capacity, 1, "kg");
}

/// For what needs at least so many J.
inline Outcome too_little_energy(const Capacity<double>& capacity, double needed,
                                 const Airplane& airplane) {
  const Limit limit = limit_of(capacity.limit);
  const std::string cause =
      limit == Limit::energy ? "state.energy is too little for the trip"
      : limit == Limit::min_charge
          ? "state.charge is too little for the trip, down to battery.min_charge"
      : limit == Limit::fuel_capacity
          ? "too little energy: the fuel for the trip is over " + tanks_text(airplane)
          : "too little energy: the fuel for the trip takes the aircraft below its empty mass";
  return infeasible(cause + ", by at least " +
                    energy_text(needed - capacity.usable, airplane.mass_per_energy));
}

inline Outcome refused_for(const Miss& miss, const Context& context) {
  if (miss.rule == Rule::lift && miss.distance == context.corridor.length) {
    const auto [cas, stretch] = context.corridor.at_end.max_cas;
    if (!is_nan(context.trip.end_cas))
      return infeasible("trip.end_cas gives " + amount(miss.by, 0.01, "%") + " too little lift");
    if (is_finite(cas)) return missed("max_cas", cas / std::sqrt(1 - miss.by) - cas, stretch);
  }
  const std::string height = feet(miss.altitude);
  const std::string by_feet = amount(miss.by, units::ft, "ft");
  const auto rate = [](double value) { return amount(value, units::ft / units::minute, "ft/min"); };
  const auto unusable = [&](const std::string& why) {
    return infeasible("no level offered is usable: at " + height + ", " +
                      std::to_string(std::lround(larger(miss.distance, 0) / units::nmi)) +
                      " nmi from the start, " + why);
  };
  switch (miss.rule) {
    case Rule::model:
      return invalid(
          "the aircraft model has no finite drag, thrust or consumption at a speed within the "
          "limits");
    case Rule::min_altitude: return missed("min_altitude", miss.by, miss.stretch);
    case Rule::max_altitude: return missed("max_altitude", miss.by, miss.stretch);
    case Rule::max_cas: return missed("max_cas", miss.by, miss.stretch);
    case Rule::too_high:
      return infeasible("the start is " + by_feet +
                        " too high to descend in time, even with speed brakes");
    case Rule::too_short:
      return infeasible("the trip is " + amount(miss.by, units::nmi, "nmi") +
                        " too short to reach " + height +
                        " and descend, and no level offered needs less");
    case Rule::too_low: return infeasible("a hold would be " + by_feet + " too near the runway");
    case Rule::level_closed: return unusable("the level is closed, and no other is in reach");
    case Rule::climb_rate: return unusable("the climb is under " + rate(min_climb));
    case Rule::thrust: return unusable("the thrust lacks what " + rate(miss.by) + " would need");
    case Rule::idle: return unusable("idle thrust is over the drag");
    case Rule::lift: return unusable("the lift is " + amount(miss.by, 0.01, "%") + " short");
    case Rule::ceiling: return unusable("the ceiling is " + by_feet + " lower");
    case Rule::speed:
      return unusable("the speed is " + amount(miss.by, units::knot, "kt") + " outside the limits");
    case Rule::headway: return unusable("the wind allows no headway");
    default:
      return unusable(
          "no speed within the limits has the lift, and the spare thrust of "
          "trip.rules.min_climb_rate, " +
          rate(context.trip.rules.min_climb_rate));
  }
}

inline std::string out_of_window(double by, bool is_early) {
  if (by <= 0) return "no speed and no hold meets the arrival time: its window has a gap there";
  return "the arrival time is " + amount(by, 1, "s") + (is_early ? " earlier" : " later") +
         " than the limits and state.energy allow";
}

inline constexpr std::string_view energy_yields = "the speeds yield to the energy on board";

/// Adds to the list of what yielded.
inline void yields(Profile& profile, const std::string& what) {
  profile.status = Status::at_limit;
  if (profile.message.find(what) == std::string::npos)
    profile.message.append(profile.message.empty() ? "" : "; ").append(what);
}

/// The rules and the given speeds that a flight does not keep.
inline void say_what_yielded(Profile& profile, const Context& context, const Flight& flight) {
  constexpr double rounding = 1.002;  // of a speed: half a knot
  const Trip& trip = context.trip;
  const auto knots = [](double cas) { return amount(cas, units::knot, "kt"); };
  const auto mach = [](double value) {
    const std::string digits = std::to_string(1000 + std::lround(smaller(value, max_mach) * 1000));
    return "Mach 0." + digits.substr(1, digits.back() == '0' ? 2 : 3);
  };
  const auto compare = [&](std::string key, double given, double limit, double flown,
                           const auto& text, const char* name) {
    if (context.orders.holds_speed) key = "the assigned speed";
    const std::string start = key + ", " + text(given) + ", yields to ";
    if (given > limit * rounding) yields(profile, start + name + ", " + text(limit));
    if (std::abs(std::log(smaller(given, limit) / flown)) > rounding - 1)
      yields(profile,
             start + "a restriction, the thrust or the lift: " + text(flown) + " is flown");
  };
  const auto compare_cas = [&](const char* key, double given, double flown) {
    if (!is_nan(given + flown)) compare(key, given, context.vmo(), flown, knots, "VMO");
  };
  const auto compare_mach = [&](const char* key, double given, double flown) {
    if (!is_nan(given + flown)) compare(key, given, context.mmo(), flown, mach, "MMO");
  };
  if (!is_nan(profile.climb_cas)) {
    compare_cas("trip.climb_cas", trip.climb_cas, flight.schedule.segments[0].cas.speed);
    compare_mach("trip.climb_mach", trip.climb_mach, smaller(trip.climb_mach, context.mmo()));
  }
  for (const Phase& phase : profile.phases) {
    if (phase.kind != PhaseKind::cruise) continue;
    const std::size_t section = context.corridor.section_at(phase.start.distance);
    const Air air = context.corridor.at(section, phase.start.altitude).conditions.air;
    const double given = context.orders.cruise_speed.mach_in(air);
    const bool is_over_vmo =
        context.top_mach(phase.start.altitude) < smaller(given, context.mmo()) / rounding;
    const bool strays = flight.end.straying > (rounding - 1) * flight.end.time;
    compare_mach(is_nan(trip.cruise_cas) ? "trip.cruise_mach" : "trip.cruise_cas", given,
                 strays || is_over_vmo ? phase.end.mach : smaller(given, context.mmo()));
  }
  if (!is_nan(profile.descent_cas)) {
    compare_mach("trip.descent_mach", trip.descent_mach, smaller(trip.descent_mach, context.mmo()));
    compare_cas("trip.descent_cas", trip.descent_cas, flight.schedule.descent_cas.speed);
  }
  if (const double cas = profile.samples.back().calibrated_airspeed; trip.end_cas > cas * rounding)
    yields(profile, "trip.end_cas yields to the descent's " + knots(cas));
  if (is_finite(flight.shortest_level))
    yields(profile, "trip.rules.min_cruise_time yields: a level is kept for " +
                        amount(flight.shortest_level, 1, "s"));
}

}  // namespace econspeed::detail::planner
