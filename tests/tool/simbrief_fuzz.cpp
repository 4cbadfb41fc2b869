// A libFuzzer target. Any text gives either a scenario that is valid TOML, or a Failure.
#include "io/failure.hpp"
#include "io/simbrief.hpp"

#include <cstdint>
#include <cstdlib>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  io::Briefing briefing;
  try {
    const auto document = io::parse_document({reinterpret_cast<const char*>(data), size}, "plan");
    if (!document) return 0;
    briefing = io::read_simbrief(*document, "plan", io::Section::of({{"as_filed", size % 2 == 1}}));
  } catch (const io::Failure&) {
    return 0;
  }
  const io::Section scenario("plan", {briefing.scenario, "UTF-8"});
  if (!(scenario.quantity("zero_fuel_mass", io::Kind::mass) > 0 && briefing.filed.air_time > 0))
    std::abort();
  return 0;
}
