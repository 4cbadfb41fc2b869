// The best flight on the lattice: each cruise is joined to each descent, and the cheapest is flown.
#pragma once

#include <econspeed/profile/phases/flight.hpp>
#include <econspeed/profile/search/cruises.hpp>

namespace econspeed::detail::planner {

using Maybe = std::optional<Flight>;

class Search {
 public:
  const Pilot& pilot;
  Blame blame;  ///< of the last search

  explicit Search(const Pilot& crew) : pilot(crew), lattice_(crew) {}

  /// For cost indices in W, with a hold of so many seconds, and near a `level` if that is given.
  Maybe best(double ci_to_fix, double ci_after, double holding_time = 0, double level = unset) {
    const auto [known, is_new] =
        found_.try_emplace({ci_to_fix, ci_after, holding_time, std::fmin(level, endless)});
    if (!is_new) return known->second;
    const Objective objective = surveyed(pilot, {ci_to_fix, ci_after, level});
    const Schedule plain{.objective = objective, .holding_time = holding_time};
    // A way onto a level that fails in fine steps may have beaten every other, so it is barred.
    std::vector<Segment> barred;
    for (int pass = 0; pass < most_passes; ++pass) {
      const std::size_t failures = barred.size();
      Labels labels{pilot, lattice_, plain, barred};
      lattice_.land_at(objective.landing);
      const Cruises cruises(labels);
      std::vector<Ending> endings;
      if (!labels.points.empty()) lattice_.land_at(landing(labels));
      for (std::size_t i = 0; i < labels.points.size(); ++i) add_endings(labels, i, endings);
      std::ranges::sort(endings, {}, &Ending::cost);
      known->second = first_that_flies(labels, endings, barred, pass + 1 == most_passes);
      if (pass == 0) blame = labels.blame;
      if (known->second || barred.size() == failures) break;
    }
    return known->second;
  }

 private:
  static constexpr int most_flights = 40;     ///< flown whole, which bounds the time of a refusal
  static constexpr int most_passes = 3;       ///< of a search, likewise
  static constexpr double worth_a_pass = 30;  ///< s of the mean cost

  struct Ending {
    double cost;  ///< J, with the charges
    std::size_t point;
    const Exit* exit;
    double charged_time;  ///< s
  };

  /// That of the cheapest flight at the last node that any reached, less the rest of the cruise.
  [[nodiscard]] State landing(const Labels& labels) const {
    Point last = (std::ranges::min)(labels.points, {}, [](const Point& point) {
      return std::pair(point.score == 0 ? 0 : -point.at.distance, point.score);
    });
    labels.advance(last, Position(last.at), endless);
    const double burn = pilot.context.departure.mass - labels.objective.landing.mass;
    return {pilot.context.mass_after(last.at.energy) -
                burn * (1 - last.at.distance / labels.nodes.back()),
            endless, labels.objective.landing.charge};
  }

  /// The descents that leave the level within the reach of a point.
  void add_endings(Labels& labels, std::size_t index, std::vector<Ending>& endings) {
    const Point& point = labels.points[index];
    const Segment& segment = point.segment;
    const double length = labels.nodes.back();
    if (point.reach < lattice_.first_top(segment.level, point.at)) return;
    const bool is_arrival = point.arrival == index;
    const bool may_brake = is_arrival && point.before == none && pilot.is_imposed(segment.level);
    const bool is_brief = pilot.levels[segment.level].is_start_alone && !pilot.descends();
    const double leaves = is_brief ? point.at.time + pilot.rules.min_cruise_time : endless;
    const std::vector<Exit>& exits =
        lattice_.exits(segment.level, larger(point.at.mach, point.gained_mach));
    const bool has_exit =
        std::ranges::any_of(exits, [](const Exit& one) { return one.miss.rule == Rule::none; });
    Motion motion{&pilot.context, point.at};
    for (const Exit& exit : exits) {
      const Position& top = exit.top;
      if (!has_exit) labels.blame.add(Blame::backward, exit.miss);
      // A start in the descent may be at its very limits, which only the fine steps can tell.
      if (exit.miss.rule != Rule::none && pilot.descends())
        endings.push_back({endless, index, &exit, 0});
      if (exit.miss.rule != Rule::none || top.distance > point.reach) continue;
      const double excess = larger(point.at.distance - top.distance, 0);
      const double cut = excess > 0 ? excess / (length - top.distance) : 0;
      if (is_arrival && cut > length_error)
        labels.blame.add(Blame::joining,
                         {Rule::too_short, excess, 0, point.at.distance, top.altitude});
      if (cut > (is_arrival ? length_error : 0) && !may_brake) continue;
      pilot.cruise(motion, labels.plain, segment, top.distance, leaves);
      if (!motion.ok() || motion.here.distance < top.distance) break;
      Point end = point;
      labels.advance(end, motion.here, length);
      // Whether a level that is just too short is so, the fine steps decide.
      const double lacking = end.reached + pilot.min_time(segment) - end.at.time;
      if (lacking > 0 && lacking < length_error * top.time) end.reached -= 2 * lacking;
      // What the speed brakes cut from the descent is charged again, so that idle is preferred.
      const Objective& objective = labels.objective;
      const double descent =
          (1 - cut) * objective.cost(top) + objective.charge(cut * top.time) +
          objective.work_in(top, pilot.context.mass_after(end.at.energy)) +
          pilot.speed_charge(objective, PhaseKind::descent, exit.cas.speed, top.time);
      endings.push_back({labels.score(end) + descent, index, &exit, labels.left(end).charged_time});
    }
  }

  /// It goes on past one that proves to leave a level too soon, while another may be cheaper.
  /// Unless it `is_last`, it gives up on those that are far dearer than one whose step failed.
  Maybe first_that_flies(Labels& labels, const std::vector<Ending>& endings,
                         std::vector<Segment>& barred, bool is_last) const {
    Maybe best;
    double dearest = endless;
    double least = endless;
    // What the failures rule out: by arrival, the tops of descent up to so many m, and exits.
    std::vector<double> too_early(labels.points.size(), -endless);
    std::vector<const Exit*> unflyable;
    int flights = 0;
    for (const auto& [estimate, point, exit, charged_time] : endings) {
      if ((best ? estimate >= least : estimate > dearest) || flights == most_flights) break;
      Schedule schedule = labels.plain;
      schedule.descent_cas = exit->cas;
      std::vector<std::size_t> arrivals;
      bool is_ruled_out = std::ranges::count(unflyable, exit) > 0;
      for (std::size_t i = point; i != none; i = labels.points[i].before) {
        schedule.segments.insert(schedule.segments.begin(), labels.points[i].segment);
        arrivals.insert(arrivals.begin(), labels.points[i].arrival);
        is_ruled_out =
            is_ruled_out || too_early[arrivals[0]] >=
                                (i == point && estimate < endless ? exit->top.distance : endless);
      }
      if (is_ruled_out) continue;
      ++flights;
      Flight flight = WholeFlight::fly(pilot, schedule);
      labels.blame.add(Blame::whole, flight.miss);
      double surprise = flight.charged_time - charged_time;
      if (surprise < short_level_charge / 2) surprise = 0;
      if (flight.failed_segment < arrivals.size()) {
        too_early[arrivals[flight.failed_segment]] = endless;
        barred.push_back(schedule.segments[flight.failed_segment]);
        if (!is_last) dearest = smaller(dearest, estimate + labels.objective.charge(worth_a_pass));
      } else if (flight.miss.rule == Rule::too_short || surprise > 0) {
        too_early[arrivals.back()] = exit->top.distance;
      } else if (flight.miss.rule == Rule::min_altitude || flight.miss.rule == Rule::lift ||
                 flight.miss.rule == Rule::level_closed) {
        unflyable.push_back(exit);
      }
      const double cost = estimate + labels.objective.charge(surprise);
      if (!flight.ok() || (best && cost >= least)) continue;
      least = cost;
      best = std::move(flight);
    }
    return best;
  }

  Lattice lattice_;
  std::map<std::array<double, 4>, Maybe> found_;  ///< by the arguments of best()
};

}  // namespace econspeed::detail::planner
