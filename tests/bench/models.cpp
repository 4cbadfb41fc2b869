// The families of real aircraft.
#include "bench/rows.hpp"
#include "support/columns.hpp"
#include "support/data.hpp"

#include <econspeed/bada.hpp>
#include <econspeed/custom.hpp>

#ifndef ECONSPEED_IS_RELEASE
#include "bench/model_peer.hpp"
#endif

#include <cstdio>
#include <cstdlib>

namespace bench {
namespace {

namespace es = econspeed;
using support::Case;

#ifndef ECONSPEED_IS_RELEASE
void require(bool holds, const std::string& name, const char* complaint) {
  if (holds) return;
  std::fprintf(stderr, "%s: %s\n", name.c_str(), complaint);
  std::exit(1);
}

/// Ends the run if the peer finds a lower cost, or if it is less accurate than it is meant to be.
/// It may end in the costlier of two minima.
template <class Aircraft, class Peer>
void check_against_peer(const std::string& name, const std::vector<Case<Aircraft>>& cases,
                        const Peer& peer) {
  std::size_t bound = 0;
  std::size_t other_speed = 0;
  std::size_t other_cost = 0;
  for (const Case<Aircraft>& c : cases) {
    const es::Solution ours = c.solve();
    const Answer theirs = peer(c);
    bound += ours.status == es::Status::at_limit ? 1U : 0U;
    other_speed += std::abs(theirs.airspeed / ours.airspeed - 1) <= 1e-6 ? 0U : 1U;
    other_cost += std::abs(theirs.cost / ours.cost - 1) <= 1e-7 ? 0U : 1U;
    require(ours.ok() && !(theirs.cost < ours.cost * (1 - 1e-6)), name,
            "the peer finds a lower cost");
  }
  std::fprintf(
      stderr,
      "%s: %zu problems, %zu at a limit; the peer misses the speed on %zu and the cost on %zu\n",
      name.c_str(), cases.size(), bound, other_speed, other_cost);
  require(10 * other_speed < cases.size(), name, "the peer is not accurate enough");
}

template <class Aircraft>
void add_peer(const std::string& name, const Batches<Aircraft>& batches) {
  for (const std::vector<Case<Aircraft>>& batch : batches) {
    support::Table<Aircraft> table(batch);
    require(table.solve().ok(), name, "the batch is refused");
    for (std::size_t i = 0; i < batch.size(); ++i) {
      require(std::abs(table.airspeed[i] / batch[i].solve().airspeed - 1) <= 1e-6, name,
              "the batch disagrees");
    }
  }
  static const std::vector<Case<Aircraft>> cases = shuffled(batches);
  check_against_peer(name, cases, solve_by_brent<Aircraft>);
  add_each(name + "/peer_boost_brent", cases, [](const auto& c) { return solve_by_brent(c); });
}

#endif

template <class Aircraft>
void add_family(const std::string& name, const Batches<Aircraft>& batches) {
  add_solve_and_batch(name + release, batches);
#ifndef ECONSPEED_IS_RELEASE
  add_peer(name, batches);
#endif
}

/// A user's jet with a drag rise, whose consumption grows with the root of the Mach number.
struct UserJet {
  es::Limits limits{.min_speed = 150, .max_mach = 0.82};
  double heating_value = 43e6;

  template <class X>
  struct AtSpeed {
    X zero_lift, induced, per_thrust;

    [[nodiscard]] X drag(const X& mass) const { return zero_lift + induced * mass * mass; }
    [[nodiscard]] X consumption(const X& thrust) const { return per_thrust * thrust; }
  };

  [[nodiscard]] static auto in(const es::Conditions& conditions) {
    return [area = 62 * conditions.air.density,
            per_sound = 1 / conditions.air.speed_of_sound()]<class X>(const X& v) {
      using std::sqrt;
      const X force = area * v * v;
      const X excess = per_sound * v - 0.69;
      X rise = (excess * excess) * (excess * excess);
      if constexpr (es::Quantity<X> && requires { excess.value; }) {
        rise = es::math::where(excess.value > 0, rise, 0.0);
      } else if (excess < 0) {
        rise = X(0);
      }
      return AtSpeed<X>{force * (0.018 + 20.0 * rise), 0.039 * 9.80665 * 9.80665 / force,
                        1.15e-5 * sqrt(1.0 + per_sound * v)};
    };
  }
};

void add_custom() {
  using Model = es::Modelled<UserJet>;
  static const auto cases = draw_cases(4096, [](support::Random& random) {
    const support::FleetCase c = support::airline_leg(*es::fleet::find("A320"), random);
    return Case<Model>{{}, c.state, c.leg, c.ci};
  });
  const auto flow = [](const auto& v, const auto& mass, const es::Air& air) {
    const auto at = UserJet::in({air, 0})(v);
    return at.consumption(at.drag(mass));
  };
  const auto callable = es::custom_fuel_aircraft(flow, {UserJet().limits});
  add_each(std::string("custom") + release + "/callable", cases,
           [callable](const auto& c) { return es::solve(callable, c.state, c.leg, c.ci); });
  add_each(std::string("custom") + release + "/model", cases,
           [](const auto& c) { return c.solve(); });
#ifndef ECONSPEED_IS_RELEASE
  const auto peer = [](const Case<Model>& c) {
    const auto in_air = UserJet::in({c.leg.air, 0});
    return minimise_by_brent(c, 150, 0.82 * oracle::sound(c.leg.air), [&](double v) {
      return [at = in_air(v)](double mass) { return at.consumption(at.drag(mass)); };
    });
  };
  check_against_peer("custom", cases, peer);
  for (const auto& c : cases) {
    require(std::abs(es::solve(callable, c.state, c.leg, c.ci).cost / c.solve().cost - 1) < 1e-7,
            "custom", "the callable disagrees");
  }
  add_each("custom/peer_boost_brent", cases, peer);
#endif
}

}  // namespace

void add_models() {
  add_family("fleet", legs_of(es::fleet::types, legs_of_a_type));
  const auto twin = es::bada::read_xml(support::read_data("invented/twin.xml")).aircraft.value();
  add_family("bada4", legs_of(std::array{twin}, 2 * legs_of_a_type));
  add_custom();
}

}  // namespace bench
