// The families of real aircraft.
#include "bench/model_peer.hpp"
#include "bench/rows.hpp"
#include "support/columns.hpp"
#include "support/data.hpp"

#include <econspeed/bada.hpp>
#include <econspeed/custom.hpp>

#include <cstdio>
#include <cstdlib>
#include <deque>

namespace bench {
namespace {

using benchmark::DoNotOptimize;
using support::Case;

void require(bool holds, const std::string& name, const char* complaint) {
  if (holds) return;
  std::fprintf(stderr, "%s: %s\n", name.c_str(), complaint);
  std::exit(1);
}

/// Feasible legs of one aircraft. The peer knows no limit on fuel, so none of them meets one.
template <class Aircraft>
std::vector<Case<Aircraft>> legs_of(const Aircraft& aircraft, std::size_t count,
                                    support::Random& random) {
  std::vector<Case<Aircraft>> cases;
  while (cases.size() < count) {
    const Case<Aircraft> c = support::airline_leg(aircraft, random);
    if (const es::Solution found = c.solve(); found.ok() && found.limit != es::Limit::empty_mass)
      cases.push_back(c);
  }
  return cases;
}

/// Ends the run if the peer finds a lower cost, or if it is less accurate than it is meant to be.
/// It may end in the dearer of two minima.
template <class Aircraft, class Peer>
void check_answers(const std::string& name, const std::vector<Case<Aircraft>>& cases,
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

/// A batch has one aircraft. The scalar rows take the same legs, shuffled.
template <class Aircraft>
void add_family(const std::string& name, const std::vector<Aircraft>& types, std::size_t legs) {
  support::Random random(2410);
  static std::vector<Case<Aircraft>> cases;
  static std::deque<support::Table<Aircraft>> tables;
  for (const Aircraft& type : types) {
    const std::vector<Case<Aircraft>> own = legs_of(type, legs, random);
    support::Table<Aircraft>& table = tables.emplace_back(own);
    require(table.solve().ok(), name, "the batch is refused");
    for (std::size_t i = 0; i < legs; ++i) {
      require(std::abs(table.airspeed[i] / own[i].solve().airspeed - 1) <= 1e-6, name,
              "the batch disagrees");
    }
    cases.insert(cases.end(), own.begin(), own.end());
  }
  for (std::size_t i = 1; i < cases.size(); ++i) std::swap(cases[i], cases[random.index(i + 1)]);
  check_answers(name, cases, solve_by_brent<Aircraft>);

  add_each(name + "/peer_boost_brent", cases, [](const auto& c) { return solve_by_brent(c); });
  add_each(name + "/solve", cases, [](const auto& c) { return c.solve(); });
  for (const unsigned threads : {1U, 2U}) {
    auto* row = add(name + (threads == 1 ? "/batch" : "/batch_threads"), cases.size(), [threads] {
      for (auto& table : tables) DoNotOptimize(table.solve(threads));
    });
    if (threads > 1) row->UseRealTime();
  }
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
  const auto peer = [](const Case<Model>& c) {
    const auto in_air = UserJet::in({c.leg.air, 0});
    return minimise_by_brent(c, 150, 0.82 * oracle::sound(c.leg.air), [&](double v) {
      return [at = in_air(v)](double mass) { return at.consumption(at.drag(mass)); };
    });
  };
  check_answers("custom", cases, peer);
  add_each("custom/peer_boost_brent", cases, peer);
  add_each("custom/callable", cases,
           [callable](const auto& c) { return es::solve(callable, c.state, c.leg, c.ci); });
  add_each("custom/model", cases, [](const auto& c) { return c.solve(); });
}

}  // namespace

void add_model_families() {
  add_family<es::fleet::Type>("fleet", {es::fleet::types.begin(), es::fleet::types.end()}, 2048);
  add_family<es::bada::Aircraft4>(
      "bada4", {es::bada::read_xml(support::read_data("invented/twin.xml")).aircraft.value()},
      4096);
  add_custom();
  add_profiles();
#ifdef ECONSPEED_HAS_RELEASE
  add_released_profiles();
#endif
}

}  // namespace bench
