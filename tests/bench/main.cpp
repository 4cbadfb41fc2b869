// Speed, as ratios to a peer in the same run. docs/performance.md has the method.
#include "bench/reporter.hpp"

#include <benchmark/benchmark.h>

// Each checks its answers first.
namespace bench {
void add_legs();
void add_models();
void add_profiles();
void add_routes();
void add_threads();
}  // namespace bench

// The same files on the headers of release 1.2, with each namespace renamed so that both link.
namespace bench_1_2 {
void add_legs();
void add_models();
void add_profiles();
}  // namespace bench_1_2

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  bench::add_legs();
  bench::add_models();
  bench::add_profiles();
  bench::add_routes();
  bench::add_threads();
#ifdef ECONSPEED_HAS_RELEASE
  bench_1_2::add_legs();
  bench_1_2::add_models();
  bench_1_2::add_profiles();
#endif
  bench::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
}
