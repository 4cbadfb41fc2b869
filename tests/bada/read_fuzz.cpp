// A libFuzzer target. Any text gives either a valid aircraft or a message, from both readers.
#include <econspeed/bada/read.hpp>

#include <cstdint>
#include <cstdlib>

namespace {

template <class Reading>
void check(const Reading& reading) {
  if (reading.ok() != reading.aircraft.has_value() || reading.ok() != reading.message.empty())
    std::abort();
  if (reading.ok() && !(reading.aircraft->max_mass > reading.aircraft->empty_mass &&
                        reading.aircraft->wing_area > 0))
    std::abort();
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  check(econspeed::bada::read_opf(text));
  check(econspeed::bada::read_xml(text));
  return 0;
}
