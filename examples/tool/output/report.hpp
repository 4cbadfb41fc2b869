// What the commands share in reporting a result.
#pragma once

#include "io/failure.hpp"
#include "io/file_kind.hpp"
#include "io/records.hpp"
#include "io/waypoints.hpp"
#include "io/wording.hpp"
#include "output/output.hpp"

#include <econspeed/core/outcome.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace tool {

inline std::string json_text(const Json& object) {
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

inline void print_json(const Json& object) { print(json_text(object)); }

/// A line on the cost of delay of a Profile or a Flight, if the scenario has one.
template <std::derived_from<es::Outcome> Flown>
std::string delay_text(const Scenario& scenario, const Flown& flight) {
  if (std::isnan(flight.delay)) return "";
  const Scale ci = Scale::of_cost_index(scenario.aircraft.heating_value());
  const double money = flight.delay_cost * scenario.energy_price;
  return fmt::format("It is {} {}, which costs {:.{}f}{}\n", clock_text(std::abs(flight.delay)),
                     flight.delay > 0 ? "late" : "early", money, std::abs(money) < 100 ? 2 : 0,
                     std::isfinite(flight.equivalent_cost_index)
                         ? fmt::format(". The equivalent cost index is {:.1f} {}",
                                       flight.equivalent_cost_index / ci.size, ci.unit)
                         : "");
}

/// The forms in which `fly` and `plan` can give a result. Each is made only if it is asked for.
struct Report {
  bool is_ok;
  std::function<std::string()> text;
  std::function<Json()> json;
  std::function<std::string()> csv;
  std::function<Files(const std::string& directory)> plot;
  std::function<std::string()> scenario{};  ///< for --write-scenario
  std::function<std::string()> geojson{};
  std::string remark{};  ///< ends the text, or else goes to standard error
};

/// Where --json, --csv, --geojson, --plot and --write-scenario send it.
class Outputs {
 public:
  explicit Outputs(const Flags& flags) : flags_(flags) {
    if (flags_.has("json")) targets_.emplace_back("json", "");
    for (const char* key : {"csv", "geojson", "write_scenario"}) {
      if (!flags_.has(key)) continue;
      const bool may_print = key != std::string_view("write_scenario");
      const std::string file = may_print && flags_.text(key) == "-" ? "" : flags_.text(key);
      if (file.empty() && !may_print) flags_.refuse(key, "needs a file of its own");
      for (const auto& [other, taken] : targets_) {
        if (taken != file) continue;
        flags_.refuse(key, file.empty() ? "needs a file beside " + flags_.spelt(other)
                                        : "needs a file of its own");
      }
      targets_.emplace_back(key, file);
    }
    protect(scenario(), "the scenario");
    for (const auto& [key, file] : targets_) {
      if (!flags_.has("force") && is_input(file))
        flags_.refuse(key, "would overwrite " + file +
                               ", which is of a kind that this program reads; --force allows that");
    }
  }

  [[nodiscard]] std::filesystem::path scenario() const { return flags_.text("scenario"); }

  /// Refuses to write over an input.
  void protect(const std::filesystem::path& input, const std::string& what) const {
    for (const auto& [key, file] : targets_) {
      if (std::error_code absent; std::filesystem::equivalent(input, file, absent))
        flags_.refuse(key, "would overwrite " + what);
    }
  }

  void protect_inputs(const Scenario& read) const {
    if (const Section& file = read.sources.back(); file.has("route"))
      protect(file.directory() / file.text("route"), "the route");
    if (!read.routing || !read.routing->forecast) return;
    for (const std::filesystem::path& file : read.routing->forecast->files)
      protect(file, "the forecast");
  }

  void send(const Report& report) const {
    const auto content = [&](std::string_view key) {
      return key == "csv" ? report.csv() : key == "geojson" ? report.geojson() : report.scenario();
    };
    Files files;
    if (report.is_ok) {
      if (flags_.has("plot")) files = report.plot(flags_.text("plot"));
      for (const auto& [key, file] : targets_) {
        if (!file.empty()) files.emplace_back(file, content(key));
      }
    }
    const auto printed = std::ranges::find(targets_, "", &Target::second);
    if (printed == targets_.end())
      return save_and_print(
          files, report.text() + (report.remark.empty() ? "" : printable(report.remark) + "\n"));
    if (!report.remark.empty()) tell(report.remark);
    if (printed->first == "json") return save_and_print(files, json_text(report.json()));
    if (report.is_ok) save_and_print(files, content(printed->first));
  }

 private:
  using Target = std::pair<std::string, std::string>;  ///< a flag, and its file or none

  Section flags_;
  std::vector<Target> targets_;
};

/// Gives what `read` does. With --json, its failure is an object on standard output as well.
template <std::invocable Read>
auto reported(const Flags& flags, const Read& read) {
  try {
    return read();
  } catch (const Failure& failure) {
    if (flags.contains("json"))
      print_json({{"status", "invalid_input"}, {"message", failure.what()}});
    throw;
  }
}

}  // namespace tool
