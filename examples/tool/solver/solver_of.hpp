#pragma once

#include "solver/solver.hpp"

#include <econspeed/batch.hpp>
#include <econspeed/dispatch.hpp>

#include <utility>

namespace tool {

template <es::AircraftPolicy Model>
class SolverOf final : public Solver {
 public:
  explicit SolverOf(Model model) : model_(std::move(model)) {}

  [[nodiscard]] es::Solution solve(const es::State& state, const es::Leg& leg,
                                   const es::CostIndex& ci) const override {
    return es::solve(model_, state, leg, ci);
  }

  [[nodiscard]] es::RouteSolution solve_route(const es::State& state, Legs legs,
                                              const es::CostIndex& ci) const override {
    return es::solve_route(model_, state, legs, ci);
  }

  [[nodiscard]] es::ArrivalSolution meet_arrival_time(const es::State& state, Legs legs,
                                                      double seconds) const override {
    return es::meet_arrival_time(model_, state, legs, seconds);
  }

  [[nodiscard]] es::LevelChoice best_level(const es::State& state, Legs levels,
                                           const es::CostIndex& ci) const override {
    return es::best_level(model_, state, levels, ci);
  }

  [[nodiscard]] Flight fly(const es::State& state, Legs legs, const es::CostIndex& ci,
                           std::span<const es::Command> commands) const override {
    const es::Flight flight = es::fly(model_, state, legs, ci, commands);
    return {flight.status,      flight.time,     flight.energy,         flight.arrival_shift,
            flight.final_state, flight.segments, flight.failed_command, flight.failed_leg,
            flight.earliest,    flight.latest,   flight.message};
  }

  [[nodiscard]] es::Sample sample(const es::Segment& segment, double time) const override {
    // Alone, so that the next segment does not answer for this one's end.
    return es::Flight<Model>{.aircraft = model_, .segments = {segment}}.at_time(time);
  }

  [[nodiscard]] es::Profile plan(const es::State& state, const es::Trip& trip,
                                 const es::CostIndex& ci,
                                 std::optional<double> arrival) const override {
    return arrival ? es::plan_profile(model_, state, trip, es::ArrivalTime{*arrival})
                   : es::plan_profile(model_, state, trip, ci);
  }

  [[nodiscard]] es::FuelPlan plan_fuel(double zero_fuel_mass, const es::Trip& trip,
                                       const es::CostIndex& ci, std::optional<double> arrival,
                                       const es::FuelPolicy& policy) const override {
    return arrival ? es::plan_fuel(model_, zero_fuel_mass, trip, es::ArrivalTime{*arrival}, policy)
                   : es::plan_fuel(model_, zero_fuel_mass, trip, ci, policy);
  }

  [[nodiscard]] es::Profile fly(const es::State& state, const es::Trip& trip,
                                const es::CostIndex& ci,
                                std::span<const es::Command> commands) const override {
    return es::fly(model_, state, trip, ci, commands);
  }

  [[nodiscard]] es::FuelPlan fly(const es::FuelPlan& load, const es::Trip& trip,
                                 const es::CostIndex& ci,
                                 std::span<const es::Command> commands) const override {
    return es::fly(model_, load, trip, ci, commands);
  }

  [[nodiscard]] es::Result ceiling(double mass, double isa_offset) const override {
    return es::ceiling(model_, mass, isa_offset);
  }

  void solve_rows(const es::batch::State& state, const es::batch::Leg& leg,
                  const es::batch::CostIndex& ci,
                  const es::batch::Results& results) const override {
    const es::batch::Report report = es::batch::solve(model_, state, leg, ci, results);
    if (!report.ok()) throw Failure(std::string(report.message), other_failure);
  }

 private:
  Model model_;
};

template <es::AircraftPolicy Model>
std::unique_ptr<Solver> solver_of(const Model& model) {
  return std::make_unique<SolverOf<Model>>(model);
}

}  // namespace tool
