// Python's values as Json, and back.
#pragma once

#include "io/json.hpp"
#include "io/samples.hpp"

#include <nanobind/nanobind.h>

#include <string_view>

namespace python {

namespace nb = nanobind;

/// Of what _keys.plain() gives: None, bool, float, bytes, and lists and dicts of those.
io::Json from_python(nb::handle value);

/// Of records that have the same keys. Those of "start" become "start_time" and so on.
io::Table table_of(const io::Json& records);

/// Infinity becomes NaN, as both are null in the tool's JSON.
nb::object to_python(const io::Json& value);

/// By key: a list for names, and else the bytes of float64, or a tuple of other bytes and their
/// dtype.
nb::dict to_python(const io::Table& table);

/// Bytes that are not UTF-8 are replaced.
nb::object text_object(std::string_view text);

}  // namespace python
