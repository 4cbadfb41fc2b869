// profile_soak N [FIRST]: plans N seeded flights, and flies each again on the oracle. It holds each
// against the plans on a finer lattice, for fewer levels, for a split stretch, for a higher cost
// index, from a point on the way, and for a required time. Each seed also flies from runway to
// runway. With an N of 1, it prints each plan.
#include "soak/allowances.hpp"
#include "soak/plan_log.hpp"
#include "soak/soaks.hpp"
#include "support/random_trips.hpp"
#include "support/simple_profile.hpp"

#include <algorithm>
#include <atomic>
#include <cstdio>

namespace profile_soak {
namespace {

namespace es = econspeed;
using namespace es::units;
using support::Bill;
using support::Journey;

std::atomic<std::size_t> faults = 0;
std::atomic<std::size_t> infeasible = 0;
std::atomic<std::size_t> refused_runways = 0;
std::array<std::atomic<std::size_t>, 16> phases_flown{};  ///< by kind
std::vector<double> lattice_losses;                       ///< by flight: shares of the cost

support::PlanLog plans;
support::PlanLog timed_plans;
support::Comparisons comparisons;

class Trial {
 public:
  explicit Trial(std::size_t seed) : seed_(seed), random_(seed) {}

  /// The share of its cost that a finer lattice saves, or NaN.
  double run() {
    use_runways();
    if (plans.is_verbose) support::print(journey_.trip);
    if (planned_.status == es::Status::infeasible) {
      ++infeasible;
      judge_refusal(journey_, planned_);
      return NAN;
    }
    if (!is_flyable("the plan", journey_, planned_)) return NAN;
    offer_fewer_levels();
    split_a_stretch();
    hurry();
    plan_anew(journey_, planned_);
    if (seed_ % 8 == 0) keep_a_time();
    if (seed_ % 8 == 2) keep_a_time_at_a_fix();
    if (seed_ % 8 == 3) give_speeds();
    if (seed_ % 8 == 4) run_short();
    if (seed_ % 8 == 5) obey_clearances();
    if (seed_ % 8 == 6) resume();
    const es::Profile finer =
        es::detail::if_valid_trip(journey_.plane.aircraft, journey_.state, journey_.trip,
                                  journey_.ci, {}, [](const auto& airplane, auto& request) {
                                    request.orders.fineness = 3;
                                    return es::detail::planner::plan_trip(airplane, request, false);
                                  });
    if (plans.is_verbose) print(journey_, finer);
    if (is_on_edge(finer) || !is_flyable("a finer lattice", journey_, finer)) return NAN;
    compare("a finer lattice", bill(planned_).over(bill(finer)));
    return bill(planned_).cost / bill(finer).cost - 1;
  }

 private:
  void require(bool holds, const std::string& what, double by = 0) const {
    if (holds) return;
    ++faults;
    std::printf("flight %zu, %s: %s (%.2g)\n", seed_, journey_.plane.name.c_str(), what.c_str(),
                by);
  }

  void compare(const char* name, double allowances) const {
    comparisons.add(name, allowances);
    if (allowances > 1 && allowances <= 3)
      std::printf("flight %zu: %s, at %.2f allowances\n", seed_, name, allowances);
    require(allowances <= 3, std::string(name) + " is over three allowances", allowances);
  }

  [[nodiscard]] Bill bill(const es::Profile& profile) const {
    return {profile, journey_.ci.initial};
  }

  /// One that must meet a time, or make its energy last, takes several searches.
  [[nodiscard]] es::Profile plan(const Journey& journey) const {
    const bool is_timed =
        es::detail::planner::timed_stretch(journey.trip) ||
        std::min(journey.state.energy, journey.plane.machine.battery.capacity) < support::inf;
    return (is_timed ? timed_plans : plans).of(seed_, journey, [&] { return journey.plan(); });
  }

  [[nodiscard]] es::Profile plan(const Journey& journey, double time) const {
    return timed_plans.of(seed_, journey, [&] { return journey.plan_for_time(time); });
  }

  bool is_flyable(const char* which, const Journey& journey, const es::Profile& profile) const {
    const char* fault = journey.fault_in(profile);
    if (fault != nullptr) require(false, std::string(which) + ": " + fault);
    for (const es::Phase& phase : profile.phases)
      ++phases_flown[static_cast<std::size_t>(phase.kind)];
    return fault == nullptr;
  }

  /// An arrival that takes all of the speed brakes is kept or missed by the mass on landing, which
  /// another plan changes. That misses it by a few feet.
  [[nodiscard]] bool is_on_edge(const es::Profile& other) const {
    const std::string words = "fix.min_altitude cannot be met: it is missed by ";
    const std::size_t at = other.message.find(words);
    return at != std::string::npos && std::stod(other.message.substr(at + words.size())) < 100 &&
           std::ranges::count(planned_.phases, es::PhaseKind::speed_brake_descent,
                              &es::Phase::kind) > 0;
  }

  void judge_refusal(const Journey& journey, const es::Profile& refused) const {
    if (refused.message.find("charge is too little") != std::string::npos)
      return judge_shortage(journey);
    // The plain profile knows no battery.
    require(
        journey.plane.machine.battery.max_current < 200 ||
            !oracle::has_simple_profile(journey.plane.machine, journey.state.mass, journey.trip),
        "a trip that can be flown is refused: " + refused.message);
    const std::string reason =
        refused.message.substr(refused.failed_stretch ? refused.message.find(' ') : 0);
    require(reason.find_first_of("0123456789") != std::string::npos,
            "a refusal has no figures: " + refused.message);
  }

  /// With a battery that never empties, which wastes less, it must need nearly all that there is.
  void judge_shortage(const Journey& journey) const {
    es::ElectricAircraft endless = es::presets::velis_electro;
    endless.battery = journey.plane.machine.battery;
    const double usable = oracle::Circuit{endless.battery}.usable(journey.state.charge);
    endless.battery.capacity *= 1e6;
    const double least = es::plan_profile(es::AnyAircraft(endless), journey.state, journey.trip,
                                          es::CostIndex::constant(0))
                             .energy;
    require(!(least < 0.9 * usable), "a trip that the battery lasts for is refused",
            least / usable);
  }

  /// Another flight, from runway to runway.
  void use_runways() const {
    support::Random random(~seed_);
    const Journey journey = support::random_runway_journey(random);
    if (plans.is_verbose) support::print(journey.trip);
    const es::Profile found = plan(journey);
    if (found.ok()) {
      is_flyable((journey.plane.name + " between runways").c_str(), journey, found);
    } else {
      ++refused_runways;
      require(found.status == es::Status::infeasible, "between runways: " + found.message);
    }
  }

  void offer_fewer_levels() {
    Journey fewer = journey_;
    std::erase_if(fewer.trip.levels, [&](double level) {
      return level != fewer.trip.levels.back() && random_.chance(0.4);
    });
    const es::Profile other = plan(fewer);
    if (other.status == es::Status::infeasible) return judge_refusal(fewer, other);
    if (is_flyable("fewer levels", fewer, other))
      compare("fewer levels", bill(planned_).over(bill(other)));
  }

  void split_a_stretch() {
    Journey split = journey_;
    es::Stretch& part =
        support::split_at(split.trip, random_.uniform(0, 0.999) * planned_.samples.back().distance);
    // A limit on speed in the cruise holds on its own stretch alone.
    if (const es::Fix& fix = (&part + 1)->fix; fix.phase == es::FlightPhase::cruise)
      part.fix = {.max_cas = fix.max_cas, .phase = fix.phase};
    const es::Profile other = plan(split);
    if (is_flyable("a split stretch", split, other))
      compare("a split stretch",
              std::max(bill(planned_).over(bill(other)), bill(other).over(bill(planned_))));
  }

  /// Each of the two plans must be the better one at its own index.
  void hurry() {
    Journey hurried = journey_;
    const double ci = journey_.ci.initial + journey_.state.mass * random_.log_uniform(10, 1000);
    hurried.ci = es::CostIndex::constant(ci);
    const es::Profile faster = plan(hurried);
    if (!is_on_edge(faster) && is_flyable("a higher cost index", hurried, faster))
      compare("a higher cost index", std::max(Bill(faster, ci).over(Bill(planned_, ci)),
                                              bill(planned_).over(bill(faster))));
  }

  /// Half of the points are drawn by time, and half by phase, so that short phases get their turn.
  void plan_anew(const Journey& journey, const es::Profile& old) {
    const es::Phase& phase = old.phases[random_.index(old.phases.size())];
    const es::ProfileSample here =
        old.at_time(random_.chance(0.5) ? random_.uniform(0, old.time)
                                        : random_.uniform(phase.start.time, phase.end.time));
    const auto read = [](double value, double step) { return step * std::round(value / step); };
    const double length = old.samples.back().distance;
    // The distance to go is read upward, as it is never zero in flight.
    const es::ProfileSample now{
        .time = std::floor(here.time),
        .distance = length - std::max(read(length - here.distance, 0.1 * nmi), 0.1 * nmi),
        .altitude = read(here.altitude, 20 * ft),
        .calibrated_airspeed = read(here.calibrated_airspeed, knot)};
    Journey rest = journey;
    rest.state.mass =
        std::min(read(here.mass, here.mass > 20e3 ? 100 : 1), rest.plane.machine.max_mass);
    // A gauge is read upward, as a flight may land with nothing to spare.
    if (!std::isnan(here.charge)) rest.state.charge = std::min(here.charge + 0.02, 1.0);
    rest.trip = es::rest_of_trip(
        rest.plane.aircraft, journey.trip, now,
        here.distance > old.top_of_descent ? es::FlightPhase::descent : es::FlightPhase::automatic);
    // Read to 100 kg, a flight that lands with dry tanks would have too little.
    if (old.final_state.mass <
            rest.plane.machine.empty_mass + 0.03 * (here.mass - old.final_state.mass) + 100 &&
        rest.plane.machine.mass_per_energy > 0)
      rest.state.mass = std::min(here.mass + 0.03 * (here.mass - old.final_state.mass) + 100,
                                 rest.plane.machine.max_mass);
    if (plans.is_verbose)
      std::printf("From %.1f s, %.2f nmi and %.0f kg:\n", here.time, here.distance / nmi,
                  here.mass);
    const es::Profile anew = plan(rest);
    const bool is_timed = &journey != &journey_;
    if (is_flyable(is_timed ? "a new plan for a time" : "a new plan", rest, anew) && !is_timed)
      compare("a new plan", bill(anew).over(Bill(old, journey_.ci.initial, here)));
  }

  /// Anywhere in a window, and now and then at its ends or near the time that was planned.
  double time_in(const es::Profile& window, double planned) {
    if (random_.chance(0.1)) return random_.chance(0.5) ? window.earliest : window.latest;
    const double time = random_.chance(0.5) ? planned * random_.uniform(0.95, 1.15) : -1;
    return time > window.earliest && time < window.latest
               ? time
               : random_.uniform(window.earliest, window.latest);
  }

  void keep_a_time() {
    const es::Profile window = plan(journey_, 1e-3);
    require(window.earliest <= planned_.time + 0.5 + 60 * support::steps_down_in(planned_) &&
                window.latest >= planned_.time - 0.5,
            "the window leaves out the plan: " + window.message);
    if (!(window.earliest <= window.latest)) return;
    const double wanted = time_in(window, planned_.time);
    const es::Profile timed = plan(journey_, wanted);
    if (!is_flyable("an arrival time", journey_, timed)) return;
    require(std::abs(timed.time - wanted) <= 0.5, "the arrival time is missed",
            timed.time - wanted);
    compare("an arrival time", bill(planned_).over(bill(timed)));
    Journey on_time = journey_;
    on_time.trip.stretches.back().fix.arrival_time = wanted;
    plan_anew(on_time, timed);
    if (wanted < planned_.time) return;
    Journey single = journey_;
    double worst = -support::inf;
    for (const double level : journey_.trip.levels) {
      single.trip.levels = {level};
      const es::Profile other = plan(single, wanted);
      require(other.ok() || other.status == es::Status::infeasible, "one level: " + other.message);
      if (other.ok()) worst = std::max(worst, Bill(timed, 0).over(Bill(other, 0)));
    }
    compare("the best single level for a late time", worst);
  }

  void keep_a_time_at_a_fix() {
    Journey timed = journey_;
    const std::size_t stretch = random_.index(timed.trip.stretches.size());
    es::Fix& fix = timed.trip.stretches[stretch].fix;
    fix.arrival_time = 1e6;
    const es::Profile window = plan(timed);
    if (!(window.earliest <= window.latest))
      return require(false, "a fix has no window: " + window.message);
    fix.arrival_time = time_in(window, planned_.fixes[stretch].time);
    const es::Profile found = plan(timed);
    if (!is_flyable("a time at a fix", timed, found)) return;
    require(std::abs(found.fixes[stretch].time - fix.arrival_time) <= 0.5,
            "the time at a fix is missed", found.fixes[stretch].time - fix.arrival_time);
    compare("a time at a fix", bill(planned_).over(bill(found)));
    plan_anew(timed, found);
  }

  /// The crew's own speeds, up to a little over the limits. What is not flown must be named.
  void give_speeds() {
    Journey own = journey_;
    const es::Limits& limits = own.plane.machine.limits;
    own.trip.climb_cas = limits.max_cas * random_.uniform(0.75, 1.03);
    own.trip.descent_cas = limits.max_cas * random_.uniform(0.75, 1.03);
    own.trip.cruise_mach =
        planned_.at_distance(planned_.top_of_descent).mach * random_.uniform(0.97, 1.05);
    const es::Profile found = plan(own);
    if (found.status == es::Status::infeasible) return judge_refusal(own, found);
    if (is_flyable("given speeds", own, found))
      require((own.trip.climb_cas < 1.01 * limits.max_cas || !(found.climb_cas > 0) ||
               oracle::says(found, "trip.climb_cas")),
              "a climb over VMO is not named");
  }

  void run_short() {
    Journey frugal = journey_;
    frugal.ci = es::CostIndex::constant(0);
    const es::Profile least = plan(frugal);
    Journey limited = journey_;
    limited.state.energy = std::max(least.energy, (least.energy + planned_.energy) / 2);
    const es::Profile found = plan(limited);
    if (!is_flyable("little energy", limited, found)) return;
    require(found.energy <= limited.state.energy, "more energy is used than there is");
    compare("little energy", bill(found).over(bill(least)));
  }

  [[nodiscard]] es::Profile fly(const std::vector<es::Command>& commands) const {
    es::Profile flown =
        es::fly(journey_.plane.aircraft, journey_.state, journey_.trip, journey_.ci, commands);
    if (plans.is_verbose) print(journey_, flown);
    const char* fault = flown.ok()
                            ? oracle::profile_fault(journey_.plane.machine, journey_.state.mass,
                                                    journey_.trip, flown)
                            : nullptr;
    if (flown.ok() && fault == nullptr) fault = oracle::restriction_fault(journey_.trip, flown);
    if (fault != nullptr) require(false, std::string("a command: ") + fault);
    return flown;
  }

  /// A command that changes nothing must leave a flight that is as good, wherever it comes.
  void resume() {
    const es::Profile flown =
        fly({{.at_time = random_.uniform(0, planned_.time - 10), .resume = true}});
    require(flown.ok(), "a command that changes nothing: " + flown.message);
    if (flown.ok()) compare("a command that changes nothing", bill(flown).over(bill(planned_)));
  }

  /// In a long cruise: a slower Mach number, a lower level on top of it, `resume`, and a hold.
  void obey_clearances() {
    const auto cruise = std::ranges::max_element(planned_.phases, {}, [](const es::Phase& phase) {
      return phase.kind == es::PhaseKind::cruise ? phase.end.time - phase.start.time : 0;
    });
    const double start = cruise->start.time + 700;
    const es::ProfileSample at = planned_.at_time(start);
    const bool is_restricted = std::ranges::any_of(
        journey_.trip.stretches,
        [](const es::Stretch& one) { return one.fix.phase == es::FlightPhase::cruise; });
    if (cruise->kind != es::PhaseKind::cruise || cruise->end.time < start + 1800 || is_restricted ||
        at.altitude < 6e3)
      return;
    const double mach = 0.99 * at.mach;
    const double level = at.altitude - 1000 * ft;
    const double hold = random_.uniform(1, 10) * minute;
    const es::Profile flown = fly({{.at_time = start, .mach = mach},
                                   {.at_time = start + 100, .level = level},
                                   {.at_time = start + 900, .resume = true},
                                   {.at_time = start + 900, .hold = hold}});
    if (!flown.ok())
      return require(flown.message.find("energy") != std::string::npos,
                     "clearances: " + flown.message);
    const es::ProfileSample& last = flown.commands.back();
    require(std::abs(last.altitude - level) < 1e-3, "an assigned level is left");
    require(std::abs(last.mach - mach) < 2e-3 || oracle::says(flown, "assigned speed"),
            "an assigned Mach number is left", last.mach - mach);
    require(flown.at_time(last.time + hold - 1).distance == last.distance &&
                flown.at_time(last.time + hold + 1).distance > last.distance,
            "a hold has another length");
  }

  std::size_t seed_;
  support::Random random_;
  Journey journey_ = support::random_journey(random_);
  es::Profile planned_ = plan(journey_);
};

}  // namespace

bool run(std::size_t flights, std::size_t first) {
  plans.is_verbose = timed_plans.is_verbose = flights == 1;
  lattice_losses.resize(flights);
  es::detail::in_chunks(flights, 1, 0, [&](std::size_t i, std::size_t) {
    lattice_losses[i] = Trial(first + i).run();
  });
  bool holds = comparisons.report();
  std::erase_if(lattice_losses, [](double loss) { return std::isnan(loss); });
  std::ranges::sort(lattice_losses);
  std::printf("The median plan takes %.2f ms\n", plans.median());
  plans.report("plan", plans.median());
  timed_plans.report("for a required time or with little energy", plans.median());
  if (flights > 1) {
    const double median = lattice_losses.empty() ? 1 : lattice_losses[lattice_losses.size() / 2];
    std::printf("A lattice three times as fine saves %.4f%% at the median\n", 100 * median);
    holds = holds && median <= 5e-4 && 5 * infeasible < flights && 5 * refused_runways < flights;
    using enum es::PhaseKind;
    for (const es::PhaseKind kind :
         {step_climb, step_descent, level_off, speed_brake_descent, holding, takeoff, climb_out}) {
      const std::size_t count = phases_flown[static_cast<std::size_t>(kind)];
      std::printf("%s: %zu, ", to_string(kind).data(), count);
      holds = holds && count > 0;
    }
  }
  std::printf("%zu flights, %zu infeasible, and %zu between runways: %zu faults\n", flights,
              infeasible.load(), refused_runways.load(), faults.load());
  return faults == 0 && holds;
}

}  // namespace profile_soak
