// The equations of motion, integrated along an altitude, a Mach number or a distance. Each move
// checks the aircraft's limits as it goes. The Mach number carries over from stretch to stretch.
#pragma once

#include <econspeed/profile/airplane.hpp>
#include <econspeed/profile/result.hpp>
#include <econspeed/profile/sky.hpp>
#include <econspeed/profile/vertical_speed.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>

namespace econspeed::detail {

/// All that stays the same while a profile is sought.
struct World {
  const Airplane& airplane;
  const Trip& trip;
  Sky sky;
  State departure;
  double start_mach = 0;
  double end_mach = 0;

  [[nodiscard]] double mass_after(double energy) const {
    return departure.mass - airplane.mass_per_energy * energy;
  }
};

struct Position {
  double time = 0;
  double distance = 0;
  double energy = 0;
  double altitude = 0;
  double mach = 0;
  std::size_t stretch = 0;
};

enum class Fault : std::uint8_t { none, limit, mass, model };

/// m/s: a climb or a descent that is slower never ends.
inline constexpr double least_vertical_speed = 0.02;

class Motion {
 public:
  /// A moment to go back to, with what had been recorded by then.
  struct Checkpoint {
    Position here;
    Fault fault = Fault::none;
    Profile record;
  };

  /// With a `record`, the steps are short, and each is written to it.
  Motion(const World& world, const Position& start, Profile* record)
      : here(start), world_(&world), record_(record) {}

  Position here;
  Fault fault = Fault::none;

  [[nodiscard]] double mass() const { return world_->mass_after(here.energy); }
  [[nodiscard]] bool is_recorded() const { return record_ != nullptr; }

  [[nodiscard]] Checkpoint checkpoint() const {
    return {here, fault, is_recorded() ? *record_ : Profile{}};
  }

  void go_back(const Checkpoint& to) {
    here = to.here;
    fault = to.fault;
    if (is_recorded()) *record_ = to.record;
  }

  /// At the lower of a CAS, which may be infinite, and a Mach number. The speed must be that
  /// already.
  bool change_altitude(double target, double cas, double mach, PhaseKind kind) {
    double crossover = -infinity<double>();
    if (is_finite(cas)) {
      const double impact =
          sea_level_pressure<double>() * impact_ratio(squared(cas / sea_level_sound<double>()));
      crossover = altitude_at(impact / impact_ratio(mach * mach));
    }
    while (here.altitude != target && fault == Fault::none) {
      const double from = here.altitude;
      const bool crosses = (crossover - from) * (target - crossover) > 0;
      const double to =
          toward(from, world_->sky.next_bend(here.stretch, from, crosses ? crossover : target),
                 is_recorded() ? 100 : 1250);
      const Hold hold = (from + to) / 2 < crossover ? Hold::cas : Hold::mach;
      const double lapse = (world_->sky.temperature(here.stretch, to) -
                            world_->sky.temperature(here.stretch, from)) /
                           (to - from);
      step(from, to, kind, hold, infinity<double>(), [&](double altitude, double mass) {
        const Surroundings around = world_->sky.at(here.stretch, altitude);
        const double now = hold == Hold::cas ? mach_at(cas, around.conditions.air) : mach;
        const double airspeed = now * around.sound;
        const Forces forces =
            forces_at(around, now, mass, to > from ? Throttle::climb : Throttle::idle, 0);
        const double height = mass * energy_per_height(around.conditions, now, hold, lapse);
        const double rate = (forces.thrust - forces.drag) * airspeed / height;
        require(height > 0 && (to > from ? rate : -rate) > least_vertical_speed);
        return Rates{1 / rate, around.ground_speed(airspeed), forces.power, altitude, now};
      });
    }
    return fault == Fault::none;
  }

  /// It ends early at the distance `until`.
  bool change_speed(double target, double until = infinity<double>()) {
    if (magnitude<double>(target - here.mach) < 1e-9) here.mach = target;
    while (here.mach != target && here.distance < until && fault == Fault::none) {
      const bool gains = target > here.mach;
      const Surroundings around = world_->sky.at(here.stretch, here.altitude);
      const double to = toward(here.mach, target, is_recorded() ? 0.005 : 0.05);
      step(here.mach, to, gains ? PhaseKind::acceleration : PhaseKind::deceleration, Hold::none,
           until, [&](double mach, double mass) {
             const double airspeed = mach * around.sound;
             const Forces forces =
                 forces_at(around, mach, mass, gains ? Throttle::greatest : Throttle::idle, 0);
             const double acceleration = (forces.thrust - forces.drag) / mass;
             require((gains ? acceleration : -acceleration) * airspeed >
                     least_vertical_speed * around.conditions.gravity);
             return Rates{around.sound / acceleration, around.ground_speed(airspeed), forces.power,
                          here.altitude, mach};
           });
    }
    return fault == Fault::none;
  }

  /// Level to a distance in this stretch, while the throttle takes the Mach number to `mach`.
  bool cruise(const Surroundings& around, double to, double mach) {
    const double from = here.distance;
    const double first = here.mach;
    const double drift = (mach - first) / (to - from);
    step(from, to, PhaseKind::cruise, Hold::none, infinity<double>(),
         [&](double distance, double mass) {
           const double now = first + drift * (distance - from);
           const double ground_speed = around.ground_speed(now * around.sound);
           const Forces forces = forces_at(around, now, mass, Throttle::needed,
                                           mass * drift * around.sound * ground_speed);
           require(forces.spare_thrust >= 0);
           return Rates{1 / ground_speed, ground_speed, forces.power, here.altitude, now};
         });
    here.distance = to;
    if (to >= world_->sky.end_of(here.stretch)) ++here.stretch;
    return fault == Fault::none;
  }

  bool require(bool holds) {
    if (!holds && fault == Fault::none) fault = Fault::limit;
    return fault == Fault::none;
  }

  [[nodiscard]] ProfileSample sample() const {
    const Air air = world_->sky.at(here.stretch, here.altitude).conditions.air;
    return {here.time,
            here.distance,
            here.altitude,
            tas_from_mach(here.mach, air),
            cas_from_mach(here.mach, air),
            here.mach,
            mass(),
            here.energy,
            here.stretch};
  }

 private:
  /// At one point of a move.
  struct Rates {
    double time;  ///< s for each unit of the variable that the move runs along
    double ground_speed;
    double power;
    double altitude;
    double mach;
  };

  /// The first of the fewest even steps, none longer than `most`.
  static double toward(double from, double to, double most) {
    const double steps = std::ceil(magnitude<double>(to - from) / most);
    return steps <= 1 ? to : from + (to - from) / steps;
  }

  Forces forces_at(const Surroundings& around, double mach, double mass, Throttle throttle,
                   double extra) {
    const Limits& limits = world_->airplane.limits;
    const double airspeed = mach * around.sound;
    const Forces forces =
        world_->airplane.forces(around.conditions, airspeed, mass, throttle, extra);
    if (!(mass > 0.1 * world_->departure.mass) && fault == Fault::none) fault = Fault::mass;
    constexpr double rounding = 1 + 1e-12;
    require(!(forces.spare_lift < 0) && forces.headroom >= 0 && around.ground_speed(airspeed) > 0 &&
            airspeed <= limits.max_speed * rounding && airspeed * rounding >= limits.min_speed &&
            mach * rounding >= limits.min_mach);
    if (limits.min_cas > 0)
      require(mach * rounding >= mach_at(limits.min_cas, around.conditions.air));
    if (!(is_finite(forces.drag + forces.thrust + forces.power) && forces.power >= 0) &&
        fault == Fault::none)
      fault = Fault::model;
    return forces;
  }

  /// Kutta's third-order step, which is Simpson's rule where the mass does not matter.
  template <std::invocable<double, double> RatesAt>
  Position kutta(double from, double to, const RatesAt& rates_at) {
    const double width = to - from;
    const double loss = width * world_->airplane.mass_per_energy;
    const Rates a = rates_at(from, mass());
    const Rates b = rates_at((from + to) / 2, mass() - loss * a.time * a.power / 2);
    const Rates c = rates_at(to, mass() - loss * (2 * b.time * b.power - a.time * a.power));
    const auto sum = [&](double x, double y, double z) {
      return width * (a.time * x + 4 * b.time * y + c.time * z) / 6;
    };
    return {here.time + sum(1, 1, 1),
            here.distance + sum(a.ground_speed, b.ground_speed, c.ground_speed),
            here.energy + sum(a.power, b.power, c.power),
            c.altitude,
            c.mach,
            here.stretch};
  }

  /// Stops short at the end of the stretch, at the distance `until`, and where samples would lie
  /// too far apart.
  template <std::invocable<double, double> RatesAt>
  void step(double from, double to, PhaseKind kind, Hold hold, double until,
            const RatesAt& rates_at) {
    const double end = kind == PhaseKind::cruise
                           ? infinity<double>()
                           : smaller<double>(world_->sky.end_of(here.stretch), until);
    Position next = kutta(from, to, rates_at);
    while (is_recorded() && kind != PhaseKind::cruise && fault == Fault::none &&
           next.time - here.time > 4 * units::minute) {
      next = kutta(from, to = (from + to) / 2, rates_at);
    }
    const bool leaves = next.distance > end;
    for (int i = 0; leaves && i < 24 && fault == Fault::none &&
                    magnitude<double>(next.distance - end) > (is_recorded() ? 1e-6 : 10);
         ++i) {
      to = from + (to - from) * (end - here.distance) / (next.distance - here.distance);
      next = kutta(from, to, rates_at);
    }
    if (leaves) next.distance = end;
    if (!require(next.time >= here.time)) return;
    const ProfileSample before = is_recorded() ? sample() : ProfileSample{};
    here = next;
    if (is_recorded()) write(before, kind, hold);
    if (leaves && end == world_->sky.end_of(here.stretch)) ++here.stretch;
  }

  void write(const ProfileSample& before, PhaseKind kind, Hold hold) {
    std::vector<Phase>& phases = record_->phases;
    if (phases.empty() || phases.back().kind != kind || phases.back().hold != hold)
      phases.push_back({kind, hold, before});
    if (record_->samples.empty() ||
        magnitude<double>(record_->samples.back().airspeed - before.airspeed) > 1e-6) {
      record_->samples.push_back(before);
    }
    record_->samples.back().stretch = before.stretch;
    record_->samples.push_back(phases.back().end = sample());
  }

  const World* world_;
  Profile* record_;
};

}  // namespace econspeed::detail
