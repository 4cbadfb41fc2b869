#pragma once

#include <econspeed/core/leg.hpp>

#include <initializer_list>

namespace econspeed {

/// A parameter that takes any contiguous range of T, a braced list, or one T. It owns nothing.
template <std::semiregular T>
class View : public std::span<const T> {
  // GCC 12 crashes if the defaults of T are first used inside a braced list that is an argument.
  using FirstUse = decltype(T{});

 public:
  View() = default;

  // NOLINTBEGIN(google-explicit-constructor): the conversions are its purpose
  /// Of a contiguous range.
  template <std::convertible_to<std::span<const T>> Range>
  View(const Range& items) : std::span<const T>(items) {}
  /// Of a braced list.
  View(std::initializer_list<T> items) : std::span<const T>(items.begin(), items.size()) {}
  /// Of one item.
  View(const T& item) : std::span<const T>(&item, 1) {}
  // NOLINTEND(google-explicit-constructor)
};

/// A view of legs, in an aircraft's number type.
template <class Aircraft>
using LegsOf = View<BasicLeg<typename Aircraft::Real>>;

}  // namespace econspeed
