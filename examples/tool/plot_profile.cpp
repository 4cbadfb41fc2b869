#include "gnuplot.hpp"
#include "plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tool {
namespace {

using namespace es::units;

constexpr const char* profile_script = R"(set output 'profile.png'
set multiplot layout 2,1 margins 0.09,0.97,0.1,0.92 spacing 0.04
stats 'profile.tsv' using 1 nooutput
set xrange [0:STATS_max]
set offsets 0, 0, graph 0.1, 0
set title label[1]
set key bottom center horizontal
set format x ''
set ylabel 'Flight level'
set yrange [0:*]
plot 'profile.tsv' using 1:2 with lines title 'flown', \
     'profile.tsv' using 1:5 with lines dashtype 2 title 'ceiling at this mass'
unset title
set format x
set xlabel 'Distance (nmi)'
set ylabel 'Airspeed (kt)'
plot 'profile.tsv' using 1:3 with lines title 'true', \
     'profile.tsv' using 1:4 with lines linetype 3 title 'calibrated'
unset multiplot
)";

/// K, in the row that is nearest to `altitude`.
double isa_offset_near(const es::Stretch& stretch, double altitude) {
  const auto row = std::ranges::min_element(
      stretch.weather, {}, [&](const es::Weather& at) { return std::abs(at.altitude - altitude); });
  return row == stretch.weather.end() ? 0 : row->isa_offset;
}

}  // namespace

Files plot(const Solver& solver, const Scenario& scenario, const es::Profile& profile,
           const std::filesystem::path& directory) {
  const double top = std::ranges::max(profile.samples, {}, &es::ProfileSample::altitude).altitude;
  const double level = es::flight_level(1);
  std::string data;
  for (const es::ProfileSample& at : profile.samples) {
    const es::Result ceiling =
        solver.ceiling(at.mass, isa_offset_near(scenario.trip.stretches[at.stretch], top));
    data += fmt::format("{}\t{}\t{}\t{}\t{}\n", at.distance / nmi, at.altitude / level,
                        at.airspeed / knot, at.calibrated_airspeed / knot, ceiling.value / level);
  }
  return draw({{"profile.tsv", data}, {"labels.tsv", "1\t" + data_text(scenario.name) + "\n"}},
              profile_script, {"profile.png"}, directory);
}

}  // namespace tool
