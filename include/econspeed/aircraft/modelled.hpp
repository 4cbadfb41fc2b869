// The one adapter from a PerformanceModel to an AircraftPolicy.
#pragma once

#include <econspeed/aircraft/cruise.hpp>
#include <econspeed/aircraft/mass_integration.hpp>
#include <econspeed/aircraft/performance.hpp>

ECONSPEED_BEGIN_HOT_PATH
namespace econspeed {
namespace detail {

/// A model in the air of one leg. It refers to the model. One that `IsExact` is integrated to every
/// digit, and left to a fine scan.
template <Limited Model, Number Real, bool IsExact = false>
class ModelCruise {
  using InAir = decltype(std::declval<const Model&>().in(std::declval<BasicConditions<Real>>()));
  using AtSpeed = std::invoke_result_t<const InAir&, Varying<Real>>;

 public:
  static constexpr bool has_thrust = HasMaxThrust<AtSpeed>;
  using Margins =
      std::array<Margin<Real>, (HasMaxLift<AtSpeed> ? 1U : 0U) + (has_thrust ? 1U : 0U)>;

  /// The model at one speed, with or without derivatives. It refers to the cruise.
  template <Quantity X>
  struct Formulas {
    Formulas(const ModelCruise& cruise, const X& airspeed) : at(cruise.in_air_(airspeed)) {}

    /// NaN unless the model's answer is positive.
    X operator()(const X& mass) const {
      X flow = level_consumption<X>(at, mass);
      if constexpr (Number<X>) {
        return choose<Real>(flow > Real(0) && flow < infinity<Real>(), flow, not_a_number<Real>());
      } else if constexpr (RealNumber<Real>) {
        return if_sound(flow);
      } else {
        flow.value = choose<Real>(flow.value > Real(0), flow.value, not_a_number<Real>());
        return flow;
      }
    }

    std::invoke_result_t<const InAir&, X> at;
  };

  static constexpr bool has_fast_path = !IsExact && !HasBattery<Model>;
  static constexpr bool declares_one_minimum = member::has_one_minimum_above<Model>;

  ModelCruise(const Model& model, const BasicLeg<Real>& leg)
      : mass_per_energy(BurnsFuel<Model> ? Real(Real(1) / figure<Real>(energy_per_unit(model)))
                                         : Real(0)),
        wing_area(wing_area_of<Real>(model)),
        model_(&model),
        conditions_{leg.air, altitude_at<Real>(leg.air.pressure()), leg.gravity},
        in_air_(model.in(conditions_)) {}

  [[nodiscard]] decltype(auto) battery() const requires HasBattery<Model> {
    return battery_of(*model_);
  }

  [[nodiscard]] Varying<Real> power(const Real& airspeed, const Varying<Real>& mass) const {
    return per_unit() * at(airspeed)(mass);
  }

  [[nodiscard]] Varying<Real> energy(const Real& airspeed, const Varying<Real>& time,
                                     const BasicState<Real>& state) const {
    const Formulas<Varying<Real>> flow = at(airspeed);
    const Varying<Real> first = flow({state.mass});
    if constexpr (HasBattery<Model>) return drained(battery(), airspeed, first, time, state.charge);
    const Real nearly =
        IsExact
            ? Real(0)
            : cheap_energy<Varying<Real>>(flow, {first.value}, {time.value}, {state.mass}).value;
    return exact_energy(flow, airspeed, first, time, state, nearly, Mask<Real>(true));
  }

  [[nodiscard]] Varying<Real> rough_energy(const Real& airspeed, const Varying<Real>& time,
                                           const BasicState<Real>& state) const {
    if constexpr (!BurnsFuel<Model>) return energy(airspeed, time, state);
    return per_unit() * rough_burn<Real>(at(airspeed), time, state.mass, fuel(state));
  }

  [[nodiscard]] Real failing_mass(const Real& airspeed, const Real& time, const Real& mass) const {
    if constexpr (!BurnsFuel<Model>) return mass;
    return detail::failing_mass<Real>(at(airspeed), airspeed, time, mass, accuracy());
  }

  /// From the `first` flow by one short step, which goes no further than half of the mass.
  template <Quantity X>
  [[nodiscard]] X cheap_energy(const Formulas<X>& flow, const X& first, const X& time,
                               const X& mass) const {
    if constexpr (!BurnsFuel<Model>) return first * time;
    const Real half = about<Real>(0.5) * value_of(mass);
    const Mask<Real> is_long = !(value_of(first) * value_of(time) < half);
    X step = time;
    if (in_any_lane<Real>(is_long)) [[unlikely]]
      step = math::where(is_long, X(half / first), time);
    return per_unit() * short_burn<X>(flow, mass, first, step);
  }

  /// Where it is known to be `nearly` so many J. It is NaN in a lane that needs more than
  /// quick_burn(). A scalar gets more.
  [[nodiscard]] Varying<Real> exact_energy(const Formulas<Varying<Real>>& flow,
                                           const Real& airspeed, const Varying<Real>& first,
                                           const Varying<Real>& time, const BasicState<Real>& state,
                                           const Real& nearly,
                                           [[maybe_unused]] const Mask<Real>& wanted) const {
    if constexpr (!BurnsFuel<Model>) return first * time;
    Varying<Real> burnt = undefined<Real>();
    if constexpr (!IsExact)
      burnt = quick_burn<Real>(flow, airspeed, state.mass, first, time, nearly * mass_per_energy,
                               accuracy(), wanted);
    if constexpr (RealNumber<Real>) {
      if (is_nan(burnt.value)) [[unlikely]]
        burnt = integrate_burn<Real>(flow, airspeed, time, state.mass, fuel(state), accuracy());
    }
    return per_unit() * burnt;
  }

  [[nodiscard]] bool has_lift(const Real& airspeed, const Real& mass) const {
    if constexpr (!HasMaxLift<AtSpeed>) return true;
    return !(member::max_lift(in_air_(airspeed)) < conditions_.gravity * mass);
  }

  /// Whether the margins hold.
  [[nodiscard]] Mask<Real> allows(const Formulas<Real>& formulas, const Real& mass) const {
    Mask<Real> all(true);
    for (const Real& spare : spares<Real>(formulas.at, mass)) all = all && !(spare < Real(0));
    return all;
  }

  [[nodiscard]] static bool has_margins() { return std::tuple_size_v<Margins> != 0; }

  [[nodiscard]] Margins margins(const Real& airspeed, const Varying<Real>& mass) const {
    return margins_at(at(airspeed), mass);
  }

  [[nodiscard]] Margins margins_at(const Formulas<Varying<Real>>& formulas,
                                   const Varying<Real>& mass) const {
    [[maybe_unused]] const Real per_weight = Real(1) / (conditions_.gravity * mass.value);
    [[maybe_unused]] const auto spare = spares<Varying<Real>>(formulas.at, mass);
    Margins all{};
    if constexpr (HasMaxLift<AtSpeed>) all.front() = {per_weight * spare.front(), Limit::buffet};
    if constexpr (has_thrust) all.back() = {per_weight * spare.back(), Limit::max_thrust};
    return all;
  }

  [[nodiscard]] OperatingLimits<Real> operating_limits_at(const Real& mass) const {
    return {figure<Real>(member::empty_mass(*model_)), figure<Real>(member::max_mass(*model_)),
            headroom<Real>(ceiling_of(*model_, mass, conditions_), conditions_.altitude),
            figure<Real>(member::fuel_capacity(*model_))};
  }

  [[nodiscard]] Shape<Real> shape(const Real& /*mass*/) const {
    return {.ignores_charge = true,
            .has_rough_energy = true,
            .scan_cells = IsExact ? 64 : 16,
            .one_minimum_above = figure<Real>(member::one_minimum_above(*model_)) *
                                 conditions_.air.speed_of_sound()};
  }

  /// m/s: the model's guess, or else `otherwise`.
  [[nodiscard]] Real first_guess(const BasicOutlook<Real>& outlook, const Real& otherwise) const {
    // Lanes do without a guess that takes only double: it changes no result.
    if constexpr (member::takes_first_guess<Model, const Conditions&, const Outlook&>() &&
                  requires { model_->first_guess(conditions_, outlook); })
      return model_->first_guess(conditions_, outlook);
    return otherwise;
  }

  Real mass_per_energy, wing_area;

 private:
  static auto accuracy() {
    if constexpr (IsExact || !std::same_as<Scalar<Real>, double>)
      return full_accuracy<Scalar<Real>>();
    else
      return working_accuracy();
  }

  /// A user's own law is integrated as fuel is, with the energy in store for the mass. That counts
  /// from a whole capacity under min_charge, so that a flight that is short of it has an end.
  template <std::derived_from<Battery> Own>
  static Varying<Real> drained(const Own& battery, double airspeed, const Varying<Real>& power,
                               const Varying<Real>& time, double charge) {
    if (is_nan(power.value) || !is_finite(battery.capacity)) return power * time;
    if constexpr (std::same_as<Own, Battery>)
      return energy_drained(battery, power, power * time, charge);
    const double usable = battery.usable_energy(charge);
    const double stored = usable + battery.capacity;
    const auto drain = [&](const Varying<Real>& left) {
      const Varying<Real> now = battery.charge_after(charge, stored - left);
      return if_sound(battery.drain(power, math::larger(now, battery.min_charge)));
    };
    if (!(stored > 0)) return unreachable<Real>();
    return integrate_burn<Real>(drain, airspeed, time, stored, usable, accuracy());
  }

  [[nodiscard]] Real per_unit() const { return figure<Real>(energy_per_unit(*model_)); }

  [[nodiscard]] Formulas<Varying<Real>> at(const Real& airspeed) const {
    return {*this, Varying<Real>{airspeed, Real(1)}};
  }

  /// kg that may be burnt.
  [[nodiscard]] Real fuel(const BasicState<Real>& state) const {
    return smaller<Real>(state.energy * mass_per_energy,
                         state.mass - figure<Real>(member::empty_mass(*model_)));
  }

  /// N. The lift comes first: past it, the drag of a model may be nonsense.
  template <Quantity X, SpeedPerformance<X> At>
  [[nodiscard]] auto spares([[maybe_unused]] const At& at, [[maybe_unused]] const X& mass) const {
    std::array<X, std::tuple_size_v<Margins>> all{};
    if constexpr (HasMaxLift<AtSpeed>)
      all.front() = math::as<X>(member::max_lift(at)) - conditions_.gravity * mass;
    if constexpr (has_thrust) all.back() = math::as<X>(member::max_thrust(at)) - at.drag(mass);
    return all;
  }

  const Model* model_;
  BasicConditions<Real> conditions_;
  InAir in_air_;
};

template <Limited Model, RealNumber Real>
void validate_model(const Model& model, BasicChecks<Real>& checks) {
  member::validate(model, checks);
  positive<"aircraft.heating_value">(figure<Real>(energy_per_unit(model)), checks);
  positive<"aircraft.wing_area, if given,">(or_one(wing_area_of<Real>(model)), checks);
  validate_mass_and_altitude<Real>(figure<Real>(member::ceiling(model)),
                                   figure<Real>(member::empty_mass(model)),
                                   figure<Real>(member::max_mass(model)), checks);
  above_zero<"aircraft.fuel_capacity">(figure<Real>(member::fuel_capacity(model)), checks);
  if constexpr (HasBattery<Model>) {
    static_assert(!BurnsFuel<Model>, "a model has a battery or a heating_value, and not both");
    validate<Real>(battery_of(model), checks);
  }
}

}  // namespace detail

/// A performance model, with its fields, as an aircraft that every call takes: `Modelled{model}`.
template <PerformanceModel Model>
struct Modelled : Model {
  using Real = double;  ///< the number type

  /// Adds the model's own checks, and those of its optional figures.
  void validate(Checks& checks) const { detail::validate_model<Model>(*this, checks); }

  /// The aircraft in the air of a leg: see CruiseModel. It refers to the aircraft.
  [[nodiscard]] auto cruise(const Leg& leg) const& {
    return detail::ModelCruise<Model, double>(*this, leg);
  }

  /// The same for a temporary, of which the result keeps a copy.
  [[nodiscard]] auto cruise(const Leg& leg) const&& {
    return detail::Owning<Modelled, Leg>(*this, leg);
  }
};

/// Lets `Modelled{model}` deduce its type.
template <PerformanceModel Model>
Modelled(Model) -> Modelled<Model>;

namespace detail {

/// Modelled in a wider number type, such as the batch's lanes. The model's own figures stay
/// `double`. It refers to the model, which must outlive it.
template <Number R, PerformanceModel Model>
struct ModelledIn {
  using Real = R;

  explicit ModelledIn(const Model& source) : model(&source) {
    const auto [a, b, c, d, e, f, g] = Limits(source.limits);
    limits = {Real(a), Real(b), Real(c), Real(d), Real(e), Real(f), Real(g)};
  }
  explicit ModelledIn(const Model&&) = delete;

  void validate(BasicChecks<Real>& checks) const {
    Checks own;
    validate_model(*model, own);
    checks.require(Mask<Real>(own.passed()), own.message());
  }

  [[nodiscard]] auto cruise(const BasicLeg<Real>& leg) const {
    return ModelCruise<Model, Real>(*model, leg);
  }

  const Model* model;
  BasicLimits<Real> limits;
};

}  // namespace detail
}  // namespace econspeed
ECONSPEED_END_HOT_PATH
