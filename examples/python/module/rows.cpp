#include "rows.hpp"

#include "avx2.hpp"
#include "io/cautions.hpp"
#include "io/wording.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <set>

namespace python {

const io::Keys row_keys{"mass",          "energy",    "charge",     "ci",           "commanded_ci",
                        "time_constant", "distance",  "gravity",    "altitude",     "isa_offset",
                        "temperature",   "density",   "tailwind",   "headwind",     "crosswind",
                        "track",         "wind_from", "wind_speed", "arrival_time", "not_before",
                        "not_after"};
const io::Keys row_outputs{"airspeed",  "time",       "energy",       "cost",
                           "curvature", "final_mass", "final_charge", "cost_index",
                           "earliest",  "latest",     "density",      "temperature"};

namespace {

using es::batch::Column;

/// The question of a row that holds a harmless number for each key of `rows`. So the reader checks
/// which keys go together, and reads all that the rows share.
io::Scenario shared_question(io::Json keys, const Rows& rows) {
  io::Json unquoted = keys;
  for (const auto& [key, column] : rows.inputs) {
    keys[key] = 1.0;
    unquoted[key] = "the row's";
  }
  // The reader has a note on one that is likely to lack its unit.
  if (const auto ci = rows.inputs.find("ci"); ci != rows.inputs.end())
    keys["ci"] = std::accumulate(ci->second.begin(), ci->second.end(), 0.0,
                                 [](double most, double one) { return one > most ? one : most; });
  io::Scenario question = io::read_question(io::Section::of(keys));
  question.sources = {io::Section::of(unquoted)};
  return question;
}

/// Takes the rows through the library a part at a time, which stays in the cache.
class Parts {
 public:
  Parts(const io::Json& keys, const Rows& rows)
      : rows_(rows), shared_(io::Section::of(keys)), question_(shared_question(keys, rows)) {
    remarks_.notes = question_.notes;
    remarks_.heating_value = question_.aircraft.heating_value();
    if (!question_.aircraft.has_battery()) remarks_.shared["final_charge"] = std::nan("");
    if (!is_timed_ && !varies("ci") && !has("commanded_ci"))
      remarks_.shared["cost_index"] = question_.ci.initial;
    if (!is_timed_) remarks_.shared.insert({{"earliest", std::nan("")}, {"latest", std::nan("")}});
    if (const es::Air& air = question_.legs[0].air; !air_varies_)
      remarks_.shared.insert({{"density", air.density}, {"temperature", air.temperature}});
  }

  Remarks solve(const std::function<void()>& poll) && {
    // A row that takes no lanes may take a millisecond.
    const std::size_t size = is_timed_ ? 64 : 4096;
    for (; first_ < rows_.status.size(); first_ += size) {
      poll();
      count_ = std::min(size, rows_.status.size() - first_);
      messages_.resize(count_);
      read_part();
      is_timed_ ? solve_each() : solve_together();
      conclude();
    }
    return std::move(remarks_);
  }

 private:
  [[nodiscard]] bool varies(std::string_view key) const { return rows_.inputs.contains(key); }
  [[nodiscard]] bool has(std::string_view key) const { return varies(key) || shared_.has(key); }

  [[nodiscard]] Column column(std::string_view key, double shared) const {
    const auto found = rows_.inputs.find(key);
    return found == rows_.inputs.end() ? Column(shared)
                                       : Column(found->second.subspan(first_, count_));
  }

  [[nodiscard]] Column column(std::string_view key, io::Kind kind) const {
    return column(key, shared_.has(key) ? shared_.quantity(key, kind) : 0);
  }

  /// Empty if all rows share it.
  [[nodiscard]] std::span<double> output(const std::string& key) const {
    return remarks_.shared.contains(key) ? std::span<double>()
                                         : rows_.outputs.at(key).subspan(first_, count_);
  }

  /// Two columns, from a pair(row).
  template <std::invocable<std::size_t> Pair>
  void fill(Column& one, Column& other, std::vector<double>& store, const Pair& pair) const {
    store.resize(2 * count_);
    for (std::size_t i = 0; i < count_; ++i) {
      const auto [first, second] = pair(i);
      store[i] = first;
      store[count_ + i] = second;
    }
    one = std::span<const double>(store).first(count_);
    other = std::span<const double>(store).last(count_);
  }

  void read_air() {
    const es::Air& air = question_.legs[0].air;
    leg_.air = {column("density", air.density), column("temperature", air.temperature)};
    if (has("density") || !air_varies_) return;
    const bool is_measured = has("temperature");
    const Column altitude = column("altitude", io::Kind::altitude);
    const Column warmth = is_measured ? column("temperature", io::Kind::temperature)
                                      : column("isa_offset", io::Kind::temperature_offset);
    fill(leg_.air.density, leg_.air.temperature, airs_, [&](std::size_t i) {
      return is_measured ? es::air_at(altitude[i], warmth[i]) : es::isa(altitude[i], warmth[i]);
    });
  }

  void read_wind() {
    leg_.tailwind = column("tailwind", question_.legs[0].tailwind);
    leg_.crosswind = column("crosswind", question_.legs[0].crosswind);
    if (varies("headwind")) {
      const Column headwind = column("headwind", 0);
      const Column crosswind = leg_.crosswind;
      fill(leg_.tailwind, leg_.crosswind, winds_, [&](std::size_t i) {
        return es::Wind{-headwind[i], crosswind[i]};
      });
    } else if (varies("track") || varies("wind_from") || varies("wind_speed")) {
      const Column track = column("track", io::Kind::angle);
      const Column from = column("wind_from", io::Kind::angle);
      const Column speed = column("wind_speed", io::Kind::speed);
      fill(leg_.tailwind, leg_.crosswind, winds_, [&](std::size_t i) {
        const bool is_valid = speed[i] >= 0 && std::max(std::abs(track[i]), std::abs(from[i])) <=
                                                   2 * std::numbers::pi;
        return es::wind_from_direction(track[i], from[i], is_valid ? speed[i] : std::nan(""));
      });
    }
  }

  void read_part() {
    const auto& [mass, energy, charge] = question_.state;
    state_ = {column("mass", mass), column("energy", energy), column("charge", charge)};
    ci_ = es::batch::CostIndex::constant(column("ci", question_.ci.initial));
    if (has("commanded_ci")) {
      ci_.commanded = column("commanded_ci", question_.ci.commanded);
      ci_.time_constant = column("time_constant", question_.ci.time_constant);
    }
    const es::Leg& leg = question_.legs[0];
    const auto& [min_speed, max_speed, max_cas, max_mach, lift, min_cas, min_mach] = leg.limits;
    leg_.limits = {min_speed, max_speed, max_cas, max_mach, lift, min_cas, min_mach};
    leg_.distance = column("distance", leg.distance);
    leg_.gravity = column("gravity", leg.gravity);
    leg_.not_before = column("not_before", leg.not_before);
    leg_.not_after = column("not_after", leg.not_after);
    read_air();
    read_wind();
  }

  [[nodiscard]] es::Air air_of(std::size_t i) const {
    return {leg_.air.density[i], leg_.air.temperature[i]};
  }

  [[nodiscard]] es::CostIndex ci_of(std::size_t i) const {
    return {ci_.initial[i], ci_.commanded[i], ci_.time_constant[i]};
  }

  [[nodiscard]] es::Leg leg_of(std::size_t i) const {
    return {.distance = leg_.distance[i],
            .air = air_of(i),
            .tailwind = leg_.tailwind[i],
            .crosswind = leg_.crosswind[i],
            .limits = question_.legs[0].limits,
            .gravity = leg_.gravity[i],
            .not_before = leg_.not_before[i],
            .not_after = leg_.not_after[i]};
  }

  [[nodiscard]] es::batch::Results results() {
    return {.status = rows_.status.subspan(first_, count_),
            .airspeed = output("airspeed"),
            .time = output("time"),
            .energy = output("energy"),
            .cost = output("cost"),
            .curvature = output("curvature"),
            .final_mass = output("final_mass"),
            .limit = rows_.limit.subspan(first_, count_),
            .message = messages_,
            .final_charge = output("final_charge")};
  }

  void solve_together() {
    const es::batch::Results into = results();
    const auto solve = [&] {
#ifdef ECONSPEED_HAS_AVX2
      if (uses_avx2()) return solve_with_avx2(question_.aircraft, state_, leg_, ci_, into);
#endif
      return es::batch::solve(aircraft_, state_, leg_, ci_, into);
    };
    if (const es::batch::Report report = solve(); !report.ok())
      throw io::Failure(std::string(report.message));
    const std::span<double> on_arrival = output("cost_index");
    const bool is_moving = has("commanded_ci");
    for (std::size_t i = 0; i < on_arrival.size(); ++i)
      on_arrival[i] = is_moving ? ci_of(i).at(into.time[i]) : ci_.initial[i] + 0 * into.time[i];
  }

  /// The batch gives no window of the times that can be met.
  void solve_each() {
    const es::batch::Results into = results();
    io::Scenario row = question_;
    for (std::size_t i = 0; i < count_; ++i) {
      row.state = {state_.mass[i], state_.energy[i], state_.charge[i]};
      row.ci = ci_of(i);
      row.legs = {leg_of(i)};
      for (es::Command& command : row.commands)
        command.arrival_time = column("arrival_time", command.arrival_time)[i];
      const io::Answer found = io::bare_answer(aircraft_, row);
      const es::Solution& leg = found.leg;
      into.status[i] = found.status;
      into.limit[i] = leg.limit;
      messages_[i] = *causes_.insert(found.cause).first;
      for (const auto& [key, value] : {std::pair{"airspeed", leg.airspeed},
                                       {"time", leg.time},
                                       {"energy", leg.energy},
                                       {"cost", leg.cost},
                                       {"curvature", leg.curvature},
                                       {"final_mass", leg.final_state.mass},
                                       {"final_charge", leg.final_state.charge},
                                       {"cost_index", found.cost_index},
                                       {"earliest", found.earliest},
                                       {"latest", found.latest}}) {
        if (!output(key).empty()) output(key)[i] = value;
      }
    }
  }

  /// The index of the message of a row that failed.
  std::uint32_t message_of(std::size_t i) {
    std::string_view cause = messages_[i];
    if (std::isnan(leg_.air.density[i]) && !has("density"))
      cause = "the altitude must lie from -5 km to 32 km, in air of a positive temperature";
    if (std::isnan(leg_.tailwind[i]) && has("wind_speed"))
      cause = "wind_speed must not be negative, and track and wind_from are in radians";
    auto known = indices_.find(cause);
    if (known == indices_.end()) {
      known = indices_.emplace(cause, static_cast<std::uint32_t>(remarks_.messages.size())).first;
      remarks_.messages.push_back(io::worded(cause, question_));
    }
    return known->second;
  }

  void conclude() {
    const es::batch::Results found = results();
    for (std::size_t i = 0; i < count_; ++i) {
      if (!es::succeeded(found.status[i])) rows_.message[first_ + i] = message_of(i);
    }
    for (std::size_t i = 0; i < count_ && watch_.is_watching(); ++i)
      io::append(remarks_.notes, watch_.check(state_.mass[i], leg_of(i), found.airspeed[i]));
    const std::span<double> densities = output("density");
    const std::span<double> temperatures = output("temperature");
    for (std::size_t i = 0; i < densities.size(); ++i) {
      densities[i] = leg_.air.density[i];
      temperatures[i] = leg_.air.temperature[i];
    }
  }

  const Rows& rows_;
  io::Section shared_;
  io::Scenario question_;
  es::AnyAircraft aircraft_ = question_.aircraft.model();
  io::StallWatch watch_{question_.aircraft};
  bool is_timed_ = has("arrival_time") || has("not_before") || has("not_after");
  bool air_varies_ =
      varies("altitude") || varies("isa_offset") || varies("temperature") || varies("density");
  Remarks remarks_;
  std::map<std::string, std::uint32_t, std::less<>>
      indices_;                   ///< in remarks_, by the library's cause
  std::set<std::string> causes_;  ///< which messages_ may view

  // Of the part at hand.
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  es::batch::State state_;
  es::batch::Leg leg_;
  es::batch::CostIndex ci_;
  std::vector<double> airs_;
  std::vector<double> winds_;
  std::vector<std::string_view> messages_;
};

}  // namespace

bool uses_avx2() {
#ifdef ECONSPEED_HAS_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

Remarks solve_rows(const io::Json& keys, const Rows& rows, const std::function<void()>& poll) {
  return Parts(keys, rows).solve(poll);
}

}  // namespace python
