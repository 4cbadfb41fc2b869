// Each holds so many seeded problems against the oracle, and says whether all passed.
#pragma once

#include <cstddef>

namespace leg_soak {
bool run(std::size_t problems);
}  // namespace leg_soak

namespace route_soak {
bool run(std::size_t routes, std::size_t first);
}  // namespace route_soak

namespace profile_soak {
bool run(std::size_t flights, std::size_t first);
}  // namespace profile_soak
