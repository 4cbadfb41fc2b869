#pragma once

#include "io/aircraft.hpp"

namespace python {

namespace es = econspeed;

/// The batch, for a processor that has AVX2 and FMA.
es::batch::Report solve_with_avx2(const io::Aircraft& aircraft, const es::batch::State& state,
                                  const es::batch::Leg& leg, const es::batch::CostIndex& ci,
                                  const es::batch::Results& results);

}  // namespace python
