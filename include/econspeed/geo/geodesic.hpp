// The shortest way between two places, by Karney's method (Algorithms for geodesics, 2013).
#pragma once

#include <econspeed/geo/weather.hpp>

#include <boost/geometry/core/radius.hpp>
#include <boost/geometry/formulas/karney_direct.hpp>
#include <boost/geometry/formulas/karney_inverse.hpp>
#include <boost/geometry/srs/spheroid.hpp>

namespace econspeed::detail {

/// A place on a geodesic.
struct TrackPoint {
  geo::Position position{};
  double track = unset;  ///< rad, clockwise from true north
};

class Geodesic {
 public:
  /// m: π times the polar radius. From there on, two ways can be equally short.
  static constexpr double antipodal_length = std::numbers::pi * 6'356'752.3142;

  Geodesic(const geo::Position& from, const geo::Position& to) : start_{off_pole(from)} {
    const double unit = inverse_unit();
    const auto way = Inverse::apply(from.longitude / unit, start_.position.latitude / unit,
                                    to.longitude / unit, off_pole(to).latitude / unit, Wgs84());
    start_.track = way.azimuth * unit;
    length_ = way.distance < same_place ? 0 : way.distance;
  }

  /// m
  [[nodiscard]] double length() const { return length_; }

  [[nodiscard]] const TrackPoint& start() const { return start_; }

  /// `distance` m from the start. The longitude lies from −π to π.
  [[nodiscard]] TrackPoint at(double distance) const {
    const double unit = direct_unit();
    const auto end =
        Direct::apply(start_.position.longitude / unit, start_.position.latitude / unit, distance,
                      start_.track / unit, Wgs84());
    return {{end.lat2 * unit, end.lon2 * unit}, end.reverse_azimuth * unit};
  }

 private:
  using Wgs84 = boost::geometry::srs::spheroid<double>;
  // Every output is asked for. Newton's step needs the reduced length, and Boost 1.74 otherwise
  // reads it uninitialised, and can be wrong by thousands of km.
  using Inverse = boost::geometry::formula::karney_inverse<double, true, true, true, true, true>;
  using Direct = boost::geometry::formula::karney_direct<double, true, true>;

  static constexpr double same_place = 1e-3;  ///< m

  /// By 0.1 mm, where a track has a meaning.
  static geo::Position off_pole(const geo::Position& position) {
    constexpr double highest = (90 - 1e-9) * units::degree;
    return {std::clamp(position.latitude, -highest, highest), position.longitude};
  }

  // In rad. Boost's inverse formula went from degrees to radians in 1.76, and its direct one in
  // 1.81, so each is asked: a radian of the equator is 6,378 km, and 1,000 km north is 9°.
  static double inverse_unit() {
    static const bool is_radian = Inverse::apply(0.0, 0.0, 1.0, 0.0, Wgs84()).distance > 6e6;
    return is_radian ? 1 : units::degree;
  }
  static double direct_unit() {
    static const bool is_radian = Direct::apply(0.0, 0.0, 1e6, 0.0, Wgs84()).lat2 < 1;
    return is_radian ? 1 : units::degree;
  }

  TrackPoint start_;
  double length_ = 0;
};

}  // namespace econspeed::detail
