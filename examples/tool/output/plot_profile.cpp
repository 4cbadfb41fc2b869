#include "output/gnuplot.hpp"
#include "output/plot.hpp"
#include "output/profile_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tool {
namespace {

using namespace es::units;

constexpr const char* profile_script = R"(set output 'profile.png'
stats 'wind.tsv' using (abs($3)) name 'WIND' nooutput
stats 'brakes.tsv' using 1 name 'BRAKES' nooutput
stats 'charge.tsv' using 2 name 'CHARGE' nooutput
set multiplot layout (CHARGE_max < 0 ? 2 : 3),1 margins 0.09,(WIND_max > 0 ? 0.87 : 0.97),0.1,0.92 spacing 0.04
set palette defined (-1 '#f0a070', 0 'white', 1 '#80cdb5')
set cbrange [-WIND_max - 1:WIND_max + 1]
set cblabel 'Tailwind (kt)'
if (WIND_max == 0) { unset colorbox }
stats 'profile.tsv' using 1 nooutput
set xrange [0:STATS_max]
set offsets 0, 0, graph 0.15, 0
set title label[1]
if (CHARGE_max < 0) { set key bottom center horizontal } else { set key center center horizontal }
set format x ''
set ylabel 'Flight level'
set yrange [0:*]
plot 'wind.tsv' using 1:2:3 with image notitle, \
     'profile.tsv' using 1:2 with lines linetype 1 title 'flown', \
     'brakes.tsv' using 1:2 with lines linewidth 6 linecolor '#d02020' title (BRAKES_max > 0 ? 'speed brakes' : ''), \
     'marks.tsv' using 1:(strcol(4) eq 'hold' ? $2 : NaN) with points pointtype 6 pointsize 2.6 linewidth 2 linetype 1 notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'hold' ? $2 : NaN):3 with labels center offset 0,-1.3 font ',9' textcolor linetype 1 notitle, \
     'profile.tsv' using 1:5 with lines linetype 2 dashtype 2 title 'ceiling at this mass', \
     'marks.tsv' using 1:(strcol(4) eq 'min' ? $2 : NaN) with points pointtype 9 pointsize 1.3 linecolor 'black' notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'max' ? $2 : NaN) with points pointtype 11 pointsize 1.3 linecolor 'black' notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'left' ? $2 : NaN):3 with labels left offset 1,0 font ',9' notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'right' ? $2 : NaN):3 with labels right offset -1,0 font ',9' notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'level' ? $2 : NaN) with points pointtype 7 linetype 4 notitle
unset title
if (CHARGE_max >= 0) {
  set ylabel 'Charge (%)'
  set key top right horizontal
  plot [][0:110] 'charge.tsv' using 1:2 with lines title 'left', \
       'charge.tsv' using 1:3 with lines linetype 2 dashtype 2 title 'minimum'
}
set format x
set xlabel 'Distance (nmi)'
set ylabel 'Airspeed (kt)'
set key top center horizontal
plot 'profile.tsv' using 1:3 with lines title 'true', \
     'profile.tsv' using 1:4 with lines linetype 3 title 'calibrated', \
     'marks.tsv' using 1:(strcol(4) eq 'cas' ? $2 : NaN) with points pointtype 11 pointsize 1.3 linecolor 'black' notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'command' ? $2 : NaN) with points pointtype 7 linetype 4 notitle, \
     'marks.tsv' using 1:(strcol(4) eq 'words' ? $2 : NaN):3 with labels rotate by 90 right offset 0,-0.5 font ',9' textcolor linetype 4 notitle
unset multiplot
)";

/// K, in the row that is nearest to `altitude`.
double isa_offset_near(const es::Stretch& stretch, double altitude) {
  const auto row = std::ranges::min_element(
      stretch.weather, {}, [&](const es::Weather& at) { return std::abs(at.altitude - altitude); });
  return row == stretch.weather.end() ? 0 : row->isa_offset;
}

/// Rows of distance, flight level and tailwind in kt, on an even grid from the sea to `top`.
std::string winds_of(const es::Trip& trip, const es::Profile& profile, double top) {
  constexpr int columns = 240;
  constexpr int rows = 60;
  std::string winds;
  for (int column = 0; column < columns; ++column) {
    const double distance = (column + 0.5) / columns * profile.samples.back().distance;
    const es::Stretch& stretch = trip.stretches[profile.at_distance(distance).stretch];
    for (int row = 0; row < rows; ++row) {
      const double altitude = (row + 0.5) / rows * top;
      winds +=
          fmt::format("{:.7g}\t{:.7g}\t{:.1f}\n", distance / nmi, altitude / es::flight_level(1),
                      es::weather_at(stretch.weather, altitude).tailwind / knot);
    }
  }
  return winds;
}

/// Rows of distance, height on its axis, label and kind. A triangle points to the side of a
/// restriction that the flight must keep to.
std::string marks_of(const Scenario& scenario, const es::Profile& profile) {
  const double level = es::flight_level(1);
  // gnuplot fails on a kind that has no row, so each has one outside the picture.
  std::string marks;
  for (const char* kind :
       {"min", "max", "cas", "left", "right", "level", "command", "words", "hold"})
    marks += fmt::format("-1e6\t0\t-\t{}\n", kind);
  const auto mark = [&](const es::ProfileSample& at, double height, const std::string& label,
                        const char* kind) {
    if (std::isfinite(height))
      marks += fmt::format("{}\t{}\t{}\t{}\n", at.distance / nmi, height, data_text(label), kind);
  };
  for (const es::ProfileSample& at : profile.fixes) {
    const es::Fix& fix = scenario.trip.stretches[at.stretch].fix;
    if (restrictions_text(fix).empty()) continue;
    mark(at, fix.min_altitude / level, "", "min");
    mark(at, fix.max_altitude / level, "", "max");
    mark(at, fix.max_cas / knot, "", "cas");
    mark(at, at.altitude / level,
         is_named(scenario, at.stretch) ? scenario.place_names[at.stretch] : restrictions_text(fix),
         2 * at.distance < profile.samples.back().distance ? "left" : "right");
  }
  es::ProfileSample words{.distance = -HUGE_VAL};
  for (std::size_t i = 0; i < profile.commands.size(); ++i) {
    const es::ProfileSample& at = profile.commands[i];
    mark(at, at.altitude / level, "", "level");
    mark(at, at.calibrated_airspeed / knot, "", "command");
    // The labels of commands that come together stand side by side.
    words.distance = std::fmax(at.distance, words.distance + profile.samples.back().distance / 50);
    mark(words, at.calibrated_airspeed / knot, command_text(scenario, scenario.commands[i]),
         "words");
  }
  for (const auto& [kind, hold, start, end] : profile.phases) {
    if (kind == es::PhaseKind::holding)
      mark(start, start.altitude / level,
           fmt::format("hold {:.1f} min", (end.time - start.time) / minute), "hold");
  }
  return marks;
}

/// Rows of distance and flight level while the speed brakes are out, with a gap after each phase.
std::string brakes_of(const es::Profile& profile) {
  std::string rows = "-1e6\t0\n\n";
  for (const auto& [kind, hold, start, end] : profile.phases) {
    if (kind != es::PhaseKind::speed_brake_descent &&
        kind != es::PhaseKind::speed_brake_deceleration)
      continue;
    for (const es::ProfileSample& at : profile.samples) {
      if (at.time >= start.time && at.time <= end.time)
        rows += fmt::format("{}\t{}\n", at.distance / nmi, at.altitude / es::flight_level(1));
    }
    rows += '\n';
  }
  return rows;
}

}  // namespace

Files plot(const Scenario& scenario, const PlannedFlight& flight,
           const std::filesystem::path& directory) {
  const es::Profile& profile = flight.profile;
  const double top = std::ranges::max(profile.samples, {}, &es::ProfileSample::altitude).altitude;
  const double level = es::flight_level(1);
  const es::AnyAircraft aircraft = scenario.aircraft.model();
  std::string data;
  std::string charges;  // negative without a battery
  double highest_ceiling = top;
  for (const es::ProfileSample& at : profile.samples) {
    const es::Result ceiling =
        es::ceiling(aircraft, at.mass, isa_offset_near(scenario.trip.stretches[at.stretch], top));
    highest_ceiling = std::fmax(highest_ceiling, ceiling.value);
    data += fmt::format("{}\t{}\t{}\t{}\t{}\n", at.distance / nmi, at.altitude / level,
                        at.airspeed / knot, at.calibrated_airspeed / knot, ceiling.value / level);
    charges += fmt::format("{}\t{}\t{}\n", at.distance / nmi, std::fmax(100 * at.charge, -1),
                           100 * aircraft.battery.min_charge);
  }
  // The wind is shown as high as the flight could have gone.
  double highest = std::fmax(top, 1000 * ft);
  for (const es::Stretch& stretch : scenario.trip.stretches) {
    for (const double offered : stretch.levels.empty() ? scenario.trip.levels : stretch.levels) {
      if (offered <= highest_ceiling) highest = std::fmax(highest, offered);
    }
  }
  auto [files, map_title] =
      flight.geodesic ? map_data(scenario, flight) : std::pair<Files, std::string>();
  files.insert(files.end(), {{"profile.tsv", data},
                             {"wind.tsv", winds_of(scenario.trip, profile, highest)},
                             {"charge.tsv", charges},
                             {"brakes.tsv", brakes_of(profile)},
                             {"marks.tsv", marks_of(scenario, profile)},
                             {"labels.tsv", "1\t" + data_text(scenario.name) + "\n2\t" +
                                                data_text(map_title) + "\n"}});
  if (!flight.geodesic) return draw(files, profile_script, {"profile.png"}, directory);
  return draw(files, std::string(map_script) + profile_script, {"map.png", "profile.png"},
              directory);
}

}  // namespace tool
