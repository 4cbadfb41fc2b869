// The one file that is compiled for AVX2.
#include "avx2.hpp"

namespace econspeed {

// io/calls.cpp has these for its own instruction set alone.
template batch::Report batch::solve(const FuelAircraft&, const batch::State&, const batch::Leg&,
                                    const batch::CostIndex&, const batch::Results&,
                                    const batch::Options&);
template batch::Report batch::solve(const ElectricAircraft&, const batch::State&, const batch::Leg&,
                                    const batch::CostIndex&, const batch::Results&,
                                    const batch::Options&);
template batch::Report batch::solve(const fleet::Type&, const batch::State&, const batch::Leg&,
                                    const batch::CostIndex&, const batch::Results&,
                                    const batch::Options&);

}  // namespace econspeed

namespace python {

es::batch::Report solve_with_avx2(const io::Aircraft& aircraft, const es::batch::State& state,
                                  const es::batch::Leg& leg, const es::batch::CostIndex& ci,
                                  const es::batch::Results& results) {
  return std::visit(
      [&](const auto& model) { return es::batch::solve(model, state, leg, ci, results); },
      aircraft.kind);
}

}  // namespace python
