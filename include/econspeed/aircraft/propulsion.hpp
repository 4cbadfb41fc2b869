#pragma once

#include <cstdint>

namespace econspeed {

/// The kind of engine, which sets the rules for the reserves.
enum class Propulsion : std::uint8_t {
  automatic,  ///< whatever the aircraft's consumption shows
  jet,        ///< it holds no slower than the speed of minimum drag
  turboprop,  ///< it holds at the speed of minimum consumption
  piston,     ///< likewise, with a final reserve of 45 minutes
  electric,   ///< as a turboprop
};

}  // namespace econspeed
