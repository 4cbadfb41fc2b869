// profile_soak N [FIRST]: plans N seeded flights, and flies each again on the oracle. It holds each
// against the plans for fewer levels, for a split stretch, for a higher cost index, from a point on
// the way, and for a required time. No case is excepted. With an N of 1, it prints each plan.
#include "soak/count.hpp"
#include "soak/plan_log.hpp"
#include "support/compiled.hpp"
#include "support/random_trips.hpp"
#include "support/simple_profile.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>

namespace {

namespace es = econspeed;
using namespace es::units;
using support::Journey;

/// Shares of the cost, with the charges for steps down counted.
constexpr double tolerance = 5e-4;
constexpr double loose_tolerance = 3e-3;  ///< for a plan made anew, and for a late time

std::atomic<std::size_t> faults = 0;
std::atomic<std::size_t> infeasible = 0;
std::atomic<std::size_t> beaten = 0;
std::atomic<std::size_t> steps_up = 0;
std::atomic<std::size_t> steps_down = 0;

support::PlanLog plans;
support::PlanLog timed_plans;

/// Those that end after `time`. One may have several phases.
int steps_down_in(const es::Profile& profile, double time = 0) {
  int count = 0;
  bool is_level = true;
  for (const es::Phase& phase : profile.phases) {
    const bool is_step = phase.kind == es::PhaseKind::step_descent;
    if (phase.end.time <= time) continue;
    if (is_step && is_level) ++count;
    if (is_step || phase.kind == es::PhaseKind::cruise) is_level = !is_step;
  }
  return count;
}

/// J at a cost index, from a point of the flight on.
double charged_cost(const es::Profile& profile, double ci,
                    const es::ProfileSample& from = {.time = 0, .energy = 0}) {
  const double time = profile.time - from.time;
  return (profile.energy - from.energy + ci * time) *
         (1 + 60 * steps_down_in(profile, from.time) / time);
}

class Trial {
 public:
  explicit Trial(std::size_t seed) : seed_(seed), random_(seed) {}

  void run() {
    if (planned_.status == es::Status::infeasible) {
      ++infeasible;
      return require_no_simple_profile(journey_, planned_);
    }
    if (!is_flyable("the plan", journey_, planned_)) return;
    steps_down += static_cast<std::size_t>(steps_down_in(planned_));
    steps_up += static_cast<std::size_t>(
        std::ranges::count(planned_.phases, es::PhaseKind::step_climb, &es::Phase::kind));
    offer_fewer_levels();
    split_a_stretch();
    hurry();
    plan_anew();
    if (seed_ % 8 == 0) keep_a_time();
    if (seed_ % 8 == 2) keep_a_time_at_a_fix();
    if (seed_ % 8 == 4) run_short();
    if (seed_ % 8 == 6) obey_commands();
  }

 private:
  void require(bool holds, const std::string& what, double by = 0) const {
    if (holds) return;
    ++faults;
    std::printf("flight %zu, %s: %s (%.2g)\n", seed_, journey_.plane.name.c_str(), what.c_str(),
                by);
  }

  static es::Profile plan(const Journey& journey) {
    return plans.of(journey, [&] { return journey.plan(); });
  }

  static es::Profile plan(const Journey& journey, double time) {
    return timed_plans.of(journey, [&] { return journey.plan_for_time(time); });
  }

  bool is_flyable(const char* which, const Journey& journey, const es::Profile& profile) const {
    const char* fault = journey.fault_in(profile);
    if (fault != nullptr) require(false, std::string(which) + ": " + fault);
    return fault == nullptr;
  }

  void require_no_simple_profile(const Journey& journey, const es::Profile& refused) const {
    require(!oracle::has_simple_profile(journey.plane.machine, journey.state.mass, journey.trip),
            "a trip that can be flown is refused: " + refused.message);
  }

  /// The share by which another flight is cheaper than the plan.
  [[nodiscard]] double gain_of(const es::Profile& other) const {
    return 1 -
           charged_cost(other, journey_.ci.initial) / charged_cost(planned_, journey_.ci.initial);
  }

  void offer_fewer_levels() {
    Journey fewer = journey_;
    std::erase_if(fewer.trip.levels, [&](double level) {
      return level != fewer.trip.levels.back() && random_.chance(0.4);
    });
    const es::Profile other = plan(fewer);
    if (other.status == es::Status::infeasible) return require_no_simple_profile(fewer, other);
    if (is_flyable("fewer levels", fewer, other))
      require(gain_of(other) <= tolerance, "fewer levels cost less", gain_of(other));
  }

  void split_a_stretch() {
    Journey split = journey_;
    support::split_at(split.trip, random_.uniform(0, 0.999) * planned_.samples.back().distance);
    const es::Profile other = plan(split);
    if (is_flyable("a split stretch", split, other))
      require(std::abs(gain_of(other)) <= tolerance, "splitting changes the cost", gain_of(other));
  }

  void hurry() {
    Journey hurried = journey_;
    const double ci = journey_.ci.initial + journey_.state.mass * random_.log_uniform(10, 1000);
    hurried.ci = es::CostIndex::constant(ci);
    const es::Profile faster = plan(hurried);
    if (!is_flyable("a higher index", hurried, faster)) return;
    const double loss = charged_cost(faster, ci) / charged_cost(planned_, ci) - 1;
    const double worse = std::max(loss, gain_of(faster));
    require(faster.time <= planned_.time || worse <= tolerance, "a higher index arrives later",
            worse);
    if (worse > tolerance) ++beaten;
  }

  /// Half of the points are drawn by time, and half by phase, so that short phases get their turn.
  void plan_anew() {
    const es::Phase& phase = planned_.phases[random_.index(planned_.phases.size())];
    const es::ProfileSample here =
        planned_.at_time(random_.chance(0.5) ? random_.uniform(0, planned_.time)
                                             : random_.uniform(phase.start.time, phase.end.time));
    const auto read = [](double value, double step) { return step * std::round(value / step); };
    const double length = planned_.samples.back().distance;
    // The distance to go is read upward, as it is never zero in flight.
    double flown = length - std::max(read(length - here.distance, 0.1 * nmi), 0.1 * nmi);
    Journey rest = journey_;
    rest.state.mass =
        std::min(read(here.mass, here.mass > 20e3 ? 100 : 1), rest.plane.machine.max_mass);
    rest.trip.start_altitude = read(here.altitude, 20 * ft);
    rest.trip.start_cas = read(here.calibrated_airspeed, knot);
    if (here.distance > planned_.top_of_descent) rest.trip.start_phase = es::FlightPhase::descent;
    for (es::Stretch& stretch : rest.trip.stretches) {
      const double part = std::clamp(flown, 0.0, stretch.distance);
      // A fix of the descent goes on holding once it is passed, but for its minimum.
      if (part == stretch.distance && stretch.fix.phase != es::FlightPhase::descent)
        stretch.fix = {};
      if (part == stretch.distance) stretch.fix.min_altitude = -support::inf;
      stretch.distance -= part;
      flown -= part;
    }
    const es::Profile anew = plan(rest);
    if (!is_flyable("planning anew", rest, anew)) return;
    const double ci = journey_.ci.initial;
    const double allowance = rest.plane.machine.mass_per_energy > 0
                                 ? 10 / rest.plane.machine.mass_per_energy
                                 : 0.1 * kWh;
    const double excess =
        (charged_cost(anew, ci) - allowance) / charged_cost(planned_, ci, here) - 1;
    require(excess <= loose_tolerance, "planning anew costs more", excess);
  }

  void keep_a_time() {
    const es::Profile window = plan(journey_, 1);
    require(window.earliest <= planned_.time + 0.5 + 60 * steps_down_in(planned_) &&
                window.latest >= planned_.time - 0.5 - 60 * steps_down_in(planned_),
            "the window leaves out the plan: " + window.message);
    if (!(window.earliest <= window.latest)) return;
    const double share =
        random_.chance(0.1) ? std::round(random_.uniform(0, 1)) : random_.uniform(0, 1);
    const double wanted = std::lerp(window.earliest, window.latest, share);
    const es::Profile timed = plan(journey_, wanted);
    if (!is_flyable("an arrival time", journey_, timed)) return;
    require(std::abs(timed.time - wanted) <= 0.5, "the arrival time is missed",
            timed.time - wanted);
    require(gain_of(timed) <= tolerance, "the plan for an arrival time is cheaper", gain_of(timed));
    if (wanted < planned_.time) return;
    Journey single = journey_;
    for (const double level : journey_.trip.levels) {
      single.trip.levels = {level};
      const es::Profile other = plan(single, wanted);
      require(other.ok() || other.status == es::Status::infeasible, "one level: " + other.message);
      const double excess = other.ok() ? charged_cost(timed, 0) / charged_cost(other, 0) - 1 : 0;
      require(excess <= loose_tolerance, "a single level is cheaper for a late time", excess);
    }
  }

  void keep_a_time_at_a_fix() {
    Journey timed = journey_;
    es::Fix& fix = timed.trip.stretches[random_.index(timed.trip.stretches.size())].fix;
    fix.arrival_time = 1;
    const es::Profile window = plan(timed);
    if (!(window.earliest <= window.latest))
      return require(false, "a fix has no window: " + window.message);
    fix.arrival_time = std::lerp(window.earliest, window.latest, random_.uniform(0, 1));
    const es::Profile found = timed_plans.of(timed, [&] { return timed.plan(); });
    if (is_flyable("a time at a fix", timed, found))
      require(gain_of(found) <= tolerance, "a time at a fix is cheaper", gain_of(found));
  }

  void run_short() {
    Journey frugal = journey_;
    frugal.ci = es::CostIndex::constant(0);
    const es::Profile least = plan(frugal);
    Journey limited = journey_;
    limited.state.energy = std::max(least.energy, (least.energy + planned_.energy) / 2);
    const es::Profile found = plan(limited);
    if (!is_flyable("little energy", limited, found)) return;
    const double excess = gain_of(least) - gain_of(found);
    require(found.energy <= limited.state.energy && excess <= tolerance,
            "little energy is badly spent", excess);
  }

  /// A command that changes nothing must leave a flight that is as good, wherever it comes.
  void obey_commands() {
    const double time = random_.uniform(0, planned_.time - 10);
    const es::Profile flown = journey_.plane.fly(journey_.state, journey_.trip, journey_.ci,
                                                 {{.at_time = time, .resume = true}});
    if (!flown.ok()) return require(false, "a command: " + flown.message);
    const char* fault =
        oracle::profile_fault(journey_.plane.machine, journey_.state.mass, journey_.trip, flown);
    if (fault == nullptr) fault = oracle::restriction_fault(journey_.trip, flown);
    if (fault != nullptr) require(false, std::string("a command: ") + fault);
    require(-gain_of(flown) <= loose_tolerance, "a command that changes nothing costs more",
            -gain_of(flown));
  }

  std::size_t seed_;
  support::Random random_;
  Journey journey_ = support::random_journey(random_);
  es::Profile planned_ = plan(journey_);
};

}  // namespace

int main(int argc, char** argv) {
  const auto flights = static_cast<std::size_t>(support::count_in(std::min(argc, 2), argv));
  const std::size_t first = argc > 2 ? std::stoul(argv[2]) : 0;
  if (argc > 3 && std::string_view(argv[3]) == "poll")
    support::fleet_drawn = &es::detail::poll_types;
  plans.is_verbose = timed_plans.is_verbose = flights == 1;
  es::detail::in_chunks(flights, 1, 0,
                        [&](std::size_t seed, std::size_t) { Trial(first + seed).run(); });
  const bool is_capped = support::within_cap(
      "flights on which one plan is better at two cost indices", beaten, flights, 0.01);
  plans.report("A plan");
  timed_plans.report("A plan for a required time");
  std::printf("%zu flights, %zu infeasible, with %zu steps up and %zu down: %zu faults\n", flights,
              infeasible.load(), steps_up.load(), steps_down.load(), faults.load());
  const bool is_varied = flights == 1 || (steps_up > 0 && steps_down > 0);
  return faults == 0 && is_capped && is_varied && 5 * infeasible < flights ? 0 : 1;
}
