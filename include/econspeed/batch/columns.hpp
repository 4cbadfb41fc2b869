// The input and output of a batch. The inputs are the scalar structs, with a column in each field.
#pragma once

#include <econspeed/aircraft/electric.hpp>
#include <econspeed/aircraft/fuel.hpp>
#include <econspeed/core/outcome.hpp>
#include <econspeed/cost/cost_index.hpp>

namespace econspeed::batch {

/// One value for each row, or one that all rows share. It does not own the rows.
template <RealNumber Real>
class BasicColumn {
 public:
  using value_type = Real;  ///< the number type

  // NOLINTBEGIN(google-explicit-constructor): a field takes a number or a vector alike
  /// One value for all rows.
  constexpr BasicColumn(const Real& shared) : shared_(shared) {}

  /// A value for each row, which must outlive the call.
  template <std::convertible_to<std::span<const Real>> Rows>
  constexpr BasicColumn(const Rows& rows) : rows_(rows), is_shared_(false) {}
  // NOLINTEND(google-explicit-constructor)

  /// A temporary container would be gone before the call.
  template <std::convertible_to<std::span<const Real>> Rows>
  requires(!std::ranges::borrowed_range<Rows>) BasicColumn(const Rows&& rows)
  = delete;

  /// Whether all rows have one value.
  [[nodiscard]] bool is_shared() const { return is_shared_; }

  /// Empty if shared.
  [[nodiscard]] std::span<const Real> rows() const { return rows_; }

  /// The value of a row.
  [[nodiscard]] const Real& operator[](std::size_t row) const {
    return is_shared_ ? shared_ : rows_[row];
  }

 private:
  std::span<const Real> rows_{};
  Real shared_ = 0;
  bool is_shared_ = true;
};

/// Where the fields of each row's Solution go. `status` sets the number of rows; leave out any
/// other column that is not wanted. No column may overlap another, or an input.
template <RealNumber Real>
struct BasicResults {
  std::span<Status> status{};             ///< required: it sets the number of rows
  std::span<Real> airspeed{};             ///< m/s, true
  std::span<Real> time{};                 ///< s
  std::span<Real> energy{};               ///< J used
  std::span<Real> cost{};                 ///< J
  std::span<Real> curvature{};            ///< d²J/dv², eq. 33
  std::span<Real> final_mass{};           ///< kg
  std::span<Real> final_energy{};         ///< J left
  std::span<Limit> limit{};               ///< the limit that binds
  std::span<std::string_view> message{};  ///< why a row failed
  std::span<Real> final_charge{};         ///< of the battery, from 0 to 1
};

using Column = BasicColumn<double>;    ///< BasicColumn in double
using Results = BasicResults<double>;  ///< BasicResults in double
/// With a column in each field.
using FuelAircraft = BasicFuelAircraft<Column>;
/// With a column in each field.
using ElectricAircraft = BasicElectricAircraft<Column>;
/// With a column in each field.
using State = BasicState<Column>;
/// With a column in each field.
using Leg = BasicLeg<Column>;
/// With a column in each field.
using CostIndex = BasicCostIndex<Column>;

}  // namespace econspeed::batch
