// profile_soak N: plans N seeded flights, flies each again on the oracle, and holds it against the
// plans for a higher cost index, for fewer levels, for its own second half, and for an arrival
// time.
#include "soak/count.hpp"
#include "support/compiled.hpp"
#include "support/random_trips.hpp"
#include "support/refly.hpp"

#include <atomic>
#include <cstdio>

namespace {

namespace es = econspeed;
using support::Journey;

/// The planner's, on the cost.
constexpr double tolerance = 1e-3;

std::atomic<std::size_t> faults = 0;
std::atomic<std::size_t> infeasible = 0;
std::atomic<std::size_t> steps_up = 0;
std::atomic<std::size_t> steps_down = 0;

class Trial {
 public:
  explicit Trial(std::size_t seed) : seed_(seed), random_(seed) {}

  void run() {
    if (planned_.status == es::Status::infeasible) {
      ++infeasible;
      return;
    }
    if (!is_flyable("the plan", journey_, planned_)) return;
    for (const es::Phase& phase : planned_.phases) {
      if (phase.kind == es::PhaseKind::step_climb) ++steps_up;
      if (phase.kind == es::PhaseKind::step_descent) ++steps_down;
    }
    hurry();
    offer_fewer_levels();
    plan_anew();
    if (seed_ % 8 == 0) keep_a_time();
    if (seed_ % 8 == 4) run_short();
  }

 private:
  void require(bool holds, const char* what, double by = 0) const {
    if (holds) return;
    ++faults;
    std::printf("flight %zu: %s (%.2g)\n", seed_, what, by);
  }

  bool is_flyable(const char* which, const Journey& journey, const es::Profile& profile) const {
    const char* fault = profile.ok() ? oracle::profile_fault(journey.type, journey.state.mass,
                                                             journey.trip, profile)
                                     : profile.message.c_str();
    if (fault == nullptr) fault = oracle::rule_fault(journey.type, journey.trip, profile);
    if (fault != nullptr) require(false, (std::string(which) + ": " + fault).c_str());
    return fault == nullptr;
  }

  void require_no_cheaper(const char* what, const es::Profile& other) const {
    const double gain = 1 - (other.energy + journey_.ci.initial * other.time) / planned_.cost;
    require(!(gain > tolerance), what, gain);
  }

  void hurry() {
    Journey hurried = journey_;
    hurried.ci = es::CostIndex::constant(journey_.ci.initial +
                                         journey_.state.mass * random_.log_uniform(10, 1000));
    const es::Profile faster = hurried.plan();
    if (!is_flyable("a higher index", hurried, faster)) return;
    require(faster.time <= planned_.time + 0.5, "a higher index arrives later",
            faster.time - planned_.time);
    require_no_cheaper("the plan for a higher index is cheaper", faster);
  }

  void offer_fewer_levels() {
    Journey fewer = journey_;
    std::erase_if(fewer.trip.levels, [&](double) { return random_.chance(0.4); });
    const es::Profile other = fewer.plan();
    if (other.ok()) is_flyable("fewer levels", fewer, other);
    const double gain = 1 - other.cost / planned_.cost;
    require(!(gain > tolerance / 10), "fewer levels cost less", gain);
  }

  void plan_anew() {
    const auto is_cruise = [](const es::Phase& phase) {
      return phase.kind == es::PhaseKind::cruise && phase.end.time - phase.start.time > 600;
    };
    const auto cruise = std::ranges::find_if(planned_.phases, is_cruise);
    if (cruise == planned_.phases.end()) return;
    const es::ProfileSample here =
        planned_.at_time(random_.uniform(cruise->start.time + 300, cruise->end.time - 300));
    Journey rest = journey_;
    rest.state.mass = here.mass;
    rest.trip.start_altitude = here.altitude;
    rest.trip.start_cas = here.calibrated_airspeed;
    double flown = here.distance;
    for (es::Stretch& stretch : rest.trip.stretches) {
      const double part = std::min(flown, stretch.distance);
      stretch.distance -= part;
      flown -= part;
    }
    const es::Profile anew = rest.plan();
    if (!is_flyable("planning anew", rest, anew)) return;
    const double change =
        (here.energy + journey_.ci.initial * here.time + anew.cost) / planned_.cost - 1;
    // Only the start of a flight may climb at a CAS, so a new plan that does may gain by it.
    require((std::isnan(anew.climb_cas) ? std::abs(change) : change) <= tolerance,
            "planning anew changes the cost", change);
  }

  void keep_a_time() {
    const double wanted = planned_.time * random_.uniform(0.98, 1.1);
    const es::Profile timed =
        es::plan_profile(journey_.type, journey_.state, journey_.trip, es::ArrivalTime{wanted});
    if (timed.status == es::Status::infeasible)
      // Any of these flights can lose a tenth of its time.
      return require(wanted < timed.earliest && timed.earliest <= planned_.time + 0.5,
                     "a time in reach is refused");
    if (!is_flyable("an arrival time", journey_, timed)) return;
    require(std::abs(timed.time - wanted) <= 0.5, "the arrival time is missed",
            timed.time - wanted);
    require_no_cheaper("the plan for an arrival time is cheaper", timed);
  }

  void run_short() {
    Journey thrifty = journey_;
    thrifty.ci = es::CostIndex::constant(0);
    const es::Profile least = thrifty.plan();
    Journey limited = journey_;
    limited.state.energy = std::max(least.energy, (least.energy + planned_.energy) / 2);
    const es::Profile found = limited.plan();
    if (!is_flyable("little energy", limited, found)) return;
    require(found.energy <= limited.state.energy &&
                found.cost <= (least.energy + journey_.ci.initial * least.time) * (1 + 1e-9),
            "little energy is badly spent");
  }

  std::size_t seed_;
  support::Random random_;
  Journey journey_ = support::random_journey(random_);
  es::Profile planned_ = journey_.plan();
};

}  // namespace

int main(int argc, char** argv) {
  const auto flights = static_cast<std::size_t>(support::count_in(argc, argv));
  es::detail::in_chunks(flights, 1, 0, [](std::size_t seed, std::size_t) { Trial(seed).run(); });
  std::printf("%zu flights, %zu infeasible, with %zu steps up and %zu down: %zu faults\n", flights,
              infeasible.load(), steps_up.load(), steps_down.load(), faults.load());
  return faults == 0 && steps_up > 0 && steps_down > 0 && 10 * infeasible < flights ? 0 : 1;
}
