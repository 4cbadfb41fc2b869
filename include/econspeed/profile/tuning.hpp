// The best speeds, and places for the steps, for a given list of levels. Each choice matters to one
// part of the flight, so only that part is flown while it is varied.
#pragma once

#include <econspeed/profile/line_search.hpp>
#include <econspeed/profile/phases.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace econspeed::detail {

/// Two flights with the same levels, on either side of the least time at the last.
struct Bracket {
  Candidate short_of;
  Candidate enough;
};

class Tuner {
 public:
  Tuner(const World& world, CruiseSpeeds& speeds, Phases& phases)
      : world_(world), speeds_(speeds), phases_(phases) {}

  /// Only the speeds of the climb and the descent, roughly.
  Candidate tune_ends(Candidate start) { return pass(std::move(start), {}, 1, Effort::ends); }

  Candidate tune_roughly(Candidate start) { return pass(std::move(start), {}, 1, Effort::rough); }

  /// From a rough tuning. Like that, it ignores the least time at the last level.
  Candidate tune(Candidate start) {
    for (int passes = 1; passes <= 6; ++passes) {
      const double before = start.cost();
      start = pass(start, {}, 0.5);
      // With few levels, the choices depend on each other, and one pass proves little.
      const bool is_settled = before - start.cost() < 2e-5 * magnitude<double>(start.cost());
      if (is_settled && (passes > 1 || start.choices.stays.size() > 2)) break;
    }
    return start;
  }

  /// Rewards time at the last level, which steepens the climb and the descent, until a little is to
  /// spare. This is the method of multipliers. Nothing if none ever is, or not below `to_beat`.
  std::optional<Bracket> make_time(const Candidate& free, double margin, double to_beat) {
    Reward reward{0, 1e-3 * free.cost_rate(), 2 * margin};
    Candidate now = free;
    Candidate short_of = free;
    std::optional<Candidate> enough;
    for (int rounds = 0; rounds < 16; ++rounds) {
      const double lack = reward.aim - now.flown.spare_times.back();
      now = pass(pass(now, reward, rounds < 2 ? 1 : 0.5), reward, 0.25);
      const double spare = now.flown.spare_times.back();
      // No flight that has the time costs less than this.
      if (now.cost() - reward(spare) > to_beat + 2e-3 * free.scale()) break;
      if (spare < 0) short_of = now;
      if (spare >= margin && (!enough || now.cost() < enough->cost())) enough = now;
      if (spare >= margin && spare < reward.aim + 2 * margin) break;
      reward.rate = larger<double>(reward.rate + reward.stiffness * (reward.aim - spare), 0);
      if (magnitude<double>(reward.aim - spare) > magnitude<double>(lack) / 3)
        reward.stiffness *= 3;
      if (reward.rate > 100 * free.cost_rate()) break;
    }
    return enough ? std::optional(Bracket{short_of, *enough}) : std::nullopt;
  }

  /// `share` of the way from one set of choices to another with the same levels.
  static Choices between(Choices a, const Choices& b, double share) {
    const auto move = [&](double& from, double to) {
      from += from == to ? 0 : share * (to - from);
    };
    move(a.climb_cas, b.climb_cas);
    move(a.descent_cas, b.descent_cas);
    for (std::size_t i = 0; i < a.stays.size(); ++i) {
      move(a.stays[i].until, b.stays[i].until);
      move(a.stays[i].mach_offset, b.stays[i].mach_offset);
      move(a.stays[i].step_offset, b.stays[i].step_offset);
    }
    return a;
  }

  /// Sets what a joule saved early is worth, from a flight of these choices.
  void weigh(Choices& choices, const Flown& flown) const {
    choices.final_mass = world_.mass_after(flown.end.energy);
    const Position& first = flown.arrivals[0];
    const double mass = world_.mass_after(
        (first.energy + (flown.arrivals.size() > 1 ? flown.arrivals[1] : flown.end).energy) / 2);
    const Surroundings& around = speeds_.surroundings(choices.stays[0].level, first.stretch);
    const auto power = [&](double at) {
      return world_.airplane
          .forces(around.conditions, first.mach * around.sound, at, Throttle::needed, 0)
          .power;
    };
    choices.sensitivity = clamped<double>(100 * (1 - power(0.99 * mass) / power(mass)), 0, 1.5);
  }

 private:
  /// For the spare time at the last level.
  struct Reward {
    double rate;       ///< W, at the aim
    double stiffness;  ///< W/s, by which it rises short of that
    double aim;        ///< s

    /// J
    double operator()(double spare) const {
      if (stiffness == 0) return 0;
      const double over = smaller<double>(spare - aim, rate / stiffness);
      return over * (rate - stiffness * over / 2);
    }
  };

  enum class Effort : std::uint8_t { ends, rough, fine };

  double ground_speed(const Stay& stay, const Position& arrival) {
    const Surroundings& around = speeds_.surroundings(stay.level, arrival.stretch);
    return around.ground_speed(arrival.mach * around.sound);
  }

  /// Varies each choice once, in the order flown.
  Candidate pass(Candidate start, const Reward& reward, double reach,
                 Effort effort = Effort::fine) {
    Choices choices = start.choices;
    weigh(choices, start.flown);
    const std::size_t count = choices.stays.size();
    Flown flown = start.flown;
    // From the arrival at stay `kept` − 1, to the end of the first from `last` on that has time to
    // spare.
    const auto vary = [&](double& x, const Line& line, std::size_t kept, std::size_t last) {
      while (last + 1 < count && start.flown.spare_times[last] < 300) ++last;
      const bool ends = last + 1 == count;
      const double worth =
          ends ? 1
               : choices.worth_of_energy(world_.mass_after(start.flown.arrivals[last + 1].energy));
      const auto cost = [&] {
        const Flown part = phases_.fly_part(choices, flown, kept, last + 1);
        if (part.fault != Fault::none) return infinity<double>();
        return worth * part.end.energy + choices.price * part.end.time -
               (ends ? reward(part.spare_times.back()) : 0);
      };
      descend_line(x, cost,
                   {line.low, line.high, reach * line.step,
                    effort == Effort::fine ? line.finest : line.step / 2});
    };
    const auto arrive_at = [&](std::size_t stay) {
      const Flown part = phases_.fly_part(choices, flown, stay, stay + 1);
      if (part.arrivals.size() > stay) flown = part;
      return part.arrivals.size() > stay;
    };
    const double fastest =
        smaller<double>(world_.airplane.limits.max_cas, 0.999 * sea_level_sound<double>());
    const auto cas_line = [&](double cas) {
      return Line{larger<double>(world_.airplane.limits.min_cas, 1), fastest, 0.04 * cas,
                  0.002 * cas};
    };
    const auto vary_mach = [&](std::size_t stay, std::size_t kept, std::size_t last) {
      const Position& arrival = (stay == 0 ? start.flown : flown).arrivals[stay];
      // Past the greatest, nothing would change, and nothing lead back.
      const double most = phases_.greatest_offset(choices, choices.stays[stay].level, arrival);
      double& offset = choices.stays[stay].mach_offset;
      offset = smaller<double>(offset, most);
      const double step = (reward.stiffness > 0 ? 0.025 : 0.006) * arrival.mach;
      vary(offset, {-arrival.mach, most, step, 0.0007 * arrival.mach}, kept, last);
    };

    if (choices.climb_cas > 0) vary(choices.climb_cas, cas_line(choices.climb_cas), 0, 0);
    // With the step after it, which starts from this speed.
    if (effort != Effort::ends) vary_mach(0, 0, count > 1 ? 1 : 0);
    // m: where the last step comes at the latest, so that a second is left over after it.
    const auto latest_step = [&](const Flown& whole) {
      const Stay& stay = choices.stays[count - 2];
      const double spare = whole.spare_times.back() - 1;
      return stay.until + spare * ground_speed(choices.stays.back(), whole.arrivals.back());
    };
    const double latest = count > 1 ? latest_step(start.flown) : 0;
    for (std::size_t i = 0; i + 1 < count; ++i) {
      if (!arrive_at(i)) return start;
      Stay& stay = choices.stays[i];
      const double speed = ground_speed(stay, flown.arrivals[i]);
      const double first =
          flown.arrivals[i].distance + speed * phases_.least_time(i, choices.stays[i].level);
      const double last = larger<double>(first, i + 2 == count ? latest : world_.sky.length());
      const double stride = smaller<double>(10 * units::minute * speed, 0.03 * world_.sky.length());
      stay.until = clamped<double>(stay.until, first, last);
      vary(stay.until, {first, last, stride, stride / 9}, i + 1, i + 1);
      vary(stay.step_offset, {-0.2, 0.2, 0.02, 0.006}, i + 1, i + 1);
    }
    if (!arrive_at(count - 1)) return start;
    if (count > 1) vary_mach(count - 1, count, count - 1);
    vary(choices.descent_cas, cas_line(choices.descent_cas), count, count - 1);

    Candidate next{choices, {}};
    next.flown = phases_.fly(next.choices);
    for (int i = 0;
         i < 2 && count > 1 && next.flown.fault == Fault::none && !next.flown.is_allowed(); ++i) {
      choices.stays[count - 2].until = latest_step(next.flown);
      next.choices = choices;
      next.flown = phases_.fly(next.choices);
    }
    const auto score = [&](const Candidate& c) {
      return c.cost() - reward(c.flown.spare_times.back());
    };
    if (next.flown.fault != Fault::none) return start;
    const bool is_mended = next.flown.is_allowed() && !start.flown.is_allowed();
    return is_mended || score(next) <= score(start) ? next : start;
  }

  const World& world_;
  CruiseSpeeds& speeds_;
  Phases& phases_;
};

}  // namespace econspeed::detail
