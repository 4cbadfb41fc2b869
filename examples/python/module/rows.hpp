// solve() on arrays.
#pragma once

#include "io/legs.hpp"

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace python {

namespace es = econspeed;

/// The keys that may have an SI number for each row.
extern const io::Keys row_keys;

/// The numbers that each row gets.
extern const io::Keys row_outputs;

/// The rows of a call. All spans have one length.
struct Rows {
  std::map<std::string, std::span<const double>, std::less<>> inputs;  ///< by key
  std::map<std::string, std::span<double>, std::less<>> outputs;       ///< each of row_outputs
  std::span<es::Status> status;
  std::span<es::Limit> limit;
  std::span<std::uint32_t> message;  ///< zero, and then an index in Remarks::messages
};

struct Remarks {
  std::vector<std::string> messages{""};
  io::Notes notes{};
  std::map<std::string, double> shared{};  ///< the outputs of all rows that succeed; not written
  double heating_value = 0;                ///< J/kg
};

/// Whether the batch runs on AVX2.
bool uses_avx2();

/// `keys` are what all rows share. `poll` is called every few rows, and may throw to stop.
Remarks solve_rows(const io::Json& keys, const Rows& rows, const std::function<void()>& poll);

}  // namespace python
