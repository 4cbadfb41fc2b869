// Takes rows through the stages of the tuned path on SIMD lanes, a block at a time. A solve is a
// long chain of dependent operations, which leaves the processor idle. A short loop over the
// block's vectors lets it overlap several. solve() itself gets the rows that this cannot verify.
#pragma once

#include <econspeed/aircraft/modelled.hpp>
#include <econspeed/batch/rows.hpp>

namespace econspeed::detail {

/// Reads one vector from a column.
template <Number Many>
struct Load {
  std::size_t row;

  Many operator()(const batch::BasicColumn<Scalar<Many>>& column, const char*) const {
    return column.is_shared() ? Many(column[0]) : Many::load(&column.rows()[row]);
  }
};

template <HasFields Aircraft, Number Many>
auto on_lanes(const Aircraft& aircraft, const Load<Many>& load) {
  return map_fields(aircraft, load);
}

template <class Model, Number Many>
requires(!HasFields<Model>) auto on_lanes(const Model& model, const Load<Many>&) {
  return ModelledIn<Many, Model>(model);
}

/// A block reads each column in a short burst, which the processor does not foresee. This asks for
/// the rows of a later block a few columns at a time, so that they arrive while the stages compute.
template <MachineReal Real, std::size_t BlockRows>
class Prefetcher {
 public:
  template <class Aircraft>
  explicit Prefetcher(const Rows<Aircraft, Real>& rows) : rows_(rows.results.status.size()) {
    const auto add = [this](std::span<const Real> column, Real = 0) {
      if (!column.empty()) columns_[count_++] = column.data();
    };
    rows.for_each_input([&](batch::BasicColumn<Real> column, const char*) { add(column.rows()); });
    rows.put_numbers(Optimum<Real>{}, BasicState<Real>{}, add);
  }

  /// The block at `row` begins.
  void begin(std::size_t row) {
    row_ = row + blocks_ahead * BlockRows;
    next_ = row_ + BlockRows <= rows_ ? 0 : count_;
  }

  /// Between two stages.
  void fetch_some() {
    for (int i = 0; i < columns_a_stage && next_ < count_; ++i, ++next_) {
      for (std::size_t row = 0; row < BlockRows; row += cache_line / sizeof(Real))
        prefetch(columns_[next_] + row_ + row);
    }
  }

 private:
  static constexpr std::size_t blocks_ahead = 2;
  static constexpr int columns_a_stage = 2;
  static constexpr std::size_t cache_line = 64;   ///< bytes
  static constexpr std::size_t max_columns = 64;  ///< of input and output

  std::array<const Real*, max_columns> columns_{};
  std::size_t rows_;
  std::size_t count_ = 0;
  std::size_t next_ = 0;
  std::size_t row_ = 0;
};

template <Tuned Aircraft>
Newton<Aircraft> method_for(const Aircraft&);

template <Assessed Aircraft>
ModelNewton<Aircraft> method_for(const Aircraft&);

template <class Aircraft, Number Many>
requires HasFields<Aircraft> || Assessed<Aircraft>
class Block {
  static constexpr std::size_t vectors = 8;  ///< more would not fit the first cache
  static constexpr std::size_t size = vectors * Many::size;

  using Real = Scalar<Many>;
  using Wide = decltype(on_lanes(std::declval<const Aircraft&>(), Load<Many>{}));
  using Method = decltype(method_for(std::declval<const Wide&>()));

 public:
  /// Checks, and works out, what all rows share.
  explicit Block(const Rows<Aircraft, Real>& rows) : rows_(rows), prefetcher_(rows) {
    const Wide aircraft = on_lanes(rows.aircraft, Load<Many>{0});
    const BasicLeg<Many> leg = map_fields(rows.leg, Load<Many>{0});
    if (shares_aircraft_) validate_aircraft(aircraft, shared_checks_);
    if (shares_rules_) check_rules(leg, shared_checks_);
    if (rows.share_setting()) setting_.emplace(aircraft, leg, shared_checks_);
  }

  /// The rows must fill whole vectors.
  void solve(std::size_t row, std::size_t end) {
    for (; row < end; row += size) {
      const std::size_t count = (std::min)(vectors, (end - row) / Many::size);
      prefetcher_.begin(row);
      setting_ ? prepare<true>(row, count) : prepare<false>(row, count);
      Working group(*this, count);
      Method::guess(group);
      Method::descend(group);
      conclude(row, count);
      put_statuses(row, count * Many::size);
    }
  }

 private:
  struct Place {
    std::optional<Task<Wide>> task;
    Method method;
  };

  /// The Group of the vectors that are still at work.
  class Working {
   public:
    Working(Block& block, std::size_t count) : prefetcher_(&block.prefetcher_), count_(count) {
      for (std::size_t i = 0; i < vectors; ++i) places_[i] = &block.places_[i];
    }

    [[nodiscard]] bool empty() const { return count_ == 0; }

    template <auto Stage>
    ECONSPEED_HINT(flatten)
    ECONSPEED_HINT(noinline) void pass() {
      prefetcher_->fetch_some();
      const std::span<Place*> all(places_.data(), count_);
      if constexpr (Sifts<Stage, Method, Wide>) {
        count_ = 0;
        for (Place* place : all) {
          if ((place->method.*Stage)(*place->task)) places_[count_++] = place;
        }
      } else {
        for (Place* place : all) (place->method.*Stage)(*place->task);
      }
    }

   private:
    std::array<Place*, vectors> places_{};
    Prefetcher<Real, size>* prefetcher_;
    std::size_t count_;
  };

  static void check_rules(const BasicLeg<Many>& leg, BasicChecks<Many>& checks) {
    validate_rules(leg, checks);
    checks.require(!has_time(leg), "a leg with a time is left to solve()");
  }

  template <bool SharesSetting>
  ECONSPEED_HINT(flatten)
  ECONSPEED_HINT(noinline) void prepare(std::size_t row, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i, row += Many::size) {
      const Load<Many> load{row};
      const BasicState<Many> state = map_fields(rows_.state, load);
      const BasicLeg<Many> leg = map_fields(rows_.leg, load);
      const BasicCostIndex<Many> ci = map_fields(rows_.ci, load);
      BasicChecks<Many> checks = shared_checks_;
      validate_row(state, leg, ci, checks);
      if constexpr (SharesSetting) {
        places_[i].task.emplace(ci, *setting_, state, leg);
      } else {
        if (!shares_rules_) check_rules(map_fields(rows_.leg, load), checks);
        const Wide aircraft = on_lanes(rows_.aircraft, load);
        if (!shares_aircraft_) validate_aircraft(aircraft, checks);
        places_[i].task.emplace(ci, aircraft, state, leg, checks);
      }
      places_[i].method.is_wanted = checks.passed_by_far();
    }
  }

  ECONSPEED_HINT(flatten)
  ECONSPEED_HINT(noinline) void conclude(std::size_t row, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i, row += Many::size) {
      const Attempt<Many> tried = places_[i].method.conclude(*places_[i].task);
      rows_.put_numbers(tried.found, tried.final_state, [row](auto column, const Many& values) {
        if (!column.empty()) values.store(&column[row]);
      });
      choose<Many>(tried.verified, tried.found.limit, Many(unverified))
          .store(&codes_[i * Many::size]);
    }
  }

  void put_statuses(std::size_t row, std::size_t count) const {
    const batch::BasicResults<Real>& results = rows_.results;
    std::array<Limit, size> limits{};
    std::array<Status, size> statuses{};
    Limit last = Limit::none;
    for (std::size_t i = 0; i < size; ++i) limits[i] = limit_of(codes_[i]);
    for (std::size_t i = 0; i < size; ++i) statuses[i] = status_at(limits[i]);
    for (const Limit limit : limits) last = (std::max)(last, limit);
    std::copy_n(statuses.begin(), count, &results.status[row]);
    if (!results.limit.empty()) std::copy_n(limits.begin(), count, &results.limit[row]);
    if (!results.message.empty()) std::fill_n(&results.message[row], count, "");
    if (last != limit_of(unverified)) return;
    for (std::size_t i = 0; i < count; ++i) {
      if (codes_[i] == unverified) rows_.solve_row(row + i);
    }
  }

  static constexpr Real unverified = 255;  ///< above the code of any Limit

  std::array<Place, vectors> places_;
  BasicChecks<Many> shared_checks_;
  std::optional<Setting<Wide>> setting_;
  std::array<Real, size> codes_{};  ///< of the limit that binds each row
  Rows<Aircraft, Real> rows_;
  Prefetcher<Real, size> prefetcher_;
  bool shares_aircraft_ = rows_.share_aircraft();
  bool shares_rules_ = rows_.share_rules();
};

}  // namespace econspeed::detail
