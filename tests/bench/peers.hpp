// The paper's own method: the corrected eq. 19 as written, bracketed by the envelope, and given to
// a library root finder. Constants are worked out once, and no bracket end is evaluated twice. The
// peers check no input and skip eq. 33.
#pragma once

#include "support/formulas.hpp"
#include "support/random_problems.hpp"

#include <gsl/gsl_roots.h>
#include <boost/math/tools/roots.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

namespace bench {

namespace es = econspeed;

/// The width of the last bracket: the tolerance on speed that the tests hold the library to.
inline constexpr double tolerance = 1e-12;

struct Answer {
  double airspeed;
  double time;
  double energy;
  double cost;
};

struct Slopes {
  double time;
  double time_slope;
  double energy;
  double energy_slope;
  double time_curvature;  ///< for Newton's method; the other peers' code drops them
  double energy_curvature;
};

/// Each model is built from the aircraft and the air, and for_row() adds the mass and the track.
struct PaperLeg {
  double lowest;
  double highest;
  double force;  ///< q·S/v²
  double polar;  ///< √(cd0/cd2)
  double distance = 0;
  double weight = 0;

  template <class Aircraft>
  explicit PaperLeg(const support::Case<Aircraft>& c)
      : lowest(c.aircraft.limits.min_speed),
        highest(c.aircraft.limits.max_speed),
        force(0.5 * c.leg.air.density * c.aircraft.airframe.wing_area),
        polar(std::sqrt(c.aircraft.airframe.cd0 / c.aircraft.airframe.cd2)) {}

  template <class Aircraft>
  void set_row(const support::Case<Aircraft>& c) {
    distance = c.leg.distance;
    weight = c.state.mass * c.leg.gravity;
  }

  /// The optimum of a jet at frozen weight, in still air: 3 + 2c·y − y² = 0 in y = (v/v_md)², where
  /// c is the cost index over the power at the speed of least drag v_md.
  [[nodiscard]] double jet_speed(double cost_index, double power_per_weight) const {
    const double c = cost_index / (weight * power_per_weight);
    return std::sqrt(weight / (force * polar) * (c + std::sqrt(c * c + 3)));
  }
};

/// Eq. 22 to 26, in still air.
struct PaperJet : PaperLeg {
  double per_weight, burn_rate, k2 = force * polar, reach = 0;

  explicit PaperJet(const support::FuelCase& c)
      : PaperLeg(c),
        per_weight(c.aircraft.heating_value / c.leg.gravity),
        burn_rate(c.leg.gravity * c.aircraft.tsfc * polar * c.aircraft.airframe.cd2) {}

  PaperJet for_row(const support::FuelCase& c) {
    set_row(c);
    reach = distance * burn_rate;  // Δx/k1
    return *this;
  }

  [[nodiscard]] double start(double cost_index) const {
    return jet_speed(cost_index, 2 * per_weight * burn_rate);
  }

  Slopes operator()(double v) const {
    const double r = weight / k2;
    const double tangent = std::tan(std::atan(r / (v * v)) - reach / v);
    const double secant = 1 + tangent * tangent;
    const double quartic = v * v * v * v + r * r;
    const double bracket = k2 * reach - 2 * v * v * v * weight / quartic;
    const double tangent_slope = bracket * secant / (k2 * v * v);
    const double bracket_slope =
        2 * v * v * weight * (v * v * v * v - 3 * r * r) / (quartic * quartic);
    return {distance / v,
            -distance / (v * v),
            per_weight * (weight - k2 * v * v * tangent),
            -per_weight * (2 * k2 * v * tangent + bracket * secant),
            2 * distance / (v * v * v),
            -per_weight * (2 * k2 * (tangent + v * tangent_slope) + bracket_slope * secant +
                           2 * bracket * tangent * tangent_slope)};
  }
};

/// Eq. 31 and 32, in still air.
struct PaperElectric : PaperLeg {
  double parasite = 0, induced = 0;

  explicit PaperElectric(const support::ElectricCase& c) : PaperLeg(c) {}

  PaperElectric for_row(const support::ElectricCase& c) {
    set_row(c);
    const double scale = distance / c.aircraft.efficiency;
    parasite = scale * force * c.aircraft.airframe.cd0;
    induced = scale * c.aircraft.airframe.cd2 * weight * weight / force;
    return *this;
  }

  /// The optimum solves v⁴ = v_md⁴ + b·v. This is one step of that from v_md.
  [[nodiscard]] double start(double cost_index) const {
    const double fourth = induced / parasite;
    return std::sqrt(
        std::sqrt(fourth + cost_index * distance / (2 * parasite) * std::sqrt(std::sqrt(fourth))));
  }

  Slopes operator()(double v) const {
    return {distance / v,
            -distance / (v * v),
            parasite * v * v + induced / (v * v),
            2 * (parasite * v - induced / (v * v * v)),
            2 * distance / (v * v * v),
            2 * parasite + 6 * induced / (v * v * v * v)};
  }
};

/// Eq. 22, W_f = Q·tan(atan(W₀/Q) − θ), with wind, drag rise and speed-dependent consumption.
struct Airliner : PaperLeg {
  const support::FuelCase* row;
  double sound;

  explicit Airliner(const support::FuelCase& c)
      : PaperLeg(c), row(&c), sound(oracle::sound(c.leg.air)) {
    highest = std::min(highest,
                       sound * std::min(oracle::mach_of_cas(c.aircraft.limits.max_cas, c.leg.air),
                                        c.aircraft.limits.max_mach));
  }

  Airliner for_row(const support::FuelCase& c) {
    set_row(c);
    row = &c;
    return *this;
  }

  /// No further into the drag rise than an optimum usually lies.
  [[nodiscard]] double start(double cost_index) const {
    const es::FuelAircraft& jet = row->aircraft;
    const double critical = jet.airframe.critical_mach * sound;
    const double power_per_weight = 2 * jet.heating_value *
                                    (jet.tsfc + jet.tsfc_per_speed * critical) * polar *
                                    jet.airframe.cd2;
    return std::min(jet_speed(cost_index, power_per_weight), 1.1 * critical);
  }

  /// Each `rate` is a logarithmic derivative, and each `bend` the derivative of that.
  Slopes operator()(double v) const {
    const support::FuelCase& c = *row;
    const es::Airframe& frame = c.aircraft.airframe;
    const double along = std::sqrt(v * v - c.leg.crosswind * c.leg.crosswind);
    const double time = distance / (along + c.leg.tailwind);
    const double time_rate = -v / (along * (along + c.leg.tailwind));
    const double time_bend =
        time_rate * (time_rate - c.leg.crosswind * c.leg.crosswind / (v * along * along));
    const double excess = std::max(v / sound - frame.critical_mach, 0.0);
    const double cd = frame.cd0 + 20 * excess * excess * excess * excess;
    const double cd_rate = 40 * excess * excess * excess / (sound * cd);  // of √cd
    const double cd_bend = 120 * excess * excess / (sound * sound * cd) - 2 * cd_rate * cd_rate;
    const double flow = c.aircraft.tsfc + c.aircraft.tsfc_per_speed * v;
    const double flow_rate = c.aircraft.tsfc_per_speed / flow;
    const double root = std::sqrt(cd * frame.cd2);
    const double q = force * v * v * root / frame.cd2;
    const double q_rate = 2 / v + cd_rate;
    const double q_bend = cd_bend - 2 / (v * v);
    const double theta = c.leg.gravity * flow * root * time;
    const double theta_rate = flow_rate + cd_rate + time_rate;
    const double r = weight / q;
    const double tangent = std::tan(std::atan(r) - theta);
    const double secant = 1 + tangent * tangent;
    const double share = r / (1 + r * r);
    const double turn = share * q_rate + theta * theta_rate;
    const double turn_slope =
        share * (q_bend - q_rate * q_rate * (1 - r * r) / (1 + r * r)) +
        theta * (theta_rate * theta_rate + cd_bend + time_bend - flow_rate * flow_rate);
    const double inner = q_rate * tangent - secant * turn;
    const double inner_slope =
        q_bend * tangent + secant * (turn * (2 * tangent * turn - q_rate) - turn_slope);
    const double per_weight = c.aircraft.heating_value / c.leg.gravity;
    return {time,
            time * time_rate,
            per_weight * (weight - q * tangent),
            -per_weight * q * inner,
            time * (time_rate * time_rate + time_bend),
            -per_weight * q * (q_rate * inner + inner_slope)};
  }
};

struct GslBrent {
  std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> solver{
      gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free};

  template <class F>
  double operator()(const F& f, double low, double high, double at_low, double at_high) const {
    auto cached = [&](double v) { return v == low ? at_low : v == high ? at_high : f(v); };
    gsl_function function{
        [](double v, void* self) { return (*static_cast<decltype(cached)*>(self))(v); }, &cached};
    gsl_root_fsolver_set(solver.get(), &function, low, high);
    for (int i = 0; i < 100 && solver->x_upper - solver->x_lower > tolerance * solver->root; ++i) {
      gsl_root_fsolver_iterate(solver.get());
    }
    return solver->root;
  }
};

struct BoostToms748 {
  template <class F>
  double operator()(const F& f, double low, double high, double at_low, double at_high) const {
    std::uintmax_t steps = 100;
    const auto close = [](double a, double b) { return b - a <= tolerance * b; };
    const auto [a, b] =
        boost::math::tools::toms748_solve(f, low, high, at_low, at_high, close, steps);
    return (a + b) / 2;
  }
};

/// Eq. 17.
struct Filter {
  es::CostIndex ci;
  double step = ci.initial - ci.commanded;
  double rate = 1 / ci.time_constant;

  /// Past 700, exp() takes a slow path for underflow.
  [[nodiscard]] double excess(double time) const {
    return step * std::exp(-std::min(time * rate, 700.0));
  }

  [[nodiscard]] Answer answer(double v, const Slopes& at) const {
    return {v, at.time, at.energy,
            ci.time_constant * (step - excess(at.time)) + ci.commanded * at.time + at.energy};
  }
};

template <class Model, class Aircraft, class Finder>
Answer solve_as_the_paper(const Model& model, const support::Case<Aircraft>& c,
                          const Finder& find_root) {
  const Filter filter{c.ci};
  const auto eq19 = [&](double v) {
    const Slopes at = model(v);
    return (filter.excess(at.time) + c.ci.commanded) * at.time_slope + at.energy_slope;
  };
  double v = model.highest;
  if (const double at_high = eq19(v); at_high > 0) {
    const double at_low = eq19(model.lowest);
    v = at_low >= 0 ? model.lowest : find_root(eq19, model.lowest, v, at_low, at_high);
  }
  return filter.answer(v, model(v));
}

/// Boost's Newton, from the speed at frozen weight. It stops once a step is under 2⁻²², which
/// leaves an error near the tolerance. It would halve its way to a limit, so each step is cut to
/// end there.
template <class Model, class Aircraft>
Answer solve_by_newton(const Model& model, const support::Case<Aircraft>& c) {
  const Filter filter{c.ci};
  const auto within = [&](double v) { return std::clamp(v, model.lowest, model.highest); };
  const auto projected = [&](double v) {
    const Slopes at = model(v);
    const double excess = filter.excess(at.time);
    const double value = (excess + c.ci.commanded) * at.time_slope + at.energy_slope;
    const double slope = (excess + c.ci.commanded) * at.time_curvature -
                         excess * filter.rate * at.time_slope * at.time_slope + at.energy_curvature;
    return std::pair{v - within(v - value / std::max(slope, 2 * std::abs(value) / v)), 1.0};
  };
  std::uintmax_t steps = 50;
  const double v =
      boost::math::tools::newton_raphson_iterate(projected, within(model.start(c.ci.commanded)),
                                                 0.5 * model.lowest, 2 * model.highest, 23, steps);
  return filter.answer(v, model(v));
}

}  // namespace bench
