// Solves a run of rows on one thread: the scalar path's Newton on SIMD lanes, and solve() itself
// for the rows that it leaves.
#pragma once

#include <econspeed/aircraft/modelled.hpp>
#include <econspeed/batch/columns.hpp>
#include <econspeed/batch/fields.hpp>
#include <econspeed/batch/lanes.hpp>
#include <econspeed/solver/model_newton.hpp>
#include <econspeed/solver/solve.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace econspeed::detail {

/// A performance model that says that its formulas take lanes.
template <class Aircraft>
concept ModelWithLanes =
    Aircraft::has_lanes && Assessed<Aircraft> && std::same_as < RealOf<Aircraft>,
double > ;

template <class Aircraft, RealNumber Real, class Arch>
requires HasFields<Aircraft> || AircraftPolicy<Aircraft>
struct Rows {
  using Column = batch::BasicColumn<Real>;

  const Aircraft& aircraft;
  const BasicState<Column>& state;
  const BasicLeg<Column>& leg;
  const BasicCostIndex<Column>& ci;
  const batch::BasicResults<Real>& results;

  void solve_range(std::size_t row, std::size_t end) const {
    if constexpr ((HasFields<Aircraft> || ModelWithLanes<Aircraft>)&&HasLanes<Real, Arch>) {
      const std::size_t last = end - (end - row) % Lanes<Real, Arch>::size;
      // A lane that is not wanted computes on all the same.
      if (row < last)
        quietly([&] { return share_setting() ? solve_shared(row, last) : solve_mixed(row, last); });
      row = last;
    }
    for (; row < end; ++row) solve_row(row);
  }

 private:
  ECONSPEED_HINT(noinline) void solve_row(std::size_t row) const {
    const auto pick = [row](const Column& column, const char*) { return column[row]; };
    const auto solve_with = [&](const auto& policy) {
      return solve(policy, map_fields(state, pick), map_fields(leg, pick), map_fields(ci, pick));
    };
    const BasicSolution<Real> solution = [&] {
      if constexpr (HasFields<Aircraft>) {
        return solve_with(map_fields(aircraft, pick));
      } else {
        return solve_with(aircraft);
      }
    }();
    const auto put = [row](const auto& column, const auto& value) {
      if (!column.empty()) column[row] = value;
    };
    put_numbers(solution, solution.final_state, put);
    put(results.status, solution.status);
    put(results.limit, solution.limit);
    put(results.message, solution.message);
  }

  /// Whether all rows have one aircraft, in one air, under the same limits.
  [[nodiscard]] bool share_setting() const {
    bool all =
        leg.air.density.is_shared() && leg.air.temperature.is_shared() && leg.gravity.is_shared();
    const auto note = [&](const Column& column, const char*) {
      all = all && column.is_shared();
      return Real(0);
    };
    if constexpr (HasFields<Aircraft>) map_fields(aircraft, note);
    map_fields(leg.limits, note);
    return all;
  }

  template <class Many = Lanes<Real, Arch>>
  struct LoadAs {
    std::size_t first;

    ECONSPEED_HINT(hot_path)
    Many operator()(const Column& column, const char*) const {
      if (column.is_shared()) return column[0];
      return Many::load(&column.rows()[first]);
    }
  };
  using Load = LoadAs<>;

  ECONSPEED_HINT(hot_path)
  [[nodiscard]] auto aircraft_lanes(const Load& load) const {
    if constexpr (HasFields<Aircraft>) {
      return map_fields(aircraft, load);
    } else {
      return ModelledIn<Lanes<Real, Arch>, Aircraft>(aircraft);
    }
  }

  ECONSPEED_HINT(flatten)
  ECONSPEED_HINT(noinline) void solve_mixed(std::size_t first, std::size_t end) const {
    for (; first < end; first += Lanes<Real, Arch>::size) {
      const Load load{first};
      put_lanes(first, attempt(aircraft_lanes(load), map_fields(state, load), map_fields(leg, load),
                               map_fields(ci, load)));
    }
  }

  /// Works out and checks the setting once.
  ECONSPEED_HINT(flatten)
  ECONSPEED_HINT(noinline) void solve_shared(std::size_t first, std::size_t end) const {
    using Many = Lanes<Real, Arch>;
    const auto shared = aircraft_lanes({first});
    const BasicLeg<Many> surroundings = map_fields(leg, Load{first});
    BasicChecks<Many> checked;
    const Setting setting(shared, surroundings, checked);
    validate_aircraft(shared, checked);
    validate_surroundings(surroundings, checked);
    for (; first < end; first += Many::size) {
      const Load load{first};
      const BasicState<Many> states = map_fields(state, load);
      const BasicLeg<Many> legs = map_fields(leg, load);
      const BasicCostIndex<Many> indices = map_fields(ci, load);
      BasicChecks<Many> checks = checked;
      put_lanes(first, attempt(Problem(setting, states, legs), TimeCost<Many>(indices),
                               [&]() { return row_is_valid(states, legs, indices, checks); }));
    }
  }

  template <Number Many>
  ECONSPEED_HINT(hot_path)
  void put_lanes(std::size_t first, const Attempt<Many>& tried) const {
    put_numbers(tried.found, tried.final_state,
                [first](std::span<Real> column, const Many& values) {
                  if (!column.empty()) values.store(&column[first]);
                });

    std::array<Real, Many::size> codes;  // NOLINT(*-member-init): filled on the next line
    choose<Many>(tried.verified, tried.found.limit, Many(-1)).store(codes.data());
    std::array<Limit, Many::size> limits{};
    std::transform(codes.begin(), codes.end(), limits.begin(),
                   [](Real code) { return limit_of(code); });
    std::transform(limits.begin(), limits.end(), &results.status[first],
                   [](Limit limit) { return status_at(limit); });
    if (!results.limit.empty()) std::copy(limits.begin(), limits.end(), &results.limit[first]);
    if (!results.message.empty()) std::fill_n(&results.message[first], Many::size, "");

    if (!in_any_lane<Many>(!tried.verified)) return;
    for (std::size_t lane = 0; lane < Many::size; ++lane) {
      if (codes[lane] < 0) solve_row(first + lane);
    }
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
  }
};

}  // namespace econspeed::detail
