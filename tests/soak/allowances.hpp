// How much dearer than another flight a plan may be. One allowance is the larger of 1% and a
// minute's cost.
#pragma once

#include <econspeed/profile/result.hpp>

#include <algorithm>
#include <cstdio>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace support {

/// Those that end after `time`. One may have several phases.
inline int steps_down_in(const econspeed::Profile& profile, double time = 0) {
  using enum econspeed::PhaseKind;
  int count = 0;
  bool is_level = true;
  for (const econspeed::Phase& phase : profile.phases) {
    const bool is_step = phase.kind == step_descent;
    if (phase.end.time <= time) continue;
    if (is_step && is_level) ++count;
    if (is_step || phase.kind == cruise || phase.kind == level_off) is_level = !is_step;
  }
  return count;
}

/// What a flight costs at a cost index, from a point on, with the charges for steps down.
struct Bill {
  double time;              ///< s
  double cost = 0;          ///< J
  double minute;            ///< J: the cost of one, over the whole flight
  double short_charge = 0;  ///< s, if a level is left before its minimum time

  Bill(const econspeed::Profile& profile, double ci,
       const econspeed::ProfileSample& from = {.time = 0, .energy = 0})
      : time(profile.time - from.time), minute(60 * (profile.energy / profile.time + ci)) {
    cost = profile.energy - from.energy + ci * time + minute * steps_down_in(profile, from.time);
    const std::string_view words = "a level is kept for ";
    if (const std::size_t at = profile.message.find(words); at != std::string::npos)
      short_charge = 60 + 300 - std::stod(profile.message.substr(at + words.size()));
  }

  /// In allowances. A rival gains nothing by breaking the minimum time more than this one does.
  [[nodiscard]] double over(const Bill& rival) const {
    const double charge = std::max(rival.short_charge - short_charge, 0.0) * rival.minute / 60;
    return (cost - rival.cost - charge) / std::max(0.01 * rival.cost, rival.minute);
  }
};

/// Each comparison must be within one allowance on 999 flights in 1,000.
class Comparisons {
 public:
  void add(const std::string& name, double allowances) {
    const std::scoped_lock lock(mutex_);
    all_[name].push_back(allowances);
  }

  bool report() {
    bool holds = true;
    for (auto& [name, all] : all_) {
      std::ranges::sort(all);
      const auto over =
          static_cast<std::size_t>(std::ranges::count_if(all, [](double x) { return x > 1; }));
      std::printf("%s: %zu of %zu over one allowance, and the worst at %.2f\n", name.c_str(), over,
                  all.size(), all.back());
      holds = holds && over <= (all.size() + 999) / 1000;
    }
    return holds;
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::vector<double>> all_;
};

}  // namespace support
