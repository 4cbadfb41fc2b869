// What the families of the benchmark share.
#pragma once

#include "support/columns.hpp"
#include "support/random_problems.hpp"

#include <benchmark/benchmark.h>

#include <deque>
#include <memory>
#include <string>
#include <vector>

namespace bench {

#ifdef ECONSPEED_IS_RELEASE
constexpr bool is_release = true;
#else
constexpr bool is_release = false;
#endif

/// It follows the name of a family.
constexpr const char* release = is_release ? "/release_1_2" : "";

constexpr std::size_t problem_count = 131'072;
constexpr std::size_t legs_of_a_type = 2048;

/// A batch of a performance model has one aircraft, so a family may be several.
template <class Aircraft>
using Batches = std::vector<std::vector<support::Case<Aircraft>>>;

template <class Draw>
auto draw_cases(std::size_t count, const Draw& draw) {
  support::Random random(2410);
  std::vector<decltype(draw(random))> cases(count);
  for (auto& c : cases) c = draw(random);
  return cases;
}

/// Feasible legs of each type. The peer knows no limit on fuel, so none of them meets one.
template <class Types>
auto legs_of(const Types& types, std::size_t count) {
  support::Random random(2410);
  Batches<typename Types::value_type> batches;
  for (const auto& type : types) {
    for (auto& cases = batches.emplace_back(); cases.size() < count;) {
      const auto c = support::airline_leg(type, random);
      const econspeed::Solution found = c.solve();
      if (found.ok() && found.limit != econspeed::Limit::empty_mass) cases.push_back(c);
    }
  }
  return batches;
}

template <class Aircraft>
auto shuffled(const Batches<Aircraft>& batches) {
  std::vector<support::Case<Aircraft>> cases;
  for (const auto& batch : batches) cases.insert(cases.end(), batch.begin(), batch.end());
  support::Random random(2410);
  for (std::size_t i = 1; i < cases.size(); ++i) std::swap(cases[i], cases[random.index(i + 1)]);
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

template <class Aircraft>
void add_solve_and_batch(const std::string& name, const Batches<Aircraft>& batches) {
  const auto cases = std::make_shared<std::vector<support::Case<Aircraft>>>(shuffled(batches));
  const auto tables = std::make_shared<std::deque<support::Table<Aircraft>>>();
  for (const auto& batch : batches) tables->emplace_back(batch);
  add(name + "/solve", cases->size(), [cases] {
    for (const auto& c : *cases) benchmark::DoNotOptimize(c.solve());
  });
  add(name + "/batch", cases->size(), [tables] {
    for (auto& table : *tables) benchmark::DoNotOptimize(table.solve(1));
  });
}

template <class Aircraft>
void add_solve_and_batch(const std::string& name,
                         const std::vector<support::Case<Aircraft>>& batch) {
  add_solve_and_batch(name, Batches<Aircraft>(1, batch));
}

}  // namespace bench
