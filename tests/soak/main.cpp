// soak KIND N [FIRST]: tests/run has the kinds.
#include "soak/soaks.hpp"

#include <cstdio>
#include <cstdlib>
#include <string>

int main(int argc, char** argv) {
  char* end = nullptr;
  const double wanted = argc > 2 ? std::strtod(argv[2], &end) : 0;
  if (!(wanted >= 1 && wanted <= 1e15 && *end == '\0')) {
    std::fputs("give a number of problems, such as 100000 or 1e8\n", stderr);
    return 2;
  }
  const std::string kind = argv[1];
  const auto count = static_cast<std::size_t>(wanted);
  const std::size_t first = argc > 3 ? std::stoul(argv[3]) : 0;
  const bool passed = kind == "route_soak"     ? route_soak::run(count, first)
                      : kind == "profile_soak" ? profile_soak::run(count, first)
                                               : leg_soak::run(count);
  return passed ? 0 : 1;
}
