// A forecast in Python's arrays.
#pragma once

#include "io/forecast.hpp"

#include <nanobind/ndarray.h>

#include <cstdint>
#include <string>
#include <vector>

namespace python {

namespace nb = nanobind;

/// u, v and perhaps the temperature, each by time, pressure, latitude and longitude.
using Fields = nb::ndarray<const float, nb::ndim<5>, nb::c_contig, nb::device::cpu>;

/// It keeps the fields alive. The times are Unix times, the pressures Pa, and the rest degrees.
io::Forecast forecast_of(const Fields& fields, const std::vector<std::int64_t>& times,
                         std::vector<double> pressures, std::vector<double> latitudes,
                         std::vector<double> longitudes, const std::string& description);

}  // namespace python
