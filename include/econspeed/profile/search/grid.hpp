// The forward dynamic programme over distance and level. A label carries its own time and mass, and
// each edge is flown: a cruise to the next node, or a step with its minimum time at the new level.
#pragma once

#include <econspeed/profile/search/ends.hpp>
#include <econspeed/profile/search/labels.hpp>
#include <econspeed/profile/search/survey.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

class Grid {
 public:
  /// It uses no level above the altitude `highest`.
  Grid(const Pilot& pilot, const CostIndices& ci, double highest = endless)
      : highest_(highest),
        pilot_(pilot),
        context_(pilot.context),
        levels_(pilot.levels),
        survey_(pilot, ci),
        ends_(pilot, objective_),
        entries_(levels_.size()),
        exits_(levels_.size()),
        labels_(nodes_.size() * levels_.size()) {}

  [[nodiscard]] double resolution() const { return paths_.resolution(); }
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] Fault fault() const { return ends_.fault; }

  /// Each single level, and the best lists of several.
  std::vector<Flight> proposals() {
    Position before = pilot_.departure();
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      if (levels_[level].altitude > highest_) continue;
      exits_[level] = ends_.exit(level);
      if (pilot_.starts_at(level)) propose_to_stay(level);
      entries_[level] = ends_.entry(level, before);
      if (!entries_[level]) continue;
      const Motion& entry = entries_[level]->motion;
      if (!pilot_.starts_at(level)) before = entry.here;
      const CruiseSegment segment{level, entries_[level]->mach};
      const std::size_t arrival = paths_.add(segment, none);
      const double charge = pilot_.charge(objective_, segment, context_.start_altitude);
      if (exits_[level]) propose(schedule_of(arrival));
      if (levels_[level].is_offered)
        go_on(entry.here, level, {{arrival, charge, entry.margins.shortfall()}});
    }
    for (std::size_t node = 1; node + 1 < nodes_.size(); ++node) {
      for (std::size_t level = 0; level < levels_.size(); ++level) {
        const Label& here = label(node, level);
        if (!here.paths.empty()) go_on(here.at, level, beyond_flight(here));
        if (levels_[level].is_offered && levels_[level].altitude <= highest_) step_to(node, level);
      }
    }
    // A required time may need levels that are far from the best at this cost index.
    double to_beat = endless;
    for (const Flight& flight : proposals_)
      to_beat = flight.is_allowed() ? smaller(to_beat, flight.cost()) : to_beat;
    for (std::size_t level = levels_.size(); level-- > 0;) {
      for (const Path& path : label(nodes_.size() - 1, level).paths) {
        if (context_.corridor.timed_sections == 0 &&
            paths_.mended(path) > to_beat + 3 * resolution())
          continue;
        propose(schedule_of(path.arrival));
        if (!proposals_.empty() && proposals_.back().is_allowed())
          to_beat = smaller(to_beat, proposals_.back().cost());
      }
    }
    return std::move(proposals_);
  }

 private:
  /// So many steps from a node to a level may fail, before the less likely ones are left.
  static constexpr int max_failures = 2;

  /// The reserves by which a path may break rules, for the refinement to mend.
  static constexpr double max_breach = 100;

  /// A step costs or saves the work of its change in height, within this share.
  static constexpr double step_doubt = 0.5;

  Label& label(std::size_t node, std::size_t level) {
    return labels_[node * levels_.size() + level];
  }

  [[nodiscard]] Schedule schedule_of(std::size_t arrival) const {
    std::vector<CruiseSegment> segments = paths_.segments_to(arrival);
    Schedule schedule = ends_.plain(0, 0);
    schedule.climb_cas = entries_[segments.front().level]->cas;
    schedule.descent_cas = exits_[segments.back().level]->cas;
    schedule.segments = std::move(segments);
    return schedule;
  }

  void propose(const Schedule& schedule) {
    Flight flight = pilot_.fly(schedule);
    if (flight.fault == Fault::none) proposals_.push_back(std::move(flight));
  }

  /// A flight at the level of its start may keep the speeds that it has.
  void propose_to_stay(std::size_t level) {
    const double now = ends_.wanted_mach(level, context_.allowed_start_mach);
    if (const std::optional<End> exit = ends_.exit(level, now)) {
      Schedule schedule = ends_.plain(level, now);
      schedule.descent_cas = exit->cas;
      propose(schedule);
      schedule.descent_cas = cas_from_mach(now, isa(levels_[level].altitude));
      if (is_nan(context_.trip.descent_cas)) propose(schedule);
    }
  }

  /// To the next node, or to the descent if that comes first.
  void go_on(const Position& from, std::size_t level, const std::vector<Path>& paths) {
    const auto next = std::ranges::upper_bound(nodes_, from.distance);
    if (next == nodes_.end() || (next + 1 == nodes_.end() && !exits_[level])) return;
    const double top = exits_[level] ? exits_[level]->motion.here.distance : infinity<double>();
    const double until = smaller(*next, top);
    // A descent or a step may yet be moved to where the level closes.
    const double closes = levels_[level].open_near(from.levelled_at).end;
    if (until - closes >
        path_slope * (levels_[level].altitude - context_.trip.end_altitude) / 2 + min_cell)
      return;
    Motion motion(context_, from, nullptr);
    pilot_.cruise(motion, cruising_, level, until);
    if (!motion.is_sound() || motion.margins.shortfall() > 0) return;
    motion.margins.note(
        Rule::level_closes,
        (from.distance == *(next - 1) ? larger(closes, from.distance) : closes) - until);
    std::size_t node = static_cast<std::size_t>(next - nodes_.begin());
    double score = objective_.cost(motion.here, objective_.worth(survey_.masses[node]));
    if (top <= *next) {
      node = nodes_.size() - 1;
      const Motion& exit = exits_[level]->motion;
      const Position held = motion.here;
      pilot_.bridge(motion, top);
      motion.margins.note(Rule::min_time, motion.here.time - held.time);
      score = objective_.cost(motion.here) + objective_.cost(exit.here);
    }
    for (Path path : paths) {
      if (top <= *next && paths_.has_one_level(path)) continue;
      path.breach += motion.margins.shortfall();
      path.score += score;
      if (path.breach < max_breach) paths_.keep(label(node, level), path, motion.here, score);
    }
  }

  /// Flies the steps to a level that could improve on the best way to it so far, likeliest first.
  void step_to(std::size_t node, std::size_t to) {
    struct Source {
      std::size_t level;
      double work;   ///< J
      double score;  ///< J, after the step
    };
    std::vector<Source> sources;
    const double weight = survey_.masses[node] * standard_gravity<double>() * survey_.work_cost *
                          objective_.worth(survey_.masses[node]);
    for (std::size_t from = 0; from < levels_.size(); ++from) {
      if (from == to || label(node, from).paths.empty() || survey_.can_wait(node, from, to))
        continue;
      const double work = weight * (levels_[to].altitude - levels_[from].altitude);
      sources.push_back({from, work,
                         paths_.mended(label(node, from).paths[0]) + work +
                             (work < 0 ? pilot_.step_down_charge(objective_) : 0)});
    }
    std::ranges::stable_sort(sources, {}, &Source::score);
    double to_beat = sound_score(label(node, to));
    int failures = 0;
    for (const auto& [from, work, score] : sources) {
      const Label& source = label(node, from);
      const double doubt = step_doubt * std::abs(work);
      if (score - doubt > to_beat + resolution() ||
          failures >= (sound_score(source) < endless ? 2 : 1) * max_failures)
        continue;
      if (step(source, from, to, work))
        to_beat =
            smaller(to_beat, score + doubt + sound_score(source) - paths_.mended(source.paths[0]));
      else
        ++failures;
    }
  }

  /// Its speed is that for the mass and the weather in which it should end. True if it keeps the
  /// rules.
  bool step(const Label& label, std::size_t from, std::size_t to, double work) {
    Position end = label.at;
    const double length = ends_.step_length(label.at, to);
    const double per_metre = objective_.power * objective_.time / context_.corridor.length;
    end.energy += work > 0 ? work + length * per_metre : 0;
    end.section = context_.corridor.section_at(end.distance + length);
    // A step down must not be too slow for the level that it leaves.
    const auto here = work < 0 ? ends_.arrival_speed(from, label.at, {0.0}) : std::nullopt;
    for (int pass = 0; pass < 2; ++pass) {
      const auto speed = ends_.arrival_speed(to, end, {1.0, 0.93});
      if (!speed) break;
      const CruiseSegment segment{
          to, ends_.wanted_mach(to, larger(speed->mach, here ? here->allowed.begin : 0)),
          label.at.distance};
      Motion motion(context_, label.at, nullptr);
      pilot_.step(motion, cruising_, segment);
      if (!motion.is_sound()) return false;
      std::vector<Path> paths = beyond_flight(label);
      for (Path& path : paths) {
        path = {paths_.add(segment, path.arrival),
                path.score + pilot_.charge(objective_, segment, label.at.altitude),
                path.breach + motion.margins.shortfall()};
      }
      if (motion.margins[Rule::min_altitude] >= 0) go_on(motion.here, to, paths);
      if (motion.margins.shortfall() == 0) return true;
      if (motion.margins[Rule::climb_rate] >= 0) break;
      end.section = context_.corridor.section_at(motion.here.levelled_at);
      end.energy = std::lerp(label.at.energy, motion.here.energy,
                             0.9 * (motion.here.levelled_at - label.at.distance) /
                                 (motion.here.distance - label.at.distance));
    }
    return false;
  }

  double highest_;
  const Pilot& pilot_;
  const Context& context_;
  const Levels& levels_;
  Survey survey_;
  const std::vector<double>& nodes_ = survey_.nodes;
  const Objective& objective_ = survey_.objective;
  Schedule cruising_{objective_};
  Ends ends_;
  std::vector<std::optional<End>> entries_;
  std::vector<std::optional<End>> exits_;
  Paths paths_{objective_};
  std::vector<Label> labels_;  ///< by node, and then by level
  std::vector<Flight> proposals_;
};

}  // namespace econspeed::detail::planner
