// The best profile at one price of time. Each proposal goes through stages of rising effort, and
// the one that may yet be cheapest always goes next, so that most never leave the first.
#pragma once

#include <econspeed/profile/proposals.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail {

class ProfileSearch {
 public:
  ProfileSearch(const World& world, std::vector<double> levels)
      : speeds_(world, std::move(levels)),
        phases_(world, speeds_),
        tuner_(world, speeds_, phases_),
        proposals_(world, speeds_, phases_, tuner_) {}

  /// The flight of the result is the recorded one. If there is none, see obstacles().
  std::optional<Candidate> best_at(double price) {
    std::vector<Entry> entries;
    const auto enter = [&](const std::vector<Candidate>& candidates) {
      for (const Candidate& candidate : candidates) entries.push_back({candidate, candidate});
    };
    double explored = infinity<double>();  // J: only a cheaper flight is explored again
    const auto explore = [&](const Candidate& good) {
      if (good.cost() >= explored) return;
      explored = good.cost();
      enter(proposals_.beside(good));
    };
    enter(proposals_.first_at(price));
    std::optional<Candidate> best;
    double gain = 0;  // J, the most that rough tuning has brought
    const auto hope = [&](const Entry& entry) { return entry.least_cost(gain); };
    const auto tune_roughly = [&](Entry& entry) {
      entry.now = tuner_.tune_roughly(entry.now);
      entry.stage = Stage::roughly_tuned;
      if (entry.now.flown.is_allowed())
        gain = larger<double>(gain, entry.proposed.cost() - entry.now.cost());
    };
    // The shortest paths know little of speeds. The best of them shows how much that matters here.
    const auto path = std::ranges::min_element(entries, {}, [](const Entry& entry) {
      return std::pair(entry.now.choices.stays.size() == 1, entry.now.cost());
    });
    if (path != entries.end()) {
      tune_roughly(*path);
      explore(Candidate(path->now));
    }
    while (!entries.empty()) {
      const auto next = std::ranges::min_element(entries, {}, hope);
      const double to_beat = best ? best->cost() : infinity<double>();
      if (hope(*next) > to_beat) break;
      if (next->stage == Stage::flown) {
        tune_roughly(*next);
      } else if (next->stage == Stage::roughly_tuned) {
        next->stage = Stage::explored;
        if (next->now.flown.is_allowed()) explore(next->now);
      } else {
        const std::optional<Candidate> tuned = finish(next->now, next->proposed, to_beat);
        const bool is_new = !next->now.flown.is_allowed();
        entries.erase(next);
        if (!tuned || tuned->cost() >= to_beat) continue;
        best = tuned;
        if (is_new) explore(*best);
      }
    }
    return best;
  }

  [[nodiscard]] const Obstacles& obstacles() const { return proposals_.obstacles(); }

  /// The same levels, at another price.
  std::optional<Candidate> retune(Choices choices, double price) {
    choices.price = price;
    const std::optional<Candidate> start = proposals_.fly(choices);
    if (!start) return std::nullopt;
    return finish(tuner_.tune_roughly(*start), *start, infinity<double>());
  }

  /// By short steps, as the result is. Nothing unless it keeps every rule.
  std::optional<Candidate> record(Choices choices, Profile& profile) {
    profile = {};
    Flown flown = phases_.fly(choices, &profile);
    if (!flown.is_allowed()) return std::nullopt;
    return Candidate{std::move(choices), std::move(flown)};
  }

 private:
  enum class Stage : std::uint8_t { flown, roughly_tuned, explored };

  struct Entry {
    Candidate proposed;
    Candidate now;
    Stage stage = Stage::flown;

    /// J: what the stages to come could bring it down to. The shares are from experience.
    [[nodiscard]] double least_cost(double gain) const {
      if (stage != Stage::flown) return now.cost() - 1e-3 * now.scale();
      return now.cost() - gain - 1e-2 * now.scale();
    }
  };

  /// Tunes finely, and records. Nothing if that cannot keep the rules, or cost less than `to_beat`.
  std::optional<Candidate> finish(const Candidate& start, const Candidate& proposed,
                                  double to_beat) {
    const Candidate free = tuner_.tune(start);
    if (free.cost() > to_beat + 2e-4 * free.scale()) return std::nullopt;
    if (free.flown.is_allowed() && proposed.flown.is_allowed()) {
      if (auto recorded = nearest_flyable(free, proposed)) return recorded;
    }
    // The time at the last level is too short, or so it is by short steps.
    for (const double margin : {0.25, 4.0}) {
      const std::optional<Bracket> bracket = tuner_.make_time(free, margin, to_beat);
      if (!bracket) break;
      if (auto recorded = nearest_flyable(bracket->short_of, bracket->enough)) return recorded;
    }
    return std::nullopt;
  }

  /// Short steps differ a little from long ones, which matters where a rule binds. The choices then
  /// go from `wanted` towards `safe`, as little as will do.
  std::optional<Candidate> nearest_flyable(const Candidate& wanted, const Candidate& safe) {
    Profile scratch;
    std::optional<Candidate> best;
    double low = 0;
    double high = 1;
    const auto try_at = [&](double share) {
      const auto flown = record(Tuner::between(wanted.choices, safe.choices, share), scratch);
      (flown ? high : low) = share;
      if (flown && (!best || flown->cost() < best->cost())) best = flown;
    };
    for (const double share : {0.0, 0.01, 0.1, 0.5, 1.0}) {
      if (!best) try_at(share);
    }
    while (best && (high - low) * (safe.cost() - wanted.cost()) > 2e-5 * wanted.scale())
      try_at((low + high) / 2);
    return best;
  }

  CruiseSpeeds speeds_;
  Phases phases_;
  Tuner tuner_;
  Proposals proposals_;
};

}  // namespace econspeed::detail
