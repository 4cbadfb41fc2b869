// The C++ side of python.py. Each line is "solve AIRCRAFT" or "plan FILE", and it answers with the
// seconds that the library took and the energy that it found. Reading and allocating are not timed.
#include "io/planning.hpp"

#include <chrono>
#include <iomanip>
#include <iostream>
#include <string>
#include <vector>

namespace {

namespace es = econspeed;
using namespace es::units;

template <std::invocable Work>
void report(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  const double energy = work();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << std::setprecision(17) << taken.count() << ' ' << energy << std::endl;
}

void solve(const std::string& name) {
  constexpr std::size_t rows = 1'000'000;
  const es::AnyAircraft aircraft = io::read_aircraft(io::Section::of({{"aircraft", name}})).model();
  std::vector<double> mass(rows);
  for (std::size_t i = 0; i < rows; ++i)
    mass[i] = 55e3 + 15e3 * static_cast<double>(i) / (rows - 1);
  std::vector<es::Status> status(rows);
  std::vector<es::Limit> limit(rows);
  std::vector out(6, std::vector<double>(rows));
  const es::Air air = es::isa(es::flight_level(350));
  report([&] {
    const es::batch::Report done = es::batch::solve(
        aircraft, {.mass = mass}, {.distance = 900 * nmi, .air = {air.density, air.temperature}},
        es::batch::CostIndex::constant(15 * MW),
        {.status = status,
         .airspeed = out[0],
         .time = out[1],
         .energy = out[2],
         .cost = out[3],
         .curvature = out[4],
         .final_mass = out[5],
         .limit = limit});
    return done.ok() ? out[2].back() : 0;
  });
}

}  // namespace

int main() {
  for (std::string command, name; std::cin >> command >> std::ws && std::getline(std::cin, name);) {
    if (command == "solve") solve(name);
    if (command != "plan") continue;
    io::Scenario scenario = io::read_trip(name, {io::Section(io::Flags{})});
    report([&] { return io::plan_scenario(scenario).profile.energy; });
  }
}
