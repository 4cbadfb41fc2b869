#include "output/plot.hpp"

#include "io/samples.hpp"
#include "io/wording.hpp"
#include "output/gnuplot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace tool {
namespace {

using namespace es::units;

constexpr const char* script = R"(set output 'cost.png'
set title label[1] . "\n" . label[2]
set xlabel 'True airspeed (km/h)'
set ylabel label[3]
set key outside right top Left reverse
stats 'minima.tsv' using 1 nooutput
plot for [i=0:STATS_records-1] 'cost.tsv' index i using 1:2 with lines title columnheader(2), \
     'minima.tsv' using 1:2 with points pointtype 7 linecolor 'black' title 'minima'

set output 'energy.png'
set title label[1]
set xlabel 'Distance (km)'
set ylabel label[4]
set key default left top Left reverse
plot 'flown.tsv' using 2:5 with lines title 'as flown', \
     'planned.tsv' using 2:5 with lines dashtype 2 title 'original schedule'

set output 'speed.png'
set multiplot layout 2,1 margins 0.1,0.97,0.17,0.91 spacing 0.05
set offsets 0, 0, graph 0.1, graph 0.1
stats 'flown.tsv' using 1 name 'flown' nooutput
stats 'planned.tsv' using 1 name 'planned' nooutput
set xrange [0:(flown_max > planned_max ? flown_max : planned_max)]
unset key
unset xlabel
set format x ''
set ylabel label[5]
plot 'flown.tsv' using 1:3 with lines, 'planned.tsv' using 1:3 with lines dashtype 2
unset title
set key at screen 0.53,0.03 center horizontal
set format x
set xlabel 'Time (min)'
set ylabel 'True airspeed (km/h)'
plot 'flown.tsv' using 1:4 with lines title 'as flown', \
     'planned.tsv' using 1:4 with lines dashtype 2 title 'original schedule'
unset multiplot
)";

std::string trace_data(const es::Flight<es::AnyAircraft>& flight, const Scale& ci,
                       const Scale& energy) {
  std::string data;
  trace(flight, [&](const es::Segment&, const es::Sample& at) {
    data += fmt::format("{}\t{}\t{}\t{}\t{}\n", at.time / minute, at.distance / km,
                        at.cost_index / ci.size, at.airspeed / kmh, at.energy / energy.size);
  });
  return data;
}

/// The choice of speed whose cost is drawn: the rest of a leg, with no time to keep, at a change of
/// cost index.
struct Decision {
  es::Segment segment;
  bool is_supposed;
};

/// The flight's first change of cost index. If it has none, a rise at the start is supposed.
Decision first_decision(const std::vector<es::Segment>& segments) {
  const auto changes = std::find_if(segments.begin(), segments.end(), [](const es::Segment& s) {
    return s.cost_index.initial >= 0 && s.cost_index.initial != s.cost_index.commanded;
  });
  const auto chosen = changes != segments.end() ? changes : segments.begin();
  Decision decision{*chosen, changes == segments.end()};
  es::Segment& segment = decision.segment;
  for (auto next = chosen + 1; next != segments.end() && next->leg_index == segment.leg_index;
       ++next) {
    segment.leg.distance += next->leg.distance;
  }
  const es::Leg& leg = segment.leg;
  segment.leg = {leg.distance, leg.air, leg.tailwind, leg.crosswind, leg.limits, leg.gravity};
  if (decision.is_supposed) {
    const double now = std::max(segment.start.cost_index, 0.0);
    segment.cost_index = {now, now + segment.energy / segment.time, 0};
  }
  return decision;
}

Files cost_data(const es::AnyAircraft& aircraft, const es::Segment& segment, const Scale& energy) {
  const es::State& state = segment.start.state;
  const auto solve = [&](const es::Leg& leg, double tau) {
    return es::solve(aircraft, state, leg,
                     {segment.cost_index.initial, segment.cost_index.commanded, tau});
  };
  const double time = solve(segment.leg, 0).time;
  const std::set<double> taus{0, 0.3 * time, time, std::numeric_limits<double>::infinity(),
                              segment.cost_index.time_constant};
  const double one_end = solve(segment.leg, *taus.begin()).airspeed;
  const double other_end = solve(segment.leg, *taus.rbegin()).airspeed;
  const double low = 0.8 * std::min(one_end, other_end);
  const double high = 1.2 * std::max(one_end, other_end);

  std::string curves;
  std::string minima;
  for (const double tau : taus) {
    const es::Solution best = solve(segment.leg, tau);
    minima += fmt::format("{}\t{}\n", best.airspeed / kmh, best.cost / energy.size);
    std::set<double> speeds{best.airspeed};
    for (int i = 0; i <= 300; ++i) speeds.insert(low + (high - low) * i / 300);
    curves += std::isinf(tau)
                  ? "speed\tτ = ∞\n"
                  : fmt::format("speed\tτ = {:.{}f} s\n", tau, tau > 0 && tau < 10 ? 2 : 0);
    for (const double speed : speeds) {
      // Held to one speed, the solver says whether the limits allow it.
      es::Leg held = segment.leg;
      held.limits.min_speed = std::max(held.limits.min_speed, speed);
      held.limits.max_speed = std::min(held.limits.max_speed, speed);
      const es::Solution at = solve(held, tau);
      if (at.ok()) curves += fmt::format("{}\t{}\n", speed / kmh, at.cost / energy.size);
    }
    curves += "\n\n";
  }
  return {{"cost.tsv", curves}, {"minima.tsv", minima}};
}

}  // namespace

Files plot(const Scenario& scenario, const std::filesystem::path& directory) {
  const es::AnyAircraft aircraft = scenario.aircraft.model();
  const double heating_value = aircraft.heating_value;
  const Scale energy = Scale::of_energy(heating_value);
  const Scale ci = Scale::of_cost_index(heating_value);
  const es::Flight<es::AnyAircraft> planned =
      es::fly(aircraft, scenario.state, scenario.legs, scenario.ci, {}, scenario.trip.delay);
  const es::Flight<es::AnyAircraft> flown = es::fly(
      aircraft, scenario.state, scenario.legs, scenario.ci, scenario.commands, scenario.trip.delay);
  if (!flown.ok()) throw Failure(worded(flown.message, scenario), flown.status);
  const auto [segment, is_supposed] = first_decision(flown.segments);

  Files files = cost_data(aircraft, segment, energy);
  files.emplace_back("flown.tsv", trace_data(flown, ci, energy));
  files.emplace_back("planned.tsv", trace_data(planned, ci, energy));
  files.emplace_back(
      "labels.tsv",
      fmt::format(
          "1\t{}\n2\tThe {:.0f} km after km {:.0f}, {} the CI goes from {:.1f} to {:.1f} {}\n"
          "3\tCost J ({}{})\n4\t{} used ({})\n5\tCost index ({})\n",
          data_text(scenario.name), segment.leg.distance / km, segment.start.distance / km,
          is_supposed ? "if" : "as", segment.cost_index.initial / ci.size,
          segment.cost_index.commanded / ci.size, ci.unit, energy.unit,
          heating_value > 0 ? " of fuel" : "", heating_value > 0 ? "Fuel" : "Energy", energy.unit,
          ci.unit));
  return draw(files, script, {"cost.png", "speed.png", "energy.png"}, directory);
}

}  // namespace tool
