// BADA 4's jets, in the clean configuration. docs/aircraft.md has what is left out.
#pragma once

#include <econspeed/aircraft/performance.hpp>
#include <econspeed/core/elementary.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

template <Number N>
struct Family4InAir;

}  // namespace econspeed::detail

namespace econspeed::bada {

/// The throttle that a thrust rating allows.
struct Rating {
  double kink = 0;                ///< K above standard, past which temperature limits it
  std::array<double, 36> flat{};  ///< b
  std::array<double, 45> warm{};  ///< c
};

/// The figures of an .xml file. The coefficients keep the file's order.
struct Family4 {
  std::string name{};                           ///< the file's name for the model
  double empty_mass = 0;                        ///< kg: OEW
  double max_mass = 0;                          ///< kg: MTOW
  double ceiling = 0;                           ///< m: hmo
  double wing_area = 0;                         ///< m²
  double heating_value = 0;                     ///< J/kg
  Limits limits{};                              ///< VMO and MMO
  double reference_mass = 0;                    ///< kg
  double drag_scale = 0;                        ///< the polar's scalar
  double polar_mach = 0;                        ///< M_max, above which the polar is extrapolated
  std::array<double, 15> polar{};               ///< d
  std::array<double, 5> buffet{};               ///< bf
  std::array<double, 2> buffet_machs{};         ///< between which bf holds
  double lift_at_rest = 0;                      ///< CL_Mach0
  bool is_version_4_2 = false;                  ///< it has no exponents of its own
  double pressure_exponent = 1;                 ///< p_delta
  double temperature_exponent = 0.5;            ///< p_theta
  std::array<double, 25> flow{};                ///< f
  std::array<double, 9> idle_flow{};            ///< fi
  std::array<double, 12> idle{};                ///< ti
  std::array<double, 36> thrust{};              ///< a
  Rating climb{};                               ///< MCMB
  Rating level{};                               ///< MCRZ, or else MCMB
  double fuel_capacity = detail::endless;       ///< kg: MFL
  double max_landing_mass = detail::endless;    ///< kg: MLW
  double max_zero_fuel_mass = detail::endless;  ///< kg: MZFW

  /// Its formulas take SIMD lanes.
  static constexpr bool has_lanes = true;

  /// The aircraft in given air: see PerformanceModel. The result refers to the aircraft.
  template <Number N>
  [[nodiscard]] auto in(const BasicConditions<N>& conditions) const& {
    return detail::Family4InAir<N>(*this, conditions);
  }

  /// The same for a temporary, of which the result keeps a copy.
  template <Number N>
  [[nodiscard]] auto in(const BasicConditions<N>& conditions) const&& {
    return detail::Owning<Family4, BasicConditions<N>>(*this, conditions);
  }

  /// Adds the checks of its own fields.
  void validate(Checks& checks) const {
    detail::positive<"MREF">(reference_mass, checks);
    detail::positive<"the polar's scalar">(drag_scale, checks);
    checks.require(polar_mach > 0.01 && polar_mach <= 1, "M_max must be above 0.01, and at most 1");
    checks.require(buffet_machs[0] >= 0 && buffet_machs[1] > buffet_machs[0],
                   "Mmin must not be negative, and must be below Mmax");
    if (buffet_machs[0] > 0) detail::positive<"CL_Mach0">(lift_at_rest, checks);
    checks.finite(pressure_exponent, "p_delta must be finite");
    checks.finite(temperature_exponent, "p_theta must be finite");
  }
};

}  // namespace econspeed::bada

namespace econspeed::detail {

template <Number N, Quantity X>
struct Family4AtSpeed {
  const Family4InAir<N>& air;
  X mach;
  X force;                   ///< q·S
  std::array<X, 3> drags{};  ///< N, by the powers 0, 2 and 6 of the mass
  std::array<X, 5> flows{};  ///< C_F, by powers of C_T
  X least_flow;              ///< C_idle

  Family4AtSpeed(const Family4InAir<N>& in_air, const X& airspeed)
      : air(in_air),
        mach(air.per_sound * airspeed),
        force(air.force * math::square(mach)),
        least_flow(horner<3>(air.idle_flow, mach)) {
    // The polar has a pole at Mach 1.
    const double top = smaller<double>(air.type->polar_mach, 0.999);
    const auto is_beyond = value_of(mach) > N(top * (1 + 1e-14));
    std::array<X, 3> k = polar_at(math::where(!is_beyond, mach, top));
    if (in_any_lane<N>(is_beyond)) [[unlikely]] {
      const std::array<N, 3> before = polar_at(N(top - 0.01));
      const X reach = N(100) * (math::larger(mach, top) - N(top - 0.01));
      const X share = reach * math::sqrt(reach);
      for (std::size_t i = 0; i < 3; ++i)
        k[i] = math::where(is_beyond, X(share * (k[i] - before[i]) + before[i]), k[i]);
    }
    const X scale = N(air.type->drag_scale) * force;
    const X lift_squared = math::square(X(air.gravity / force));
    const X induced = scale * lift_squared;
    drags = {scale * k[0], induced * k[1], induced * math::square(lift_squared) * k[2]};
    for (std::size_t j = 0; j < 5; ++j) flows[j] = horner<5>(air.type->flow, mach, j, 5);
  }

  [[nodiscard]] X drag(const X& mass) const {
    const X second = math::square(mass);
    return drags[0] + second * (drags[1] + math::square(second) * drags[2]);
  }

  [[nodiscard]] X consumption(const X& thrust) const {
    const X c = air.per_thrust_scale * thrust;
    const X flow = flows[0] + c * (flows[1] + c * (flows[2] + c * (flows[3] + c * flows[4])));
    return air.flow_scale * math::larger(flow, least_flow);
  }

  [[nodiscard]] X max_thrust() const { return rated(air.type->level, air.throttle); }
  [[nodiscard]] X climb_thrust() const {
    return rated(air.type->climb, air.throttle_of(air.type->climb));
  }
  [[nodiscard]] X idle_consumption() const { return air.flow_scale * least_flow; }

  [[nodiscard]] X idle_thrust() const {
    std::array<N, 3> terms{};
    for (std::size_t i = 0; i < 3; ++i) terms[i] = horner<4>(air.type->idle, air.delta, 4 * i);
    return N(air.thrust_scale / air.delta) * horner<3>(terms, mach);
  }

  /// 1.2 g from the buffet. A straight line continues its polynomial at either end.
  [[nodiscard]] X max_lift() const {
    const auto [low, high] = air.type->buffet_machs;
    const double rest = air.type->lift_at_rest;
    const double slope_below = low > 0 ? (horner<5>(air.type->buffet, low) - rest) / low : 0;
    const double slope_above = horner<5>(air.type->buffet, Derivatives{high, 1}).slope;
    const X above = N(slope_above) * (mach - N(high)) + N(horner<5>(air.type->buffet, high));
    const X fit = math::where(value_of(mach) > N(high), above, horner<5>(air.type->buffet, mach));
    return N(1 / 1.2) * force *
           math::where(value_of(mach) < N(low), X(N(slope_below) * mach + N(rest)), fit);
  }

 private:
  /// K₀, K₂ and K₆.
  template <Quantity Y>
  [[nodiscard]] std::array<Y, 3> polar_at(const Y& m) const {
    const auto& d = air.type->polar;
    const Y beta = N(1) / math::sqrt(Y(N(1) - math::square(m)));
    const Y second = math::square(beta);
    const Y third = second * beta;
    const Y fourteenth = math::square(Y(math::square(third) * beta));
    return {horner<5>(d, beta), horner<5>(d, third, 5),
            fourteenth * horner<4>(d, beta, 11) + N(d[10])};
  }

  [[nodiscard]] X rated(const bada::Rating& rating, const std::array<N, 6>& terms) const {
    X throttle = horner<6>(terms, mach);
    if (in_any_lane<N>(air.is_warm(rating))) {
      const X total = air.theta * (N(0.2) * math::square(mach) + N(1));
      X sum = horner<5>(rating.warm, mach, 20);
      for (std::size_t i = 4; i-- > 0;) sum = sum * total + horner<5>(rating.warm, mach, 5 * i);
      throttle = math::where(air.is_warm(rating), X(throttle + sum), throttle);
    }
    X sum = horner<6>(air.type->thrust, mach, 30);
    for (std::size_t i = 5; i-- > 0;)
      sum = sum * throttle + horner<6>(air.type->thrust, mach, 6 * i);
    return air.thrust_scale * sum;
  }
};

template <Number N>
struct Family4InAir {
  const bada::Family4* type;
  N gravity, per_sound;
  N force;  ///< q·S/M²
  N delta, theta, isa_offset;
  N thrust_scale;                ///< N at a C_T of 1
  N per_thrust_scale;            ///< its inverse
  N flow_scale;                  ///< kg/s at a C_F of 1
  std::array<N, 3> idle_flow{};  ///< C_idle, by powers of M
  std::array<N, 6> throttle;     ///< the level rating's terms in δ, by powers of M

  Family4InAir(const bada::Family4& aircraft, const BasicConditions<N>& conditions)
      : type(&aircraft),
        gravity(conditions.gravity),
        per_sound(N(1) / conditions.air.speed_of_sound()),
        force(N(0.7 * aircraft.wing_area) * conditions.air.pressure()),
        delta(conditions.air.pressure() * N(1 / 101'325.0)),
        theta(conditions.air.temperature * N(1 / 288.15)),
        isa_offset(conditions.isa_offset()),
        throttle(throttle_of(aircraft.level)) {
    const double weight = aircraft.reference_mass * 9.80665;
    thrust_scale = N(weight) * delta;
    per_thrust_scale = N(1) / thrust_scale;
    flow_scale = N(weight * 340.294 / aircraft.heating_value) *
                 math::exp(N(N(aircraft.pressure_exponent) * math::log(delta) +
                             N(aircraft.temperature_exponent) * math::log(theta)));
    const N per_delta = N(1) / (aircraft.is_version_4_2 ? N(delta * math::sqrt(theta)) : delta);
    for (std::size_t i = 0; i < 3; ++i)
      idle_flow[i] = horner<3>(aircraft.idle_flow, delta, 3 * i) * per_delta;
  }

  /// The kink itself is flat-rated, although an offset that comes back from the air rounds.
  [[nodiscard]] auto is_warm(const bada::Rating& rating) const {
    return isa_offset > N(rating.kink + 1e-9);
  }

  [[nodiscard]] std::array<N, 6> throttle_of(const bada::Rating& rating) const {
    std::array<N, 6> terms{};
    for (std::size_t j = 0; j < 6; ++j) terms[j] = horner<6>(rating.flat, delta, j, 6);
    for (std::size_t j = 0; j < 6 && in_any_lane<N>(is_warm(rating)); ++j) {
      const N warm = j < 5 ? N(delta * horner<4>(rating.warm, delta, 25 + j, 5)) : N(0);
      terms[j] = math::where(is_warm(rating), warm, terms[j]);
    }
    return terms;
  }

  template <Quantity X>
  Family4AtSpeed<N, X> operator()(const X& airspeed) const& {
    return Family4AtSpeed<N, X>(*this, airspeed);
  }

  template <Quantity X>
  auto operator()(const X& airspeed) const&& {
    return Owning<Family4InAir, X>(*this, airspeed);
  }
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
