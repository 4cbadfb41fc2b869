// The [fuel] of a scenario.
#include "io/scenario.hpp"

namespace io {

es::FuelPolicy read_fuel(const Section& section, double heating_value) {
  const Keys keys{"contingency", "alternate", "final_reserve", "extra", "taxi", "at_takeoff"};
  section.allow({keys});
  for (const std::string_view key : keys) {
    if (section.si_number(key))
      section.refuse(key,
                     R"(needs its unit, as in "900 kg": here a number could be one of several)");
  }
  es::FuelPolicy policy;
  // A part is an amount, or else the figure of its rule.
  const auto read = [&](const char* key, double& amount, Kind kind, double& figure,
                        const char* forms) {
    if (!section.has(key)) return;
    const std::optional<double> energy =
        quantity_if(section.text(key), Kind::energy, heating_value);
    const std::optional<double> value = energy ? energy : quantity_if(section.text(key), kind);
    // An amount that is badly written has a reason of its own.
    const std::string unit =
        section.text(key).substr(section.text(key).find_last_of("0123456789") + 1);
    if (!value && quantity_if("1" + unit, Kind::energy, heating_value))
      section.read(key, Kind::energy, amount, heating_value);
    if (!value)
      section.refuse(key,
                     std::string(heating_value > 0 ? R"(give a mass such as "900 kg", or )"
                                                   : R"(give an energy such as "2 kWh", or )") +
                         forms);
    if (*value < 0) section.refuse(key, "must not be negative");
    (energy ? amount : figure) = *value;
  };
  const char* contingencies =
      R"(a share of the trip such as "5%", or a time of holding such as "15 min")";
  if (section.has("contingency") && section.text("contingency").find('%') != std::string::npos) {
    read("contingency", policy.contingency, Kind::number, policy.contingency_share, contingencies);
  } else if (section.has("contingency")) {
    policy.contingency_share = 0;
    read("contingency", policy.contingency, Kind::time, policy.min_contingency_time, contingencies);
  }
  read("alternate", policy.alternate, Kind::distance, policy.alternate_distance,
       R"(a distance such as "120 nmi")");
  read("final_reserve", policy.final_reserve, Kind::time, policy.final_reserve_time,
       R"(a time of holding such as "30 min")");
  section.read("extra", Kind::energy, policy.extra, heating_value);
  section.read("taxi", Kind::energy, policy.taxi, heating_value);
  section.read("at_takeoff", Kind::energy, policy.takeoff_fuel, heating_value);
  return policy;
}

}  // namespace io
