// The rules of gates, on the oracle: which rivals of an answer count.
#pragma once

#include "support/search.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace route_soak {

namespace es = econspeed;
using support::inf;
using Speeds = std::vector<double>;

/// A leg as it is reached on the least fuel: a gate is closed, and a tight one within 1 kg a
/// tonne of that.
enum class Door : std::uint8_t { open, tight, gate };

template <class Aircraft>
struct GateRules {
  const support::Case<Aircraft>& start;
  const std::vector<es::Leg>& legs;
  double frugal_time;  ///< s, on the least fuel

  [[nodiscard]] std::vector<Door> doors() const {
    support::Case<Aircraft> c = start;
    c.state.energy = inf;
    const auto least_energy = [&](double mass) {
      support::Case<Aircraft> at = c;
      at.state.mass = std::min(mass, start.state.mass);
      const auto [low, high] = oracle::envelope(at);
      return oracle::zoom(
          [&](double v) { return oracle::holds_level(at, v) ? oracle::energy(at, v) : inf; }, low,
          high,
          768);  // a level that has just opened has few speeds
    };
    std::vector<Door> all;
    for (const es::Leg& leg : legs) {
      c.leg = leg;
      all.push_back(least_energy(1.001 * c.state.mass) < inf ? Door::open : Door::tight);
      for (; least_energy(c.state.mass) == inf; c.state.mass *= 0.9998) {
        all.back() = Door::gate;
        if (c.state.mass < start.state.mass / 2) return all;
      }
      c.state.mass -= oracle::mass_of(c.aircraft, least_energy(c.state.mass));
    }
    return all;
  }

  /// Whether a time that is asked for, at the end of this leg or later, holds the flight back.
  [[nodiscard]] bool is_delayed(std::size_t leg, const es::RouteSolution& found,
                                double arrival) const {
    double time = 0;
    for (std::size_t i = 0; i < found.legs.size(); ++i) {
      time += found.legs[i].time;
      if (i >= leg && (legs[i].arrival_time > 0 || time < legs[i].not_before + 1e-5)) return true;
    }
    return arrival > frugal_time * (1 - 1e-5);
  }

  /// The rules of gates, which bind a rival as they do the answer.
  ///  1. Only flying faster opens a gate: no leg before one is slower than maximum range.
  ///  2. Nor do uneven speeds: before a tight leg, a rival with one leg faster and another slower
  ///     gets there no later on no more fuel.
  ///  3. A delay changes nothing before a gate, or before a second tight leg, and burns no fuel for
  ///     a first.
  [[nodiscard]] bool allow(const Speeds& rival, const es::RouteSolution& found,
                           double arrival) const {
    const std::vector<Door> all = doors();
    const Speeds answer = oracle::speeds_of(found);
    support::Case<Aircraft> c = start;
    bool is_slow = false;
    bool has_faster = false;
    bool has_slower = false;
    bool has_passed_one = false;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all[i] == Door::gate && is_slow) return false;
      if (all[i] != Door::open && (has_faster || has_slower)) {
        const std::vector before(legs.begin(), legs.begin() + static_cast<std::ptrdiff_t>(i));
        const oracle::Flown own = oracle::fly(start, before, answer, 1 + 1e-6);
        const oracle::Flown other = oracle::fly(start, before, rival);
        const bool burns_more = other.energy > own.energy;
        if (has_faster && has_slower && (burns_more || other.time > own.time * (1 + 1e-12)))
          return false;
        if (is_delayed(i, found, arrival) && (burns_more || all[i] == Door::gate || has_passed_one))
          return false;
      }
      has_passed_one = has_passed_one || (i > 0 && all[i] != Door::open);
      c.leg = legs[i];
      const double v = rival[i];
      has_faster = has_faster || (!answer.empty() && v > answer[i]);
      has_slower = has_slower || (!answer.empty() && v < answer[i]);
      is_slow = is_slow || ((answer.empty() || v < answer[i]) &&
                            oracle::energy(c, v * (1 + 1e-4)) < oracle::energy(c, v));
      c.state.mass -= oracle::mass_of(c.aircraft, oracle::energy(c, v));
    }
    return true;
  }
};

}  // namespace route_soak
