// Where a descent has to begin, to end at the destination.
#pragma once

#include <econspeed/core/number.hpp>

namespace econspeed::detail {

/// The secant method, inside a bracket once there is one. A metre more of cruise ends a descent
/// about a metre later, but a metre of acceleration by two, and one of deceleration hardly at all.
class TopOfDescent {
 public:
  /// m, after a descent from `top` that ended `miss` short of the destination.
  double next(double top, double miss) {
    (miss > 0 ? early_ : late_) = top;
    const double slope = (miss_ - miss) / (top - top_);
    top_ = top;
    miss_ = miss;
    const double secant = top + miss / (is_finite(slope) ? larger<double>(slope, 0.1) : 1);
    return secant >= early_ && secant <= late_ ? secant : (early_ + late_) / 2;
  }

 private:
  double early_ = -infinity<double>();
  double late_ = infinity<double>();
  double top_ = not_a_number<double>();
  double miss_ = 0;
};

}  // namespace econspeed::detail
