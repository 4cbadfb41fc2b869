// The one outer root, on the price of time, that serves a moving cost index, an arrival time and a
// limit on energy alike.
#pragma once

#include <econspeed/cost/cost_index.hpp>
#include <econspeed/profile/search.hpp>
#include <econspeed/solver/roots.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace econspeed::detail {

class Pricing {
 public:
  /// `capacity` is the energy that may be used.
  Pricing(ProfileSearch& search, double capacity) : search_(search), capacity_(capacity) {}

  /// Whatever the energy. The price is the cost index on arrival, which depends on the price.
  std::optional<Candidate> least_cost(const CostIndex& ci) {
    const TimeCost<double> time_cost(ci);
    const auto cost = [&](const Candidate& c) {
      return c.flown.end.energy + time_cost(c.flown.end.time).value;
    };
    std::optional<Candidate> best;
    const auto iterate = [&](double price) {
      for (int i = 0; i < 8; ++i) {
        const std::optional<Candidate> found = search_.best_at(price);
        if (!found) return;
        if (!best || cost(*found) < cost(*best)) best = found;
        const double change = time_cost(found->flown.end.time).slope - price;
        if (magnitude<double>(change) <= 2e-3 * (price + power_of(*found))) return;
        price += i < 2 || time_cost.falls() ? change : change / 2;
      }
    };
    iterate(time_cost.commanded());
    // A falling index may have a second minimum, at a higher price.
    if (best && time_cost.falls() &&
        time_cost(best->flown.end.time / 2).slope - time_cost.commanded() > 0.1 * power_of(*best)) {
      iterate(ci.initial);
    }
    return best;
  }

  /// The profile nearest to `wanted` that the energy lasts for. `thrifty` is that at a price of
  /// zero.
  Candidate within_capacity(const Candidate& wanted, const Candidate& thrifty) {
    if (wanted.flown.end.energy <= capacity_) return wanted;
    const double sign = wanted.choices.price < 0 ? -1 : 1;
    const Target target{[&](const Position& end) { return end.energy / capacity_ - 1; },
                        [&](const Position& end) { return sign * end.time; }, 1e-4, 0};
    return meet(target, thrifty, wanted).value_or(thrifty);
  }

  /// The earliest profile for a `direction` of 1, and the latest for −1.
  Candidate extreme(const Candidate& thrifty, double direction) {
    Candidate furthest = thrifty;
    for (const double factor : price_factors) {
      const auto found = search_.best_at(direction * factor * power_of(thrifty));
      if (found && direction * (furthest.flown.end.time - found->flown.end.time) > 0)
        furthest = *found;
    }
    return within_capacity(furthest, thrifty);
  }

  /// Nothing if the time is out of reach, whatever the energy.
  std::optional<Candidate> on_time(double seconds, const Candidate& thrifty) {
    const double direction = seconds < thrifty.flown.end.time ? 1 : -1;
    const Target target{[&](const Position& end) { return direction * (seconds - end.time); },
                        [](const Position& end) { return end.energy; }, 0.5, 0.5};
    Candidate within = thrifty;
    for (const double factor : price_factors) {
      const std::optional<Candidate> next = search_.best_at(direction * factor * power_of(thrifty));
      if (!next) continue;
      if (target.excess(next->flown.end) >= -target.under) return meet(target, within, *next);
      within = *next;
    }
    return std::nullopt;
  }

 private:
  /// The prices that reach for an early or a late arrival, over the mean power of a flight.
  static constexpr std::array price_factors{0.3, 1.0, 3.0, 20.0, 300.0};

  struct Target {
    std::function<double(const Position&)> excess;  ///< rises as the price leaves zero
    std::function<double(const Position&)> score;
    double under;  ///< how far below zero the excess may end
    double over;   ///< and how far above
  };

  /// W
  static double power_of(const Candidate& c) { return c.flown.end.energy / c.flown.end.time; }

  /// Narrows a bracket on the price, by false position kept off its ends.
  template <std::invocable<double> At>
  static void narrow(const Target& target, Candidate& within, Candidate& beyond, int steps,
                     const At& at) {
    for (int i = 0; i < steps; ++i) {
      const double low = target.excess(within.flown.end);
      const double share = clamped<double>(low / (low - target.excess(beyond.flown.end)), 0.2, 0.8);
      const std::optional<Candidate> next =
          at(within.choices.price + share * (beyond.choices.price - within.choices.price));
      if (!next) return;
      (target.excess(next->flown.end) <= 0 ? within : beyond) = *next;
    }
  }

  /// The excess jumps where the levels change, so each list of levels met on the way is then
  /// brought to the target by its speeds alone.
  std::optional<Candidate> meet(const Target& target, Candidate within, Candidate beyond) {
    const double farthest = beyond.choices.price;
    std::vector<Candidate> lists{within, beyond};
    narrow(target, within, beyond, 8, [&](double price) {
      std::optional<Candidate> next = search_.best_at(price);
      if (next) {
        std::erase_if(lists, [&](const Candidate& other) {
          return other.choices.has_levels_of(next->choices);
        });
        lists.push_back(*next);
      }
      return next;
    });
    std::optional<Candidate> best;
    for (const Candidate& list : lists) {
      const std::optional<Candidate> met = meet_by_speeds(target, list, farthest < 0 ? -1 : 1);
      if (met && (!best || target.score(met->flown.end) < target.score(best->flown.end)))
        best = met;
    }
    return best;
  }

  std::optional<Candidate> meet_by_speeds(const Target& target, const Candidate& start,
                                          double direction) {
    const bool is_within = target.excess(start.flown.end) <= 0;
    Candidate same_side = start;
    std::optional<Candidate> other;
    for (double stride = 0.02 * (power_of(start) + magnitude<double>(start.choices.price));
         !other && stride < 1000 * power_of(start); stride *= 3) {
      double price = start.choices.price + (is_within ? direction : -direction) * stride;
      if (target.over == 0 && price * direction < 0) price = 0;  // the energy is least there
      std::optional<Candidate> next = search_.retune(same_side.choices, price);
      if (!next) continue;
      if ((target.excess(next->flown.end) <= 0) == is_within) {
        same_side = *next;
      } else {
        other = next;
      }
    }
    const auto accept = [&](const Candidate& c) -> std::optional<Candidate> {
      const double excess = target.excess(c.flown.end);
      return excess <= target.over && (target.over == 0 || excess >= -target.under)
                 ? std::optional(c)
                 : std::nullopt;
    };
    if (!other) return accept(same_side);
    Candidate within = is_within ? same_side : *other;
    Candidate beyond = is_within ? *other : same_side;
    narrow(target, within, beyond, 5,
           [&](double price) { return search_.retune(within.choices, price); });
    if (std::optional<Candidate> trimmed = trim(target, within, beyond, direction)) {
      if (accept(*trimmed)) return trimmed;
    }
    // Where a rule binds, tuning is rougher than the target, and what came first may be nearer.
    for (const Candidate& tried : {within, beyond, start}) {
      if (accept(tried)) return tried;
    }
    return std::nullopt;
  }

  /// The rest of the way is a shift of every cruise speed, which moves the excess continuously.
  std::optional<Candidate> trim(const Target& target, const Candidate& within,
                                const Candidate& beyond, double direction) {
    Profile scratch;
    for (double shift = 0; shift < 1; shift = 3 * shift + 1e-4) {
      Choices end = beyond.choices;
      for (Stay& stay : end.stays) stay.mach_offset += direction * shift;
      const auto at = [&](double place) {
        return search_.record(Tuner::between(within.choices, end, place - 1), scratch);
      };
      const auto f = [&](double place) {
        const std::optional<Candidate> flown = at(place);
        const double excess = flown ? target.excess(flown->flown.end) : not_a_number<double>();
        return Probe<double>{place, excess <= 0 && excess > -1e-4 * target.under ? 0 : excess, 0};
      };
      const Probe<double> first = f(1);
      const Probe<double> last = f(2);
      if (!(first.value <= 0 && last.value >= 0)) continue;
      const double place = root_between(f, first, last);
      if (is_finite(place)) return at(place);
    }
    return std::nullopt;
  }

  ProfileSearch& search_;
  double capacity_;
};

}  // namespace econspeed::detail
