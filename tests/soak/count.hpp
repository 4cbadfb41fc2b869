#pragma once

#include <cstdio>
#include <cstdlib>

namespace support {

/// The number of problems that a soak's command line asks for. Without one, the program ends.
inline double count_in(int argc, char** argv) {
  char* end = nullptr;
  const double wanted = argc == 2 ? std::strtod(argv[1], &end) : 0;
  if (wanted >= 1 && wanted <= 1e15 && *end == '\0') return wanted;
  std::fputs("give a number of problems, such as 100000 or 1e8\n", stderr);
  std::exit(2);
}

/// Prints how many cases were excused, and says whether that is within `share` of all. A small run
/// may have one more.
inline bool within_cap(const char* what, std::size_t excused, std::size_t all, double share) {
  const auto cap = static_cast<std::size_t>(share * static_cast<double>(all)) + 1;
  std::printf("%zu %s, of at most %zu\n", excused, what, cap);
  return excused <= cap;
}

}  // namespace support
