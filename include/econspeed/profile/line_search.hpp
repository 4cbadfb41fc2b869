// The least value of a function of one choice, near a start.
#pragma once

#include <econspeed/core/number.hpp>

#include <concepts>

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

}  // namespace econspeed::detail
