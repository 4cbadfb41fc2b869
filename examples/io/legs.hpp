// From a scenario with legs to its answer. The messages are in the user's terms.
#pragma once

#include "io/scenario.hpp"

namespace io {

using LegsFlown = es::Flight<es::AnyAircraft>;

/// The answer to a question about one leg.
struct Answer : es::ArrivalSolution {
  es::Solution leg{};  ///< NaN unless ok()
};

/// A scenario with one leg, whose keys stand beside those of the start.
Scenario read_question(const Section& section);

/// With the library's own message.
Answer bare_answer(const es::AnyAircraft& aircraft, const Scenario& question);

Answer answer(const Scenario& question);

LegsFlown fly_scenario(const Scenario& scenario);

}  // namespace io
