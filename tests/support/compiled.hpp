// The slowest calls on the aircraft that the tests share. compiled.cpp holds them, optimised, so
// that each is compiled once.
#pragma once

#include <econspeed/batch.hpp>
#include <econspeed/fleet.hpp>

#ifndef ECONSPEED_INSTANCE
#define ECONSPEED_INSTANCE extern template
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types
#define ECONSPEED_BATCH_INSTANCE(A)                                                               \
  ECONSPEED_INSTANCE batch::Report batch::solve(const A&, const batch::State&, const batch::Leg&, \
                                                const batch::CostIndex&, const batch::Results&,   \
                                                const batch::Options&)

#define ECONSPEED_INSTANCES(A)                                                             \
  ECONSPEED_INSTANCE Solution solve(const A&, const State&, const Leg&, const CostIndex&); \
  ECONSPEED_INSTANCE RouteSolution solve_route(const A&, const State&, View<Leg>,          \
                                               const CostIndex&);                          \
  ECONSPEED_INSTANCE ArrivalWindow arrival_window(const A&, const State&, View<Leg>);      \
  ECONSPEED_INSTANCE ArrivalSolution meet_arrival_time(const A&, const State&, View<Leg>,  \
                                                       const double&);                     \
  ECONSPEED_INSTANCE Flight<A> fly(const A&, const State&, View<Leg>, const CostIndex&,    \
                                   View<Command>)
// NOLINTEND(bugprone-macro-parentheses)

namespace econspeed {

ECONSPEED_INSTANCES(FuelAircraft);
ECONSPEED_INSTANCES(ElectricAircraft);
ECONSPEED_INSTANCES(fleet::Type);
ECONSPEED_BATCH_INSTANCE(batch::FuelAircraft);
ECONSPEED_BATCH_INSTANCE(batch::ElectricAircraft);
ECONSPEED_BATCH_INSTANCE(fleet::Type);

}  // namespace econspeed
