// Fits the constants of the two first guesses by least squares, from their present values, and
// prints them. docs/performance.md has the method.
#include "bench/rows.hpp"

#include <gsl/gsl_multifit_nlinear.h>

#include <cstdio>
#include <functional>
#include <span>

namespace {

namespace es = econspeed;
using es::detail::GuessFit;

/// Each gives one error, under the constants as they are now.
using Errors = std::vector<std::function<double()>>;

/// Moves `constants` to the least sum of squared errors, by GSL's Levenberg-Marquardt method. A
/// weak pull towards the start holds those that the errors say little about.
void fit(const char* name, const std::vector<std::span<double>>& groups, const Errors& errors) {
  std::vector<double*> constants;
  std::vector<double> start;
  for (const std::span<double> group : groups) {
    for (double& constant : group) start.push_back(*constants.emplace_back(&constant));
  }
  auto evaluate = [&](const gsl_vector* x, gsl_vector* f) {
    for (std::size_t i = 0; i < start.size(); ++i) {
      *constants[i] = gsl_vector_get(x, i);
      gsl_vector_set(f, errors.size() + i, 1e-2 * (*constants[i] - start[i]));
    }
    for (std::size_t i = 0; i < errors.size(); ++i) gsl_vector_set(f, i, errors[i]());
  };
  gsl_multifit_nlinear_fdf problem{};
  problem.f = [](const gsl_vector* x, void* self, gsl_vector* f) {
    (*static_cast<decltype(evaluate)*>(self))(x, f);
    return 0;
  };
  problem.n = errors.size() + start.size();
  problem.p = start.size();
  problem.params = &evaluate;
  const gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
  gsl_multifit_nlinear_workspace* work =
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, problem.n, problem.p);
  const auto spread = [&] {
    double sum = 0;
    for (const auto& error : errors) sum += std::pow(error(), 2);
    return std::sqrt(sum / static_cast<double>(errors.size()));
  };
  const double before = spread();
  const gsl_vector_const_view first = gsl_vector_const_view_array(start.data(), start.size());
  int reason = 0;
  gsl_multifit_nlinear_init(&first.vector, &problem, work);
  gsl_multifit_nlinear_driver(200, 1e-6, 1e-8, 0, nullptr, nullptr, &reason, work);
  evaluate(work->x, work->f);
  gsl_multifit_nlinear_free(work);
  std::printf("%s: the root mean square error goes from %.2e to %.2e\n", name, before, spread());
  for (const std::span<double> group : groups) {
    for (const double& constant : group)
      std::printf("%s%.4g", &constant == group.data() ? "  {" : ", ", constant);
    std::puts("}");
  }
}

/// The relative error of the speed, and a penalty on needing a third evaluation.
template <class Draw>
void add_errors(const Draw& draw, std::size_t count, const GuessFit& k, Errors& errors) {
  for (const auto& c : bench::draw_cases(count, draw)) {
    const es::Solution best = c.solve();
    if (best.status != es::Status::optimal) continue;
    es::Checks checks;
    const es::detail::Problem problem(c.aircraft, c.state, c.leg, checks);
    const es::detail::TimeCost<double> time_cost(c.ci);
    const auto guess = [problem, time_cost, &k] {
      auto start = first_guess(problem.cruise, problem.state.mass, problem.track, time_cost, k);
      start.airspeed = problem.within_limits(start.airspeed);
      return start;
    };
    errors.emplace_back([guess, v = best.airspeed] { return guess().airspeed / v - 1; });
    errors.emplace_back([guess, problem, time_cost, v = best.airspeed] {
      const es::detail::Guess<double> start = guess();
      const es::detail::Point<double> point = problem.at(start.airspeed);
      const auto [x, value, slope] = point.residual(time_cost(point.time.value));
      const double landed = problem.within_limits(x - x * value / (x * slope - value * start.bend));
      // The second evaluation is the last while this product is below about 6e-8.
      return 0.05 * std::asinh((start.airspeed / v - 1) * (landed / v - 1) / 6e-8);
    });
  }
}

/// Between a propeller and a jet, in wind.
support::FuelCase random_mixed(support::Random& random) {
  support::FuelCase c = support::random_propeller(random);
  const double speed = least_drag_speed(c);
  c.aircraft.tsfc = c.aircraft.tsfc_per_speed * speed * random.uniform(0, 1);
  c.leg.tailwind = speed * random.uniform(-0.3, 0.3);
  return c;
}

}  // namespace

int main() {
  GuessFit paper = es::detail::guess_fit;
  Errors errors;
  add_errors(support::random_jet, 15'000, paper, errors);
  add_errors(support::random_electric, 3000, paper, errors);
  add_errors(support::random_propeller, 1000, paper, errors);
  add_errors(random_mixed, 1000, paper, errors);
  fit("guess_fit", {paper.at_zero, paper.gain, paper.bend}, errors);
  errors.clear();
  add_errors(support::random_airliner, 5000, paper, errors);
  fit("guess_fit.drag_rise", {paper.drag_rise}, errors);

  es::detail::FleetFit fleet = es::detail::fleet_fit;
  errors.clear();
  for (const support::FleetCase& c : bench::draw_cases(20'000, support::random_fleet)) {
    const es::Solution best = c.solve();
    if (best.status != es::Status::optimal) continue;
    const es::Conditions conditions{c.leg.air, es::pressure_altitude(c.leg.air)};
    const es::Outlook outlook{c.state.mass, c.ci.at(best.time), c.leg.tailwind, best.time};
    errors.emplace_back([=, &fleet] {
      return es::detail::fleet_guess(c.aircraft, conditions, outlook, fleet) / best.airspeed - 1;
    });
  }
  fit("fleet_fit", {fleet}, errors);
}
