// The step of a sequential quadratic programme, by an interior-point method.
#pragma once

#include <econspeed/profile/motion/corridor.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

namespace econspeed::detail::planner {

using Vector = std::vector<double>;

inline double dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// A variable costs slope·x + bend·x², from `low` to `high`.
struct QuadraticTerm {
  double slope;
  double bend;  ///< positive
  double low;
  double high;
};

/// It costs `penalty` for each unit by which value + slopes·x is negative.
struct LinearMargin {
  double value;
  Vector slopes;
  double penalty;

  /// What a unit more of margin is worth at `at`, with the corner rounded off by `barrier`.
  [[nodiscard]] double multiplier(double at, double barrier) const {
    const double z = penalty * at / (2 * barrier);
    return penalty / 2 * (1 - z / (1 + std::sqrt(1 + z * z)));
  }
};

/// Solves matrix·x = `x` in place, for a positive definite matrix.
inline void solve_linear(std::vector<Vector>& matrix, Vector& x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t row = 0; row < x.size(); ++row) {
      const double factor = row == i ? 0 : matrix[row][i] / matrix[i][i];
      for (std::size_t j = i; j < x.size() && factor != 0; ++j)
        matrix[row][j] -= factor * matrix[i][j];
      x[row] -= factor * x[i];
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) x[i] /= matrix[i][i];
}

/// One step of Newton's method on the cost with its barriers, as far as the cost falls. Gives the
/// fall that a whole step promises.
inline double newton_step(const std::vector<QuadraticTerm>& terms,
                          const std::vector<LinearMargin>& margins, double barrier, Vector& x) {
  const std::size_t count = x.size();
  const auto own_slope = [&](std::size_t i, double at) {
    const auto& [slope, bend, low, high] = terms[i];
    return slope + 2 * bend * at + barrier * (1 / (high - at) - 1 / (at - low));
  };
  Vector step(count);
  std::vector<Vector> hessian(count, Vector(count));
  for (std::size_t i = 0; i < count; ++i) {
    step[i] = -own_slope(i, x[i]);
    hessian[i][i] = 2 * terms[i].bend + barrier / squared(terms[i].high - x[i]) +
                    barrier / squared(x[i] - terms[i].low);
  }
  for (const LinearMargin& margin : margins) {
    const double worth = margin.multiplier(margin.value + dot(margin.slopes, x), barrier);
    const double curvature =
        1 / (barrier / squared(worth) + barrier / squared(margin.penalty - worth));
    for (std::size_t i = 0; i < count; ++i) {
      step[i] += worth * margin.slopes[i];
      for (std::size_t j = 0; j < count && margin.slopes[i] != 0; ++j)
        hessian[i][j] += curvature * margin.slopes[i] * margin.slopes[j];
    }
  }
  const Vector downhill = step;
  solve_linear(hessian, step);
  double share = 1;
  for (std::size_t i = 0; i < count; ++i)
    share = smaller(
        share, 0.99 * std::abs(((step[i] > 0 ? terms[i].high : terms[i].low) - x[i]) / step[i]));
  for (int halving = 0; halving < 30; ++halving, share /= 2) {
    double slope = 0;
    for (std::size_t i = 0; i < count; ++i) slope += step[i] * own_slope(i, x[i] + share * step[i]);
    for (const LinearMargin& margin : margins) {
      const double change = dot(margin.slopes, step);
      slope -= change *
               margin.multiplier(margin.value + dot(margin.slopes, x) + share * change, barrier);
    }
    if (slope <= 0.1 * dot(downhill, step)) break;
  }
  for (std::size_t i = 0; i < count; ++i) x[i] += share * step[i];
  return dot(downhill, step);
}

/// The x of least cost, within about `tolerance`.
inline Vector least_cost_step(std::vector<QuadraticTerm> terms,
                              const std::vector<LinearMargin>& margins, double tolerance) {
  Vector x;
  double barrier = tolerance;
  for (const auto& [slope, bend, low, high] : terms)
    x.push_back(within(-slope / (2 * bend), low, high));
  if (std::ranges::all_of(margins, [&](const LinearMargin& margin) {
        return margin.value + dot(margin.slopes, x) >= 0;
      }))
    return x;
  const std::vector<QuadraticTerm> exact = terms;
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = (terms[i].low + terms[i].high) / 2;
    terms[i].high += 1e-6;  // so that a fixed variable has an inside
    terms[i].low -= 1e-6;
  }
  for (const LinearMargin& margin : margins)
    barrier = larger(barrier, -margin.penalty * (margin.value + dot(margin.slopes, x)));
  for (; barrier > tolerance / 100; barrier /= 10) {
    for (int i = 0; i < 12 && newton_step(terms, margins, barrier, x) > barrier; ++i) {
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = within(x[i], exact[i].low, exact[i].high);
  return x;
}

}  // namespace econspeed::detail::planner
