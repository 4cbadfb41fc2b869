// The lists of levels that are worth a try, each flown once at usual speeds: every single level,
// the shortest paths over distance and level, and the neighbours of a good flight.
#pragma once

#include <econspeed/profile/level_paths.hpp>
#include <econspeed/profile/tuning.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail {

/// What the flights that failed have shown.
struct Obstacles {
  bool is_flyable = false;  ///< some level, but for the least time at it
  bool fails_at_end =
      false;  ///< some flight got to its last altitude, and broke a limit only there
  Fault fault = Fault::none;
};

class Proposals {
 public:
  Proposals(const World& world, CruiseSpeeds& speeds, Phases& phases, Tuner& tuner)
      : world_(world), speeds_(speeds), phases_(phases), tuner_(tuner) {}

  [[nodiscard]] const Obstacles& obstacles() const { return obstacles_; }

  /// The single levels and the shortest paths.
  std::vector<Candidate> first_at(double price) {
    proposed_.clear();
    costs_.reset();
    singles_ = single_levels(price);
    std::vector<Candidate> found = singles_;
    if (found.empty()) return found;
    for (const Candidate& single : singles_) proposed_.push_back(single.choices);
    const Candidate& reference = *std::ranges::min_element(singles_, {}, &Candidate::cost);
    reference_ = reference.choices;
    step_price_ = 3e-4 * reference.scale();
    tuner_.weigh(reference_, reference.flown);
    costs_.emplace(world_, speeds_, reference_, reference.flown.arrivals[0]);
    tops_.clear();
    for (std::size_t level = 0; level < speeds_.altitudes().size(); ++level)
      tops_.push_back(top_of_descent(level));
    add_paths(speeds_.altitudes().size(), found);
    return found;
  }

  /// The flights not yet proposed that have one stay of `good` a level higher, lower or left out,
  /// or one more step down, and the shortest paths that avoid one of its levels.
  std::vector<Candidate> beside(const Candidate& good) {
    std::vector<Candidate> found;
    const std::vector<Stay>& stays = good.choices.stays;
    for (std::size_t i = 0; i < stays.size() && stays.size() > 1; ++i) {
      // Unsigned, so the level below the lowest is out of range too.
      for (const std::size_t level :
           {stays[i].level - 1, stays[i].level + 1, i > 0 ? stays[i - 1].level : stays[1].level}) {
        Choices choices = good.choices;
        choices.stays[i].level = level;
        if (level < speeds_.altitudes().size()) add(std::move(choices), found);
      }
    }
    if (stays.back().level > 0) add(with_last_step_down(good), found);
    for (const Stay& stay : stays) add_paths(stay.level, found);
    return found;
  }

  std::optional<Candidate> fly(Choices choices) {
    Flown flown = phases_.fly(choices);
    if (flown.fault == Fault::none) return Candidate{std::move(choices), std::move(flown)};
    if (flown.fault != Fault::limit) obstacles_.fault = flown.fault;
    if (!flown.arrivals.empty() && flown.end.altitude == world_.trip.end_altitude)
      obstacles_.fails_at_end = true;
    return std::nullopt;
  }

 private:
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

  /// From the top down. Each has the speeds of its ends tuned, and lends them on, until one keeps
  /// the rules.
  std::vector<Candidate> single_levels(double price) {
    usual_ = {.price = price};
    std::vector<Candidate> candidates;
    for (std::size_t level = speeds_.altitudes().size(); level-- > 0;) {
      std::optional<Candidate> candidate = first_flight({{level}}, usual_);
      if (!candidate) continue;
      obstacles_.is_flyable = true;
      if (candidates.empty() || !candidates.back().flown.is_allowed() ||
          (usual_.climb_cas == 0 && candidate->choices.climb_cas > 0)) {
        candidate = tuner_.tune_ends(*candidate);
        usual_ = candidate->choices;
      }
      usual_.climb_energy = candidate->choices.climb_energy;
      candidates.push_back(std::move(*candidate));
    }
    return candidates;
  }

  /// To the next level, for about the least time before the descent.
  [[nodiscard]] Choices with_last_step_down(const Candidate& flight) const {
    Choices choices = flight.choices;
    Stay& last = choices.stays.back();
    const Position& arrival = flight.flown.arrivals.back();
    const Surroundings& around = speeds_.surroundings(last.level, arrival.stretch);
    last.until = flight.flown.top_of_descent - around.ground_speed(arrival.mach * around.sound) *
                                                   world_.trip.rules.min_cruise_time;
    choices.stays.push_back({last.level - 1});
    return choices;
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

  /// Flies `choices`, if its levels are new.
  void add(Choices choices, std::vector<Candidate>& found) {
    std::vector<Stay>& stays = choices.stays;
    for (std::size_t i = stays.size(); i-- > 1;) {
      if (stays[i].level == stays[i - 1].level)
        stays.erase(stays.begin() + static_cast<std::ptrdiff_t>(i - 1));
    }
    stays.back().until = infinity<double>();
    const bool climbs = speeds_.altitudes()[stays[0].level] > world_.trip.start_altitude;
    choices.climb_cas = !climbs ? 0 : choices.climb_cas > 0 ? choices.climb_cas : usual_.climb_cas;
    const auto is_same = [&](const Choices& other) { return other.has_levels_of(choices); };
    if (std::ranges::any_of(proposed_, is_same) || (climbs && choices.climb_cas == 0)) return;
    if (std::optional<Candidate> candidate = fly_or_delay(choices)) {
      proposed_.push_back(std::move(choices));
      found.push_back(std::move(*candidate));
    }
  }

  /// m, for a flight like the reference that ends at this level.
  std::optional<double> top_of_descent(std::size_t level) {
    Choices choices = reference_;
    choices.stays = {{level}};
    choices.descent_length = usual_descent(level);
    const double before = larger<double>(world_.sky.length() - choices.descent_length, 0);
    if (!costs_->at(costs_->cell_at(before), level).speed) return std::nullopt;
    return phases_.top_of_descent(choices, costs_->position(before, level));
  }

  /// The shortest path to each last level, with no stay at the level `avoided`.
  void add_paths(std::size_t avoided, std::vector<Candidate>& found) {
    LevelPaths paths(world_, *costs_, tops_.size(), step_price_, avoided);
    for (const Candidate& single : singles_) {
      const std::size_t level = single.choices.stays[0].level;
      const Position& first = single.flown.arrivals[0];
      const double cost =
          reference_.worth_of_energy(world_.mass_after(first.energy / 2)) * first.energy +
          reference_.price * first.time;
      paths.enter(level, first.distance, cost, phases_.least_time(0, level));
    }
    paths.run();

    for (std::size_t level = 0; level < tops_.size(); ++level) {
      const std::vector<Stay> path =
          tops_[level] ? paths.path_to(level, *tops_[level]) : std::vector<Stay>();
      if (path.empty()) continue;
      Choices choices = std::ranges::find(singles_, path[0].level, [](const Candidate& single) {
                          return single.choices.stays[0].level;
                        })->choices;
      choices.stays = path;
      choices.descent_cas = reference_.descent_cas;
      choices.descent_length = world_.sky.length() - *tops_[level];
      add(std::move(choices), found);
    }
  }

  /// m. Airliners glide about 17 times their height.
  [[nodiscard]] double usual_descent(std::size_t level) const {
    return 17 * (speeds_.altitudes()[level] - world_.trip.end_altitude);
  }

  const World& world_;
  CruiseSpeeds& speeds_;
  Phases& phases_;
  Tuner& tuner_;
  Obstacles obstacles_;

  // At the present price.
  Choices usual_;
  std::vector<Candidate> singles_;
  Choices reference_;  ///< of the cheapest single level
  double step_price_ = 0;
  std::optional<LevelCosts> costs_;
  std::vector<std::optional<double>> tops_;  ///< of descent, by level
  std::vector<Choices> proposed_;
};

}  // namespace econspeed::detail
