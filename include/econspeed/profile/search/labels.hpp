// The labels of the dynamic programme: the few best paths to a node, with their lists of levels.
#pragma once

#include <econspeed/profile/phases/schedule.hpp>

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace econspeed::detail::planner {

inline constexpr std::size_t none = static_cast<std::size_t>(-1);

struct Arrival {
  CruiseSegment segment;
  std::size_t previous;
};

/// A way to a node.
struct Path {
  std::size_t arrival;  ///< at its level
  double score;         ///< J, with its charges
  double breach;        ///< the reserves by which it has broken rules
};

/// The best flight to a node. The paths that are nearly as good go on with it, to be refined.
struct Label {
  Position at{};
  double score = 0;  ///< J, of that flight without charges
  std::vector<Path> paths{};
};

/// The paths of a label, each with its score beyond that of the label's own flight.
inline std::vector<Path> beyond_flight(const Label& label) {
  std::vector<Path> paths = label.paths;
  for (Path& path : paths) path.score -= label.score;
  return paths;
}

/// J: the score of the best path that keeps the rules.
inline double sound_score(const Label& label) {
  const auto sound = std::ranges::find(label.paths, 0.0, &Path::breach);
  return sound == label.paths.end() ? infinity<double>() : sound->score;
}

class Paths {
 public:
  explicit Paths(const Objective& objective) : objective_(objective) {}

  /// J: how far a cost on the grid may lie from the refined one, beside another's.
  [[nodiscard]] double resolution() const {
    return objective_.rate() * resolution_time + objective_.scale() * resolution_share;
  }

  /// Gives the index of a new arrival.
  std::size_t add(const CruiseSegment& segment, std::size_t previous) {
    arrivals_.push_back({segment, previous});
    return arrivals_.size() - 1;
  }

  [[nodiscard]] bool has_one_level(const Path& path) const {
    return arrivals_[path.arrival].previous == none;
  }

  [[nodiscard]] std::vector<CruiseSegment> segments_to(std::size_t arrival) const {
    std::vector<CruiseSegment> segments;
    for (std::size_t i = arrival; i != none; i = arrivals_[i].previous)
      segments.insert(segments.begin(), arrivals_[i].segment);
    return segments;
  }

  /// J, with about what it costs to mend the rules that the path breaks.
  [[nodiscard]] double mended(const Path& path) const {
    return path.score + objective_.rate() * (path.breach * breach_time + mending_time(path.breach));
  }

  /// A path that breaks a rule never pushes out one that keeps them all. The best of those that
  /// keep them gives the label its flight, which is at `at` with `score`.
  void keep(Label& label, const Path& path, const Position& at, double score) const {
    std::vector<Path>& kept = label.paths;
    const auto rank = [&](const Path& one) { return std::pair(one.breach > 0, mended(one)); };
    if (kept.empty() || rank(path) < rank(std::ranges::min(kept, {}, rank))) {
      label.at = at;
      label.score = score;
    }
    kept.insert(std::ranges::upper_bound(kept, mended(path), {},
                                         [&](const Path& one) { return mended(one); }),
                path);
    for (std::size_t i = kept.size() - 1; i > 0; --i) {
      std::size_t better = 0;
      for (std::size_t j = 0; j < i; ++j) {
        if (kept[j].breach > 0 && kept[i].breach == 0) continue;
        const bool is_decisive = mended(kept[j]) + resolution() < mended(kept[i]) ||
                                 has_same_levels(kept[j].arrival, kept[i].arrival);
        better += is_decisive ? max_paths : 1;
      }
      if (better >= max_paths) kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }

 private:
  /// s of flight for each reserve, so that a sound path wins a tie.
  static constexpr double breach_time = 0.1;

  static constexpr double resolution_time = 10;     ///< s of flight
  static constexpr double resolution_share = 1e-3;  ///< of the flight

  /// The most paths to a node. They have different lists of levels, and lie within the resolution.
  static constexpr std::size_t max_paths = 4;

  [[nodiscard]] bool has_same_levels(std::size_t one, std::size_t other) const {
    while (one != other && one != none && other != none &&
           arrivals_[one].segment.level == arrivals_[other].segment.level) {
      one = arrivals_[one].previous;
      other = arrivals_[other].previous;
    }
    return one == other;
  }

  const Objective& objective_;
  std::vector<Arrival> arrivals_;
};

}  // namespace econspeed::detail::planner
