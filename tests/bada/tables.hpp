// Holds an aircraft against the tables that EUROCONTROL computed for it.
#pragma once

#include <econspeed/bada.hpp>
#include <econspeed/profile/vertical_speed.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace check {

namespace es = econspeed;
using namespace es::units;  // NOLINT(google-global-names-in-headers)

struct Tally {
  int compared = 0;
  int differing = 0;
  int excused = 0;
  int skipped = 0;  ///< rows with flaps or gear, which are not modelled
};

inline std::vector<std::string> words_in(std::string line) {
  std::replace(line.begin(), line.end(), '|', ' ');
  std::istringstream stream(line);
  std::vector<std::string> words;
  for (std::string word; stream >> word;) words.push_back(word);
  return words;
}

/// A printed figure stands for every value within half of its last digit.
struct Printed {
  double value;
  double rounding;

  explicit Printed(const std::string& word)
      : value(std::stod(word)),
        rounding(0.5 * std::pow(0.1, word.find('.') == std::string::npos
                                         ? 0
                                         : word.size() - word.find('.') - 1)) {}
};

enum Column : std::uint8_t {
  level,
  temperature,
  tas = 5,
  cas,
  mass = 8,
  thrust,
  drag,
  flow,
  energy_share,
  rate,
  configuration = 15,
  flags
};

/// Thrust, drag, flow in kg/min, and the vertical speed in ft/min as the table prints it.
template <class Aircraft>
std::array<double, 4> figures(const Aircraft& aircraft, const std::string& phase,
                              const std::vector<std::string>& row, const es::FlightPoint& point) {
  const auto in_air =
      aircraft.in(es::Conditions{es::isa(point.altitude, point.isa_offset), point.altitude});
  const auto at = in_air(point.airspeed);
  const double resistance = at.drag(point.mass);
  if (phase.starts_with("CRUISE"))
    return {resistance, resistance, at.consumption(resistance) * minute, 0};
  // The share of the power that goes into height is under 1 only at constant CAS.
  const es::Hold hold = std::stod(row[energy_share]) < 1 ? es::Hold::cas : es::Hold::mach;
  const bool climbs = phase.starts_with("CLIMB");
  double vertical =
      es::vertical_speed(aircraft, point, hold, climbs ? es::Thrust::climb : es::Thrust::idle)
          .value *
      minute / ft;
  if (!climbs) return {at.idle_thrust(), resistance, at.idle_consumption() * minute, -vertical};
  if constexpr (std::same_as<Aircraft, es::bada::Aircraft3>) {
    // BADA 3's tables climb on reduced power, and print the factor to two digits only.
    const double reduction = aircraft.is_turboprop ? 0.25 : 0.15;
    if (std::stod(row[configuration]) < 1)
      vertical *= 1 - reduction * (aircraft.max_mass - point.mass) /
                          (aircraft.max_mass - aircraft.empty_mass);
  }
  return {at.climb_thrust(), resistance,
          es::detail::climb_consumption(at, at.climb_thrust()) * minute, vertical};
}

template <class Aircraft>
bool is_clean(const Aircraft& aircraft, const std::string& phase,
              const std::vector<std::string>& row) {
  if constexpr (std::same_as<Aircraft, es::bada::Aircraft3>) {
    const double least =
        1.3 * aircraft.stall_speed * std::sqrt(std::stod(row[mass]) / aircraft.reference_mass);
    return phase.starts_with("CLIMB") || std::stod(row[level]) >= 80 ||
           std::stod(row[cas]) >= least + 10;
  } else {
    return row.size() > configuration && row[configuration] == "CR";
  }
}

/// The clean rows of a .PTD file, to their printed digits.
template <class Aircraft>
Tally compare_ptd(const Aircraft& aircraft, const std::string& text) {
  Tally tally;
  std::istringstream lines(text);
  std::string phase;
  for (std::string line; std::getline(lines, line);) {
    const std::vector<std::string> row = words_in(line);
    if (row.size() == 3 && row[1] == "mass") phase = row[2];
    if (row.size() < 16 || line.find_first_not_of(" -.0123456789") < line.find('.')) continue;
    if (!is_clean(aircraft, phase, row)) {
      // Flaps and gear are out only near the ground.
      ++(std::stod(row[level]) < 100 ? tally.skipped : tally.differing);
      continue;
    }
    const double altitude = es::flight_level(std::stod(row[level]));
    const double isa_offset =
        std::round(std::stod(row[temperature]) - es::isa(altitude).temperature);
    // The speed and the mass are printed rounded too.
    std::vector<std::array<double, 4>> corners;
    for (const double faster : {-1.0, 1.0}) {
      for (const double heavier : {-0.5, 0.5}) {
        const double airspeed = (std::stod(row[tas]) + faster * Printed(row[tas]).rounding) * knot;
        corners.push_back(
            figures(aircraft, phase, row,
                    {std::stod(row[mass]) + heavier, altitude, airspeed, isa_offset}));
      }
    }
    const std::array columns{thrust, drag, flow, rate};
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Printed printed(row[columns[i]]);
      const auto [low, high] =
          std::ranges::minmax(corners, {}, [&](const auto& corner) { return corner[i]; });
      ++tally.compared;
      if (low[i] <= printed.value + printed.rounding && high[i] >= printed.value - printed.rounding)
        continue;
      ++tally.differing;
      std::printf("  %s, FL%s, %s kg: the %s is %.3f here, and %s there\n", phase.c_str(),
                  row[level].c_str(), row[mass].c_str(),
                  std::array{"thrust", "drag", "flow", "vertical speed"}[i], (low[i] + high[i]) / 2,
                  row[columns[i]].c_str());
    }
  }
  return tally;
}

/// The aircraft with no limit but MMO and the buffet: ECON.OPT holds for every altitude.
struct AtAnyAltitude {
  const es::bada::Family4& type;
  es::Limits limits{.max_mach = type.limits.max_mach, .min_mach = 0.2};
  double heating_value = type.heating_value;

  template <class AtSpeed>
  struct Flow {
    AtSpeed at;

    template <class X>
    [[nodiscard]] X level_consumption(const X& weight) const {
      return at.consumption(at.drag(weight));
    }
    [[nodiscard]] auto max_lift() const { return at.max_lift(); }
  };

  [[nodiscard]] auto in(const es::Conditions& conditions) const {
    return [in_air = type.in(conditions)](const auto& speed) {
      return Flow<decltype(in_air(speed))>{in_air(speed)};
    };
  }
};

/// Each cell of an ECON.OPT file within Mach 1e-4. One in a hundred may hold another local minimum
/// of our cost instead, if that is the costlier.
inline Tally compare_econ(const es::bada::Family4& type, const std::string& text) {
  const es::Modelled aircraft{AtAnyAltitude{type}};
  const es::Leg leg{1, es::isa(9 * km)};
  const double delta = leg.air.pressure() / 101'325;
  const double power = type.max_mass * 9.80665 * 340.294 * std::pow(delta, type.pressure_exponent) *
                       std::pow(leg.air.temperature / 288.15, type.temperature_exponent);
  Tally tally;
  std::istringstream lines(text);
  std::vector<std::string> indices;
  for (std::string line; std::getline(lines, line);) {
    const std::vector<std::string> row = words_in(line);
    if (!row.empty() && row[0] == "CCI") indices = row;
    if (row.size() < 2 || row.size() != indices.size() || row == indices) continue;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const es::DirectOperatingCost cost{aircraft,
                                         {std::stod(row[0]) * type.max_mass * delta},
                                         leg,
                                         es::CostIndex::constant(std::stod(indices[i]) * power)};
      const es::Solution best = es::minimize(cost);
      ++tally.compared;
      if (std::abs(best.mach() - std::stod(row[i])) <= 1e-4) continue;
      // The best speed within Mach 1e-3 of the table's.
      es::Leg narrow = leg;
      narrow.limits = {.max_mach = std::stod(row[i]) + 1e-3, .min_mach = std::stod(row[i]) - 1e-3};
      const es::Solution local = es::solve(aircraft, cost.state(), narrow, cost.cost_index());
      const bool is_other_minimum =
          std::abs(local.mach() - std::stod(row[i])) <= 1e-4 && local.cost > best.cost;
      ++(is_other_minimum ? tally.excused : tally.differing);
      std::printf("  CW %s, CCI %s: Mach %.6f here, and %s there, which costs %+.2e more%s\n",
                  row[0].c_str(), indices[i].c_str(), best.mach(), row[i].c_str(),
                  local.cost / best.cost - 1,
                  is_other_minimum ? ": the table has the costlier of two minima" : "");
    }
  }
  if (100 * tally.excused > tally.compared) tally.differing += std::exchange(tally.excused, 0);
  return tally;
}

}  // namespace check
