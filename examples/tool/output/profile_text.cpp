#include "output/profile_text.hpp"

#include "output/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace tool {
namespace {

using namespace es::units;

/// One text if the two are the same.
std::string from_to(const std::string& from, const std::string& to) {
  return from == to ? from : from + " to " + to;
}

template <class Timed>
requires requires(Timed timed) { timed.not_before; }
void add_times(const Timed& timed, std::vector<std::string>& parts) {
  if (!std::isnan(timed.arrival_time)) parts.push_back("RTA " + clock_text(timed.arrival_time));
  if (timed.not_before > 0) parts.push_back("not before " + clock_text(timed.not_before));
  if (std::isfinite(timed.not_after)) parts.push_back("not after " + clock_text(timed.not_after));
}

/// The unit of a profile's energy, and its decimals.
struct EnergyColumn {
  Scale scale;
  int decimals = 0;
  const char* charge = "";  ///< the heading of the next column, if there is a battery
};

std::string phases_text(const es::Profile& profile, const EnergyColumn& energy) {
  const auto name_of = [](const es::Phase& phase) {
    std::string kind(to_string(phase.kind));
    std::replace(kind.begin(), kind.end(), '_', ' ');
    return kind;
  };
  std::size_t width = 14;
  for (const es::Phase& phase : profile.phases) width = std::max(width, name_of(phase).size() + 2);
  std::string text =
      fmt::format("{:<{}}{:<19}{:<12}{:<16}{:>7}{:>8}{:>9}{}\n", "phase", width, "level", "CAS kt",
                  "Mach", "to nmi", "min", energy.scale.unit, energy.charge);
  for (const es::Phase& phase : profile.phases) {
    const auto both = [&](double es::ProfileSample::*field, double unit, int digits) {
      // A hold slows down, and ends at the speed that it began with.
      const bool holds = phase.kind == es::PhaseKind::holding;
      const es::ProfileSample middle = profile.at_time((phase.start.time + phase.end.time) / 2);
      return from_to(fmt::format("{:.{}f}", (holds ? middle : phase.start).*field / unit, digits),
                     fmt::format("{:.{}f}", (holds ? middle : phase.end).*field / unit, digits));
    };
    text += fmt::format("{:<{}}{:<19}{:<12}{:<16}{:7.1f}{:8.1f}{:9.{}f}{}\n", name_of(phase), width,
                        from_to(level_text(phase.start.altitude), level_text(phase.end.altitude)),
                        both(&es::ProfileSample::calibrated_airspeed, knot, 0),
                        both(&es::ProfileSample::mach, 1, 3), phase.end.distance / nmi,
                        (phase.end.time - phase.start.time) / minute,
                        (phase.end.energy - phase.start.energy) / energy.scale.size,
                        energy.decimals, charge_cell(phase.end.charge));
  }
  return text;
}

/// The fixes that have a name or a restriction, and the commands, in the order flown.
std::string events_text(const Scenario& scenario, const es::Profile& profile,
                        const EnergyColumn& energy) {
  struct Event {
    es::ProfileSample at;
    std::string name;
    std::string remark;
  };
  std::vector<Event> events;
  for (const es::ProfileSample& at : profile.fixes) {
    const std::string remark = restrictions_text(scenario.trip.stretches[at.stretch].fix);
    if (is_named(scenario, at.stretch) || !remark.empty())
      events.push_back({at, printable(scenario.place_names[at.stretch]), remark});
  }
  for (std::size_t i = 0; i < profile.commands.size(); ++i)
    events.push_back(
        {profile.commands[i], "ATC", printable(command_text(scenario, scenario.commands[i]))});
  if (events.empty()) return "";
  std::ranges::stable_sort(events, {}, [](const Event& event) { return event.at.time; });
  std::string text =
      fmt::format("\n{:<14}{:<9}{:>7}{:>7}{:>8}{:>10}{:>9}{}\n", "fix", "level", "CAS kt", "Mach",
                  "at nmi", "time", energy.scale.unit, energy.charge);
  for (const auto& [at, name, remark] : events) {
    text +=
        fmt::format("{:<13} {:<9}{:7.0f}{:7.3f}{:8.1f}{:>10}{:9.{}f}{}{}\n", name,
                    level_text(at.altitude), at.calibrated_airspeed / knot, at.mach,
                    at.distance / nmi, clock_text(at.time), at.energy / energy.scale.size,
                    energy.decimals, charge_cell(at.charge), remark.empty() ? "" : "  " + remark);
  }
  return text;
}

}  // namespace

std::string restrictions_text(const es::Fix& fix) {
  std::vector<std::string> parts;
  if (std::isfinite(fix.min_altitude) && std::isfinite(fix.max_altitude)) {
    parts.push_back("at " + from_to(level_text(fix.min_altitude), level_text(fix.max_altitude)));
  } else if (std::isfinite(fix.min_altitude)) {
    parts.push_back("at or above " + level_text(fix.min_altitude));
  } else if (std::isfinite(fix.max_altitude)) {
    parts.push_back("at or below " + level_text(fix.max_altitude));
  }
  if (std::isfinite(fix.max_cas)) parts.push_back(fmt::format("max {:.0f} kt", fix.max_cas / knot));
  add_times(fix, parts);
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string command_text(const Scenario& scenario, const es::Command& command) {
  const Scale ci = Scale::of_cost_index(scenario.aircraft.heating_value());
  if (!std::isnan(command.cost_index))
    return fmt::format("CI {:.4g} {}", command.cost_index / ci.size, ci.unit);
  if (!std::isnan(command.mach)) return fmt::format("Mach {:.3g}", command.mach);
  if (!std::isnan(command.cas)) return fmt::format("{:.0f} kt", command.cas / knot);
  if (!std::isnan(command.speed)) return fmt::format("{:.0f} kt true", command.speed / knot);
  if (!std::isnan(command.level)) return level_text(command.level);
  if (!std::isnan(command.hold)) return fmt::format("hold {:.3g} min", command.hold / minute);
  if (command.resume) return "resume";
  std::vector<std::string> parts;
  add_times(command, parts);
  return fmt::format("{}{}", fmt::join(parts, ", "),
                     command.leg ? " at " + scenario.place_names[*command.leg] : "");
}

std::string text_of(const Scenario& scenario, const es::Profile& profile) {
  const Scale scale = Scale::of_energy(scenario.aircraft.heating_value());
  const EnergyColumn energy{scale, scale.decimals(profile.energy),
                            scenario.aircraft.has_battery() ? "  charge" : ""};
  return fmt::format(
      "{}\n\n{}{}\nTop of descent at {:.1f} nmi. Arrival at {}{}, with {:.{}f} {} used{}{}\n",
      printable(scenario.name), phases_text(profile, energy),
      events_text(scenario, profile, energy), profile.top_of_descent / nmi,
      arrival_text(scenario.departure, profile.time),
      scenario.commands.empty() ? "" : ", a shift of " + clock_text(profile.arrival_shift),
      profile.energy / scale.size, energy.decimals, scale.unit,
      charge_text(profile.samples.back().charge),
      profile.status == es::Status::at_limit ? "\nAt a limit: " + profile.message : "");
}

}  // namespace tool
