// Times the plans of a soak, and prints each on request.
#pragma once

#include "support/random_trips.hpp"

#include <algorithm>
#include <atomic>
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

inline void print(const econspeed::Trip& trip) {
  using namespace econspeed::units;
  double place = 0;
  for (const auto& [distance, weather, levels, fix] : trip.stretches) {
    place += distance;
    std::printf(
        "at %.2f nmi: %.0f to %.0f ft, up to %.0f kt, in phase %d, with %zu levels of its own\n",
        place / nmi, fix.min_altitude / ft, fix.max_altitude / ft, fix.max_cas / knot,
        static_cast<int>(fix.phase), levels.size());
  }
}

class PlanLog {
 public:
  bool is_verbose = false;

  /// A plan that seems the slowest so far is timed again, since the machine may have paused.
  template <std::invocable Plan>
  econspeed::Profile of(std::size_t seed, const Journey& journey, const Plan& plan) {
    econspeed::Profile profile;
    double least = inf;
    for (int tries = 0; tries < (is_verbose ? 1 : 3) && least > slowest_; ++tries) {
      const auto start = std::chrono::steady_clock::now();
      profile = plan();
      const std::chrono::duration<double, std::milli> taken =
          std::chrono::steady_clock::now() - start;
      least = std::min(least, taken.count());
    }
    if (is_verbose) print(journey, profile);
    const std::scoped_lock lock(mutex_);
    all_.push_back(least);
    if (least > slowest_) slowest_seed_ = seed;
    slowest_ = std::max(least, slowest_.load());
    return profile;
  }

  /// ms.
  double median() {
    std::ranges::sort(all_);
    return all_.empty() ? NAN : all_[all_.size() / 2];
  }

  void report(const char* name, double usual) const {
    std::printf("The slowest %s takes %.1f times that (flight %zu)\n", name, slowest_ / usual,
                slowest_seed_);
  }

 private:
  std::mutex mutex_;
  std::vector<double> all_;  ///< ms
  std::atomic<double> slowest_ = 0;
  std::size_t slowest_seed_ = 0;
};

}  // namespace support
