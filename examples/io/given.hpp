// What a caller gives beside a scenario.
#pragma once

#include "io/forecast.hpp"
#include "io/section.hpp"

#include <filesystem>
#include <functional>
#include <vector>

namespace io {

struct Given {
  using OpenForecast = std::function<Forecast(const std::vector<std::filesystem::path>&)>;

  Section flags;                  ///< they come before the scenario's keys
  Json changes = Json::object();  ///< to the scenario's keys: see Section::change()
  OpenForecast open_forecast = read_grib;

  /// Of a program's keywords, those that the tool has as flags are flags, and the rest changes.
  static Given of(Json keywords, OpenForecast open_forecast) {
    Json flags = Json::object();
    for (const char* key : {"aircraft", "mass", "ci", "charge", "min_charge", "departure",
                            "weather", "free_route", "as_filed"}) {
      if (keywords.contains(key)) flags[key] = keywords[key];
      keywords.erase(key);
    }
    if (keywords.contains("zero_fuel_mass") && flags.contains("mass"))
      Section::of(flags).refuse("mass", "does not go with zero_fuel_mass");
    if (keywords.contains("zero_fuel_mass")) keywords["mass"] = nullptr;
    return {Section::of(flags), std::move(keywords), std::move(open_forecast)};
  }

  [[nodiscard]] Section applied_to(Section scenario) const {
    scenario.change(changes);
    return scenario;
  }
};

}  // namespace io
