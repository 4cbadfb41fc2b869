// The columns of one call, and solve() itself on a row of them.
#pragma once

#include <econspeed/batch/columns.hpp>
#include <econspeed/batch/fields.hpp>
#include <econspeed/solver/solve.hpp>

namespace econspeed::detail {

template <class Aircraft, RealNumber Real>
requires HasFields<Aircraft> || AircraftPolicy<Aircraft>
struct Rows {
  using Column = batch::BasicColumn<Real>;

  const Aircraft& aircraft;
  const BasicState<Column>& state;
  const BasicLeg<Column>& leg;
  const BasicCostIndex<Column>& ci;
  batch::BasicResults<Real> results;

  ECONSPEED_HINT(noinline) void solve_row(std::size_t row) const {
    const auto pick = [row](const Column& column, const char*) { return column[row]; };
    const auto solution =
        solve(picked(pick), map_fields(state, pick), map_fields(leg, pick), map_fields(ci, pick));
    const auto put = [row](const auto& column, const auto& value) {
      if (!column.empty()) column[row] = value;
    };
    put_numbers(solution, solution.final_state, put);
    put(results.status, solution.status);
    put(results.limit, solution.limit);
    put(results.message, solution.message);
  }

  template <std::invocable<Column, const char*> Visit>
  void for_each_input(const Visit& visit) const {
    if constexpr (HasFields<Aircraft>) for_each_field(aircraft, visit);
    for_each_field(state, visit);
    for_each_field(leg, visit);
    for_each_field(ci, visit);
  }

  [[nodiscard]] bool share_aircraft() const {
    if constexpr (HasFields<Aircraft>) return is_shared(aircraft);
    return true;
  }

  /// All of the leg but its track and its air.
  [[nodiscard]] bool share_rules() const {
    return is_shared(leg.limits) && leg.gravity.is_shared() && leg.arrival_time.is_shared() &&
           leg.not_before.is_shared() && leg.not_after.is_shared();
  }

  /// Whether all rows have one aircraft, in one air, under the same limits.
  [[nodiscard]] bool share_setting() const {
    return share_aircraft() && share_rules() && leg.air.density.is_shared() &&
           leg.air.temperature.is_shared();
  }

  /// Whether the shape of the call shows that no row has an extra: see has_extras.
  [[nodiscard]] bool lack_extras() const requires HasFields<Aircraft> {
    const auto all_are = [](Real absent, std::initializer_list<Column> columns) {
      return std::ranges::all_of(columns, [&](const Column& column) {
        return column.is_shared() && (column[0] == absent || (is_nan(absent) && is_nan(column[0])));
      });
    };
    const Real none = infinity<Real>();
    const auto& own = aircraft.limits;
    const auto& set = leg.limits;
    bool is_plain = false;
    if constexpr (const auto& jet = aircraft; requires { aircraft.tsfc; }) {
      is_plain = all_are(0, {jet.tsfc_per_speed, jet.base_flow, jet.temperature_exponent}) &&
                 all_are(none, {jet.max_thrust, jet.fuel_capacity, jet.flat_rated_power}) &&
                 all_are(1, {jet.lapse_exponent});
    } else {
      const auto& [capacity, full, empty, resistance, max_current, min_charge] = aircraft.battery;
      is_plain = all_are(0, {aircraft.auxiliary_power, resistance, min_charge}) &&
                 all_are(none, {capacity, max_current}) &&
                 all_are(not_a_number<Real>(), {full, empty});
    }
    return is_plain &&
           all_are(0, {leg.tailwind, leg.crosswind, aircraft.empty_mass, own.min_cas, own.min_mach,
                       set.min_speed, set.min_cas, set.min_mach}) &&
           all_are(none, {aircraft.airframe.critical_mach, aircraft.max_power, aircraft.ceiling,
                          aircraft.max_mass, own.max_cas, own.max_lift_coefficient, set.max_speed,
                          set.max_cas, set.max_lift_coefficient});
  }

  template <class Found, Number Value, std::invocable<std::span<Real>, Value> Put>
  void put_numbers(const Found& found, const BasicState<Value>& final_state, const Put& put) const {
    put(results.airspeed, found.airspeed);
    put(results.time, found.time);
    put(results.energy, found.energy);
    put(results.cost, found.cost);
    put(results.curvature, found.curvature);
    put(results.final_mass, final_state.mass);
    put(results.final_energy, final_state.energy);
    put(results.final_charge, final_state.charge);
  }

 private:
  [[nodiscard]] auto picked(const auto& pick) const requires HasFields<Aircraft> {
    return map_fields(aircraft, pick);
  }
  [[nodiscard]] const Aircraft& picked(const auto&) const requires(!HasFields<Aircraft>) {
    return aircraft;
  }

  template <class Part>
  static bool is_shared(const Part& part) {
    bool all = true;
    for_each_field(part, [&](const Column& one, const char*) { all = all && one.is_shared(); });
    return all;
  }
};

}  // namespace econspeed::detail
