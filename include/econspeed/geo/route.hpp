// Waypoints, and the track between them.
#pragma once

#include <econspeed/core/quiet.hpp>
#include <econspeed/flight/view.hpp>
#include <econspeed/geo/geodesic.hpp>
#include <econspeed/profile/trip.hpp>

namespace econspeed::detail {

/// "waypoints[3] (NAME)"
inline std::string waypoint_text(std::size_t index, const std::string& name) {
  return "waypoints[" + std::to_string(index) + (name.empty() ? "]" : "] (" + name + ")");
}

inline Outcome blamed(Outcome failure, std::size_t waypoint, const std::string& name) {
  failure.failed_waypoint = waypoint;
  failure.message = waypoint_text(waypoint, name) + ": " + failure.message;
  return failure;
}

}  // namespace econspeed::detail

namespace econspeed::geo {

/// A place on the route, with what holds there.
struct Waypoint {
  std::string name{};            ///< for messages
  Position position{};           ///< its latitude and longitude
  std::vector<double> levels{};  ///< m; if there are any, those of the leg that ends here
  Fix fix{};                     ///< its restrictions, and its RTA
  /// m flown on that leg, if not the geodesic's length: an arrival with its turns, say.
  double distance = detail::unset;
  bool is_free = false;  ///< plan_free_route() may take that leg off the geodesic
};

/// A part of a leg, short enough to have one weather. It becomes a Stretch, or a Leg.
struct Piece {
  std::size_t waypoint = 0;  ///< where its leg ends
  double end = 0;            ///< m from the start of the route
  double length = 0;         ///< m
  Position middle{};         ///< where its weather is taken
  double track = 0;          ///< rad, true, in the middle
};

/// The geodesics from waypoint to waypoint, cut into pieces. The first waypoint, and one that
/// repeats the one before, has a piece of no length. Unless ok(), there are no pieces.
class [[nodiscard]] Route {
 public:
  /// `piece_length` is the maximum in m. Keep it near the spacing of the forecast's grid, or under.
  explicit Route(View<Waypoint> waypoints, double piece_length = 40 * units::km)
      : waypoints_(waypoints.begin(), waypoints.end()), piece_length_(piece_length) {
    outcome_ = detail::quietly([&] { return lay_out(); });
    if (!ok()) pieces_.clear();
  }

  /// Whether the waypoints are valid.
  [[nodiscard]] bool ok() const { return outcome_.ok(); }
  /// Why they are not; empty if ok().
  [[nodiscard]] const std::string& message() const { return outcome_.message; }
  /// The index of the waypoint at fault, if one is.
  [[nodiscard]] auto failed_waypoint() const { return outcome_.failed_waypoint; }
  /// All three.
  [[nodiscard]] const Outcome& outcome() const { return outcome_; }

  /// As given.
  [[nodiscard]] const std::vector<Waypoint>& waypoints() const { return waypoints_; }
  /// m, as given.
  [[nodiscard]] double piece_length() const { return piece_length_; }
  /// In the order flown.
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }

  /// m; NaN unless ok().
  [[nodiscard]] double length() const { return ok() ? pieces_.back().end : detail::unset; }

  /// The index of the piece that ends at a waypoint, which is that of its stretch or its Leg.
  [[nodiscard]] std::size_t piece_of(std::size_t waypoint) const {
    const auto after = std::ranges::upper_bound(pieces_, waypoint, {}, &Piece::waypoint);
    return static_cast<std::size_t>(after - pieces_.begin()) - 1;
  }

  /// Whether a piece is the last on the way to its waypoint.
  [[nodiscard]] bool ends_at_waypoint(std::size_t piece) const {
    return piece == piece_of(pieces_[piece].waypoint);
  }

  /// Where a sample's `distance` in m lies. The longitude is from −π to π. NaN off the route.
  [[nodiscard]] Position position_at(double distance) const { return point_at(distance).position; }
  /// rad: the true track there.
  [[nodiscard]] double track_at(double distance) const { return point_at(distance).track; }

 private:
  [[nodiscard]] detail::TrackPoint point_at(double distance) const {
    return detail::quietly([&]() -> detail::TrackPoint {
      if (!(distance >= 0 && distance <= length() * (1 + 1e-9))) return {};
      const auto piece = std::partition_point(
          pieces_.begin(), pieces_.end() - 1,
          [&](const Piece& one) { return one.end < distance || one.end == 0; });
      const detail::Geodesic& way = geodesics_[piece->waypoint];
      const double to_go = pieces_[piece_of(piece->waypoint)].end - distance;
      const double flown = waypoints_[piece->waypoint].distance;
      return way.at(way.length() - (flown > 0 ? to_go * way.length() / flown : to_go));
    });
  }

  Outcome lay_out();
  const char* add_geodesic(std::size_t waypoint);

  std::vector<Waypoint> waypoints_;
  double piece_length_;
  std::vector<detail::Geodesic> geodesics_;  ///< to each waypoint
  std::vector<Piece> pieces_;
  Outcome outcome_;
};

inline Outcome Route::lay_out() {
  if (!(piece_length_ >= units::km)) return detail::invalid("piece_length must be at least 1 km");
  for (std::size_t i = 0; i < waypoints_.size(); ++i) {
    if (const char* cause = add_geodesic(i))
      return detail::blamed(detail::invalid(cause), i, waypoints_[i].name);
  }
  const auto first = std::ranges::find_if(pieces_, [](const Piece& one) { return one.length > 0; });
  if (first == pieces_.end()) return detail::invalid("waypoints must hold two different places");
  // A piece of no length has the track of its neighbour.
  double track = first->track;
  for (Piece& piece : pieces_) track = piece.track = piece.length > 0 ? piece.track : track;
  return detail::success();
}

inline const char* Route::add_geodesic(std::size_t waypoint) {
  const Position& to = waypoints_[waypoint].position;
  if (!(std::abs(to.latitude) <= std::numbers::pi / 2))
    return "latitude must lie from -90 to 90 degrees, and be in radians";
  if (!(std::abs(to.longitude) <= 2 * std::numbers::pi))
    return "longitude must lie from -360 to 360 degrees, and be in radians";
  const detail::Geodesic& way =
      geodesics_.emplace_back(waypoints_[waypoint == 0 ? 0 : waypoint - 1].position, to);
  if (!(way.length() < detail::Geodesic::antipodal_length))
    return "it is antipodal to the waypoint before, so the way is unclear: add one between them";
  const double start = pieces_.empty() ? 0 : pieces_.back().end;
  const double given = waypoints_[waypoint].distance;
  if (given < 0 || given > (waypoint == 0 ? 0 : 2 * detail::Geodesic::antipodal_length))
    return "distance must lie from 0 to once round the earth, and be 0 at the first";
  const double flown = std::isnan(given) ? way.length() : given;
  const double count = std::fmax(1, std::ceil(flown / piece_length_));
  const double length = flown / count;
  for (int i = 0; i < count; ++i) {
    const detail::TrackPoint middle = way.at((i + 0.5) * (way.length() / count));
    pieces_.push_back({waypoint, start + (i + 1) * length, length, middle.position, middle.track});
  }
  return nullptr;
}

/// For cruise_levels(), by the semicircular rule: eastbound on a true track from 0° to under 180°.
/// A geodesic keeps its direction, unless it passes over a pole; the track at `from` then counts.
[[nodiscard]] inline Direction direction(const Position& from, const Position& to) {
  // Two ways to write one meridian differ in their last bits.
  const double track = detail::quietly([&] { return detail::Geodesic(from, to).start().track; });
  return std::sin(track + 1e-9) > 0 ? Direction::eastbound : Direction::westbound;
}

/// The direction whose levels each leg flies. A turn across north or south changes it only if the
/// new direction then lasts for 150 nmi, and leaves the meridian by more than 10°. The first is
/// that of the first run of legs that lasts so long, or else the one that is flown the furthest.
[[nodiscard]] inline std::vector<Direction> directions(const std::vector<Waypoint>& waypoints) {
  constexpr double lasting = 150 * units::nmi;
  const double off_meridian = std::sin(10 * units::degree);
  std::vector<Direction> all;
  std::optional<Direction> flown;
  double east = 0;  // m, less those westbound
  double run = 0;   // m
  std::size_t first = 0;
  bool has_left = false;
  const auto of_way = [&](std::size_t i) {
    return direction(waypoints[i].position, waypoints[i + 1].position);
  };
  for (std::size_t i = 0; i + 1 < waypoints.size(); ++i) {
    const auto way = detail::quietly(
        [&] { return detail::Geodesic(waypoints[i].position, waypoints[i + 1].position); });
    const Direction own = of_way(i);
    run += way.length();
    east += own == Direction::eastbound ? way.length() : -way.length();
    has_left = has_left || std::abs(std::sin(way.start().track)) > off_meridian;
    if (i + 2 < waypoints.size() && of_way(i + 1) == own) continue;
    if (run >= lasting && (has_left || !flown)) {
      if (!flown) first = 0;
      all.resize(first);
      flown = own;
    }
    all.resize(i + 1, flown.value_or(own));
    run = 0;
    first = i + 1;
    has_left = false;
  }
  if (!flown) all.assign(all.size(), east < 0 ? Direction::westbound : Direction::eastbound);
  return all;
}

}  // namespace econspeed::geo
