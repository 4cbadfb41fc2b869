// A free route, and a cost of delay, each against the plain plan: a 787 over 5,600 km of ocean.
#include <econspeed/fleet.hpp>
#include <econspeed/geo.hpp>

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdlib>
#include <functional>

namespace bench {
namespace {

namespace geo = econspeed::geo;
using namespace econspeed::units;

/// A global grid of 1° and 12 levels at four times, with a jet stream that meanders and moves.
struct Ocean {
  geo::GridAxes axes{
      {0, 3 * hour, 6 * hour, 12 * hour},
      {1000e2, 925e2, 850e2, 700e2, 600e2, 500e2, 400e2, 300e2, 250e2, 200e2, 150e2, 100e2}};
  std::vector<float> east;
  std::vector<float> north;

  Ocean() {
    for (int i = -90; i <= 90; ++i) axes.latitudes.push_back(i * degree);
    for (int i = 0; i < 360; ++i) axes.longitudes.push_back(i * degree);
    for (const double time : axes.times) {
      for (const double pressure : axes.pressures) {
        for (const double latitude : axes.latitudes) {
          for (const double longitude : axes.longitudes) {
            const double phase = 5 * longitude - time / (20 * hour);
            const double off = (latitude / degree - 50 - 6 * std::sin(phase)) / 6;
            const double speed =
                70 * std::exp(-off * off - std::pow((pressure - 250e2) / 400e2, 2));
            east.push_back(static_cast<float>(speed));
            north.push_back(static_cast<float>(0.6 * speed * std::cos(phase)));
          }
        }
      }
    }
  }
};

}  // namespace

void add_routes() {
  namespace es = econspeed;
  static const Ocean ocean;
  const geo::WeatherGrid weather(ocean.axes, ocean.east, ocean.north);
  const es::fleet::Type& type = *es::fleet::find("B789");
  const geo::Route route(
      {{"A", {51.5 * degree, -0.5 * degree}},
       {.name = "B", .position = {40.6 * degree, -73.8 * degree}, .is_free = true}});
  const es::Trip outline{.start_altitude = 600,
                         .end_altitude = 600,
                         .levels = es::cruise_levels(es::Direction::westbound, 9 * km, 13 * km)};
  const auto plan = [&type](const es::Trip& trip) {
    return es::plan_profile(type, {215e3}, trip, es::CostIndex::constant(30 * MW));
  };
  const auto add = [](const char* name, const std::function<double()>& cost) {
    if (!(cost() > 0)) std::exit(1);
    benchmark::RegisterBenchmark(name, [=](benchmark::State& state) {
      for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(cost());
      state.SetItemsProcessed(state.iterations());
    })->Unit(benchmark::kMillisecond);
  };
  add("track/geodesic", [=] { return geo::plan_along(route, outline, weather, plan).plan->cost; });
  add("track/free_route",
      [=] { return geo::plan_free_route(type, {215e3}, route, outline, weather, plan).saving; });

  // Half an hour late on a convex curve, with a jump three minutes short of that.
  es::Trip trip = geo::trip_along(route, outline, weather).value;
  const double time = plan(trip).time;
  add("delay/none", [=] { return plan(trip).cost; });
  add("delay/arrival_time",
      [=] { return es::plan_profile(type, {215e3}, trip, es::ArrivalTime{time - 180}).cost; });
  trip.delay = {time - 1800,
                {{0, 0}, {300, 2e9}, {900, 1e10}, {1620, 3e10}, {1620, 2e11}, {3600, 5e11}}};
  add("delay/curve", [=] { return plan(trip).cost; });
}

}  // namespace bench
