// Compiled twice into one program, once with WIDE defined and for a wider instruction set. Each
// unit runs a batch, and must agree with solve().
#include <econspeed/batch.hpp>

#include <cmath>
#include <cstddef>
#include <vector>

namespace {

namespace es = econspeed;

template <class Jet>
Jet jet() {
  return {.airframe = {124, 0.018, 0.039, 0.69}, .limits = {.max_mach = 0.82}, .tsfc = 1.54e-5};
}

template <class Jet>
bool batch_agrees() {
  constexpr std::size_t rows = 100;
  const es::Air air = es::isa(10e3);
  std::vector<double> masses(rows);
  std::vector<double> speeds(rows);
  std::vector<es::Status> status(rows);
  for (std::size_t i = 0; i < rows; ++i) masses[i] = 70e3 + 50 * static_cast<double>(i);
  // So long a leg reaches the functions that are never inlined.
  bool agrees =
      es::batch::solve(jet<Jet>(), {.mass = masses},
                       {.distance = 11e6, .air = {air.density, air.temperature}},
                       es::batch::CostIndex::constant(15e6), {.status = status, .airspeed = speeds})
          .ok();
  for (std::size_t i = 0; i < rows; ++i) {
    const es::Solution alone =
        es::solve(jet<es::FuelAircraft>(), {masses[i]}, {11e6, air}, es::CostIndex::constant(15e6));
    agrees = agrees && std::abs(speeds[i] / alone.airspeed - 1) < 1e-12;
  }
  return agrees;
}

}  // namespace

bool wide_batch_agrees();

#ifdef WIDE
bool wide_batch_agrees() { return batch_agrees<es::batch::FuelAircraft>(); }
#else
int main() { return batch_agrees<es::FuelAircraft>() && wide_batch_agrees() ? 0 : 1; }
#endif
