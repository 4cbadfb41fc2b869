// The numbers that a callable gets.
#include "support/catch.hpp"

#include <econspeed/custom.hpp>

#include <algorithm>

namespace differentiable_test {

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
  using Own = es::Differentiable<TestType>;
  const auto formula = [](auto x) {
    using X = decltype(x);
    const TestType half = 0.5;
    X sum = pow(x, 2) + pow(x, half) + pow(x, x) + pow(half, x) - 1 / x + (3 - x) * 2;
    sum *= sqrt(x) + exp(-x) / log(1 + x);
    sum -= abs(-x) + tan(x) * asin(x) + atan2(x, X(2)) + erf(x) + floor(4 * x) + tanh(x);
    return x < 1 && 0 <= x && x != sum ? sum + std::max(x, X(0)) : x;
  };
  const auto check = [](const auto& f) {
    const Boost expected = f(Boost(0.625, true));
    const auto [value, slope, curvature] = f(Own({0.625, 1})).derivatives();
    std::size_t order = 0;
    for (const TestType found : {value, slope, curvature}) {
      CHECK(std::abs(found / expected.derivative(order++) - 1) <
            64 * std::numeric_limits<TestType>::epsilon());
    }
  };
  check(formula);
  // The argument's own curvature passes through Boost's rules too.
  check([](auto x) { return tan(x * x) + sin(x * x) - cos(x) + TestType(itrunc(4 * x)); });
  // An exponent of any type, at zero.
  const Own zero({0, 1});
  const auto at_zero = (pow(zero, 2.5) + pow(zero, 2.0F) + pow(zero, 3L)).derivatives();
  CHECK((at_zero.value == 0 && at_zero.slope == 0 && at_zero.curvature == 2));
  CHECK(static_cast<std::size_t>(Own({2.5, 1})) == 2);
}

}  // namespace differentiable_test
