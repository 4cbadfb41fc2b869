// The numbers that a callable gets.
#include "support/catch.hpp"

#include <econspeed/custom.hpp>

#include <algorithm>

TEST_CASE("the host's own autodiff is left alone") {
  using boost::math::differentiation::autodiff_fvar;
  // Boost's own template, named outright, against what an unqualified call finds.
  const autodiff_fvar<double, 2> zero(0, true);
  const auto own = boost::math::differentiation::detail::pow<double, 2>(zero, 4.0);
  CHECK(std::isnan(pow(zero, 4.0)[1]) == std::isnan(own[1]));
  CHECK(std::isnan(pow(zero, 4)[1]) == std::isnan(own[1]));
}

TEMPLATE_TEST_CASE("a callable's numbers do what Boost's do", "", float, double, long double) {
  using Boost = boost::math::differentiation::autodiff_fvar<TestType, 2>;
  const auto formula = [](auto x) {
    using X = decltype(x);
    const TestType half = 0.5;
    X sum = pow(x, 2) + pow(x, half) + pow(x, x) + pow(half, x) - 1 / x + (3 - x) * 2;
    sum *= sqrt(x) + exp(-x) / log(1 + x);
    sum -= abs(-x) + tan(x) * asin(x) + atan2(x, X(2)) + erf(x) + floor(4 * x) + tanh(x);
    return x < 1 && 0 <= x && x != sum ? sum + std::max(x, X(0)) : x;
  };
  const Boost expected = formula(Boost(0.625, true));
  const Boost found = formula(es::Differentiable<TestType>(0.625, true));
  for (const std::size_t order : {0U, 1U, 2U}) {
    CHECK(std::abs(found[order] / expected[order] - 1) <
          64 * std::numeric_limits<TestType>::epsilon());
  }
  // An exponent of any type, at zero.
  const es::Differentiable<TestType> zero(0, true);
  CHECK(pow(zero, 2.5).derivative(2) + pow(zero, 2.0F).derivative(2) + pow(zero, 3L)[1] == 2);
}

TEMPLATE_TEST_CASE("a callable may mix in Boost's own type", "", float, double, long double) {
  using Boost = boost::math::differentiation::autodiff_fvar<TestType, 2>;
  const es::Differentiable<TestType> x(3, true);
  const Boost assigned = x;
  Boost sum(x);
  sum *= x;
  sum += static_cast<Boost>(x) * assigned;
  sum -= x;
  sum /= x;
  // (2x² − x)/x
  CHECK((sum.derivative(0) == 5 && sum.derivative(1) == 2 && sum.derivative(2) == 0));
}
