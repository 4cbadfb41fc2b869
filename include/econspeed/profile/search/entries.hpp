// The edges onto a level: the start, the climbs and the steps.
#pragma once

#include <econspeed/profile/search/labels.hpp>

namespace econspeed::detail::planner {

class Entries {
 public:
  Labels& labels;
  Lattice& lattice = labels.lattice;
  const Pilot& pilot = labels.pilot;
  const Context& context = pilot.context;
  const Objective& objective = labels.objective;

  /// Every way from the start to a level. Those far from Objective::level come last, if at all.
  void begin() {
    for (const bool is_far : {false, true}) {
      Position top{.altitude = context.start_altitude, .mach = context.start_mach};
      bool has_flight = false;
      const bool is_needed = labels.points.empty();
      for (std::size_t level = 0; level < pilot.levels.size() && is_needed; ++level) {
        const double altitude = pilot.levels[level].altitude;
        if ((std::abs(altitude - objective.level) > near_level) != is_far ||
            std::abs(altitude - context.orders.held_level) > same_altitude)
          continue;
        if (pilot.starts_at(level))
          stay(level);
        else if (!pilot.climbs_to(level))
          step(pilot.departure_for(level), {}, level);
        else if (top.distance < endless)
          climb(level, top, has_flight);
      }
    }
  }

  /// Up, it tries its own Mach number, the level's, and the spare ones; down, the level's CAS, the
  /// fastest, and the spare ones. The first that arrives counts. False if none climbs there.
  bool step(const Motion& from, Point point, std::size_t level) {
    const Position& here = point.at = from.here;
    const auto speed = entry(level, here, pilot.entry_rate(level));
    if (!speed) return true;
    const Level& to = pilot.levels[level];
    const bool climbs = to.altitude > here.altitude;
    const double own_cas = context.cas_of(here.mach, here.altitude);
    const bool is_given = !is_nan(speed->given);
    const bool keeps_mach =
        is_given || (here.mach >= speed->allowed.begin && here.mach <= speed->economic.end);
    if (!climbs) point.charged_time += pilot.rules.step_down_charge;
    for (int count = climbs && !keeps_mach ? 0 : -1; count <= spare_speeds; ++count) {
      const Choice mach = spare(*speed, (std::max)(count, 0));
      double cas = larger(context.cas_of(mach.speed, to.altitude), climbs ? own_cas : 0);
      cas = smaller(!climbs && count == 0 ? endless : (1 + speed_step) * cas, lattice.top_cas);
      if (count < 0 && is_given) cas = endless;
      if (const double given = pilot.given_cas(PhaseKind::descent); count < 0 && pilot.descends())
        cas = is_nan(given) ? own_cas : given;
      const double start = point.before == none ? 0 : here.distance;
      point.segment = {level, climbs && count >= 0 ? mach : Choice{}, {cas}, start};
      Motion motion = from;
      pilot.leave(motion, point.segment);
      if (labels.arrive(motion, point) || motion.miss.rule == Rule::level_closed) return true;
      if (!motion.ok()) continue;
      const Interval ends = reach(here.distance, {motion.here.distance, motion.here.distance});
      if (ends.begin > labels.nodes.back()) break;
      if (!to.is_open_in(ends)) return true;
    }
    return !climbs || !to.is_open_at(here.distance);
  }

  /// s: no change of level takes longer.
  [[nodiscard]] double longest_step(const Position& from, std::size_t level) const {
    const double rise = pilot.levels[level].altitude - from.altitude;
    return rise > 0 ? rise / larger(pilot.rules.min_climb_rate, min_climb)
                    : -rise * flattest_path / speed_of(from);
  }

 private:
  static constexpr int spare_speeds = 5;      ///< for a level that the economy speed does not reach
  static constexpr double speed_step = 0.03;  ///< of a CAS: a short step gains less at one Mach
  static constexpr double same_speed = 0.01;  ///< of a climb's Mach number: worth under a second
  static constexpr double near_level = 2000 * units::ft;  ///< m: the usual gap between two

  /// m: where a change of level may end at another speed, which alters its length by under half.
  static Interval reach(double from, const Interval& ends) {
    return {(from + ends.begin) / 2, ends.end + (ends.end - from) / 2};
  }

  /// The speed for reaching a level from `from`. It may need the mass that the way there burns.
  std::optional<CruiseSpeed> entry(std::size_t level, const Position& from, double climb_rate) {
    for (const double burn : {0.0, objective.power * longest_step(from, level)}) {
      const State state = context.state_after(from.energy + burn);
      if (auto speed = pilot.economy(objective, level, from.section, state, endless, climb_rate))
        return speed;
    }
    labels.blame.add(Blame::forward,
                     {Rule::level_unusable, 0, 0, from.distance, pilot.levels[level].altitude});
    return std::nullopt;
  }

  /// The economy speed for a `count` of 0, then ever slower ones, and last a faster one.
  [[nodiscard]] Choice spare(const CruiseSpeed& speed, int count) const {
    const double faster = smaller((1 + 2 * speed_step) * speed.mach, context.economy_mach());
    const double slower =
        std::lerp(speed.mach, speed.economic.begin, squared(count / (spare_speeds - 1.0)));
    return {count < spare_speeds ? slower : faster, speed.economic};
  }

  /// At each CAS, and at the spare Mach numbers until each leaves room to descend. `top` is the end
  /// of the climb to the level below, or endless once that is too far and it `has_flight`.
  void climb(std::size_t level, Position& top, bool& has_flight) {
    auto speed = entry(level, top, pilot.rules.min_climb_rate);
    if (!speed) speed = entry(level, top, 0);
    const Level& to = pilot.levels[level];
    const std::size_t known = labels.points.size();
    double nearest = endless;
    double furthest = 0;
    bool is_too_flat = false;
    for (int count = 0; count <= spare_speeds && speed; ++count) {
      const bool is_slowed = labels.points.size() > known;
      Choice mach = spare(*speed, count);
      if (std::abs(context.allowed_start_mach / mach.speed - 1) < same_speed)
        mach.speed = smaller(context.allowed_start_mach, context.economy_mach());
      mach.speed =
          larger(mach.speed, context.mach_of(context.orders.lift_off_cas, context.start_altitude));
      Interval ends{endless, -endless};  // of the climbs that arrive
      // The steepest climb that has the lift may lie between two CAS.
      const double shift = is_too_flat && !is_slowed ? count / (spare_speeds + 1.0) : 0;
      for (Choice cas : lattice.climb_speeds) {
        cas.speed = smaller(cas.speed + shift * lattice.cas_step, cas.range.end);
        const Motion motion = lattice.climb({level, mach, cas});
        is_too_flat = is_too_flat || motion.miss.rule == Rule::min_altitude;
        if (motion.ok() && motion.here.distance < nearest) nearest = (top = motion.here).distance;
        if (motion.ok()) furthest = larger(furthest, motion.here.distance);
        const double charge =
            pilot.speed_charge(objective, PhaseKind::climb, cas.speed, motion.here.time);
        Point point{{level, mach, cas}, charge, 0, is_slowed};
        point.at.altitude = context.start_altitude;
        if (const std::size_t index = labels.points.size(); labels.arrive(motion, point)) {
          const double end = labels.points[index].at.distance * (1 + length_error);
          ends = {smaller(ends.begin, end), larger(ends.end, end)};
        }
        if (lattice.is_capped(cas, pilot.climb_mach(point.segment), context.start_altitude)) break;
      }
      const Position on_level{0, top.distance, 0, to.altitude, smaller(mach.speed, speed->mach)};
      const double last = lattice.last_top(level, on_level);
      if (has_flight && nearest < endless && nearest > last) top.distance = endless;
      if (top.distance == endless) return;
      if (nearest < endless && !to.is_open_in(reach(0, {nearest, furthest}))) return;
      if (!(ends.begin < last)) continue;
      has_flight = has_flight || to.open_near(nearest).end > smaller(last, labels.nodes.back());
      if (ends.end < last) return;
    }
  }

  /// On the level of the start. A given speed is taken up at once, if there is room for that.
  void stay(std::size_t level) {
    const Motion motion = pilot.departure_for(level);
    const double mach = motion.here.mach;
    // An offered level wins a tie with the start's own altitude.
    Point point{{level},
                pilot.levels[level].is_start_alone ? objective.charge(speed_change_charge) : 0};
    point.at = motion.here;
    const auto speed =
        pilot.economy(objective, level, 0, motion.state(), motion.section().top_cas());
    const auto time_at = [&](double one) {
      return labels.nodes.back() / motion.around().ground_speed(one);
    };
    const auto cost_at = [&](double one) {
      const double power = context.level_forces(motion.around(), one, motion.state()).power;
      return time_at(one) * (power + pilot.ci_at(objective, 0, motion.mass()));
    };
    if (speed && !is_nan(speed->given)) {
      labels.arrive(motion, {.segment = {level, {speed->mach}}, .at = motion.here});
      point.charge += objective.straying(time_at(mach) * std::abs(mach / speed->mach - 1));
    } else if (speed &&
               cost_at(mach) - cost_at(speed->mach) < objective.charge(speed_change_charge)) {
      point.segment.speed_ratio = mach / speed->mach;
    }
    labels.arrive(motion, point);
    // A cruise gains speed gently, which may be too slow for a required time.
    if (speed && is_nan(speed->given) && context.corridor.timed_sections > 0 &&
        mach < (1 - speed_step) * speed->mach)
      labels.arrive(motion,
                    {.segment = {level, {speed->mach, speed->economic}}, .at = motion.here});
  }
};

}  // namespace econspeed::detail::planner
