#pragma once

#include <econspeed/batch/block.hpp>
#include <econspeed/batch/lanes.hpp>

#include <atomic>
#include <future>
#include <thread>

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
  const auto check = [&](const auto& column, const char* name, bool is_given = false) {
    if ((is_given || !column.empty()) && column.size() != results.status.size() && report.ok())
      report = {{.message = "a column's length differs from that of results.status"}, name};
  };
  rows.for_each_input([&](const batch::BasicColumn<Real>& column, const char* name) {
    check(column.rows(), name, !column.is_shared());
  });
  check(results.airspeed, "results.airspeed");
  check(results.time, "results.time");
  check(results.energy, "results.energy");
  check(results.cost, "results.cost");
  check(results.curvature, "results.curvature");
  check(results.final_mass, "results.final_mass");
  check(results.final_energy, "results.final_energy");
  check(results.final_charge, "results.final_charge");
  check(results.limit, "results.limit");
  check(results.message, "results.message");
  return report;
}

/// Calls work(first, end) on chunks of rows. Threads share one counter, so that slow ones even out.
template <std::invocable<std::size_t, std::size_t> Work>
void in_chunks(std::size_t rows, std::size_t chunk, unsigned threads, const Work& work) {
  std::atomic<std::size_t> next = 0;
  const auto drain = [&] {
    for (std::size_t first = next.fetch_add(chunk); first < rows; first = next.fetch_add(chunk))
      work(first, (std::min)(first + chunk, rows));
  };
  constexpr std::size_t most_threads = 1024;
  const std::size_t wanted = threads == 0 ? std::thread::hardware_concurrency() : threads;
  const std::size_t used = (std::min)({wanted, (rows + chunk - 1) / chunk, most_threads});
  std::vector<std::future<void>> helpers;
  // `deferred` leaves the work to this thread if the system has no other to give.
  for (std::size_t i = 1; i < used; ++i)
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, drain));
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
  in_chunks(count, HasFields<Aircraft> ? 4096 : 16, threads, [&](auto first, auto end) {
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
  if (report.ok()) detail::solve_rows<Arch>(rows, options.threads);
  return report;
}

}  // namespace batch
}  // namespace econspeed
