// A performance model behind one interface, so that the planner is compiled once for all of them.
#pragma once

#include <econspeed/aircraft/modelled.hpp>
#include <econspeed/aircraft/performance.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace econspeed::detail {

/// A performance model with a greatest thrust, as the paper's two aircraft are.
template <class M>
concept ClimbingModel = PerformanceModel<M> &&
    requires(const M& model, const Conditions& conditions) {
  model.in(conditions)(1.0).max_thrust();
};

enum class Throttle : std::uint8_t { needed, greatest, climb, idle };

struct Forces {
  double drag;          ///< N
  double thrust;        ///< N
  double power;         ///< W drawn from the store
  double spare_thrust;  ///< N: the greatest in level flight, less the thrust; only if `needed`
  double spare_lift;    ///< N
  double headroom;      ///< m
};

inline constexpr std::size_t table_speeds = 32;

template <class T>
using BySpeed = std::array<T, table_speeds>;

/// Level flight at one mass.
struct LevelFlights {
  BySpeed<double> power;         ///< W
  BySpeed<double> spare_thrust;  ///< N
  BySpeed<double> spare_lift;    ///< N
};

/// An aircraft at a number of speeds in one air, ready for any mass.
class SpeedTable {
 public:
  virtual ~SpeedTable() = default;
  [[nodiscard]] virtual LevelFlights at(double mass) const = 0;
  [[nodiscard]] virtual double headroom_at(double mass) const = 0;
};

class Airplane {
 public:
  template <PerformanceModel Model>
  explicit Airplane(const Model& model)
      : limits(model.limits),
        mass_per_energy(mass_per_energy_of(model)),
        empty_mass(empty_mass_of(model)),
        max_mass(max_mass_of(model)) {}
  virtual ~Airplane() = default;

  /// If the thrust is that `needed`, it is the drag plus `extra` N.
  [[nodiscard]] virtual Forces forces(const Conditions& conditions, double airspeed, double mass,
                                      Throttle throttle, double extra) const = 0;
  [[nodiscard]] virtual std::unique_ptr<SpeedTable> tabulate(
      const Conditions& conditions, const BySpeed<double>& airspeeds) const = 0;

  Limits limits;
  double mass_per_energy;
  double empty_mass;
  double max_mass;
};

/// N, under the model's own limit and limits.max_lift_coefficient.
template <PerformanceModel Model, SpeedPerformance<double> AtSpeed>
double greatest_lift(const Model& model, const AtSpeed& at, const Air& air, double airspeed) {
  double lift = infinity<double>();
  if constexpr (HasMaxLift<AtSpeed>) lift = at.max_lift();
  const double coefficient = model.limits.max_lift_coefficient;
  if (!is_finite(coefficient)) return lift;
  return smaller<double>(
      lift, coefficient * 0.5 * air.density * airspeed * airspeed * wing_area_of(model));
}

template <ClimbingModel Model>
class SpeedTableOf final : public SpeedTable {
  using InAir = decltype(std::declval<const Model&>().in(Conditions{}));
  using AtSpeed = std::invoke_result_t<const InAir&, double>;

 public:
  SpeedTableOf(const Model& model, const Conditions& conditions, const BySpeed<double>& airspeeds)
      : model_(model), conditions_(conditions), in_air_(model.in(conditions_)) {
    rows_.reserve(airspeeds.size());
    for (const double airspeed : airspeeds) {
      const AtSpeed at = in_air_(airspeed);
      rows_.push_back({at, at.max_thrust(), greatest_lift(model, at, conditions.air, airspeed)});
    }
  }

  [[nodiscard]] LevelFlights at(double mass) const override {
    LevelFlights flights{};
    for (std::size_t i = 0; i < table_speeds; ++i) {
      const Row& row = rows_[i];
      const double drag = row.at.drag(mass);
      flights.power[i] = energy_per_unit(model_) * row.at.consumption(drag);
      flights.spare_thrust[i] = row.thrust - drag;
      flights.spare_lift[i] = row.lift - mass * conditions_.gravity;
    }
    return flights;
  }

  [[nodiscard]] double headroom_at(double mass) const override {
    return headroom<double>(ceiling_of(model_, mass, conditions_), conditions_.altitude);
  }

 private:
  struct Row {
    AtSpeed at;
    double thrust;
    double lift;
  };

  const Model& model_;
  Conditions conditions_;
  InAir in_air_;
  std::vector<Row> rows_;
};

template <ClimbingModel Model>
class AirplaneOf final : public Airplane {
 public:
  explicit AirplaneOf(const Model& model) : Airplane(model), model_(model) {}

  [[nodiscard]] Forces forces(const Conditions& conditions, double airspeed, double mass,
                              Throttle throttle, double extra) const override {
    const auto in_air = model_.in(conditions);
    const auto at = in_air(airspeed);
    Forces result{at.drag(mass),
                  0,
                  0,
                  0,
                  greatest_lift(model_, at, conditions.air, airspeed) - mass * conditions.gravity,
                  headroom<double>(ceiling_of(model_, mass, conditions), conditions.altitude)};
    if (throttle == Throttle::idle) {
      result.thrust = idle_thrust(at);
      result.power = idle_consumption(at);
    } else if (throttle == Throttle::climb) {
      result.thrust = climb_thrust(at);
      result.power = climb_consumption(at, result.thrust);
    } else {
      const double greatest = at.max_thrust();
      result.thrust = throttle == Throttle::greatest ? greatest : result.drag + extra;
      result.spare_thrust = greatest - result.thrust;
      result.power = at.consumption(result.thrust);
    }
    result.power *= energy_per_unit(model_);
    return result;
  }

  [[nodiscard]] std::unique_ptr<SpeedTable> tabulate(
      const Conditions& conditions, const BySpeed<double>& airspeeds) const override {
    return std::make_unique<SpeedTableOf<Model>>(model_, conditions, airspeeds);
  }

 private:
  const Model& model_;
};

/// The checks of an aircraft that is to climb.
template <PerformanceModel Model>
void validate_climber(const Model& model, Checks& checks) {
  validate_model(model, checks);
  validate(model.limits, aircraft_limit_messages, checks);
  checks.require(
      model.limits.max_lift_coefficient == infinity<double>() || !is_nan(wing_area_of(model)),
      "limits.max_lift_coefficient needs aircraft.wing_area");
  if constexpr (!ClimbingModel<Model>) {
    checks.require(false, "a climb needs the model's drag() and max_thrust()");
  } else if (checks.passed() &&
             model.in(Conditions{isa(0.0), 0})(100.0).max_thrust() == infinity<double>()) {
    checks.require(false, BurnsFuel<Model>
                              ? "a climb needs aircraft.max_thrust or aircraft.max_power"
                              : "a climb needs aircraft.max_power");
  }
}

}  // namespace econspeed::detail
