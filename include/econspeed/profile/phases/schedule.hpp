// The few numbers that fix a flight, and what comes of flying them.
#pragma once

#include <econspeed/profile/motion/motion.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace econspeed::detail::planner {

/// The equivalent cost indices, in W. They may be negative.
struct CostIndices {
  double to_fix = 0;  ///< up to the fix that has an RTA
  double after = 0;

  bool operator==(const CostIndices&) const = default;
};

/// What a search minimises: the energy, and the time at its cost indices.
struct Objective {
  CostIndices ci{};
  double final_mass = 1;  ///< kg, roughly
  double power = 0;       ///< W: roughly the flight's mean
  double time = 0;        ///< s: roughly the flight's

  /// Fuel that is saved early has to be carried, and the flow goes about as the mass to this power.
  static constexpr double carrying = 0.8;

  /// The share of a joule that is left on landing, if it is saved at `mass`.
  [[nodiscard]] double worth(double mass) const { return std::pow(final_mass / mass, carrying); }

  [[nodiscard]] double cost(const Position& at, double worth = 1) const {
    return worth * at.energy + ci.after * at.time + (ci.to_fix - ci.after) * at.time_to_fix;
  }

  /// W: the cost of a second of flight, which is the unit of the search's tolerances.
  [[nodiscard]] double rate() const {
    return power + larger(std::abs(ci.to_fix), std::abs(ci.after));
  }

  /// J: that of the whole flight.
  [[nodiscard]] double scale() const { return rate() * time; }

  /// With the power and the time of a flight that ends at `end`.
  [[nodiscard]] Objective of(const Position& end) const {
    return {ci, final_mass, end.energy / end.time, end.time};
  }
};

struct CruiseSegment {
  std::size_t level;
  double mach;       ///< on the way to the level, and for the minimum time at it
  double start = 0;  ///< m: where the step to it begins
};

struct Schedule {
  Objective objective{};
  std::vector<CruiseSegment> segments{};
  double climb_cas = endless;
  double descent_cas = endless;
  double climb_mach = unset;       ///< unless it is the first segment's
  double descent_mach = unset;     ///< unless it is that of the cruise
  double brakes_until = -endless;  ///< m
  bool is_steep = false;           ///< a start that is too high may speed up, to descend faster
  /// In a blend of two schedules, the cruise speed lies this share of the way to that of `other`.
  double share = 0;
  Objective other{};

  [[nodiscard]] bool has_levels_of(const Schedule& rival) const {
    return std::ranges::equal(segments, rival.segments, {}, &CruiseSegment::level,
                              &CruiseSegment::level);
  }
};

/// Stage 2i reaches level i and holds it for the minimum time, and stage 2i + 1 is the cruise at
/// it. The last is the descent.
struct Stage {
  Position end{};
  Margins margins{};
  double top_cas = 0;  ///< m/s: a higher CAS for its climb or descent would change nothing
};

/// s of flight that it costs, at the least, to mend rules that are broken by so many reserves. Near
/// an optimum, a cost grows as the square of a change.
inline double mending_time(double shortfall) { return squared(shortfall) / 2000; }

struct Flight {
  Schedule schedule{};
  Fault fault = Fault::none;
  std::vector<Stage> stages{};
  std::vector<Move> moves{};  ///< if it was recorded
  double surcharge = 0;  ///< J for its steps down, its speed brakes, and given speeds not flown

  [[nodiscard]] const Position& end() const { return stages.back().end; }

  /// J, with the surcharge.
  [[nodiscard]] double cost() const {
    return fault == Fault::none ? schedule.objective.cost(end()) + surcharge : endless;
  }

  /// The same, under other cost indices.
  [[nodiscard]] double cost_at(const CostIndices& ci) const {
    return Objective{ci}.cost(end()) + surcharge;
  }

  [[nodiscard]] double shortfall(double wanted = 0) const {
    double sum = fault == Fault::none ? 0 : endless;
    for (const Stage& stage : stages) sum += stage.margins.shortfall(wanted);
    return sum;
  }

  /// J: about the least that it could cost once it is made to keep the rules.
  [[nodiscard]] double mended_cost() const {
    return cost() + schedule.objective.rate() * mending_time(shortfall());
  }

  [[nodiscard]] bool is_allowed() const { return shortfall() == 0; }
};

}  // namespace econspeed::detail::planner
