// A cruise refers to its aircraft, and each stage of a performance model to the one before it. From
// a temporary, it takes a copy.
#pragma once

#include <econspeed/core/air.hpp>
#include <econspeed/core/leg.hpp>

#include <utility>

namespace econspeed::detail {

template <class Model, Number N>
auto next_stage(const Model& model, const BasicConditions<N>& conditions) {
  return model.in(conditions);
}

template <class Aircraft, Number N>
auto next_stage(const Aircraft& aircraft, const BasicLeg<N>& leg) {
  return aircraft.cruise(leg);
}

template <class InAir, class Speed>
auto next_stage(const InAir& in_air, const Speed& airspeed) -> decltype(in_air(airspeed)) {
  return in_air(airspeed);
}

template <class Before, class Argument>
struct Kept {
  Before before;
  Argument argument;
};

/// The stage that follows `before`, with its own copy of that.
template <class Before, class Argument,
          class Stage =
              decltype(next_stage(std::declval<const Before&>(), std::declval<Argument>()))>
class Owning : private Kept<Before, Argument>, public Stage {
 public:
  Owning(const Before& source, const Argument& given)
      : Kept<Before, Argument>{source, given}, Stage(next_stage(this->before, given)) {}

  Owning(const Owning& other) : Owning(other.before, other.argument) {}

  Owning& operator=(const Owning& other) {
    Kept<Before, Argument>::operator=(other);
    Stage::operator=(next_stage(this->before, this->argument));
    return *this;
  }

  template <class Speed>
  auto operator()(const Speed& airspeed) const& {
    return Stage::operator()(airspeed);
  }

  template <class Speed>
  auto operator()(const Speed& airspeed) const&& {
    return Owning<Owning, Speed>(*this, airspeed);
  }
};

}  // namespace econspeed::detail
