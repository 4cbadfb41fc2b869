// Steady level flight at the best speed. A hold and the reserves both count on it.
#pragma once

#include <econspeed/profile/motion/context.hpp>

namespace econspeed::detail::planner {

struct LevelFlight {
  double power = unset;  ///< W; NaN if no speed holds the altitude
  double mach = unset;
  double cost = endless;
};

/// Under VMO, MMO and the limit on true airspeed.
inline double top_level_mach(const Context& context, const Surroundings& around) {
  return smaller(context.top_mach(around.conditions.altitude),
                 context.airplane.limits.max_speed / around.sound);
}

/// With the least cost(power, mach). Each pass narrows a table to the best speed's neighbours.
template <std::invocable<double, double> Cost>
LevelFlight best_level_flight(const Context& context, const Surroundings& around,
                              const State& state, int passes, const Cost& cost) {
  const Limits& limits = context.airplane.limits;
  const double top = top_level_mach(context, around);
  Interval range{(std::max)({context.bottom_mach(around.conditions.air),
                             limits.min_speed / around.sound, top / table_speeds}),
                 top};
  LevelFlight best;
  for (int pass = 0; pass < passes && range.begin <= range.end; ++pass) {
    const double step = (range.end - range.begin) / (table_speeds - 1);
    BySpeed machs{};
    for (std::size_t i = 0; i < table_speeds; ++i)
      machs[i] = range.begin + step * static_cast<double>(i);
    const LevelFlights flights = context.airplane.level_flights(around.conditions, machs, state);
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const LevelFlight flight{flights.power[i], machs[i], cost(flights.power[i], machs[i])};
      if (flight.cost > 0 && flight.cost < best.cost && flights.spare_thrust[i] >= 0 &&
          flights.max_lift[i] >= clean_lift * state.mass * around.conditions.gravity)
        best = flight;
    }
    if (is_nan(best.mach)) break;
    range = {larger(best.mach - step, range.begin), smaller(best.mach + step, range.end)};
  }
  return best;
}

/// At the holding speed, which is that of minimum consumption.
inline LevelFlight holding_flight(const Context& context, const Surroundings& around,
                                  const State& state) {
  // Three passes find it within Mach 0.0001.
  return best_level_flight(context, around, state, 3, [](double power, double) { return power; });
}

}  // namespace econspeed::detail::planner
