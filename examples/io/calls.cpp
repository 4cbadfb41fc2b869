#include "io/calls.hpp"

namespace econspeed {

template AnyAircraft::AnyAircraft(const FuelAircraft&);
template AnyAircraft::AnyAircraft(const ElectricAircraft&);
template AnyAircraft::AnyAircraft(const fleet::Type&);
template AnyAircraft::AnyAircraft(const Modelled<bada::Family3>&);
template AnyAircraft::AnyAircraft(const Modelled<bada::Family4>&);

template Result ceiling(const AnyAircraft&, const double&, const double&);
template RouteSolution solve_route(const AnyAircraft&, const State&, View<Leg>, const CostIndex&);
template ArrivalWindow arrival_window(const AnyAircraft&, const State&, View<Leg>);
template ArrivalSolution meet_arrival_time(const AnyAircraft&, const State&, View<Leg>,
                                           const double&);
template Flight<AnyAircraft> fly(const AnyAircraft&, const State&, View<Leg>, const CostIndex&,
                                 View<Command>);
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
