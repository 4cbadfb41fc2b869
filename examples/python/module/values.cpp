#include "values.hpp"

#include <cmath>
#include <cstdint>
#include <vector>

namespace python {
namespace {

std::string bytes_of(nb::handle value) {
  const auto bytes = nb::cast<nb::bytes>(value);
  return {bytes.c_str(), bytes.size()};
}

/// The results of many flights share their keys.
nb::object key_object(const std::string& key) {
  PyObject* made = PyUnicode_InternFromString(key.c_str());
  if (made == nullptr) nb::raise_python_error();
  return nb::steal(made);
}

template <class Number>
requires std::is_arithmetic_v<Number> nb::bytes bytes_from(const std::vector<Number>& values) {
  return nb::bytes(values.data(), values.size() * sizeof(Number));
}

nb::object cells_of(const io::Column& column) {
  using enum io::Column::Kind;
  if (column.kind == number) return bytes_from(column.values);
  const std::vector<std::int64_t> whole(column.values.begin(), column.values.end());
  if (column.kind != name)
    return nb::make_tuple(bytes_from(whole), column.kind == index ? "int64" : "datetime64[s]");
  std::vector<nb::object> names;
  for (const std::string& one : column.names) names.push_back(text_object(one));
  nb::list cells;
  for (const std::int64_t i : whole) cells.append(names[static_cast<std::size_t>(i)]);
  return cells;
}

/// From the column `next` on, which it moves past them.
void add_cells(io::Table& table, std::size_t& next, const io::Json& record,
               const std::string& prefix) {
  using Kind = io::Column::Kind;
  for (const auto& [key, cell] : record.get_ref<const io::Json::object_t&>()) {
    if (cell.is_object()) {
      add_cells(table, next, cell, prefix + key + "_");
      continue;
    }
    if (next == table.size())
      table.push_back({prefix + key, cell.is_string() ? Kind::name : Kind::index});
    io::Column& column = table[next++];
    if (column.kind == Kind::name) {
      column.values.push_back(static_cast<double>(column.names.size()));
      column.names.push_back(cell.get<std::string>());
    } else {
      if (!cell.is_number_integer()) column.kind = Kind::number;
      column.values.push_back(cell.is_null() ? std::nan("") : cell.get<double>());
    }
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

io::Table table_of(const io::Json& records) {
  io::Table table;
  for (const io::Json& record : records) {
    std::size_t next = 0;
    add_cells(table, next, record, "");
  }
  return table;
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
  if (value.is_number())
    return nb::float_(std::isinf(value.get<double>()) ? std::nan("") : value.get<double>());
  if (value.is_object()) {
    nb::dict keys;
    for (const auto& [key, item] : value.get_ref<const io::Json::object_t&>())
      keys[key_object(key)] = to_python(item);
    return keys;
  }
  nb::list items;
  for (const io::Json& item : value) items.append(to_python(item));
  return items;
}

nb::dict to_python(const io::Table& table) {
  nb::dict columns;
  for (const io::Column& column : table) columns[key_object(column.key)] = cells_of(column);
  return columns;
}

}  // namespace python
