#include "io/section.hpp"

#include "io/failure.hpp"
#include "io/scenario_limits.hpp"
#include "io/toml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>
#include <utility>

namespace io {
namespace {

constexpr int format_version = 1;

/// The index just past the string or comment that starts at `start`.
std::size_t skip_text(std::string_view text, std::size_t start) {
  const char opening = text[start];
  if (opening == '#') return std::min(text.find('\n', start), text.size());
  std::string closing(3, opening);
  if (text.substr(start, 3) != closing) closing.resize(1);
  std::size_t i = start + closing.size();
  while (i < text.size() && text.substr(i, closing.size()) != closing) {
    i += opening == '"' && text[i] == '\\' ? 2U : 1U;
  }
  // A multi-line string may end in more quotes than the three that close it.
  return closing.size() == 1 ? i + 1 : std::min(text.find_first_not_of(opening, i), text.size());
}

/// toml++ recurses on dotted keys without a bound.
void check_nesting(std::string_view text, const std::filesystem::path& file) {
  int brackets = 0;
  int dots = 0;
  for (std::size_t i = 0; i < text.size();) {
    const char c = text[i];
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (c == '.') ++dots;
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (brackets > most_nesting || dots > most_nesting) {
      const std::string_view before = text.substr(0, i);
      throw Failure(fmt::format("{}:{}: nesting is over the limit of {} levels", file.string(),
                                1 + std::count(before.begin(), before.end(), '\n'), most_nesting));
    }
    i = c == '#' || c == '"' || c == '\'' ? skip_text(text, i) : i + 1;
  }
}

std::string without_spaces(std::string_view text) {
  for (std::size_t size = 0; std::exchange(size, text.size()) != text.size();) {
    for (const std::string_view space : {" ", "\t", "\u00a0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return std::string(text);
}

/// Nothing unless it is text, a number, a date or a time of day.
std::optional<std::string> text_of(const toml::node& node) {
  if (node.is_string()) return without_spaces(node.as_string()->get());
  if (node.is_integer()) return std::to_string(node.as_integer()->get());
  if (node.is_floating_point()) return fmt::format("{}", node.as_floating_point()->get());
  if (node.is_date() || node.is_date_time()) {
    std::ostringstream written;
    node.is_date() ? written << node.as_date()->get() : written << node.as_date_time()->get();
    return written.str();
  }
  if (!node.is_time()) return std::nullopt;
  const toml::time& time = node.as_time()->get();
  return fmt::format("{}:{:02}:{}", time.hour, time.minute, time.second + 1e-9 * time.nanosecond);
}

void merge(toml::table& table, const toml::table& defaults) {
  for (const auto& [key, value] : defaults) {
    toml::table* inner = table.get_as<toml::table>(key);
    if (inner != nullptr && value.is_table()) merge(*inner, *value.as_table());
    if (!table.contains(key)) table.insert(key, value);
  }
}

toml::array array_of(const Json& items);

void patch(toml::table& table, const Json& keys) {
  for (const auto& [key, value] : keys.items()) {
    if (value.is_null()) table.erase(key);
    if (value.is_boolean()) table.insert_or_assign(key, value.get<bool>());
    if (value.is_number()) table.insert_or_assign(key, value.get<double>());
    if (value.is_string()) table.insert_or_assign(key, value.get<std::string>());
    if (value.is_array()) table.insert_or_assign(key, array_of(value));
    if (!value.is_object()) continue;
    if (!table[key].is_table()) table.insert_or_assign(key, toml::table{});
    patch(*table[key].as_table(), value);
  }
}

toml::array array_of(const Json& items) {
  toml::array array;
  for (const Json& item : items) {
    toml::table holder;
    patch(holder, {{"item", item.is_null() ? Json("") : item}});
    array.push_back(std::move(*holder.get("item")));
  }
  return array;
}

/// Only a program's number has no line.
std::optional<double> si_number_of(const toml::node& node) {
  if (node.source().begin.line > 0) return std::nullopt;
  const std::optional<double> number = node.value_exact<double>();
  if (number && std::isnan(*number)) throw Failure("is NaN, where a number is needed");
  return number;
}

}  // namespace

struct Section::Table {
  std::shared_ptr<toml::table> document;
  const toml::table* entries = document.get();
};

Section::Section(std::shared_ptr<const Table> table, const Section& parent, const std::string& name)
    : table_(std::move(table)),
      file_(parent.file_),
      path_(parent.path_.empty() ? name : parent.path_ + "." + name),
      departure_(parent.departure_) {}

Section::Section(const Flags& flags) : is_command_line_(true) {
  const auto document = std::make_shared<toml::table>();
  for (const auto& [key, value] : flags) {
    toml::array items;
    std::istringstream list(value);
    for (std::string item; std::getline(list, item, '\0');) items.push_back(item);
    if (items.size() > 1) document->insert(key, items);
    if (items.size() <= 1) document->insert(key, value);
  }
  table_ = std::make_shared<Table>(Table{document});
}

Section Section::of(const Json& keys) {
  Section section = Section(Flags{}).changed(keys);
  section.is_command_line_ = false;
  if (section.has("version") && section.text("version") != std::to_string(format_version))
    section.check_version();
  return section;
}

Section::Section(const std::filesystem::path& file, const Text& text) : file_(file) {
  if (text.content.find_first_not_of(" \t\n") == std::string::npos)
    throw Failure(file.string() + " is empty: it needs version = 1, and more");
  check_nesting(text.content, file);
  try {
    table_ =
        std::make_shared<Table>(Table{std::make_shared<toml::table>(toml::parse(text.content))});
  } catch (const toml::parse_error& error) {
    const std::string hint = text.encoding == "UTF-8"
                                 ? ""
                                 : fmt::format(
                                       "; the likely cause is the file's encoding, which was read "
                                       "as {}: save it as UTF-8",
                                       text.encoding);
    throw Failure(fmt::format("{}:{}: {}{}", file.string(), error.source().begin.line,
                              error.description(), hint));
  }
  check_version();
}

void Section::check_version() const {
  if (!has("version"))
    refuse("version", fmt::format("missing; write version = {}", format_version));
  if ((*table_->entries)["version"].value_exact<std::int64_t>() != format_version) {
    refuse("version", fmt::format("this program reads version = {}", format_version));
  }
}

void Section::add_defaults(const std::string& toml_text) {
  merge(*table_->document, toml::parse(toml_text));
}

void Section::change(const Json& keys) { patch(*table_->document, keys); }

Section Section::changed(const Json& keys) const {
  Section copy = *this;
  copy.table_ = std::make_shared<Table>(Table{std::make_shared<toml::table>(*table_->entries)});
  copy.change(keys);
  return copy;
}

std::string Section::written() const { return toml_text(*table_->entries); }

void Section::allow(const std::vector<Keys>& groups) const {
  Keys known;
  for (const Keys& group : groups) known.insert(known.end(), group.begin(), group.end());
  for (const auto& [key, value] : *table_->entries) {
    if (std::find(known.begin(), known.end(), key.str()) != known.end()) continue;
    refuse(key.str(),
           fmt::format("unknown key here; the nearest is \"{}\"", nearest(key.str(), known)));
  }
}

void Section::exclude(std::string_view one, std::string_view other) const {
  if (has(one) && has(other)) refuse(one, "does not go with " + spelt(other));
}

bool Section::has(std::string_view key) const { return table_->entries->contains(key); }

bool Section::is_true(std::string_view key) const {
  return (*table_->entries)[key].value_exact<bool>() == true;
}

bool Section::is_set(std::string_view key) const {
  return is_command_line_ ? has(key) : boolean(key);
}

bool Section::boolean(std::string_view key) const {
  if (has(key) && !(*table_->entries)[key].is_boolean())
    refuse(key, "write true or false, with no quotes");
  return is_true(key);
}

bool Section::is_list(std::string_view key) const { return (*table_->entries)[key].is_array(); }

bool Section::has_text(std::string_view key) const {
  return has(key) && text_of(*table_->entries->get(key));
}

std::string Section::text(std::string_view key) const {
  const toml::node* node = table_->entries->get(key);
  if (node == nullptr) refuse(key, "missing");
  if (std::optional<std::string> written = text_of(*node)) return *written;
  refuse(key, "must be text in quotes, or a number");
}

std::optional<double> Section::si_number(std::string_view key) const {
  if (!has(key)) return std::nullopt;
  return parsed(key, [&](std::string_view) { return si_number_of(*table_->entries->get(key)); });
}

double Section::quantity(std::string_view key, Kind kind, double heating_value) const {
  if (const std::optional<double> number = si_number(key)) {
    if (kind == Kind::angle && std::abs(*number) > 2 * std::numbers::pi)
      refuse(key, fmt::format(R"(a number is in radians; for degrees, write "{} deg")", *number));
    return *number;
  }
  return parsed(
      key, [&](std::string_view written) { return parse_quantity(written, kind, heating_value); });
}

std::vector<std::string> Section::texts(std::string_view key) const {
  if (!is_list(key)) return {text(key)};
  std::vector<std::string> texts;
  for (const toml::node& item : *table_->entries->get_as<toml::array>(key)) {
    if (!item.is_string()) refuse(key, "each item must be text in quotes");
    texts.push_back(*text_of(item));
  }
  if (texts.empty()) refuse(key, "give at least one, or leave it out");
  return texts;
}

void Section::read(std::string_view key, Kind kind, double& field, double heating_value) const {
  if (has(key)) field = quantity(key, kind, heating_value);
}

void Section::read_moment(std::string_view key, double& field, bool may_be_past) const {
  if (const std::optional<double> number = si_number(key)) {
    field = *number;
  } else if (has(key)) {
    field = parsed(key, [&](std::string_view written) {
      return parse_moment(written, departure_, may_be_past);
    });
  }
}

std::optional<Instant> Section::read_departure(const Section& flags) {
  for (const Section& source : {*this, flags}) {
    if (source.has("departure")) departure_ = source.parsed("departure", parse_instant);
  }
  return departure_;
}

std::vector<double> Section::quantities(std::string_view key, Kind kind, std::size_t most) const {
  const toml::array& items = *table_->entries->get_as<toml::array>(key);
  if (items.size() > most) refuse(key, fmt::format("over the limit of {}", most));
  std::vector<double> values;
  for (const toml::node& item : items) {
    try {
      const std::optional<double> number = si_number_of(item);
      values.push_back(number ? *number : parse_quantity(text_of(item).value_or(""), kind));
    } catch (const Failure& failure) {
      refuse(key, fmt::format("item {}: {}", values.size(), failure.what()));
    }
  }
  return values;
}

std::optional<Section> Section::table(std::string_view key) const {
  const toml::table* entries = table_->entries->get_as<toml::table>(key);
  if (entries == nullptr) return std::nullopt;
  return Section(std::make_shared<Table>(Table{table_->document, entries}), *this,
                 std::string(key));
}

Section Section::required_table(std::string_view key) const {
  if (std::optional<Section> found = table(key)) return *found;
  refuse(key, "must be a table");
}

std::vector<Section> Section::tables(std::string_view key, std::size_t most) const {
  if (!has(key)) return {};
  const toml::array* items = table_->entries->get_as<toml::array>(key);
  if (items == nullptr || !(items->empty() || items->is_array_of_tables())) {
    refuse(key, fmt::format("write each one under [[{}]]", key));
  }
  if (items->size() > most) refuse(key, fmt::format("over the limit of {}", most));
  std::vector<Section> sections;
  for (const toml::node& item : *items) {
    sections.push_back({std::make_shared<Table>(Table{table_->document, item.as_table()}), *this,
                        fmt::format("{}[{}]", key, sections.size())});
  }
  return sections;
}

std::string Section::spelt(std::string_view key) const {
  std::string name(key.substr(0, 64));
  if (!is_command_line_) return name;
  std::replace(name.begin(), name.end(), '_', '-');
  return "--" + name;
}

std::string Section::place_of(std::string_view key) const {
  const toml::node* node = has(key) ? table_->entries->get(key) : table_->entries;
  const toml::source_index line = node->source().begin.line;
  if (line > 0) return fmt::format("{}:{}", file_.string(), line);
  return file_.string() + (file_.empty() || path_.empty() ? "" : ": ") + path_;
}

void Section::refuse(std::string_view key, std::string_view reason) const {
  const std::string place = place_of(key);
  throw Failure(fmt::format("{}{}{}: {}", place, place.empty() ? "" : ": ", spelt(key), reason));
}

void Section::refuse(std::string_view reason) const {
  const std::string place = place_of("");
  throw Failure(fmt::format("{}{}{}", place, place.empty() ? "" : ": ", reason));
}

}  // namespace io
