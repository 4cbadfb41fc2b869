// One route against the oracle. It is solved by cost index, for its window, for arrival times in
// that, and with times at waypoints. The answers must be flyable, and no rival may beat them:
// neither random speeds, nor their own with time moved from one leg to another.
#pragma once

#include "support/compiled.hpp"
#include "support/search.hpp"

#include <atomic>
#include <cstdio>
#include <utility>
#include <vector>

namespace route_soak {

namespace es = econspeed;
using support::inf;
using support::Random;
using Speeds = std::vector<double>;

inline std::atomic<std::size_t> answers = 0;
inline std::atomic<std::size_t> infeasible = 0;
inline std::atomic<std::size_t> at_limit = 0;
inline std::atomic<std::size_t> gated = 0;  ///< routes that must burn extra fuel
inline std::atomic<std::size_t> refused_when_gated = 0;
inline std::atomic<std::size_t> wrong = 0;
inline std::atomic<std::size_t> unverified = 0;

/// Answers that can be flown, but that a rival beats by a share that is excused.
struct Misses {
  double max_share;
  std::atomic<std::size_t> count = 0;
  std::atomic<double> worst = 0;

  /// Whether it is excused.
  bool add(double share) {
    if (!(share <= max_share)) return false;
    ++count;
    for (double seen = worst; seen < share && !worst.compare_exchange_weak(seen, share);) {
    }
    return true;
  }
};

inline Misses gated_by_ci{0.002};
inline Misses gated_by_time{0.03};
inline Misses gated_window{0.15};  ///< the slow side of a gap
inline Misses lingering{0.25};

template <class Aircraft>
class Trial {
 public:
  /// `tolerance` is on the cost. `has_stall`: the latest arrival is the latest that there is.
  Trial(std::size_t seed, const support::Case<Aircraft>& c, std::vector<es::Leg> legs,
        double tolerance, bool has_stall, bool steps_up = false)
      : seed_(seed),
        random_(~seed),
        c_(c),
        legs_(std::move(legs)),
        tolerance_(tolerance),
        has_stall_(has_stall),
        steps_up_(steps_up) {}

  void run() {
    const es::RouteSolution on_min_fuel =
        es::solve_route(c_.aircraft, c_.state, legs_, es::CostIndex::constant(0));
    if (on_min_fuel.ok() && random_.chance(0.35))
      c_.state.energy = on_min_fuel.energy * (0.99 + random_.log_uniform(0.005, 0.5));
    const es::RouteSolution by_ci = es::solve_route(c_.aircraft, c_.state, legs_, c_.ci);
    check("by cost index", by_ci, support::missing, gated_by_ci);
    const es::ArrivalWindow window = es::arrival_window(c_.aircraft, c_.state, legs_);
    if (!count("the window", window)) return;
    if (!window.ok() && by_ci.energy > 0.999 * c_.state.energy)
      return refused("the window", "a route that only just has the fuel has none");
    if (window.ok() != by_ci.ok()) fault("the window", "it disagrees with the route");
    if (!window.ok() && flies_on_most_fuel()) fault("the window", "a route that flies has none");
    if (!window.ok() || !by_ci.ok()) return;
    double outside = 0;
    for (int i = 0; i < 6; ++i) {
      const oracle::Flown rival = oracle::fly(c_, legs_, random_speeds());
      if (!rival.is_allowed) continue;
      outside = std::max({outside, 1 - rival.time / window.earliest,
                          has_stall_ ? rival.time / window.latest - 1 : 0});
    }
    if (outside > 1e-5) beaten("the window", "a flight lies outside it", outside, gated_window);
    if (steps_up_) cross_window(window, by_ci);

    const double usual = std::min(window.latest, 1.3 * by_ci.time);
    const double arrival =
        random_.chance(0.1)
            ? (random_.chance(0.5) ? window.earliest : window.latest)
            : random_.uniform(window.earliest, random_.chance(0.7) ? usual : window.latest);
    lingers_ = !has_stall_ && oracle::mass_of(c_.aircraft, c_.state.energy) == inf &&
               arrival > 2 * by_ci.time;
    const es::ArrivalSolution timed = es::meet_arrival_time(c_.aircraft, c_.state, legs_, arrival);
    if (timed.status == es::Status::infeasible)
      return fault("by arrival time", "a time in the window is refused");
    // Far below any stall speed, a leg may have to take up slack, as in a table.
    const double usual_tolerance =
        std::exchange(tolerance_, arrival > usual && !has_stall_ ? 1e-4 : tolerance_);
    check("by arrival time", timed, arrival, gated_by_time);
    tolerance_ = usual_tolerance;
    if (timed.ok() && arrival < usual && arrival > window.earliest && random_.chance(0.5))
      check_waypoints(timed);
  }

 private:
  /// A leg that is only just open can leave a narrow gap, so times are tried all across the window.
  /// Each is a rival of the plan by cost index.
  void cross_window(const es::ArrivalWindow& window, const es::RouteSolution& by_ci) {
    gated += must_burn_extra() ? 1 : 0;
    double gain = 0;
    for (int i = 0; i < 12; ++i) {
      const double share = (i + random_.uniform(0, 1)) / 12;
      const double arrival = std::lerp(window.earliest, window.latest, share);
      const auto timed = es::meet_arrival_time(c_.aircraft, c_.state, legs_, arrival);
      if (timed.status == es::Status::infeasible)
        return fault("across the window", "a time in it is refused");
      check("across the window", timed, arrival, gated_by_time, 0);
      gain = std::max(gain, 1 - cost_of(timed) / by_ci.cost);
    }
    if (gain > tolerance_) beaten("by cost index", "an RTA is cheaper", gain, gated_by_ci);
  }

  /// With times that `known` keeps.
  void check_waypoints(const es::RouteSolution& known) {
    double time = 0;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      time += known.legs[i].time;
      if (random_.chance(0.2)) {
        legs_[i].arrival_time = time;
        continue;
      }
      if (random_.chance(0.3)) legs_[i].not_before = time * (1 - random_.log_uniform(1e-4, 0.05));
      if (random_.chance(0.3)) legs_[i].not_after = time * (1 + random_.log_uniform(1e-4, 0.05));
    }
    const es::RouteSolution found = es::solve_route(c_.aircraft, c_.state, legs_, c_.ci);
    if (found.status == es::Status::infeasible)
      return refused("with waypoint times", "times that can be met are refused");
    check("with waypoint times", found, support::missing, gated_by_time);
    if (const double gain = found.cost / cost_of(known) - 1; gain > tolerance_)
      beaten("with waypoint times", "the known flight is cheaper", gain, gated_by_time);
  }

  [[nodiscard]] double cost_of(const es::RouteSolution& flight) const {
    return flight.energy + oracle::time_cost(c_.ci, flight.time);
  }

  void check(const char* call, const es::RouteSolution& found, double arrival, Misses& if_gated,
             int rivals = 16) {
    if (!count(call, found)) return;
    const bool is_timed = !std::isnan(arrival);
    const auto score = [&](const oracle::Flown& flown) {
      return flown.energy + (is_timed ? 0 : oracle::time_cost(c_.ci, flown.time));
    };
    double own = inf;
    if (found.ok()) {
      const oracle::Flown flown = oracle::fly(c_, legs_, oracle::speeds_of(found), 1 + 1e-6);
      if (!flown.is_allowed) return fault(call, "a limit is passed");
      if (std::abs(found.energy / flown.energy - 1) > 1e-6 ||
          std::abs(found.time / flown.time - 1) > 1e-9)
        return fault(call, "the totals are wrong");
      if (std::abs(flown.time - arrival) > 1e-5 + 1e-9 * arrival)
        return fault(call, "the time is missed");
      own = score(flown);
    }
    double gain = 0;
    for (int i = 0; i < rivals; ++i) {
      Speeds speeds = found.ok() && i >= 4 ? oracle::speeds_of(found) : random_speeds();
      const std::size_t one = random_.index(legs_.size());
      const std::size_t other = (one + 1 + random_.index(legs_.size() - 1)) % legs_.size();
      const double before = is_timed ? arrival : time_at(speeds);
      speeds[one] *= 1 + (random_.chance(0.5) ? 1 : -1) * random_.log_uniform(1e-3, 0.1);
      if (is_timed || random_.chance(0.5)) {
        speeds[other] = oracle::speed_for(
            legs_[other], oracle::time(legs_[other], speeds[other]) + before - time_at(speeds));
      }
      const oracle::Flown rival = oracle::fly(c_, legs_, speeds);
      if (rival.is_allowed && !found.ok()) return fault(call, "a route that flies is refused");
      if (rival.is_allowed) gain = std::max(gain, 1 - score(rival) / own);
    }
    if (gain > tolerance_) beaten(call, "a rival is better", gain, if_gated);
  }

  /// Whether it is an answer.
  template <class Result>
  bool count(const char* call, const Result& result) {
    ++answers;
    if (result.status == es::Status::infeasible) ++infeasible;
    if (result.status == es::Status::at_limit) ++at_limit;
    if (result.ok() || result.status == es::Status::infeasible) return true;
    fault(call, result.message.c_str(), unverified);
    return false;
  }

  void fault(const char* call, const char* what, std::atomic<std::size_t>& tally = wrong) const {
    ++tally;
    std::printf("route %zu, %s: %s\n", seed_, call, what);
  }

  /// `infeasible` for what can be flown: a fault unless docs/flights.md excepts it.
  void refused(const char* call, const char* what) const {
    if (!must_burn_extra()) return fault(call, what);
    ++refused_when_gated;
  }

  /// An answer that can be flown, but is not the best: a fault unless docs/flights.md excepts it.
  void beaten(const char* call, const char* what, double share, Misses& if_gated) const {
    if (!(lingers_ ? lingering.add(share) : must_burn_extra() && if_gated.add(share)))
      fault(call, what);
  }

  /// Whether it gets to the end if each leg burns all that it can, which opens the most.
  [[nodiscard]] bool flies_on_most_fuel() const {
    support::Case<Aircraft> c = c_;
    for (const es::Leg& leg : legs_) {
      c.leg = leg;
      const auto [low, high] = oracle::envelope(c);
      const double most = -oracle::zoom(
          [&](double v) { return oracle::lasts(c, v) ? -oracle::energy(c, v) : inf; }, low, high);
      if (most == -inf) return false;
      c.state = {c.state.mass - oracle::mass_of(c.aircraft, most), c.state.energy - most};
    }
    return true;
  }

  /// Whether the aircraft is too heavy for a leg, or within 1 kg a tonne of that, if it has flown
  /// the legs before on the least fuel.
  [[nodiscard]] bool must_burn_extra() const {
    support::Case<Aircraft> c = c_;
    c.state.energy = inf;
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      c.leg = legs_[i];
      const auto least_energy = [](const support::Case<Aircraft>& at) {
        const auto [low, high] = oracle::envelope(at);
        return oracle::zoom(
            [&](double v) { return oracle::lasts(at, v) ? oracle::energy(at, v) : inf; }, low, high,
            768);  // a level that has just opened has few speeds
      };
      support::Case<Aircraft> heavier = c;
      heavier.state.mass = std::min(1.001 * c.state.mass, c_.state.mass);
      if (least_energy(heavier) == inf) return i > 0;
      c.state.mass -= oracle::mass_of(c.aircraft, least_energy(c));
    }
    return false;
  }

  [[nodiscard]] double time_at(const Speeds& speeds) const {
    double time = 0;
    for (std::size_t i = 0; i < legs_.size(); ++i) time += oracle::time(legs_[i], speeds[i]);
    return time;
  }

  Speeds random_speeds() {
    Speeds speeds;
    const double share = random_.uniform(0.2, 1.1);
    for (const es::Leg& leg : legs_) {
      c_.leg = leg;
      const auto [low, high] = oracle::envelope(c_);
      speeds.push_back(low + (high - low) * std::min(share + random_.uniform(-0.2, 0.2), 1.0));
    }
    return speeds;
  }

  std::size_t seed_;
  Random random_;
  support::Case<Aircraft> c_;
  std::vector<es::Leg> legs_;
  double tolerance_;
  bool has_stall_;
  bool steps_up_;
  /// The time asked for is over twice the usual, with no stall and no limit on fuel.
  bool lingers_ = false;
};

}  // namespace route_soak
