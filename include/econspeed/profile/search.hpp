// The best profile at one price of time: flies every single level and every proposed path, then
// tunes those that could win.
#pragma once

#include <econspeed/profile/level_paths.hpp>
#include <econspeed/profile/tuning.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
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

  /// The flight of the result is the recorded one. If there is none, see the next two.
  std::optional<Candidate> best_at(double price) {
    std::vector<Candidate> candidates = single_levels(price);
    if (candidates.empty()) return std::nullopt;
    add_paths(candidates);
    std::sort(candidates.begin(), candidates.end(),
              [](const auto& a, const auto& b) { return a.cost() < b.cost(); });

    // Tuning gains about as much for each. What differs is at most this share of half an hour's
    // cost.
    const Position& end = candidates[0].flown.end;
    const double scale = (end.energy / end.time + magnitude<double>(price)) *
                         smaller<double>(end.time, 30 * units::minute);
    std::optional<Candidate> best;
    double gain = 0;
    for (const Candidate& candidate : candidates) {
      if (best && candidate.cost() - gain - 2e-3 * scale > best->cost()) break;
      const std::optional<Candidate> tuned = tune(candidate);
      if (!tuned) continue;
      if (candidate.flown.is_allowed())
        gain = larger<double>(gain, candidate.cost() - tuned->cost());
      if (!best || tuned->cost() < best->cost()) best = tuned;
    }
    return best;
  }

  /// Whether some level could be flown, but for the least time at it.
  [[nodiscard]] bool is_too_short() const { return is_flyable_; }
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
    choices.descent_length =
        17 * (speeds_.altitudes()[choices.stays.back().level] - world_.trip.end_altitude);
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

  /// The highest that can be flown is tuned first, and lends its speeds to the others.
  std::vector<Candidate> single_levels(double price) {
    usual_ = {.price = price};
    std::vector<Candidate> candidates;
    for (std::size_t level = speeds_.altitudes().size(); level-- > 0;) {
      std::optional<Candidate> candidate = first_flight({{level}}, usual_);
      if (!candidate) continue;
      is_flyable_ = true;
      if (candidates.empty() || (usual_.climb_cas == 0 && candidate->choices.climb_cas > 0)) {
        candidate = tuner_.tune_ends(*candidate);
        usual_ = candidate->choices;
      }
      usual_.climb_energy = candidate->choices.climb_energy;
      candidates.push_back(std::move(*candidate));
    }
    return candidates;
  }

  void add_paths(std::vector<Candidate>& candidates) {
    const Position end = candidates[0].flown.end;
    // A cell holds a step, and the least time at a level.
    const double cell_time = larger<double>(world_.trip.rules.min_cruise_time, 120) * 1.5;
    const auto cells = static_cast<std::size_t>(clamped<double>(end.time / cell_time, 1, 48));
    // A step has to gain more than the paths can tell.
    LevelPaths paths(world_, speeds_, usual_, cells,
                     3e-4 * end.energy / end.time * 30 * units::minute);
    for (const Candidate& single : candidates) {
      const std::size_t level = single.choices.stays[0].level;
      paths.enter(level, single.flown.arrivals[0],
                  phases_.starts_at(level) ? 0 : world_.trip.rules.min_cruise_time);
    }
    const std::size_t singles = candidates.size();
    for (const std::vector<Stay>& path : paths.run()) {
      const auto like = std::find_if(
          candidates.begin(), candidates.begin() + static_cast<std::ptrdiff_t>(singles),
          [&](const Candidate& single) { return single.choices.stays[0].level == path[0].level; });
      Choices choices = like->choices;
      choices.stays = path;
      choices.descent_length =
          17 * (speeds_.altitudes()[path.back().level] - world_.trip.end_altitude);
      std::optional<Candidate> candidate;
      for (int tries = 0; tries < 3 && !candidate; ++tries) {
        candidate = fly(choices);
        for (Stay& stay : choices.stays)
          stay.until += world_.sky.length() / static_cast<double>(2 * cells);
      }
      if (candidate) candidates.push_back(std::move(*candidate));
    }
  }

  const World& world_;
  CruiseSpeeds speeds_;
  Phases phases_;
  Tuner tuner_;
  Choices usual_;
  bool is_flyable_ = false;
  Fault fault_ = Fault::none;
};

}  // namespace econspeed::detail
