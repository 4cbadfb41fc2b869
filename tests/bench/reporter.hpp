// Passes the results to Google Benchmark's own reporter, then prints the ratios to standard error.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

namespace bench {

class RatioReporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override { return display_->ReportContext(context); }

  void ReportRuns(const std::vector<Run>& runs) override {
    display_->ReportRuns(runs);
    // With repetitions, the median comes last.
    for (const Run& run : runs) {
      const auto rate = run.counters.find("items_per_second");
      if (rate == run.counters.end()) continue;
      if (run.run_type == Run::RT_Iteration || run.aggregate_name == "median") {
        rates_[run.run_name.function_name] = rate->second;
      }
    }
  }

  void Finalize() override {
    display_->Finalize();
    for (const std::string family :
         {"fuel", "electric", "airliner", "shared_fuel", "shared_airliner"}) {
      rates_[family + "/the paper's method"] =
          std::max(rates_[family + "/peer_gsl_brent"], rates_[family + "/peer_boost_toms748"]);
      for (const char* peer : {"the paper's method", "peer_boost_newton"}) {
        compare(family, "solve", peer);
        compare(family, "batch", peer);
      }
      compare(family, "one_evaluation", "solve");
    }
    for (const std::string family : {"electric", "velis"}) {
      compare(family, "ideal/solve", "battery/solve");
      compare(family, "ideal/batch", "battery/batch");
    }
    for (const std::string family : {"fleet", "bada4", "custom"}) {
      for (const char* row : {"solve", "batch", "callable", "model"})
        compare(family, row, "peer_boost_brent");
    }
    for (const std::string family : {"fuel", "electric", "airliner", "fleet", "plain_loops"})
      compare("million/" + family, "two_threads", "one_thread");
    rates_["profile/fleet/solve"] = rates_["fleet/solve"];
    for (const std::string row :
         {"stretches1", "stretches10", "stretches100", "stretches1000", "stretches10000",
          "arrival_time", "late_arrival_time", "restrictions"}) {
      compare("profile", "fleet/solve", row.c_str());
    }
    compare("track", "geodesic", "free_route");
    compare("delay", "arrival_time", "curve");
    for (const std::string route : {"route10", "route100", "route1000"}) {
      compare(route, "solve_each_leg", "solve_route");
      compare(route, "solve_each_leg", "meet_arrival_time");
    }
    for (const auto& [name, rate] : std::map(rates_)) {
      const std::size_t at = name.find("/release_1_2/");
      if (at != std::string::npos)
        compare(name.substr(0, at), name.c_str() + name.rfind('/') + 1, name.c_str() + at + 1);
    }
  }

 private:
  void compare(const std::string& family, const char* faster, const char* slower) {
    const double high = rates_[family + "/" + faster];
    const double low = rates_[family + "/" + slower];
    if (high == 0 || low == 0) return;
    std::fprintf(stderr, "%-20s %-18s runs %8.2f times as fast as %s\n", family.c_str(), faster,
                 high / low, slower);
  }

  benchmark::BenchmarkReporter* display_ = benchmark::CreateDefaultDisplayReporter();
  std::map<std::string, double> rates_;
};

}  // namespace bench
