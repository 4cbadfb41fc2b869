// The best profile at one price of time: flies every single level and every proposed path, then
// tunes those that could win.
#pragma once

#include <econspeed/profile/level_paths.hpp>
#include <econspeed/profile/tuning.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace econspeed::detail {

class ProfileSearch {
 public:
  ProfileSearch(const World& world, std::vector<double> levels)
      : world_(world),
        speeds_(world, std::move(levels)),
        phases_(world, speeds_),
        tuner_(world, speeds_, phases_) {}

  /// The flight of the result is the recorded one. If there is none, see the next three.
  std::optional<Candidate> best_at(double price) {
    tuned_.clear();
    std::vector<Candidate> candidates = single_levels(price);
    if (candidates.empty()) return std::nullopt;
    const std::size_t singles = candidates.size();
    add_paths(candidates);
    // The paths are rough, so what lies beside the best of them is tried too.
    const auto paths = std::span(candidates).subspan(singles);
    if (!paths.empty()) {
      const std::vector<Candidate> beside =
          neighbours(*std::ranges::min_element(paths, {}, &Candidate::cost));
      candidates.insert(candidates.end(), beside.begin(), beside.end());
    }
    std::optional<Candidate> best;
    while (improve(best, candidates)) candidates = neighbours(*best);
    return best;
  }

  /// Whether some level could be flown, but for the least time at it.
  [[nodiscard]] bool is_too_short() const { return is_flyable_; }
  /// Whether some flight got down to its last altitude, and broke a limit only there.
  [[nodiscard]] bool fails_at_end() const { return fails_at_end_; }
  [[nodiscard]] Fault fault() const { return fault_; }

  /// The same levels, at another price.
  std::optional<Candidate> retune(Choices choices, double price) {
    choices.price = price;
    const std::optional<Candidate> start = fly(choices);
    return start ? tune(*start) : std::nullopt;
  }

  /// By short steps, as the result is. Nothing unless it keeps every rule.
  std::optional<Candidate> record(Choices choices, Profile& profile) {
    profile = {};
    Flown flown = phases_.fly(choices, &profile);
    if (!flown.is_allowed()) return std::nullopt;
    return Candidate{std::move(choices), std::move(flown)};
  }

 private:
  std::optional<Candidate> fly(Choices choices) {
    Flown flown = phases_.fly(choices);
    if (flown.fault == Fault::none) return Candidate{std::move(choices), std::move(flown)};
    if (flown.fault != Fault::limit) fault_ = flown.fault;
    if (!flown.arrivals.empty() && flown.end.altitude == world_.trip.end_altitude)
      fails_at_end_ = true;
    return std::nullopt;
  }

  /// Short steps differ a little from long ones, which matters where a rule binds. The choices then
  /// go back, as little as will do, towards those that they were tuned from.
  std::optional<Candidate> tune(const Candidate& start) {
    Profile scratch;
    for (const double margin : {0.25, 4.0}) {
      const std::optional<Candidate> tuned = tuner_.tune(start, margin);
      if (!tuned) break;
      for (const double share : {0.0, 0.01, 0.1, 0.5, 1.0}) {
        Choices choices = Tuner::between(tuned->choices, start.choices, share);
        if (auto recorded = record(std::move(choices), scratch)) return recorded;
        if (!start.flown.is_allowed() && share > 0) break;
      }
    }
    return std::nullopt;
  }

  /// Tries climb and descent speeds near those of `usual`, or else near the level's cruise speed.
  std::optional<Candidate> first_flight(std::vector<Stay> stays, const Choices& usual) {
    const double altitude = speeds_.altitudes()[stays[0].level];
    const bool climbs = altitude > world_.trip.start_altitude;
    const double greatest = world_.airplane.limits.max_cas;
    Choices choices = usual;
    choices.stays = std::move(stays);
    choices.descent_length = usual_descent(choices.stays.back().level);
    if (!climbs) choices.climb_cas = 0;
    if (usual.descent_cas > 0 && (!climbs || usual.climb_cas > 0)) {
      if (auto candidate = fly(choices)) return candidate;
    }
    std::optional<CruiseSpeed> speed;
    for (const double lighter : {1.0, 0.95}) {
      if (!speed)
        speed = speeds_.best(choices.stays[0].level, 0, lighter * world_.departure.mass,
                             usual.price, 0);
    }
    if (!speed) return std::nullopt;
    const double cas = cas_from_mach(speed->mach, isa(altitude));
    for (const double factor : {1.1, 1.0, 0.85, 1.3, 0.7}) {
      choices.descent_cas = smaller<double>(factor * cas, greatest);
      choices.climb_cas = climbs ? choices.descent_cas : 0;
      if (auto candidate = fly(choices)) return candidate;
    }
    return std::nullopt;
  }

  /// From the top down. The first, and the first that keeps the rules, have the speeds of their
  /// ends tuned, and lend them on.
  std::vector<Candidate> single_levels(double price) {
    usual_ = {.price = price};
    std::vector<Candidate> candidates;
    for (std::size_t level = speeds_.altitudes().size(); level-- > 0;) {
      std::optional<Candidate> candidate = first_flight({{level}}, usual_);
      if (!candidate) continue;
      is_flyable_ = true;
      if (candidates.empty() ||
          (!candidates.back().flown.is_allowed() && candidate->flown.is_allowed()) ||
          (usual_.climb_cas == 0 && candidate->choices.climb_cas > 0)) {
        candidate = tuner_.tune_ends(*candidate);
        usual_ = candidate->choices;
      }
      usual_.climb_energy = candidate->choices.climb_energy;
      candidates.push_back(std::move(*candidate));
    }
    return candidates;
  }

  /// J: half an hour's cost, or the flight's if that is shorter.
  static double scale_of(const Candidate& c) {
    const Position& end = c.flown.end;
    return (end.energy / end.time + magnitude<double>(c.choices.price)) *
           smaller<double>(end.time, 30 * units::minute);
  }

  /// Flies `choices`, with later steps if a level is not yet usable.
  std::optional<Candidate> fly_or_delay(Choices choices) {
    std::optional<Candidate> candidate = fly(choices);
    for (double delay = 0.003; delay < 0.1 && !candidate && choices.stays.size() > 1; delay *= 3) {
      for (std::size_t i = 0; i + 1 < choices.stays.size(); ++i) {
        if (choices.stays[i + 1].level > choices.stays[i].level)
          choices.stays[i].until += delay * world_.sky.length();
      }
      candidate = fly(choices);
    }
    return candidate;
  }

  /// `candidates` holds the single levels.
  void add_paths(std::vector<Candidate>& candidates) {
    const Candidate reference = *std::ranges::min_element(candidates, {}, &Candidate::cost);
    Choices usual = reference.choices;
    tuner_.weigh(usual, reference.flown);
    const std::vector<double>& altitudes = speeds_.altitudes();
    const LevelCosts costs(world_, speeds_, usual, reference.flown.arrivals[0]);
    LevelPaths paths(world_, costs, altitudes.size(), 3e-4 * scale_of(reference));
    std::vector<Choices> starts(altitudes.size());
    for (const Candidate& single : candidates) {
      const std::size_t level = single.choices.stays[0].level;
      const Position& first = single.flown.arrivals[0];
      const double cost =
          usual.worth_of_energy(world_.mass_after(first.energy / 2)) * first.energy +
          usual.price * first.time;
      paths.enter(level, first.distance, cost,
                  phases_.starts_at(level) ? 0 : world_.trip.rules.min_cruise_time);
      starts[level] = single.choices;
    }
    paths.run();

    for (std::size_t level = 0; level < altitudes.size(); ++level) {
      usual.stays = {{level}};
      usual.descent_length = usual_descent(level);
      const double before = larger<double>(world_.sky.length() - usual.descent_length, 0);
      if (!costs.at(costs.cell_at(before), level).speed) continue;
      const std::optional<double> top =
          phases_.top_of_descent(usual, costs.position(before, level));
      const std::vector<Stay> path = top ? paths.path_to(level, *top) : std::vector<Stay>();
      if (path.size() < 2) continue;
      Choices choices = starts[path[0].level];
      choices.stays = path;
      choices.descent_cas = usual.descent_cas;
      choices.descent_length = usual.descent_length;
      if (auto candidate = fly_or_delay(choices)) candidates.push_back(std::move(*candidate));
    }
  }

  /// m. Airliners glide about 17 times their height.
  [[nodiscard]] double usual_descent(std::size_t level) const {
    return 17 * (speeds_.altitudes()[level] - world_.trip.end_altitude);
  }

  /// The flights that differ from `best` by one stay: one level higher or lower, or left out.
  std::vector<Candidate> neighbours(const Candidate& best) {
    std::vector<Candidate> found;
    const auto add = [&](Choices choices) {
      std::vector<Stay>& stays = choices.stays;
      for (std::size_t i = stays.size(); i-- > 1;) {
        if (stays[i].level == stays[i - 1].level)
          stays.erase(stays.begin() + static_cast<std::ptrdiff_t>(i - 1));
      }
      stays.back().until = infinity<double>();
      const bool climbs = speeds_.altitudes()[stays[0].level] > world_.trip.start_altitude;
      choices.climb_cas = !climbs                 ? 0
                          : choices.climb_cas > 0 ? choices.climb_cas
                                                  : usual_.climb_cas;
      if (is_tuned(choices) || (climbs && choices.climb_cas == 0)) return;
      if (auto candidate = fly(choices)) found.push_back(std::move(*candidate));
    };
    const std::vector<Stay>& stays = best.choices.stays;
    for (std::size_t i = 0; i < stays.size() && stays.size() > 1; ++i) {
      // Unsigned, so the level below the lowest is out of range too.
      for (const std::size_t level :
           {stays[i].level - 1, stays[i].level + 1, i > 0 ? stays[i - 1].level : stays[1].level}) {
        Choices choices = best.choices;
        choices.stays[i].level = level;
        if (level < speeds_.altitudes().size()) add(choices);
      }
    }
    return found;
  }

  [[nodiscard]] bool is_tuned(const Choices& choices) const {
    return std::ranges::any_of(tuned_,
                               [&](const Choices& other) { return other.has_levels_of(choices); });
  }

  /// Tunes the candidates that could beat `best`, and says whether one did. Those that keep the
  /// rules come first, by their cost. The others cost more than they show, and come by the time
  /// that they lack.
  bool improve(std::optional<Candidate>& best, std::vector<Candidate> candidates) {
    std::ranges::sort(candidates, {}, [](const Candidate& c) {
      return std::pair(larger<double>(-c.flown.spare_times.back(), 0), c.cost());
    });
    bool is_better = false;
    double gain = 0;  // the most that tuning has brought
    int setbacks = 0;
    for (const Candidate& candidate : candidates) {
      const double more =
          candidate.choices.stays.size() > 1 ? 5e-3 : 2e-3;  // what this one may gain besides
      if (best && candidate.cost() - gain - more * scale_of(*best) > best->cost()) continue;
      if (is_tuned(candidate.choices)) continue;
      tuned_.push_back(candidate.choices);
      const std::optional<Candidate> tuned = tune(candidate);
      if (tuned) gain = larger<double>(gain, candidate.cost() - tuned->cost());
      if (tuned && (!best || tuned->cost() < best->cost())) {
        best = tuned;
        is_better = true;
      } else if (!candidate.flown.is_allowed() && ++setbacks == 2) {
        break;
      }
    }
    return is_better;
  }

  const World& world_;
  CruiseSpeeds speeds_;
  Phases phases_;
  Tuner tuner_;
  Choices usual_;
  std::vector<Choices> tuned_;  ///< at this price
  bool is_flyable_ = false;
  bool fails_at_end_ = false;
  Fault fault_ = Fault::none;
};

}  // namespace econspeed::detail
