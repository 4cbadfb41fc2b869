// The library's calls for any kind of aircraft, so that each is compiled once for each kind.
#pragma once

#include "input/aircraft.hpp"

#include <econspeed/batch/columns.hpp>
#include <econspeed/dispatch/fuel_plan.hpp>
#include <econspeed/profile/result.hpp>
#include <econspeed/profile/trip.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tool {

/// An es::Flight, without the type of its aircraft.
struct Flight {
  es::Status status;
  double time;
  double energy;
  double arrival_shift;
  es::State final_state;
  std::vector<es::Segment> segments;
  std::optional<std::size_t> failed_command;
  std::optional<std::size_t> failed_leg;
  double earliest;
  double latest;
  std::string message;

  [[nodiscard]] bool ok() const { return succeeded(status); }
};

using Legs = std::span<const es::Leg>;

class Solver {
 public:
  virtual ~Solver() = default;

  [[nodiscard]] virtual es::Solution solve(const es::State& state, const es::Leg& leg,
                                           const es::CostIndex& ci) const = 0;
  [[nodiscard]] virtual es::RouteSolution solve_route(const es::State& state, Legs legs,
                                                      const es::CostIndex& ci) const = 0;
  [[nodiscard]] virtual es::ArrivalSolution meet_arrival_time(const es::State& state, Legs legs,
                                                              double seconds) const = 0;
  [[nodiscard]] virtual es::LevelChoice best_level(const es::State& state, Legs levels,
                                                   const es::CostIndex& ci) const = 0;
  [[nodiscard]] virtual Flight fly(const es::State& state, Legs legs, const es::CostIndex& ci,
                                   std::span<const es::Command> commands) const = 0;

  /// `time` counts from the start of the flight, and lies within the segment.
  [[nodiscard]] virtual es::Sample sample(const es::Segment& segment, double time) const = 0;

  /// For the `arrival` time if there is one, and else for the cost index.
  [[nodiscard]] virtual es::Profile plan(const es::State& state, const es::Trip& trip,
                                         const es::CostIndex& ci,
                                         std::optional<double> arrival) const = 0;
  [[nodiscard]] virtual es::FuelPlan plan_fuel(double zero_fuel_mass, const es::Trip& trip,
                                               const es::CostIndex& ci,
                                               std::optional<double> arrival,
                                               const es::FuelPolicy& policy) const = 0;
  [[nodiscard]] virtual es::Profile fly(const es::State& state, const es::Trip& trip,
                                        const es::CostIndex& ci,
                                        std::span<const es::Command> commands) const = 0;
  [[nodiscard]] virtual es::FuelPlan fly(const es::FuelPlan& load, const es::Trip& trip,
                                         const es::CostIndex& ci,
                                         std::span<const es::Command> commands) const = 0;
  [[nodiscard]] virtual es::Result ceiling(double mass, double isa_offset) const = 0;

  virtual void solve_rows(const es::batch::State& state, const es::batch::Leg& leg,
                          const es::batch::CostIndex& ci,
                          const es::batch::Results& results) const = 0;
};

/// Defined in solver_of.hpp, and compiled in the solver_*.cpp files.
template <es::AircraftPolicy Model>
std::unique_ptr<Solver> solver_of(const Model& model);

inline std::unique_ptr<Solver> solver_for(const Aircraft& aircraft) {
  return std::visit([](const auto& model) { return solver_of(model); }, aircraft.model);
}

}  // namespace tool
