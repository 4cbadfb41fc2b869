// Times the plans of a soak, and prints each on request.
#pragma once

#include "support/random_trips.hpp"

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstdio>
#include <mutex>
#include <vector>

namespace support {

inline void print(const Journey& journey, const econspeed::Profile& profile) {
  using namespace econspeed::units;
  std::printf("%.0f kg from %.0f ft and %.0f kt, at %.3g W: %.7g J, %.1f s %s\n",
              journey.state.mass, journey.trip.start_altitude / ft, journey.trip.start_cas / knot,
              journey.ci.initial, profile.energy, profile.time, profile.message.c_str());
  for (const auto& [kind, hold, a, b] : profile.phases) {
    std::printf(
        "  %-13s %5.0f to %5.0f ft, %5.1f to %5.1f kt, Mach %.3f to %.3f, %6.1f s, to %.2f nmi\n",
        to_string(kind).data(), a.altitude / ft, b.altitude / ft, a.calibrated_airspeed / knot,
        b.calibrated_airspeed / knot, a.mach, b.mach, b.time - a.time, b.distance / nmi);
  }
}

class PlanLog {
 public:
  bool is_verbose = false;

  template <std::invocable Plan>
  econspeed::Profile of(const Journey& journey, const Plan& plan) {
    const auto start = std::chrono::steady_clock::now();
    econspeed::Profile profile = plan();
    const std::chrono::duration<double, std::milli> taken =
        std::chrono::steady_clock::now() - start;
    if (is_verbose) print(journey, profile);
    const std::scoped_lock lock(mutex_);
    all_.push_back(taken.count());
    return profile;
  }

  void report(const char* name) {
    std::ranges::sort(all_);
    if (!all_.empty())
      std::printf("%s: the median takes %.2f ms, and the slowest %.0f ms\n", name,
                  all_[all_.size() / 2], all_.back());
  }

 private:
  std::mutex mutex_;
  std::vector<double> all_;
};

}  // namespace support
