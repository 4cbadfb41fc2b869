// The best speeds, and places for the steps, for a given list of levels. Each choice matters to one
// part of the flight, so only that part is flown while it is varied.
#pragma once

#include <econspeed/profile/phases.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace econspeed::detail {

struct Line {
  double low;
  double high;
  double step;    ///< the first
  double finest;  ///< the last, beside a limit
};

/// Moves `x` downhill by steps and parabolas. f() reads it, and is infinite where it is not
/// allowed. Boost's Brent search takes neither such values nor a start, which here is nearly right.
template <std::invocable F>
void descend_line(double& x, const F& f, const Line& line) {
  double best = x;
  double least = f();
  const auto try_at = [&](double place) {
    x = clamped<double>(place, line.low, line.high);
    const double value = x == best ? least : f();
    if (value < least) best = x;
    least = smaller<double>(least, value);
    return value;
  };
  const double start = x;
  for (const double steps : {0.05, -0.05, 0.3, -0.3, 1.0, -1.0}) {
    if (!is_finite(least)) try_at(start + steps * line.step);
  }
  double step = line.step;
  for (int rounds = 0; rounds < 24 && step >= line.finest && is_finite(least); ++rounds) {
    const double centre = best;
    const double middle = least;
    const double above = try_at(centre + step);
    const double below = try_at(centre - step);
    if (above == middle && below == middle) break;
    const double curvature = above + below - 2 * middle;
    const bool is_inside = centre - step >= line.low && centre + step <= line.high;
    if (!(is_inside && is_finite(curvature) && curvature > 0)) {
      step *= best == centre ? 0.25 : 1.5;
      continue;
    }
    const double shift =
        clamped<double>(step * (below - above) / (2 * curvature), -3 * step, 3 * step);
    const double foretold =
        middle + shift * (above - below + curvature * shift / step) / (2 * step);
    const bool is_parabola =
        magnitude<double>(try_at(centre + shift) - foretold) < 0.02 * curvature;
    if (magnitude<double>(shift) < step) step *= is_parabola ? 0.1 : 0.3;
  }
  x = best;
}

/// Choices, and their flight.
struct Candidate {
  Choices choices;
  Flown flown;

  [[nodiscard]] double cost() const { return flown.end.energy + choices.price * flown.end.time; }
};

class Tuner {
 public:
  Tuner(const World& world, CruiseSpeeds& speeds, Phases& phases)
      : world_(world), speeds_(speeds), phases_(phases) {}

  /// `margin` is the spare time, in s, to keep at the last level. Nothing if that cannot be had.
  std::optional<Candidate> tune(Candidate start, double margin) {
    Candidate free = pass(std::move(start), 0, 1);
    // With few levels, the choices depend on each other.
    if (free.choices.stays.size() <= 2) free = pass(free, 0, 0.25);
    if (free.flown.spare_times.back() >= margin) return free;

    // A reward for each second at the last level steepens the climb and the descent until it fits.
    const double power =
        free.flown.end.energy / free.flown.end.time + magnitude<double>(free.choices.price);
    Candidate short_of = free;
    double low = 0;
    std::optional<Candidate> enough;
    double high = 0.02 * power;
    for (; !enough && high < 100 * power; high *= enough ? 1 : 4) {
      Candidate next = pass(pass(short_of, high, 1), high, 0.5);
      if (next.flown.spare_times.back() >= margin) {
        enough = std::move(next);
      } else {
        short_of = std::move(next);
        low = high;
      }
    }
    if (!enough) return std::nullopt;
    for (int i = 0; i < 4; ++i) {
      const double reward = (low + high) / 2;
      Candidate next = pass(*enough, reward, 0.5);
      const bool fits = next.flown.spare_times.back() >= margin;
      (fits ? high : low) = reward;
      (fits ? *enough : short_of) = std::move(next);
    }
    return just_enough(short_of, *enough, margin);
  }

  /// Only the speeds of the climb and the descent, roughly.
  Candidate tune_ends(Candidate start) { return pass(std::move(start), 0, 1, Part::ends); }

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
      move(a.stays[i].step_share, b.stays[i].step_share);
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
  enum class Part : std::uint8_t { all, ends };

  std::optional<Candidate> just_enough(const Candidate& short_of, Candidate enough, double margin) {
    const Choices whole = enough.choices;
    double low = 0;
    double high = 1;
    for (int i = 0; i < 8; ++i) {
      Candidate next{between(short_of.choices, whole, (low + high) / 2), {}};
      next.flown = phases_.fly(next.choices);
      const bool fits = next.flown.fault == Fault::none && next.flown.spare_times.back() >= margin;
      (fits ? high : low) = (low + high) / 2;
      if (fits && next.cost() < enough.cost()) enough = std::move(next);
    }
    return enough;
  }

  /// Varies each choice once, in the order flown.
  Candidate pass(Candidate start, double reward, double reach, Part which = Part::all) {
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
               (ends ? reward * part.spare_times.back() : 0);
      };
      descend_line(x, cost,
                   {line.low, line.high, reach * line.step,
                    which == Part::all ? line.finest : line.step / 2});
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
    const double mach = start.flown.arrivals[0].mach;
    const Line offsets{-mach, mach, 0.006 * mach, 0.0007 * mach};

    if (choices.climb_cas > 0) vary(choices.climb_cas, cas_line(choices.climb_cas), 0, 0);
    // With the step after it, which starts from this speed.
    if (which == Part::all) vary(choices.stays[0].mach_offset, offsets, 0, count > 1 ? 1 : 0);
    for (std::size_t i = 0; i + 1 < count; ++i) {
      if (!arrive_at(i)) return start;
      const double stride = 600 * mach * 300;  // about ten minutes
      vary(choices.stays[i].until,
           {flown.arrivals[i].distance, world_.sky.length(), stride, stride / 9}, i + 1, i + 1);
      vary(choices.stays[i].step_share, {-1, 3, 0.5, 0.2}, i + 1, i + 1);
    }
    if (!arrive_at(count - 1)) return start;
    if (count > 1) vary(choices.stays.back().mach_offset, offsets, count, count - 1);
    vary(choices.descent_cas, cas_line(choices.descent_cas), count, count - 1);

    Candidate next{choices, {}};
    next.flown = phases_.fly(next.choices);
    const auto score = [&](const Candidate& c) {
      return c.cost() - reward * c.flown.spare_times.back();
    };
    return next.flown.fault == Fault::none && score(next) <= score(start) ? next : start;
  }

  const World& world_;
  CruiseSpeeds& speeds_;
  Phases& phases_;
};

}  // namespace econspeed::detail
