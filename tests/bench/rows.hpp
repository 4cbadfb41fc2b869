// What the families of the benchmark share.
#pragma once

#include "support/random_problems.hpp"

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

namespace bench {

template <class Draw>
auto draw_cases(std::size_t count, const Draw& draw) {
  support::Random random(2410);
  std::vector<decltype(draw(random))> cases(count);
  for (auto& c : cases) c = draw(random);
  return cases;
}

/// Registers `work`, which handles `items` problems a call.
template <class Work>
benchmark::internal::Benchmark* add(const std::string& name, std::size_t items, Work work) {
  return benchmark::RegisterBenchmark(
             name.c_str(),
             [items, work](benchmark::State& state) {
               for ([[maybe_unused]] auto iteration : state) work();
               state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(items));
             })
      ->Unit(benchmark::kMillisecond);
}

/// Registers solve(c) on each case. The cases must outlive the run.
template <class Case, class Solve>
void add_each(const std::string& name, const std::vector<Case>& cases, Solve solve) {
  add(name, cases.size(), [&cases, solve] {
    for (const Case& c : cases) benchmark::DoNotOptimize(solve(c));
  });
}

/// The fleet, BADA 4, a user's models and profiles. Each checks its answers first.
void add_model_families();

/// Whole flights, and the same on the headers of release 1.1.
void add_profiles();
void add_released_profiles();

}  // namespace bench
