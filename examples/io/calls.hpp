// The library's slowest calls to compile. calls.cpp holds them, once for all aircraft.
#pragma once

#include <econspeed/any_aircraft.hpp>
#include <econspeed/bada/family3.hpp>
#include <econspeed/bada/family4.hpp>
#include <econspeed/dispatch.hpp>
#include <econspeed/fleet.hpp>

namespace econspeed {

extern template Solution solve(const FuelAircraft&, const State&, const Leg&, const CostIndex&);
extern template Solution solve(const ElectricAircraft&, const State&, const Leg&, const CostIndex&);
extern template Solution solve(const fleet::Type&, const State&, const Leg&, const CostIndex&);
extern template batch::Report batch::solve(const FuelAircraft&, const batch::State&,
                                           const batch::Leg&, const batch::CostIndex&,
                                           const batch::Results&, const batch::Options&);
extern template batch::Report batch::solve(const ElectricAircraft&, const batch::State&,
                                           const batch::Leg&, const batch::CostIndex&,
                                           const batch::Results&, const batch::Options&);
extern template batch::Report batch::solve(const fleet::Type&, const batch::State&,
                                           const batch::Leg&, const batch::CostIndex&,
                                           const batch::Results&, const batch::Options&);

extern template AnyAircraft::AnyAircraft(const FuelAircraft&);
extern template AnyAircraft::AnyAircraft(const ElectricAircraft&);
extern template AnyAircraft::AnyAircraft(const fleet::Type&);
extern template AnyAircraft::AnyAircraft(const Modelled<bada::Family3>&);
extern template AnyAircraft::AnyAircraft(const Modelled<bada::Family4>&);

extern template Result ceiling(const AnyAircraft&, const double&, const double&);
extern template RouteSolution solve_route(const AnyAircraft&, const State&, View<Leg>,
                                          const CostIndex&, const DelayCost&);
extern template ArrivalWindow arrival_window(const AnyAircraft&, const State&, View<Leg>);
extern template ArrivalSolution meet_arrival_time(const AnyAircraft&, const State&, View<Leg>,
                                                  const double&);
extern template Flight<AnyAircraft> fly(const AnyAircraft&, const State&, View<Leg>,
                                        const CostIndex&, View<Command>, const DelayCost&);
extern template Profile plan_profile(const AnyAircraft&, const State&, const Trip&,
                                     const CostIndex&);
extern template Profile plan_profile(const AnyAircraft&, const State&, const Trip&,
                                     const ArrivalTime&);
extern template Profile fly(const AnyAircraft&, const State&, const Trip&, const CostIndex&,
                            View<Command>);
extern template FuelPlan plan_fuel(const AnyAircraft&, double, const Trip&, const CostIndex&,
                                   const FuelPolicy&);
extern template FuelPlan plan_fuel(const AnyAircraft&, double, const Trip&, const ArrivalTime&,
                                   const FuelPolicy&);
extern template FuelPlan fly(const AnyAircraft&, const FuelPlan&, const Trip&, const CostIndex&,
                             View<Command>);

}  // namespace econspeed
