// Python's values as Json, and back.
#pragma once

#include "io/json.hpp"

#include <nanobind/nanobind.h>

#include <string_view>

namespace python {

namespace nb = nanobind;

/// Of what _keys.plain() gives: None, bool, float, bytes, and lists and dicts of those.
io::Json from_python(nb::handle value);

/// A list of records as a list for each key. Those of "start" become "start_time" and so on.
io::Json as_columns(const io::Json& records);

/// Infinity becomes NaN, as both are null in the tool's JSON. A list of numbers becomes an array.
nb::object to_python(const io::Json& value);

/// Bytes that are not UTF-8 are replaced.
nb::object text_object(std::string_view text);

}  // namespace python
