// All that a plan is made from, and the plans that its cost of delay needs.
#pragma once

#include <econspeed/flight/command.hpp>
#include <econspeed/profile/search/planner.hpp>

namespace econspeed::detail::planner {

struct Request {
  State state;
  Trip trip;
  CostIndex ci;
  std::vector<Command> commands{};
  Orders orders{};
};

/// The cheapest plan(request) of those for the pieces of trip.delay. A trip has one required time,
/// so if a fix on the way has it, the pieces give their slopes alone.
template <std::invocable<const Request&> Plan>
auto with_delay(const Request& request, const Plan& plan) {
  const Trip& trip = request.trip;
  if (trip.delay.costs.empty()) return plan(request);
  const bool has_window = timed_stretch(trip).value_or(none) >= trip.stretches.size() - 1;
  Request piece = request;
  piece.trip.delay = {};
  const auto plan_piece = [&](const CostIndex& ci, const Fix& end) {
    piece.ci = ci;
    if (has_window) piece.trip.stretches.back().fix = end;
    auto found = plan(piece);
    piece.orders.time_tolerance = 0;  // a jump allows none
    piece.orders.wants_latest = false;
    return found;
  };
  auto best = least_with_delay(trip.delay, request.ci, trip.stretches.back().fix, 0, punctuality,
                               plan_piece);
  if (best.ok() && !has_window) {
    yields(flight_in(best), "with a required time on the way, it aims at no point of delay.costs");
    static_cast<Outcome&>(best) = flight_in(best);
  }
  return best;
}

}  // namespace econspeed::detail::planner
