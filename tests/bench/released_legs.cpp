// Single legs on release 1.2, as a peer. Its namespaces are renamed, so that both link.
#include "bench/rows.hpp"

namespace bench {

void add_released_legs() {
  const auto add_family = [](const std::string& name, const auto& draw) {
    add_solve_and_batch(name + "/release_1_2", draw_cases(problem_count, draw));
  };
  add_family("fuel", support::random_jet);
  add_family("electric", support::random_electric);
  add_family("airliner", support::random_airliner);
  add_solve_and_batch("fleet/release_1_2", legs_of(econspeed::fleet::types, legs_of_a_type));
}

}  // namespace bench
