// BADA 3's jets and turboprops, in the clean configuration. docs/aircraft.md has what is left out.
#pragma once

#include <econspeed/aircraft/performance.hpp>
#include <econspeed/core/airspeed.hpp>
#include <econspeed/core/elementary.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed::detail {

template <Number N>
struct Family3InAir;

}  // namespace econspeed::detail

namespace econspeed::bada {

/// The figures of an .OPF file. The coefficients keep BADA's own units: ft, kt, N and kg/min.
struct Family3 {
  std::string name{};                             ///< the file's name for the type
  bool is_turboprop = false;                      ///< else a jet
  double empty_mass = 0;                          ///< kg
  double max_mass = 0;                            ///< kg
  double ceiling = 0;                             ///< m: h_MO
  double wing_area = 0;                           ///< m²
  double heating_value = jet_fuel_heating_value;  ///< J/kg; the file has none
  Limits limits{};                                ///< VMO and MMO
  double reference_mass = 0;                      ///< kg
  double stall_speed = 0;                         ///< kt CAS, at that mass
  std::array<double, 2> polar{};                  ///< C_D0, C_D2
  std::array<double, 2> buffet{};                 ///< C_bo, k
  std::array<double, 3> altitude_limit{};         ///< h_max in ft, G_t in ft/K, G_w in ft/kg
  std::array<double, 5> thrust{};                 ///< C₁ to C₅
  std::array<double, 3> descent{};                ///< C_low, C_high, h_des
  std::array<double, 4> flow{};                   ///< f₁ to f₄
  double cruise_flow = 0;                         ///< f_cr
  double fuel_capacity = detail::endless;         ///< kg; the file has none of these three
  double max_landing_mass = detail::endless;      ///< kg
  double max_zero_fuel_mass = detail::endless;    ///< kg

  /// For the reserves.
  [[nodiscard]] Propulsion propulsion() const {
    return is_turboprop ? Propulsion::turboprop : Propulsion::jet;
  }

  /// Its formulas take SIMD lanes.
  static constexpr bool has_lanes = true;

  /// The aircraft in given air: see PerformanceModel. The result refers to the aircraft.
  template <Number N>
  [[nodiscard]] auto in(const BasicConditions<N>& conditions) const& {
    return detail::Family3InAir<N>(*this, conditions);
  }

  /// The same for a temporary, of which the result keeps a copy.
  template <Number N>
  [[nodiscard]] auto in(const BasicConditions<N>& conditions) const&& {
    return detail::Owning<Family3, BasicConditions<N>>(*this, conditions);
  }

  /// m
  template <Number N>
  [[nodiscard]] N ceiling_at(const N& mass, const BasicConditions<N>& conditions) const {
    const auto [base, per_kelvin, per_kilogram] = altitude_limit;
    if (base == 0) return N(ceiling);
    const N warmth = math::larger(N(conditions.isa_offset() - N(thrust[3])), 0.0);
    return N(units::ft) * (N(base) + N(math::smaller(per_kelvin, 0.0)) * warmth +
                           N(math::larger(per_kilogram, 0.0)) * (N(max_mass) - mass));
  }

  /// Adds the checks of its own fields.
  void validate(Checks& checks) const {
    detail::positive<"the reference mass">(reference_mass, checks);
    detail::positive<"the clean stall speed">(stall_speed, checks);
    for (const double figure : polar) detail::positive<"the clean CD0 and CD2">(figure, checks);
    for (const double figure : {thrust[0], thrust[1]})
      detail::positive<"the first two thrust coefficients">(figure, checks);
    for (const double figure : {flow[0], flow[1], flow[3], cruise_flow})
      detail::positive<"the fuel coefficients">(figure, checks);
    for (const double figure :
         {buffet[0], buffet[1], altitude_limit[0], altitude_limit[1], altitude_limit[2], thrust[2],
          thrust[3], thrust[4], descent[0], descent[1], descent[2], flow[2]})
      checks.finite(figure, "each coefficient must be finite");
  }
};

}  // namespace econspeed::bada

namespace econspeed::detail {

template <Number N, Quantity X>
struct Family3AtSpeed {
  const Family3InAir<N>& air;
  X airspeed;
  X force;       ///< q·S
  X induced;     ///< N/kg²
  X per_thrust;  ///< kg/(N·s)

  [[nodiscard]] X drag(const X& mass) const {
    return N(air.type->polar[0]) * force + induced * math::square(mass);
  }
  [[nodiscard]] X consumption(const X& thrust) const {
    return N(air.type->cruise_flow) * per_thrust * thrust;
  }
  [[nodiscard]] X climb_thrust() const { return air.thrust_power / airspeed + air.steady_thrust; }
  [[nodiscard]] X max_thrust() const { return N(0.95) * climb_thrust(); }
  [[nodiscard]] X climb_consumption(const X& thrust) const {
    return math::larger(X(per_thrust * thrust), air.idle_flow);
  }
  [[nodiscard]] X idle_thrust() const { return air.idle_share * climb_thrust(); }
  [[nodiscard]] X idle_consumption() const { return math::as<X>(air.idle_flow); }

  /// The weight for which this speed is 1.3 times the stall, or 1.2 g from the buffet.
  [[nodiscard]] X max_lift() const {
    const X mach = air.per_sound * airspeed;
    const X heating = N(0.2) * math::square(mach) + N(1);
    const X impact =
        air.pressure_ratio * (math::square(heating) * heating * math::sqrt(heating) - N(1));
    const X cas_squared = N(5 * 1.4 * 287.05287 * 288.15) *
                          (math::exp(X(N(2.0 / 7) * math::log(X(impact + N(1))))) - N(1));
    const double least = 1.3 * air.type->stall_speed * units::knot;
    const X stall = N(air.gravity * N(air.type->reference_mass / (least * least))) * cas_squared;
    const X shaking = (N(air.type->buffet[0] / 1.2) - N(air.type->buffet[1] / 1.2) * mach) * force;
    return math::where(air.has_buffet, math::smaller(stall, shaking), stall);
  }
};

template <Number N>
struct Family3InAir {
  const bada::Family3* type;
  N gravity, per_sound;
  N force;  ///< q·S/v²
  N pressure_ratio;
  N steady_thrust;  ///< N: the climb thrust is this, plus thrust_power over the speed
  N thrust_power;   ///< W
  N idle_share;     ///< of the climb thrust
  N idle_flow;      ///< kg/s
  Mask<N> has_buffet;

  Family3InAir(const bada::Family3& aircraft, const BasicConditions<N>& conditions)
      : type(&aircraft),
        gravity(conditions.gravity),
        per_sound(N(1) / conditions.air.speed_of_sound()),
        force(N(0.5 * aircraft.wing_area) * conditions.air.density),
        pressure_ratio(conditions.air.pressure() * N(1 / 101'325.0)),
        has_buffet(false) {
    // An altitude that comes back from a pressure rounds, and must not cross a boundary by that.
    const N rounding(1e-6);
    const N height = conditions.altitude * N(1 / units::ft);
    const auto& c = aircraft.thrust;
    const N derating =
        N(1) -
        clamped<N>(N(math::larger(c[4], 0.0)) * (conditions.isa_offset() - N(c[3])), N(0), N(0.4));
    const N falling = derating * N(c[0]) * (N(1) - height * N(1 / c[1]));
    steady_thrust = aircraft.is_turboprop
                        ? N(derating * N(c[2]))
                        : N(falling + derating * N(c[0] * c[2]) * height * height);
    thrust_power = aircraft.is_turboprop ? N(falling * N(units::knot)) : N(0);
    idle_share = math::where(height > N(aircraft.descent[2]) + rounding, N(aircraft.descent[1]),
                             aircraft.descent[0]);
    idle_flow = N(aircraft.flow[2] / units::minute) * (N(1) - height * N(1 / aircraft.flow[3]));
    if (aircraft.buffet[0] != 0 || aircraft.buffet[1] != 0)
      has_buffet = height + rounding >= N(15'000);
  }

  template <Quantity X>
  Family3AtSpeed<N, X> operator()(const X& airspeed) const& {
    const X knots = N(1 / units::knot) * airspeed;
    const N base(type->flow[0] / (1000 * units::minute));
    const X ratio = N(1 / type->flow[1]) * knots;
    const X force_here = force * math::square(airspeed);
    return {*this, airspeed, force_here, N(N(type->polar[1]) * gravity * gravity) / force_here,
            type->is_turboprop ? X(N(base * N(1e-3)) * (N(1) - ratio) * knots)
                               : X(base * (ratio + N(1)))};
  }

  template <Quantity X>
  auto operator()(const X& airspeed) const&& {
    return Owning<Family3InAir, X>(*this, airspeed);
  }
};

}  // namespace econspeed::detail
ECONSPEED_END_HOT_PATH
