// The batch on a million rows, with one thread and with two. Plain loops of arithmetic show what a
// second thread can gain on this machine.
#include "bench/rows.hpp"

#include <array>
#include <future>

namespace bench {
namespace {

constexpr std::size_t rows = 1'000'000;

/// Real time, because a helper's share is not in this thread's CPU time.
template <class Work>
void add_both(const std::string& name, const Work& work) {
  add("million/" + name + "/one_thread", rows, [work] { work(1U); })->UseRealTime();
  add("million/" + name + "/two_threads", rows, [work] { work(2U); })->UseRealTime();
}

template <class Case>
void add_batch(const std::string& name, const std::vector<Case>& cases) {
  const auto table = std::make_shared<support::Table<decltype(Case::aircraft)>>(cases);
  add_both(name, [table](unsigned threads) { benchmark::DoNotOptimize(table->solve(threads)); });
}

void plain_loop(std::size_t passes) {
  std::array<double, 256> values{};
  for (std::size_t i = 0; i < passes; ++i) {
    for (double& x : values) x = 0.25 + x * (0.25 + x * 0.25);
    benchmark::DoNotOptimize(values);
  }
}

}  // namespace

void add_threads() {
  add_batch("fuel", draw_cases(rows, support::random_jet));
  add_batch("electric", draw_cases(rows, support::random_electric));
  add_batch("airliner", draw_cases(rows, support::random_airliner));
  add_batch("fleet", legs_of(std::array{*econspeed::fleet::find("A320")}, rows).front());
  add_both("plain_loops", [](unsigned threads) {
    std::future<void> helper;
    if (threads == 2) helper = std::async(std::launch::async, plain_loop, rows / 2);
    plain_loop(rows / threads);
  });
}

}  // namespace bench
