// A block reads each column in a short burst, which the processor does not foresee. This asks for
// the rows of a later block a few columns at a time, so that they arrive while the stages compute.
#pragma once

#include <econspeed/batch/rows.hpp>
#include <econspeed/core/compiler.hpp>

#include <array>
#include <cstddef>
#include <span>

namespace econspeed::detail {

template <MachineReal Real, std::size_t BlockRows>
class Prefetcher {
 public:
  template <class Aircraft>
  explicit Prefetcher(const Rows<Aircraft, Real>& rows) : rows_(rows.results.status.size()) {
    const auto add = [this](std::span<const Real> column, Real = 0) {
      if (!column.empty()) columns_[count_++] = column.data();
    };
    rows.for_each_input(
        [&](const batch::BasicColumn<Real>& column, const char*) { add(column.rows()); });
    rows.put_numbers(Optimum<Real>{}, BasicState<Real>{}, add);
  }

  /// The block at `row` begins.
  void begin(std::size_t row) {
    row_ = row + blocks_ahead * BlockRows;
    next_ = row_ + BlockRows <= rows_ ? 0 : count_;
  }

  /// Between two stages.
  void fetch_some() {
    for (int i = 0; i < columns_a_stage && next_ < count_; ++i, ++next_) {
      for (std::size_t row = 0; row < BlockRows; row += cache_line / sizeof(Real)) {
        prefetch(columns_[next_] + row_ + row);
      }
    }
  }

 private:
  static constexpr std::size_t blocks_ahead = 2;
  static constexpr int columns_a_stage = 2;
  static constexpr std::size_t cache_line = 64;   ///< bytes
  static constexpr std::size_t max_columns = 64;  ///< of input and output

  std::array<const Real*, max_columns> columns_{};
  std::size_t rows_;
  std::size_t count_ = 0;
  std::size_t next_ = 0;
  std::size_t row_ = 0;
};

}  // namespace econspeed::detail
