#include "io/calls.hpp"

namespace econspeed {

template Solution solve(const FuelAircraft&, const State&, const Leg&, const CostIndex&);
template Solution solve(const ElectricAircraft&, const State&, const Leg&, const CostIndex&);
template Solution solve(const fleet::Type&, const State&, const Leg&, const CostIndex&);
template batch::Report batch::solve(const FuelAircraft&, const batch::State&, const batch::Leg&,
                                    const batch::CostIndex&, const batch::Results&,
                                    const batch::Options&);
template batch::Report batch::solve(const ElectricAircraft&, const batch::State&, const batch::Leg&,
                                    const batch::CostIndex&, const batch::Results&,
                                    const batch::Options&);
template batch::Report batch::solve(const fleet::Type&, const batch::State&, const batch::Leg&,
                                    const batch::CostIndex&, const batch::Results&,
                                    const batch::Options&);

template AnyAircraft::AnyAircraft(const FuelAircraft&);
template AnyAircraft::AnyAircraft(const ElectricAircraft&);
template AnyAircraft::AnyAircraft(const fleet::Type&);
template AnyAircraft::AnyAircraft(const Modelled<bada::Family3>&);
template AnyAircraft::AnyAircraft(const Modelled<bada::Family4>&);

template Result ceiling(const AnyAircraft&, const double&, const double&);
template RouteSolution solve_route(const AnyAircraft&, const State&, View<Leg>, const CostIndex&,
                                   const DelayCost&);
template ArrivalWindow arrival_window(const AnyAircraft&, const State&, View<Leg>);
template ArrivalSolution meet_arrival_time(const AnyAircraft&, const State&, View<Leg>,
                                           const double&);
template Flight<AnyAircraft> fly(const AnyAircraft&, const State&, View<Leg>, const CostIndex&,
                                 View<Command>, const DelayCost&);
template Profile plan_profile(const AnyAircraft&, const State&, const Trip&, const CostIndex&);
template Profile plan_profile(const AnyAircraft&, const State&, const Trip&, const ArrivalTime&);
template Profile fly(const AnyAircraft&, const State&, const Trip&, const CostIndex&,
                     View<Command>);
template FuelPlan plan_fuel(const AnyAircraft&, double, const Trip&, const CostIndex&,
                            const FuelPolicy&);
template FuelPlan plan_fuel(const AnyAircraft&, double, const Trip&, const ArrivalTime&,
                            const FuelPolicy&);
template FuelPlan fly(const AnyAircraft&, const FuelPlan&, const Trip&, const CostIndex&,
                      View<Command>);

}  // namespace econspeed
