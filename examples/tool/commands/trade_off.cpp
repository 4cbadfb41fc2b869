// Time against fuel, over a range of cost indices.
#include "commands/axis.hpp"
#include "commands/commands.hpp"
#include "io/planning.hpp"
#include "io/waypoints.hpp"
#include "output/gnuplot.hpp"
#include "output/report.hpp"

namespace tool {
namespace {

using namespace es::units;

constexpr double most_indices = 200;

constexpr const char* trade_off_script = R"(set output 'trade_off.png'
set title label[1]
set xlabel 'Time (min)'
set ylabel label[2]
set offsets graph 0.08, graph 0.08, graph 0.08, graph 0.08
plot 'trade_off.tsv' using 1:2 with linespoints pointtype 7 title label[3], \
     'trade_off.tsv' using 1:2:3 with labels left offset 0.6,0.6 font ',9' notitle)";

constexpr const char* optimum_script = R"(, \
     'optimum.tsv' using 1:2 with points pointtype 6 pointsize 2.5 linetype 2 title label[4])";

struct TradeOff {
  Scenario scenario;
  std::vector<std::pair<double, es::Profile>> rows{};  ///< by cost index in W
  std::optional<es::Profile> optimum{};                ///< for the scenario's cost of delay

  [[nodiscard]] double heating_value() const { return scenario.aircraft.heating_value(); }

  /// In its currency.
  [[nodiscard]] double delay_money(const es::Profile& flight) const {
    return flight.ok() ? scenario.trip.delay.at(flight.time) * scenario.energy_price : std::nan("");
  }

  [[nodiscard]] Json row_json(double ci, const es::Profile& flight) const {
    return {{"cost_index", ci},
            {"status", to_string(flight.status)},
            {"time", flight.time},
            {"energy", flight.energy},
            {"fuel_mass", flight.energy / heating_value()},
            {"delay", flight.time - scenario.trip.delay.scheduled_time},
            {"delay_money", delay_money(flight)},
            {"message", flight.message}};
  }

  [[nodiscard]] Json json(es::Status status) const {
    Json list = Json::array();
    for (const auto& [ci, flight] : rows) list.push_back(row_json(ci, flight));
    return {{"status", to_string(status)},
            {"name", scenario.name},
            {"aircraft", scenario.aircraft.name},
            {"rows", list},
            {"optimum", optimum ? row_json(optimum->equivalent_cost_index, *optimum) : Json()}};
  }

  [[nodiscard]] std::string csv() const {
    std::string text = "cost_index_w,time_s,energy_j,fuel_kg,status\n";
    const auto cell = [](double value) {
      return std::isfinite(value) ? fmt::format("{}", value) : "";
    };
    for (const auto& [ci, flight] : rows)
      text += fmt::format("{},{},{},{},{}\n", ci, cell(flight.time), cell(flight.energy),
                          cell(flight.energy / heating_value()), to_string(flight.status));
    return text;
  }

  [[nodiscard]] std::string text() const {
    const Scale energy = Scale::of_energy(heating_value());
    const Scale index = Scale::of_cost_index(heating_value());
    const auto line = [&](double ci, const es::Profile& flight) {
      if (!flight.ok())
        return fmt::format("{:9.1f}  {}\n", ci / index.size, printable(flight.message));
      return fmt::format(
          "{:9.1f}{:>10}{:11.{}f}{}\n", ci / index.size, clock_text(flight.time),
          flight.energy / energy.size, energy.decimals(flight.energy),
          optimum ? fmt::format("{:>10}{:12.0f}",
                                clock_text(flight.time - scenario.trip.delay.scheduled_time),
                                delay_money(flight))
                  : "");
    };
    std::string text = fmt::format("{}\n\n{:>9}{:>10}{:>11}{}\n", printable(scenario.name),
                                   "CI " + std::string(index.unit), "time", energy.unit,
                                   optimum ? "     delay    its cost" : "");
    for (const auto& [ci, flight] : rows) text += line(ci, flight);
    if (!optimum) return text;
    return text + "\nThe optimum for the cost of delay:\n" +
           line(optimum->equivalent_cost_index, *optimum);
  }

  [[nodiscard]] Files plot(const std::string& directory) const {
    const Scale energy = Scale::of_energy(heating_value());
    const Scale index = Scale::of_cost_index(heating_value());
    const auto point = [&](const std::string& label, const es::Profile& flight) {
      return flight.ok() ? fmt::format("{}\t{}\t{}\n", flight.time / minute,
                                       flight.energy / energy.size, data_text(label))
                         : "";
    };
    std::string curve;
    // A label that would lie on the last one is left out.
    const double spread = std::abs(rows.front().second.energy - rows.back().second.energy);
    double labelled = 0;
    for (const auto& [ci, flight] : rows) {
      const bool is_crowded = std::abs(flight.energy - labelled) < 0.035 * spread;
      if (!is_crowded) labelled = flight.energy;
      curve += point(is_crowded ? "" : fmt::format("{:.4g}", ci / index.size), flight);
    }
    Files files{
        {"trade_off.tsv", curve},
        {"labels.tsv",
         fmt::format(
             "1\t{}\n2\t{} ({})\n3\tby cost index, in {}\n4\tthe optimum for the cost of delay\n",
             data_text(scenario.name), heating_value() > 0 ? "Fuel" : "Energy", energy.unit,
             index.unit)}};
    const bool is_marked = optimum && optimum->ok();
    if (is_marked) files.emplace_back("optimum.tsv", point("", *optimum));
    return draw(files, fmt::format("{}{}\n", trade_off_script, is_marked ? optimum_script : ""),
                {"trade_off.png"}, directory);
  }
};

/// Each row is planned for its constant cost index alone.
es::Profile plan_at(Scenario scenario, double ci) {
  scenario.ci = es::CostIndex::constant(ci);
  scenario.trip.delay = {};
  if (scenario.routing) {
    Routing routing = *scenario.routing;
    routing.outline.delay = {};
    scenario.routing = std::make_shared<const Routing>(std::move(routing));
  }
  return plan_scenario(scenario).profile;
}

TradeOff trade_off(const Outputs& outputs, Flags flags) {
  const Section given(flags);
  for (const char* key : {"geojson", "write_scenario"}) {
    if (given.has(key)) given.refuse(key, "is for one flight, and --ci gives a range");
  }
  flags["ci"] = "0 kW";
  TradeOff found{read_trip(outputs.scenario(), {Section(flags)})};
  outputs.protect_inputs(found.scenario);
  if (found.scenario.arrival_time)
    given.refuse("ci", "a range is of no use where arrival_time fixes the time");
  const Axis axis(given, "ci", Kind::cost_index, found.heating_value());
  if (axis.count > most_indices)
    given.refuse("ci", fmt::format("over the limit of {} cost indices", most_indices));
  if (std::min(axis.first, axis.last) < 0) given.refuse("ci", "must not be negative");
  tell_each(found.scenario.notes);
  for (std::uint64_t i = 0; i < static_cast<std::uint64_t>(axis.count); ++i) {
    std::uint64_t row = i;
    const double ci = axis.take(row);
    found.rows.emplace_back(ci, plan_at(found.scenario, ci));
  }
  if (found.scenario.trip.delay.costs.empty()) return found;
  flags.erase("ci");
  Scenario own = read_trip(outputs.scenario(), {Section(flags)});
  found.optimum = plan_scenario(own).profile;
  return found;
}

}  // namespace

void run_trade_off(const Flags& flags) {
  const Outputs outputs(flags);
  const TradeOff found = reported(flags, [&] { return trade_off(outputs, flags); });
  const es::Profile& best = std::ranges::min_element(found.rows, {}, [](const auto& row) {
                              return row.second.status;
                            })->second;
  outputs.send({best.ok(), [&] { return best.ok() ? found.text() : ""; },
                [&] { return found.json(best.status); }, [&] { return found.csv(); },
                [&](const std::string& directory) { return found.plot(directory); }});
  if (!best.ok()) throw failure_of(best, found.scenario.departure);
}

}  // namespace tool
