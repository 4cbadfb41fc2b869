// Where a place, an altitude and a time lie among the points of a forecast's grid.
#pragma once

#include <econspeed/geo/weather.hpp>

namespace econspeed::detail {

/// The two points that a value lies between, with their weights.
struct Share {
  std::size_t index = 0;
  double weight = 0;
};
using Shares = std::array<Share, 2>;

class GridAxis {
 public:
  /// A point's index is its place in `values`.
  explicit GridAxis(const std::vector<double>& values) {
    for (std::size_t i = 0; i < values.size(); ++i) points_.push_back({values[i], i});
    if (!values.empty() && values.front() > values.back()) std::ranges::reverse(points_);
    for (std::size_t i = 1; i < points_.size(); ++i) {
      const double step = points_[i].value - points_[i - 1].value;
      is_sorted_ = is_sorted_ && step > 0;
      widest_step_ = std::fmax(widest_step_, step);
    }
  }

  [[nodiscard]] bool is_valid() const {
    return !points_.empty() && is_sorted_ && is_finite(highest() - lowest());
  }
  [[nodiscard]] double lowest() const { return points_.front().value; }
  [[nodiscard]] double highest() const { return points_.back().value; }

  /// Whether a gap at an end is no wider than those inside, apart from the rounding of a file.
  [[nodiscard]] bool spans(double gap) const { return gap <= 1.01 * widest_step_; }

  /// Makes the first point follow the last.
  void close(double period) { points_.push_back({lowest() + period, points_.front().index}); }

  [[nodiscard]] bool covers(double x, double margin) const {
    return x >= lowest() - margin && x <= highest() + margin;
  }

  /// Between the points on either side. Zero on a point, and beyond the ends.
  [[nodiscard]] double gap_at(double x) const {
    const auto above = std::ranges::upper_bound(points_, x, {}, &Point::value);
    if (above == points_.begin() || above == points_.end() || above[-1].value == x) return 0;
    return above->value - above[-1].value;
  }

  /// Beyond an end, that end has all the weight.
  [[nodiscard]] Shares shares_of(double x) const {
    const auto above = std::ranges::upper_bound(points_, x, {}, &Point::value);
    if (above == points_.begin()) return {{{above->index, 1}}};
    const Point& below = *(above - 1);
    if (above == points_.end()) return {{{below.index, 1}}};
    const double weight = (x - below.value) / (above->value - below.value);
    return {{{below.index, 1 - weight}, {above->index, weight}}};
  }

 private:
  struct Point {
    double value;
    std::size_t index;
  };

  std::vector<Point> points_;  ///< rising
  bool is_sorted_ = true;
  double widest_step_ = 0;
};

}  // namespace econspeed::detail

namespace econspeed::geo {

/// Each axis rises or falls throughout, in steps that need not be even.
struct GridAxes {
  std::vector<double> times{0};      ///< s since the departure; one alone holds throughout
  std::vector<double> pressures{};   ///< Pa
  std::vector<double> latitudes{};   ///< rad
  std::vector<double> longitudes{};  ///< rad, from −π to π or from 0 to 2π, over any seam
};

/// A point of the grid, with its weight in a place.
struct GridNode {
  std::size_t latitude = 0;   ///< its index on that axis
  std::size_t longitude = 0;  ///< likewise
  double weight = 0;          ///< from 0 to 1
  double wind_sign = 1;       ///< east and north are reversed beyond a pole
};

/// u, v and the temperature of fields(time, level, node), where the first two are indices.
template <class Fields>
concept GridFields =
    std::is_invocable_r_v<std::array<double, 3>, Fields, std::size_t, std::size_t, GridNode>;

/// Linear in time, pressure altitude, latitude and longitude, wherever the values are stored. It
/// serves a WeatherSource that does not hold them in three arrays.
class GridInterpolation {
 public:
  /// m. A pressure level stands for a flight level this near: 250 hPa is a foot under FL340.
  static constexpr double level_margin = 100 * units::ft;

  /// Without `has_temperatures`, the third of the fields is ignored.
  explicit GridInterpolation(const GridAxes& axes, bool has_temperatures = true)
      : altitudes_(altitudes_of(axes.pressures)),
        times_(axes.times),
        levels_(altitudes_),
        latitudes_(axes.latitudes),
        longitudes_(unwrapped(axes.longitudes)),
        message_(check(axes)),
        has_temperatures_(has_temperatures) {
    if (!message_.empty()) return;
    const double gap = turn - (longitudes_.highest() - longitudes_.lowest());
    is_global_ = longitudes_.spans(gap);
    if (is_global_ && gap > 0) longitudes_.close(turn);
  }

  /// Empty if the axes are valid.
  [[nodiscard]] std::string_view message() const { return message_; }

  /// Those that have a weight. None outside the grid.
  [[nodiscard]] std::vector<GridNode> nodes_around(const Position& position) const {
    const auto [latitude, longitude] = position;
    std::vector<GridNode> nodes;
    if (!std::isfinite(longitude) || !(std::abs(latitude) <= turn / 4 + angle_margin)) return nodes;
    if (latitudes_.covers(latitude, angle_margin)) {
      for (const auto& row : latitudes_.shares_of(latitude)) add_row(row, longitude, 1, nodes);
      return nodes;
    }
    // Past the last row of a global grid, the next one is that same row beyond the pole.
    const double last = std::clamp(latitude, latitudes_.lowest(), latitudes_.highest());
    const double to_pole = turn / 4 - std::copysign(1.0, latitude - last) * last;
    if (!is_global_ || !latitudes_.spans(to_pole)) return nodes;
    const std::size_t row = latitudes_.shares_of(latitude)[0].index;
    const double beyond = std::abs(latitude - last) / (2 * to_pole);
    add_row({row, 1 - beyond}, longitude, 1, nodes);
    add_row({row, beyond}, longitude + turn / 2, -1, nodes);
    return nodes;
  }

  /// The temperature goes by its ISA offset, so that a standard atmosphere stays one.
  template <GridFields Fields>
  [[nodiscard]] LocalWeather at(const Position& position, double altitude, double time,
                                Fields&& fields) const {
    if (!message_.empty()) return {.message = message_};
    if (!(altitude <= levels_.highest() + level_margin))
      return {.message = "the altitude is above the forecast's highest level",
              .is_above_forecast = true};
    const std::vector<GridNode> nodes = nodes_around(position);
    if (nodes.empty()) return {.message = "the route leaves the forecast's grid"};
    if (!times_.covers(time, times_.lowest() == times_.highest() ? detail::endless : 0))
      return {.message = "the time lies outside those of the forecast"};
    if (times_.gap_at(time) > 24 * units::hour)
      return {.message = "the forecast's times before and after are over 24 hours apart"};
    LocalWeather sum{0, 0, detail::standard_temperature(altitude),
                     altitude < levels_.lowest() - level_margin};
    if (!has_temperatures_) sum.note = "the forecast has no temperatures, so they are standard";
    // The wind aloft says nothing of that on the ground.
    double fade = 1;
    if (levels_.lowest() > detail::altitude_at(700e2) + level_margin)
      fade = std::clamp(altitude / levels_.lowest(), 0.0, 1.0);
    if (fade < 1 && sum.is_below_forecast)
      sum.note =
          "the forecast's lowest level is above 700 hPa, so below it the weather fades to calm "
          "standard air at sea level";
    for (const detail::Share& when : times_.shares_of(time)) {
      for (const detail::Share& level : levels_.shares_of(altitude)) {
        if (when.weight * level.weight == 0) continue;
        for (const GridNode& node : nodes) {
          const auto [east, north, temperature] = fields(when.index, level.index, node);
          const double weight = fade * when.weight * level.weight * node.weight;
          sum.east_wind += weight * node.wind_sign * east;
          sum.north_wind += weight * node.wind_sign * north;
          if (has_temperatures_)
            sum.temperature +=
                weight * (temperature - detail::standard_temperature(altitudes_[level.index]));
        }
      }
    }
    if (detail::is_finite(sum.east_wind + sum.north_wind + sum.temperature)) return sum;
    return {.message = "a value of the forecast is missing"};
  }

 private:
  static constexpr double turn = 2 * std::numbers::pi;
  static constexpr double angle_margin = 1e-6;  ///< rad: the rounding of an axis stored as float

  static std::vector<double> altitudes_of(std::vector<double> pressures) {
    for (double& value : pressures) value = value > 0 ? detail::altitude_at(value) : detail::unset;
    return pressures;
  }

  /// Without the jump at a seam.
  static std::vector<double> unwrapped(std::vector<double> longitudes) {
    for (std::size_t i = 1; i < longitudes.size(); ++i)
      longitudes[i] += turn * std::round((longitudes[i - 1] - longitudes[i]) / turn);
    return longitudes;
  }

  [[nodiscard]] std::string_view check(const GridAxes& axes) const {
    const auto is_angle = [](double angle) { return std::abs(angle) <= turn + angle_margin; };
    if (!times_.is_valid()) return "axes.times must rise or fall throughout";
    if (!levels_.is_valid() || levels_.lowest() > 32'000)
      return "axes.pressures must be in Pa, and rise or fall throughout";
    if (!latitudes_.is_valid() ||
        std::fmax(-latitudes_.lowest(), latitudes_.highest()) > turn / 4 + angle_margin)
      return "axes.latitudes must be in radians, and rise or fall throughout";
    if (!longitudes_.is_valid() || !std::ranges::all_of(axes.longitudes, is_angle))
      return "axes.longitudes must be in radians, and run east or west throughout";
    return "";
  }

  void add_row(const detail::Share& row, double longitude, double wind_sign,
               std::vector<GridNode>& nodes) const {
    longitude -= turn * std::floor((longitude - longitudes_.lowest() + angle_margin) / turn);
    if (!longitudes_.covers(longitude, angle_margin)) return;
    for (const detail::Share& column : longitudes_.shares_of(longitude)) {
      const double weight = row.weight * column.weight;
      if (weight > 0) nodes.push_back({row.index, column.index, weight, wind_sign});
    }
  }

  std::vector<double> altitudes_;  ///< m, of each pressure
  detail::GridAxis times_;
  detail::GridAxis levels_;
  detail::GridAxis latitudes_;
  detail::GridAxis longitudes_;
  std::string_view message_;
  bool has_temperatures_;
  bool is_global_ = false;  ///< in longitude
};

}  // namespace econspeed::geo
