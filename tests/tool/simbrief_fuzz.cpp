// A libFuzzer target. Any text gives either a scenario that is valid TOML, or a Failure.
#include "failure.hpp"
#include "input/simbrief.hpp"

#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  tool::Briefing briefing;
  try {
    const auto document = tool::parse_document({reinterpret_cast<const char*>(data), size}, "plan");
    if (!document) return 0;
    briefing = tool::read_simbrief(*document, "plan",
                                   size % 2 == 0 ? tool::Flags{} : tool::Flags{{"as_filed", ""}});
  } catch (const tool::Failure&) {
    return 0;
  }
  const tool::Section scenario("plan", {briefing.scenario, "UTF-8"});
  if (!(scenario.quantity("zero_fuel_mass", tool::Kind::mass) > 0 && briefing.filed.air_time > 0))
    std::abort();
  return 0;
}
