#pragma once

#include <econspeed/batch/block.hpp>
#include <econspeed/batch/columns.hpp>
#include <econspeed/batch/fields.hpp>
#include <econspeed/batch/lanes.hpp>
#include <econspeed/batch/rows.hpp>

#include <algorithm>
#include <atomic>
#include <concepts>
#include <cstddef>
#include <future>
#include <string_view>
#include <thread>
#include <vector>

namespace econspeed {
namespace batch {

/// How a batch is run.
struct Options {
  unsigned threads = 1;  ///< at most this many, the caller's included; 0 means one for each core
};

/// Whether the call itself was accepted. If not, nothing was written.
struct [[nodiscard]] Report : Verdict<> {
  std::string_view column = "";  ///< the field whose length is wrong
};

/// A batch::FuelAircraft or ElectricAircraft, or any one aircraft that all rows share.
template <class Aircraft>
concept BatchAircraft = detail::HasFields<Aircraft> || AircraftPolicy<Aircraft>;

/// Column and Results, for an aircraft in double.
template <BatchAircraft Aircraft>
using ColumnOf = BasicColumn<detail::Scalar<typename Aircraft::Real>>;

/// Results, in an aircraft's number type.
template <BatchAircraft Aircraft>
using ResultsOf = BasicResults<detail::Scalar<typename Aircraft::Real>>;

}  // namespace batch

namespace detail {

template <class Aircraft, RealNumber Real>
batch::Report check_lengths(const Rows<Aircraft, Real>& rows) {
  const batch::BasicResults<Real>& results = rows.results;
  batch::Report report{{Status::optimal}};
  const auto require = [&](bool exempt, std::size_t length, const char* name) {
    if (exempt || length == results.status.size() || !report.ok()) return;
    report = {{Status::invalid_input, "a column's length differs from that of results.status"},
              name};
  };
  rows.for_each_input([&](const batch::BasicColumn<Real>& column, const char* name) {
    require(column.is_shared(), column.rows().size(), name);
  });
  const auto output = [&](const auto& column, const char* name) {
    require(column.empty(), column.size(), name);
  };
  output(results.airspeed, "results.airspeed");
  output(results.time, "results.time");
  output(results.energy, "results.energy");
  output(results.cost, "results.cost");
  output(results.curvature, "results.curvature");
  output(results.final_mass, "results.final_mass");
  output(results.final_energy, "results.final_energy");
  output(results.final_charge, "results.final_charge");
  output(results.limit, "results.limit");
  output(results.message, "results.message");
  return report;
}

/// Calls work(first, end) on chunks of rows. Threads share one counter, so that slow ones even out.
template <std::invocable<std::size_t, std::size_t> Work>
void in_chunks(std::size_t rows, std::size_t chunk, unsigned threads, const Work& work) {
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    for (std::size_t first = next.fetch_add(chunk); first < rows; first = next.fetch_add(chunk)) {
      work(first, (std::min)(first + chunk, rows));
    }
  };
  constexpr std::size_t most_threads = 1024;
  const std::size_t wanted = threads == 0 ? std::thread::hardware_concurrency() : threads;
  const std::size_t used = (std::min)({wanted, (rows + chunk - 1) / chunk, most_threads});
  std::vector<std::future<void>> helpers;
  // `deferred` leaves the work to this thread if the system has no other to give.
  for (std::size_t i = 1; i < used; ++i) {
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, drain));
  }
  drain();
  for (std::future<void>& helper : helpers) helper.get();
}

/// A performance model that says that its formulas take lanes.
template <class Aircraft>
concept ModelWithLanes = std::same_as<double, typename Aircraft::Real> && Assessed<Aircraft> &&
    member::takes_lanes<Aircraft>();

template <class Arch, class Aircraft, RealNumber Real>
void solve_rows(const Rows<Aircraft, Real>& rows, unsigned threads) {
  const std::size_t count = rows.results.status.size();
  if constexpr (HasLanes<Real, Arch> && (HasFields<Aircraft> || ModelWithLanes<Aircraft>)) {
    constexpr std::size_t lanes = Lanes<Real, Arch>::size;
    const auto solve_vectors = [&](std::size_t first, std::size_t end) {
      // A lane that is not wanted computes on all the same.
      quietly([&] {
        if constexpr (HasFields<Aircraft>) {
          if (rows.lack_extras())
            return Block<Aircraft, Lanes<Real, Arch, false>>(rows).solve(first, end);
        }
        Block<Aircraft, Lanes<Real, Arch>>(rows).solve(first, end);
      });
    };
    if (count >= lanes) {
      in_chunks(count - count % lanes, HasFields<Aircraft> ? 4096 : 1024, threads, solve_vectors);
      // A last vector overlaps the one before it, so that a row's place does not matter.
      if (count % lanes != 0) solve_vectors(count - lanes, count);
      return;
    }
  }
  in_chunks(count, HasFields<Aircraft> ? 4096 : 16, threads,
            [&](std::size_t first, std::size_t end) {
              for (; first < end; ++first) rows.solve_row(first);
            });
}

}  // namespace detail

namespace batch {

/// econspeed::solve() for every row, in SI units. The aircraft that we ship run on SIMD lanes. The
/// results do not depend on the number of threads; with more than one, a custom model is called
/// concurrently. Each row has its own status; the call fails only if the columns differ in length.
///
/// Leave `Arch` to its default: it gives each instruction set a function of its own.
template <BatchAircraft Aircraft, class Arch = detail::InstructionSet>
Report solve(const Aircraft& aircraft, const BasicState<ColumnOf<Aircraft>>& state,
             const BasicLeg<ColumnOf<Aircraft>>& leg, const BasicCostIndex<ColumnOf<Aircraft>>& ci,
             const ResultsOf<Aircraft>& results, const Options& options = {}) {
  using Real = detail::Scalar<typename Aircraft::Real>;
  const detail::Rows<Aircraft, Real> rows{aircraft, state, leg, ci, results};
  const Report report = detail::check_lengths(rows);
  if (!report.ok()) return report;
  detail::solve_rows<Arch>(rows, options.threads);
  return report;
}

}  // namespace batch
}  // namespace econspeed
