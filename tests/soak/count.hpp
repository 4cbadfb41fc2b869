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

}  // namespace support
