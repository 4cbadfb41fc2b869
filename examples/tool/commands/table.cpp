#include "commands/axis.hpp"
#include "commands/commands.hpp"
#include "io/cautions.hpp"
#include "io/scenario.hpp"
#include "io/wording.hpp"
#include "output/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <iterator>

namespace tool {
namespace {

constexpr double most_rows = 1e9;
constexpr std::size_t block_rows = 4096;

/// Shown on a terminal, once the work has taken a second.
class Progress {
 public:
  Progress() = default;
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_) std::fputs("\r\033[K", stderr);
  }

  void show(std::uint64_t done, std::uint64_t total) {
    // Rows that go to the terminal are their own sign of progress.
    if (isatty(STDERR_FILENO) == 0 || isatty(STDOUT_FILENO) != 0 || Clock::now() < next_) return;
    next_ = Clock::now() + std::chrono::milliseconds(200);
    shown_ = true;
    fmt::print(stderr, "\r{}% of {} rows", 100 * done / total, total);
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point next_ = Clock::now() + std::chrono::seconds(1);
  bool shown_ = false;
};

struct Row {
  double mass{}, altitude{}, ci{}, tailwind{};
  es::Air air;
  double airspeed{}, time{}, energy{};
};

/// The columns before the status, in SI units with every digit, or in those of aviation, rounded.
class Columns {
 public:
  Columns(const Section& section, double heating_value)
      : heating_value_(heating_value), is_si_(lower_case(section.text("units")) == "si") {
    if (!is_si_ && lower_case(section.text("units")) != "aviation")
      section.refuse("units", "give si or aviation");
  }

  [[nodiscard]] std::string header() const {
    if (is_si_) {
      return "mass_kg,altitude_m,cost_index_w,tailwind_m_s,airspeed_m_s,calibrated_airspeed_m_s,"
             "mach,time_s,energy_j,";
    }
    const bool burns = heating_value_ > 0;
    return fmt::format(
        "mass_kg,flight_level,cost_index_{},tailwind_kt,airspeed_kt,calibrated_airspeed_kt,mach,"
        "time_min,{},",
        burns ? "kg_min" : "kw", burns ? "fuel_kg,fuel_flow_kg_h" : "energy_kwh,power_kw");
  }

  void write(const Row& row, std::string& csv) const {
    using namespace es::units;
    // With no `decimals`, an input keeps the digits that it was given with.
    const auto put = [&](double value, double unit, int decimals = -1) {
      const auto out = std::back_inserter(csv);
      if (std::isnan(value)) {
        csv += ',';
      } else if (is_si_) {
        fmt::format_to(out, "{},", value);
      } else if (decimals < 0) {
        fmt::format_to(out, "{},", std::round(100 * value / unit) / 100 + 0.0);
      } else {
        fmt::format_to(out, "{:.{}f},", value / unit, decimals);
      }
    };
    const Scale energy = Scale::of_energy(heating_value_);
    put(row.mass, 1);
    put(row.altitude, es::flight_level(1));
    put(row.ci, Scale::of_cost_index(heating_value_).size);
    put(row.tailwind, knot);
    put(row.airspeed, knot, 1);
    put(es::cas_from_tas(row.airspeed, row.air), knot, 1);
    put(es::mach_from_tas(row.airspeed, row.air), 1, 3);
    put(row.time, minute, 2);
    put(row.energy, energy.size, 2);
    if (!is_si_) put(row.energy / row.time, energy.size / hour, 1);
  }

 private:
  double heating_value_;
  bool is_si_;
};

struct Grid {
  es::AnyAircraft aircraft;
  Columns columns;
  StallWatch watch;
  Scenario asked;  ///< for messages
  Axis mass, altitude, ci, tailwind;
  es::Leg leg{};
  double isa_offset = 0;
  std::optional<double> temperature{};

  [[nodiscard]] double rows() const {
    return mass.count * altitude.count * ci.count * tailwind.count;
  }

  /// Solves the rows from `first`, and gives them as CSV. An invalid row fails the run.
  [[nodiscard]] std::string block(std::uint64_t first, std::size_t count) {
    std::vector<double> masses(count);
    std::vector<double> altitudes(count);
    std::vector<double> indices(count);
    std::vector<double> winds(count);
    std::vector<double> densities(count);
    std::vector<double> temperatures(count);
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t row = first + i;
      winds[i] = tailwind.take(row);
      indices[i] = ci.take(row);
      altitudes[i] = altitude.take(row);
      masses[i] = mass.take(row);
      const es::Air air =
          temperature ? es::air_at(altitudes[i], *temperature) : es::isa(altitudes[i], isa_offset);
      densities[i] = air.density;
      temperatures[i] = air.temperature;
    }

    std::vector<es::Status> status(count);
    std::vector<double> speeds(count);
    std::vector<double> times(count);
    std::vector<double> energies(count);
    std::vector<es::Limit> limits(count);
    std::vector<std::string_view> messages(count);
    const es::batch::Report report = es::batch::solve(aircraft, {.mass = masses},
                                                      {.distance = leg.distance,
                                                       .air = {densities, temperatures},
                                                       .tailwind = winds,
                                                       .crosswind = leg.crosswind},
                                                      es::batch::CostIndex::constant(indices),
                                                      {.status = status,
                                                       .airspeed = speeds,
                                                       .time = times,
                                                       .energy = energies,
                                                       .limit = limits,
                                                       .message = messages});
    if (!report.ok()) throw Failure(std::string(report.message), other_failure);

    std::string csv;
    for (std::size_t i = 0; i < count; ++i) {
      if (status[i] == es::Status::invalid_input) throw Failure(worded(messages[i], asked));
      leg.air = {densities[i], temperatures[i]};
      tell_each(watch.check(masses[i], leg, speeds[i]));
      columns.write({masses[i], altitudes[i], indices[i], winds[i], leg.air, speeds[i], times[i],
                     energies[i]},
                    csv);
      fmt::format_to(std::back_inserter(csv), "{},{}\n", to_string(status[i]),
                     to_string(limits[i]));
    }
    return csv;
  }
};

}  // namespace

void run_table(const Flags& flags) {
  Flags settings = flags;
  settings.insert({{"distance", "1 nmi"}, {"tailwind", "0 kt"}, {"units", "si"}});
  const Section section(settings);
  const Aircraft aircraft = read_aircraft(section);
  tell_each(aircraft.notes);
  Scenario asked;
  asked.aircraft = aircraft;
  asked.sources = {section};
  Grid grid{aircraft.model(),
            {section, aircraft.heating_value()},
            StallWatch(aircraft),
            asked,
            {section, "mass", Kind::mass},
            {section, "altitude", Kind::altitude},
            {section, "ci", Kind::cost_index, aircraft.heating_value()},
            {section, "tailwind", Kind::speed}};
  if (!(grid.rows() <= most_rows)) {
    throw Failure(fmt::format("{:.3g} rows are over the limit of {:.0f}", grid.rows(), most_rows));
  }
  grid.leg.distance = section.quantity("distance", Kind::distance);
  section.read("crosswind", Kind::speed, grid.leg.crosswind);
  section.read("isa_offset", Kind::temperature_offset, grid.isa_offset);
  section.exclude("isa_offset", "temperature");
  if (section.has("temperature"))
    grid.temperature = section.quantity("temperature", Kind::temperature);

  // The first row and the last hold the ends of every axis, so bad input fails before any output.
  const auto rows = static_cast<std::uint64_t>(grid.rows());
  static_cast<void>(grid.block(0, 1) + grid.block(rows - 1, 1));
  print(grid.columns.header() + "status,limit\n");
  Progress progress;
  for (std::uint64_t row = 0; row < rows; row += block_rows) {
    print(grid.block(row, std::min<std::uint64_t>(block_rows, rows - row)));
    progress.show(row, rows);
  }
}

}  // namespace tool
