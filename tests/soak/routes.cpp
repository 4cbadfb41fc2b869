// route_soak N: holds N seeded routes against the oracle. Each is solved by cost index, for its
// window, for an arrival time in it, and with times at waypoints. The answers must be flyable, and
// no rival may beat them: neither random speeds, nor their own with time moved from one leg to
// another.
#include "soak/count.hpp"
#include "support/compiled.hpp"
#include "support/flow_table.hpp"
#include "support/search.hpp"

#include <array>
#include <atomic>
#include <cstdio>
#include <utility>
#include <vector>

namespace {

namespace es = econspeed;
using support::inf;
using support::Random;
using Speeds = std::vector<double>;

std::atomic<std::size_t> answers = 0;
std::atomic<std::size_t> infeasible = 0;
std::atomic<std::size_t> at_limit = 0;
std::atomic<std::size_t> too_heavy = 0;
std::atomic<std::size_t> lingering = 0;
std::atomic<std::size_t> wrong = 0;
std::atomic<std::size_t> unverified = 0;

template <class Aircraft>
class Trial {
 public:
  /// `tolerance` is on the cost. `has_stall`: the latest arrival is the latest that there is.
  Trial(std::size_t seed, const support::Case<Aircraft>& c, std::vector<es::Leg> legs,
        double tolerance, bool has_stall)
      : seed_(seed),
        random_(~seed),
        c_(c),
        legs_(std::move(legs)),
        tolerance_(tolerance),
        has_stall_(has_stall) {}

  void run() {
    const es::RouteSolution thrifty =
        es::solve_route(c_.aircraft, c_.state, legs_, es::CostIndex::constant(0));
    if (thrifty.ok() && random_.chance(0.35))
      c_.state.energy = thrifty.energy * (0.99 + random_.log_uniform(0.005, 0.5));
    const es::RouteSolution priced = es::solve_route(c_.aircraft, c_.state, legs_, c_.ci);
    check("by cost index", priced, support::missing);
    const es::ArrivalWindow window = es::arrival_window(c_.aircraft, c_.state, legs_);
    if (!count("the window", window)) return;
    if (window.ok() != priced.ok()) miss("the window", "it disagrees with the route");
    if (!window.ok() || !priced.ok()) return;
    for (int i = 0; i < 6; ++i) {
      const oracle::Flown rival = oracle::fly(c_, legs_, random_speeds());
      if (rival.is_allowed && (rival.time < window.earliest * (1 - 1e-5) ||
                               (has_stall_ && rival.time > window.latest * (1 + 1e-5)))) {
        miss("the window", "a flight lies outside it");
      }
    }

    const double usual = std::min(window.latest, 1.3 * priced.time);
    const double arrival =
        random_.chance(0.1)
            ? (random_.chance(0.5) ? window.earliest : window.latest)
            : random_.uniform(window.earliest, random_.chance(0.7) ? usual : window.latest);
    lingers_ = !has_stall_ && oracle::mass_of(c_.aircraft, c_.state.energy) == inf &&
               arrival > 2 * priced.time;
    const es::ArrivalSolution timed = es::meet_arrival_time(c_.aircraft, c_.state, legs_, arrival);
    if (!timed.ok() && arrival == window.latest && !must_burn_extra())
      return fault("by arrival time", "the latest arrival cannot be met");
    if (timed.status == es::Status::infeasible)
      return miss("by arrival time", "a time in the window is refused");
    // Far below any stall speed, a leg may have to take up slack, as in a table.
    const double usual_tolerance =
        std::exchange(tolerance_, arrival > usual && !has_stall_ ? 1e-4 : tolerance_);
    check("by arrival time", timed, arrival);
    tolerance_ = usual_tolerance;
    if (timed.ok() && arrival < usual && arrival > window.earliest && random_.chance(0.5))
      check_waypoints(timed);
  }

 private:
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
      return miss("with waypoint times", "times that can be met are refused");
    check("with waypoint times", found, support::missing);
    if (found.cost > (known.energy + oracle::time_cost(c_.ci, known.time)) * (1 + tolerance_))
      miss("with waypoint times", "the known flight is cheaper");
  }

  void check(const char* call, const es::RouteSolution& found, double arrival) {
    if (!count(call, found)) return;
    const bool is_timed = !std::isnan(arrival);
    const auto score = [&](const oracle::Flown& flown) {
      return flown.energy + (is_timed ? 0 : oracle::time_cost(c_.ci, flown.time));
    };
    double least = inf;
    if (found.ok()) {
      const oracle::Flown flown = oracle::fly(c_, legs_, oracle::speeds_of(found), 1 + 1e-6);
      if (!flown.is_allowed) return fault(call, "a limit is passed");
      if (std::abs(found.energy / flown.energy - 1) > 1e-6 ||
          std::abs(found.time / flown.time - 1) > 1e-9)
        return fault(call, "the totals are wrong");
      if (std::abs(flown.time - arrival) > 1e-5 + 1e-9 * arrival)
        return fault(call, "the time is missed");
      least = score(flown) * (1 - tolerance_);
    }
    for (int i = 0; i < 16; ++i) {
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
      if (rival.is_allowed && score(rival) < least) return miss(call, "a rival is better");
    }
  }

  /// Whether it is an answer.
  template <class Result>
  bool count(const char* call, const Result& result) {
    ++answers;
    if (result.status == es::Status::infeasible) ++infeasible;
    if (result.status == es::Status::at_limit) ++at_limit;
    if (result.ok() || result.status == es::Status::infeasible) return true;
    miss(call, result.message.c_str(), unverified);
    return false;
  }

  void fault(const char* call, const char* what, std::atomic<std::size_t>& tally = wrong) const {
    ++tally;
    std::printf("route %zu, %s: %s\n", seed_, call, what);
  }

  /// A refusal, or an answer that could be better: a fault unless docs/flights.md excepts the
  /// route.
  void miss(const char* call, const char* what, std::atomic<std::size_t>& tally = wrong) const {
    if (!lingers_ && !must_burn_extra()) return fault(call, what, tally);
    ++(lingers_ ? lingering : too_heavy);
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
            [&](double v) { return oracle::lasts(at, v) ? oracle::energy(at, v) : inf; }, low,
            high);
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
  bool lingers_ =
      false;  ///< the time asked for is over twice the usual, with no stall and no limit on fuel
};

/// What routes are drawn from, in SI units.
struct Service {
  double least_mass, greatest_mass, lowest, highest, longest_leg, wind, speed, most_ci;
};

template <class Aircraft>
void soak(std::size_t seed, Random& random, const Aircraft& aircraft, const Service& s,
          double tolerance, bool has_stall) {
  support::Case<Aircraft> c{aircraft, {random.uniform(s.least_mass, s.greatest_mass)}, {}, {}};
  c.ci = {random.uniform(0, s.most_ci), random.uniform(0, s.most_ci), random.log_uniform(1, 5000)};
  if (random.chance(0.15)) c.ci = es::CostIndex::constant(s.most_ci * random.log_uniform(1, 30));
  std::vector<es::Leg> legs(2 + random.index(random.chance(0.1) ? 11 : 4));
  const double longest = s.longest_leg * std::min(1.0, 4.0 / static_cast<double>(legs.size()));
  for (es::Leg& leg : legs) {
    leg = {.distance = random.uniform(0.05, 1) * longest,
           .air = es::isa(random.uniform(s.lowest, s.highest), random.uniform(-10, 15)),
           .tailwind = random.uniform(-s.wind, s.wind),
           .crosswind = random.uniform(-s.wind, s.wind)};
    if (random.chance(0.1)) leg.limits.max_speed = s.speed * random.uniform(0.9, 1.1);
    if (random.chance(0.1)) leg.limits.min_speed = s.speed * random.uniform(0.8, 1);
  }
  Trial(seed, c, legs, tolerance, has_stall).run();
}

void soak(std::size_t seed) {
  Random random(seed);
  const std::size_t kind = seed % 20;
  if (kind == 0) {
    const std::size_t machs = 4 + random.index(12);
    const support::FlowTable table(es::isa(10'668), 0.68, 0.14 / static_cast<double>(machs - 1),
                                   machs);
    const auto jet = es::custom_fuel_aircraft(table, {{.max_mach = 0.82, .min_mach = 0.68}});
    soak(seed, random, jet, {62e3, 78e3, 10'668, 10'668, 600e3, 40, 232, 60e6}, 1e-4, true);
  } else if (kind <= 8) {
    const es::fleet::Type& type = es::fleet::types[random.index(es::fleet::types.size())];
    const double speed = 295 * type.wing.design_mach;
    const Service service{(type.empty_mass + type.max_mass) / 2,
                          type.max_mass,
                          type.ceiling - (kind == 8 ? 10e3 : 4e3),
                          type.ceiling - 600,
                          900e3,
                          50,
                          speed,
                          700 * type.max_mass};
    // Its cost can have two minima near Mach 0.4, so the tolerance is that of a leg that takes up
    // slack.
    soak(seed, random, type, service, 2e-5, true);
  } else if (kind <= 11) {
    soak(seed, random, es::presets::narrowbody, {55e3, 78e3, 8e3, 12.4e3, 900e3, 50, 230, 60e6},
         1e-8, true);
  } else if (kind <= 13) {
    soak(seed, random, es::presets::gulfstream_iv, {18e3, 33e3, 8e3, 13e3, 900e3, 50, 220, 20e6},
         1e-8, false);
  } else if (kind <= 15) {
    soak(seed, random, es::presets::light_propeller, {1100, 1339, 500, 5e3, 150e3, 18, 60, 3e5},
         1e-8, true);
  } else if (kind <= 17) {
    soak(seed, random, es::presets::yuneec_e430, {400, 472, 300, 2e3, 30e3, 12, 30, 2e4}, 1e-8,
         false);
  } else {
    soak(seed, random, es::presets::velis_electro, {500, 600, 300, 3e3, 30e3, 12, 42, 6e4}, 1e-8,
         true);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const auto routes = static_cast<std::size_t>(support::count_in(argc, argv));
  es::detail::in_chunks(routes, 1, 0, [](std::size_t seed, std::size_t) { soak(seed); });
  std::printf(
      "%zu routes, %zu answers: %zu at a limit, %zu infeasible, %zu wrong, %zu unverified, and %zu "
      "missed on routes that must burn extra fuel\n",
      routes, answers.load(), at_limit.load(), infeasible.load(), wrong.load(), unverified.load(),
      too_heavy.load());
  std::printf("%zu missed on routes that linger with no limit on fuel\n", lingering.load());
  return wrong + unverified == 0 ? 0 : 1;
}
