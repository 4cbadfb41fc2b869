// Whole flights: five wide-bodies over 10,000 km, with 13 levels and a wind that changes with each
// stretch.
#include <econspeed/dispatch.hpp>
#include <econspeed/fleet.hpp>
#include <econspeed/profile.hpp>

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace bench {
namespace {

namespace es = econspeed;
using namespace es::units;

constexpr std::array<const char*, 5> codes{"A333", "A359", "B744", "B77W", "B789"};

es::Trip trip_of(std::size_t stretches) {
  es::Trip trip{
      {},
      2000 * ft,
      250 * knot,
      2000 * ft,
      220 * knot,
      es::cruise_levels(es::Direction::eastbound, es::flight_level(170), es::flight_level(410))};
  for (std::size_t i = 0; i < stretches; ++i) {
    const double wind = 25 * std::cos(5 * static_cast<double>(i) / static_cast<double>(stretches));
    trip.stretches.push_back({10'000 * km / static_cast<double>(stretches),
                              {{0}, {9 * km, 0.7 * wind}, {11 * km, wind}, {14 * km, 0.4 * wind}}});
  }
  return trip;
}

template <class Aim>
es::Profile plan(const char* code, const es::Trip& trip, const Aim& aim) {
  const es::fleet::Type& type = *es::fleet::find(code);
  es::Profile found = es::plan_profile(type, {0.95 * type.max_mass}, trip, aim);
  if (found.ok()) return found;
  std::fprintf(stderr, "%s: %s\n", code, found.message.c_str());
  std::exit(1);
}

/// At a cost index of 30 MW, or else for a time that is so many times as long as at that.
void add_row(const std::string& name, const es::Trip& trip, double delay = 0) {
  benchmark::RegisterBenchmark(name.c_str(), [trip, delay](benchmark::State& state) {
    const es::CostIndex ci = es::CostIndex::constant(30 * MW);
    std::array<es::ArrivalTime, codes.size()> times{};
    for (std::size_t i = 0; i < codes.size() && delay > 0; ++i)
      times[i].seconds = delay * 100 * std::round(plan(codes[i], trip, ci).time / 100);
    for ([[maybe_unused]] auto iteration : state) {
      for (std::size_t i = 0; i < codes.size(); ++i)
        benchmark::DoNotOptimize(delay > 0 ? plan(codes[i], trip, times[i])
                                           : plan(codes[i], trip, ci));
    }
    state.SetItemsProcessed(state.iterations() * std::ssize(codes));
  })->Unit(benchmark::kMillisecond);
}

void add_rows(const std::string& prefix) {
  for (const std::size_t stretches : {1U, 10U, 100U, 1000U})
    add_row(prefix + "stretches" + std::to_string(stretches), trip_of(stretches));
  add_row(prefix + "arrival_time", trip_of(10), 1.03);
  add_row(prefix + "late_arrival_time", trip_of(10), 1.1);
}

}  // namespace

#ifdef ECONSPEED_IS_RELEASE
void add_profiles() { add_rows("profile/release_1_2/"); }
#else
/// The fuel to load, and as its peer one plan from the take-off mass found.
static void add_fuel_rows() {
  es::Trip trip = trip_of(10);
  trip.start_phase = es::FlightPhase::takeoff;
  trip.end_phase = es::FlightPhase::landing;
  trip.end_cas = es::Trip{}.end_cas;
  const es::CostIndex ci = es::CostIndex::constant(30 * MW);
  const auto load = [=](const es::fleet::Type& type) {
    es::FuelPlan found = es::plan_fuel(type, 0.88 * type.max_zero_fuel_mass, trip, ci,
                                       {.alternate_distance = 150 * nmi});
    if (!found.ok()) std::exit(1);
    return found;
  };
  for (const bool is_peer : {false, true}) {
    benchmark::RegisterBenchmark(
        is_peer ? "profile/fuel/one_plan" : "profile/fuel/to_load",
        [=](benchmark::State& state) {
          std::array<es::State, codes.size()> takeoffs{};
          for (std::size_t i = 0; i < codes.size(); ++i)
            takeoffs[i].mass = load(*es::fleet::find(codes[i])).takeoff_mass;
          for ([[maybe_unused]] auto iteration : state) {
            for (std::size_t i = 0; i < codes.size(); ++i) {
              const es::fleet::Type& type = *es::fleet::find(codes[i]);
              benchmark::DoNotOptimize(is_peer ? es::plan_profile(type, takeoffs[i], trip, ci).time
                                               : load(type).takeoff_mass);
            }
          }
          state.SetItemsProcessed(state.iterations() * std::ssize(codes));
        })
        ->Unit(benchmark::kMillisecond);
  }
}

void add_profiles() {
  add_rows("profile/");
  add_row("profile/stretches10000", trip_of(10'000));
  es::Trip trip = trip_of(10);
  const std::vector<es::Weather> weather = trip.stretches.front().weather;
  trip.stretches.insert(trip.stretches.begin(),
                        {{15 * nmi, weather, {}, {.max_altitude = 6000 * ft}},
                         {30 * nmi, weather, {}, {.min_altitude = 11'000 * ft}}});
  trip.stretches.back().fix = {.max_altitude = es::flight_level(180), .max_cas = 290 * knot};
  trip.stretches.push_back({45 * nmi, weather, {}, {7000 * ft, 8000 * ft, 250 * knot}});
  trip.stretches.push_back({30 * nmi, weather});
  add_row("profile/restrictions", trip);
  add_fuel_rows();
}
#endif

}  // namespace bench
