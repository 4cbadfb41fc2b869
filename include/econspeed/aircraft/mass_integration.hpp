// Eq. 21 for any fuel flow f(m) at one airspeed. It asks how long a given burn takes, ∫dm/f, since
// that integral has fixed masses for nodes: the corners of a table then stay put as the speed
// moves. Every quantity carries its derivatives by airspeed.
#pragma once

#include <econspeed/core/elementary.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

/// flow(mass), in kg/s. NaN where the model fails.
template <class F, class Real>
concept FuelFlow = requires(const F& flow, const Varying<Real>& mass) {
  { flow(mass) } -> std::same_as<Varying<Real>>;
};

/// The kg burnt in `time` from `mass`, where the flow is `first`, by one more call. If the share β
/// of the mass is burnt, the relative error is of the order of β³. It needs no derivatives.
template <Quantity X, std::invocable<X> Flow>
X short_burn(const Flow& flow, const X& mass, const X& first, const X& time) {
  using Real = ValueOf<X>;
  // The exact burn under a straight line through two flows, with its exponential as a series.
  // Taking the second at two thirds of the way also gets the term in f'' right.
  static constexpr std::array series{1.F, -0.75F, 0.375F, -0.140625F};
  const X frozen = first * time;
  const X fall = Real(1) - flow(X(mass - ratio<Real>(2, 3) * frozen)) * X(Real(1) / first);
  return frozen * horner<4>(series, fall);
}

/// The burn by short steps, to about 1e-4: enough to see where the cost has its minima.
template <RealNumber Real, FuelFlow<Real> Flow>
ECONSPEED_HINT(noinline)
Varying<Real> stepped_burn(const Flow& flow, Varying<Real> time, const Real& mass,
                           const Real& fuel) {
  const Real most = mass / 8;
  Varying<Real> burnt{};
  for (int steps = 0; steps < 32 && burnt.value + most < mass; ++steps) {
    const Varying<Real> first = flow(mass - burnt);
    const bool is_last = !(first.value * time.value > most);
    const Varying<Real> step = is_last ? time : most / first;
    const auto more = short_burn<Varying<Real>>(flow, mass - burnt, first, step);
    if (is_nan(more.value))
      return burnt.value + most > fuel && is_finite(first.value) ? unreachable<Real>() : more;
    burnt = burnt + more;
    if (is_last) return burnt;
    time = time - step;
  }
  return unreachable<Real>();
}

/// The same. Most legs take one step.
template <RealNumber Real, FuelFlow<Real> Flow>
ECONSPEED_HINT(flatten)
Varying<Real> rough_burn(const Flow& flow, const Varying<Real>& time, const Real& mass,
                         const Real& fuel) {
  const Varying<Real> first = flow({mass});
  const bool is_short = first.value * time.value <= mass / 8;
  const auto burnt =
      is_short ? short_burn<Varying<Real>>(flow, {mass}, first, time) : undefined<Real>();
  return is_nan(burnt.value) ? stepped_burn(flow, time, mass, fuel) : burnt;
}

/// A symmetric quadrature on [0, 1] that has nodes at both ends and in the middle, and a coarser
/// one on some of the same nodes. Index 0 is the ends, and the last is the middle.
template <RealNumber Real, std::size_t Pairs>
struct Rule {
  std::array<Real, Pairs + 1> node;
  std::array<Real, Pairs + 1> weight;
  std::array<Real, Pairs + 1> coarse_weight;
};

/// A fall in mass, with 1/f in s/kg at both of its ends.
template <Number Real>
struct Panel {
  Real mass;  ///< kg at its start
  Real burn;  ///< kg
  Varying<Real> first, last;
};

template <Number Real>
struct Duration {
  Varying<Real> time;
  Real error;            ///< s, of the coarser rule
  Varying<Real> middle;  ///< 1/f
};

/// How closely the mass is integrated.
template <RealNumber Real, std::size_t Pairs>
struct Accuracy {
  Rule<Real, Pairs> rule;
  Real tolerance;  ///< on the relative error of the coarser rule, in each panel
  Real tail;       ///< the share of the time that short_burn() may finish
};

/// 6e-14 in double, and never below 2e-25: Kronrod's seven nodes, beside Lobatto's four.
template <RealNumber Real>
Accuracy<Real, 3> full_accuracy() {
  constexpr int bits = precision_bits<Real> * 5 / 6 < 82 ? precision_bits<Real> * 5 / 6 : 82;
  const auto r = ratio<Real>;
  return {{{0, (1 - square_root<Real>(r(2, 3))) / 2, (1 - square_root<Real>(r(1, 5))) / 2, r(1, 2)},
           {r(11, 420), r(36, 245), r(125, 588), r(8, 35)},
           {r(1, 12), 0, r(5, 12), 0}},
          power_of_two<Real, -bits>(),
          power_of_two<Real, 2 - bits / 2>()};
}

/// About 1e-9 on a smooth flow: Lobatto's five nodes, beside Simpson's three.
inline Accuracy<double, 2> working_accuracy() {
  const double node = (1 - std::sqrt(3.0 / 7)) / 2;
  return {{{0, node, 0.5}, {1.0 / 20, 49.0 / 180, 16.0 / 45}, {1.0 / 6, 0, 2.0 / 3}}, 1e-6, 1e-3};
}

inline constexpr int max_panels = 4096;

/// The times that panels take, at one airspeed.
template <Number Real, FuelFlow<Real> Flow, std::size_t Pairs>
struct Quadrature {
  const Flow& flow;
  const Real& airspeed;
  const Rule<Scalar<Real>, Pairs>& rule;
  Real allowed;             ///< s of error in each
  int panels = max_panels;  ///< that may still be tried

  ECONSPEED_HINT(flatten) Duration<Real> duration_of(const Panel<Real>& panel) {
    const auto at = [&](const Scalar<Real>& node) {
      return Real(1) / flow(Varying<Real>{panel.mass - Real(node) * panel.burn});
    };
    const Varying<Real> middle = at(rule.node[Pairs]);
    Varying<Real> mean{};
    Varying<Real> change{};
    for (std::size_t i = 0; i <= Pairs; ++i) {
      const Varying<Real> sum = i == 0       ? panel.first + panel.last
                                : i == Pairs ? middle
                                             : at(rule.node[i]) + at(1 - rule.node[i]);
      mean = mean + Real(rule.weight[i]) * sum;
      change = change + Real(rule.weight[i] - rule.coarse_weight[i]) * sum;
    }
    // Where the drag rise begins inside a panel, the two rules can agree by chance on the value and
    // the slope. The curvature jumps there, and they never agree on that.
    const Real kink = magnitude<Real>(change.curvature * panel.burn) / (Real(32) * panel.mass);
    // An error in the slope moves the best speed less where the flow is steeply curved.
    const Real bend = about<Real>(0.5) * squared(airspeed) * magnitude<Real>(mean.curvature);
    const Real stiffness = larger<Real>(bend / mean.value, Real(1));
    const Real slope = airspeed * (magnitude<Real>(change.slope) + airspeed * kink) / stiffness;
    const Real error = magnitude<Real>(change.value) + slope;
    return {panel.burn * mean, magnitude<Real>(panel.burn) * error, middle};
  }

  /// Halves the panel until the two rules agree, at most `halvings` times. It is NaN in the lanes
  /// where that fails, and meaningless in those that are not `wanted`.
  ECONSPEED_HINT(noinline)
  Varying<Real> time_of(const Panel<Real>& panel, const Mask<Real>& wanted, int halvings) {
    if (--panels < 0 || halvings < 0) return undefined<Real>();
    return refined(panel, duration_of(panel), wanted, halvings);
  }

  /// The same, where the `whole` panel has been tried.
  Varying<Real> refined(const Panel<Real>& panel, const Duration<Real>& whole,
                        const Mask<Real>& wanted, int halvings) {
    const auto& [mass, burn, first, last] = panel;
    const Mask<Real> fails = is_nan(whole.error);
    const Mask<Real> is_tiny = magnitude<Real>(burn) <= epsilon<Real>() * mass;
    const Mask<Real> is_done = fails || !wanted || whole.error <= allowed || is_tiny;
    Varying<Real> time = choose_each<Real>(fails, undefined<Real>(), whole.time);
    if (!in_any_lane<Real>(!is_done)) return time;
    const Real half = about<Real>(0.5) * burn;
    const auto early = time_of({mass, half, first, whole.middle}, !is_done, halvings - 1);
    const Mask<Real> goes_on = !is_done && !is_nan(early.value);
    if (!in_any_lane<Real>(goes_on)) return choose_each<Real>(is_done, time, early);
    const auto late = time_of({mass - half, half, whole.middle, last}, goes_on, halvings - 1);
    return choose_each<Real>(is_done, time, early + late);
  }
};

/// The burn by one panel of `nearly` that much and its halves. NaN where that is not enough.
template <Number Real, FuelFlow<Real> Flow, std::size_t Pairs>
Varying<Real> quick_burn(const Flow& flow, const Real& airspeed, const Real& mass,
                         const Varying<Real>& first, const Varying<Real>& time, const Real& nearly,
                         const Accuracy<Scalar<Real>, Pairs>& accuracy, const Mask<Real>& wanted) {
  const Real burn = smaller<Real>(nearly, about<Real>(0.25) * mass);
  const Varying<Real> last = flow(Varying<Real>{mass - burn});
  const Panel<Real> panel{mass, burn, Real(1) / first, Real(1) / last};
  Quadrature<Real, Flow, Pairs> times{flow, airspeed, accuracy.rule,
                                      Real(accuracy.tolerance) * time.value};
  const Duration<Real> whole = times.duration_of(panel);
  constexpr int halvings = 5;  // so few never use up the panels, which the lanes would share
  const Varying<Real> rest = time - times.refined(panel, whole, wanted, halvings);
  // The rest is flown on the parabola through the panel's three values of 1/f.
  const Varying<Real> growth = (Real(3) * panel.last + panel.first - Real(4) * whole.middle) * last;
  const Varying<Real> frozen = rest * last;
  const Varying<Real> tail = frozen - Real(about<Real>(0.5) / burn) * growth * math::square(frozen);
  const Mask<Real> is_short =
      !is_nan(rest.value) && magnitude<Real>(rest.value) <= Real(accuracy.tail) * time.value;
  return choose_each<Real>(is_short, tail + burn, undefined<Real>());
}

/// The kg burnt in `time` from `mass`. If the flow fails after `fuel` kg are burnt, or no mass is
/// left, the leg is unreachable. If it fails before that, or is too rough, the burn is undefined.
template <RealNumber Real, FuelFlow<Real> Flow, std::size_t Pairs>
ECONSPEED_HINT(noinline)
Varying<Real> integrate_burn(const Flow& flow, const Real& airspeed, const Varying<Real>& time,
                             const Real& mass, const Real& fuel,
                             const Accuracy<Real, Pairs>& accuracy) {
  const Real nearly_all = mass * (1 - half_precision<Real>() / 2);
  Varying<Real> first = flow(Varying<Real>{mass});
  if (is_nan(first.value)) return first;
  Varying<Real> rest = time;
  Real burnt = 0;
  Real step = mass / 4;  // kg, halved where the flow fails
  Quadrature<Real, Flow, Pairs> times{flow, airspeed, accuracy.rule,
                                      accuracy.tolerance * time.value};
  while (--times.panels > 0 && step > epsilon<Real>() * mass) {
    const Real left = mass - burnt;
    if (magnitude<Real>(rest.value) <= accuracy.tail * time.value) {
      const Varying<Real> tail = short_burn<Varying<Real>>(flow, {left}, first, rest);
      if (!is_nan(tail.value)) return tail + burnt;
      break;
    }
    if (burnt >= nearly_all && rest.value > 0) return unreachable<Real>();

    const Real most = smaller<Real>(step, left - mass * half_precision<Real>() / 4);
    const Real reach = clamped<Real>(rest.value, -step / first.value, most / first.value);
    const Real burn =
        smaller<Real>(most, short_burn<Varying<Real>>(flow, {left}, {first.value}, {reach}).value);
    const auto last = is_nan(burn) ? undefined<Real>() : flow(Varying<Real>{left - burn});
    const Panel<Real> panel{left, burn, Real(1) / first, Real(1) / last};
    const auto taken = is_nan(last.value) ? last : times.time_of(panel, true, max_panels);
    if (is_nan(taken.value)) {
      if (burnt > fuel) break;
      step = magnitude<Real>(reach) * first.value / 2;
      continue;
    }
    burnt += burn;
    rest = rest - taken;
    first = last;
  }
  const bool is_dry = burnt * (1 + half_precision<Real>()) >= smaller<Real>(fuel, nearly_all);
  return is_dry ? unreachable<Real>() : undefined<Real>();
}

/// The mass at which the flow last failed in integrate_burn(). NaN if it never did.
template <RealNumber Real, FuelFlow<Real> Flow, std::size_t Pairs>
Real failing_mass(const Flow& flow, const Real& airspeed, const Real& time, const Real& mass,
                  const Accuracy<Real, Pairs>& accuracy) {
  Real failed = not_a_number<Real>();
  const auto watched = [&](const Varying<Real>& at) {
    const Varying<Real> result = flow(at);
    if (is_nan(result.value)) failed = at.value;
    return result;
  };
  integrate_burn<Real>(watched, airspeed, {time}, mass, mass, accuracy);
  return failed;
}

/// A model's answer, or NaN unless it is positive and it and its derivatives are finite.
template <RealNumber Real>
Varying<Real> if_sound(const Varying<Real>& flow) {
  const bool is_sound = is_finite<Real>(flow.value + flow.slope + flow.curvature) && flow.value > 0;
  return is_sound ? flow : undefined<Real>();
}

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
