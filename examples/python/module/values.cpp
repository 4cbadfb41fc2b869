#include "values.hpp"

#include <nanobind/ndarray.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace python {
namespace {

std::string bytes_of(nb::handle value) {
  const auto bytes = nb::cast<nb::bytes>(value);
  return {bytes.c_str(), bytes.size()};
}

double number_of(const io::Json& value) {
  return value.is_null() || std::isinf(value.get<double>()) ? std::nan("") : value.get<double>();
}

template <class Number>
requires std::is_arithmetic_v<Number> nb::object array_from(const io::Json& list) {
  std::vector<Number> numbers;
  numbers.reserve(list.size());
  for (const io::Json& item : list) numbers.push_back(static_cast<Number>(number_of(item)));
  return nb::ndarray<nb::numpy, Number>(numbers.data(), {numbers.size()}).cast(nb::rv_policy::copy);
}

void add_cells(io::Json& columns, const io::Json& record, const std::string& prefix) {
  for (const auto& [key, cell] : record.items()) {
    if (cell.is_object()) add_cells(columns, cell, prefix + key + "_");
    if (!cell.is_object()) columns[prefix + key].push_back(cell);
  }
}

}  // namespace

io::Json from_python(nb::handle value) {
  if (value.is_none()) return nullptr;
  if (nb::isinstance<nb::bool_>(value)) return nb::cast<bool>(value);
  if (nb::isinstance<nb::float_>(value)) return nb::cast<double>(value);
  if (nb::isinstance<nb::list>(value)) {
    io::Json items = io::Json::array();
    for (const nb::handle item : value) items.push_back(from_python(item));
    return items;
  }
  if (!nb::isinstance<nb::dict>(value)) return bytes_of(value);
  io::Json keys = io::Json::object();
  for (const auto& [key, item] : nb::borrow<nb::dict>(value))
    keys[bytes_of(key)] = from_python(item);
  return keys;
}

io::Json as_columns(const io::Json& records) {
  io::Json columns = io::Json::object();
  for (const io::Json& record : records) add_cells(columns, record, "");
  return columns;
}

nb::object text_object(std::string_view text) {
  PyObject* made =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (made == nullptr) nb::raise_python_error();
  return nb::steal(made);
}

nb::object to_python(const io::Json& value) {
  if (value.is_null()) return nb::none();
  if (value.is_string()) return text_object(value.get_ref<const std::string&>());
  if (value.is_number_integer()) return nb::int_(value.get<std::int64_t>());
  if (value.is_number()) return nb::float_(number_of(value));
  if (value.is_object()) {
    nb::dict keys;
    for (const auto& [key, item] : value.items())
      keys[nb::steal(PyUnicode_InternFromString(key.c_str()))] = to_python(item);
    return keys;
  }
  if (value.empty() || value.front().is_string()) {
    nb::list texts;
    for (const io::Json& item : value) texts.append(to_python(item));
    return texts;
  }
  const bool is_whole =
      std::all_of(value.begin(), value.end(), std::mem_fn(&io::Json::is_number_integer));
  return is_whole ? array_from<std::int64_t>(value) : array_from<double>(value);
}

}  // namespace python
