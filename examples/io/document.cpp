#include "io/document.hpp"

#include "io/failure.hpp"
#include "io/quantity.hpp"
#include "io/scenario_limits.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include <algorithm>

namespace io {
namespace {

std::string trimmed(std::string text) {
  text.erase(text.find_last_not_of(" \t\r\n") + 1);
  return text.erase(0, text.find_first_not_of(" \t\r\n"));
}

void check_depth(int depth, const std::string& file) {
  if (depth >= most_nesting)
    throw Failure(fmt::format("{}: nesting is over the limit of {} levels", file, most_nesting));
}

Node node_of(const pugi::xml_node& element, int depth, const std::string& file) {
  const std::string_view name = element.name();
  Node node{std::string(name.substr(name.find(':') + 1))};
  for (const pugi::xml_attribute& attribute : element.attributes())
    node.attributes.push_back({attribute.name(), trimmed(attribute.value())});
  for (const pugi::xml_node& child : element) {
    if (child.type() == pugi::node_element) {
      check_depth(depth, file);
      node.children.push_back(node_of(child, depth + 1, file));
    } else {
      node.text += child.value();
    }
  }
  node.text = trimmed(node.text);
  return node;
}

Node parse_xml(std::string_view text, const std::string& file) {
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  // What it has read stays, so a file that is too deep is called so, even if it is cut short too.
  Node root = node_of(document, 0, file);
  if (parsed) return root;
  const std::string_view before = text.substr(0, static_cast<std::size_t>(parsed.offset));
  throw Failure(fmt::format("{}:{}: the XML is malformed or truncated: {}", file,
                            1 + std::ranges::count(before, '\n'), parsed.description()));
}

void add_json(Node& parent, const std::string& name, const nlohmann::json& value, int depth,
              const std::string& file) {
  if (value.is_structured()) check_depth(depth, file);
  if (value.is_array()) {
    for (const nlohmann::json& item : value) add_json(parent, name, item, depth + 1, file);
    return;
  }
  // Each item of a list has a copy of its name, so that is kept short.
  Node& node = parent.children.emplace_back(Node{name.substr(0, 64)});
  if (value.is_object()) {
    for (const auto& member : value.items())
      add_json(node, member.key(), member.value(), depth + 1, file);
  } else if (!value.is_null()) {
    node.text = value.is_string() ? trimmed(value.get<std::string>()) : value.dump();
  }
}

Node parse_json(std::string_view text, const std::string& file) {
  Node top;
  try {
    add_json(top, "", nlohmann::json::parse(text), 0, file);
  } catch (const nlohmann::json::exception& error) {
    const std::string_view what = error.what();
    throw Failure(fmt::format("{}: bad JSON: {}", file, what.substr(what.find("] ") + 2, 200)));
  }
  return top.children.size() == 1 ? std::move(top.children[0]) : Node{};
}

bool is_blank(const Node& node) { return node.text.empty() && node.children.empty(); }

const Node& named(const std::vector<Node>& nodes, std::string_view name) {
  static const Node absent;
  const auto found = std::ranges::find(nodes, name, &Node::name);
  return found == nodes.end() ? absent : *found;
}

}  // namespace

std::optional<Node> parse_document(std::string_view text, const std::string& file) {
  const std::string_view start =
      text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (start.starts_with('<')) return parse_xml(text, file);
  // TOML may start with a bracket too.
  if (start.starts_with('{') || (start.starts_with('[') && nlohmann::json::accept(text)))
    return parse_json(text, file);
  return std::nullopt;
}

std::string Field::path_to(std::string_view name) const {
  return path_ + (path_.ends_with(": ") ? "" : ".") + std::string(name);
}

bool Field::has(std::string_view name) const {
  return std::ranges::any_of(
      node_->children, [&](const Node& child) { return child.name == name && !is_blank(child); });
}

Field Field::operator[](std::string_view name) const {
  if (has(name) && std::ranges::count(node_->children, name, &Node::name) > 1)
    throw Failure(path_to(name) + ": appears more than once");
  return {named(node_->children, name), path_to(name)};
}

Field Field::attribute(std::string_view name) const {
  return {named(node_->attributes, name), path_to(name)};
}

bool Field::is_empty() const { return is_blank(*node_); }

std::vector<Field> Field::all(std::string_view name, std::size_t most) const {
  std::vector<Field> found;
  for (const Node& child : node_->children) {
    if (child.name == name)
      found.emplace_back(child, fmt::format("{}[{}]", path_to(name), found.size()));
    if (found.size() > most)
      throw Failure(fmt::format("{}: over the limit of {}", path_to(name), most));
  }
  return found;
}

std::vector<Field> Field::items(std::string_view list, std::string_view item,
                                std::size_t most) const {
  const bool is_wrapped = std::ranges::any_of(node_->children, [&](const Node& child) {
    return child.name == list && Field(child, "").has(item);
  });
  const Field parent = is_wrapped ? (*this)[list] : *this;
  const std::string_view name = is_wrapped ? item : list;
  if (!parent.has(name)) throw Failure(path_to(list) + ": missing");
  return parent.all(name, most);
}

const std::string& Field::text() const {
  if (is_empty()) refuse("missing");
  if (!node_->children.empty()) refuse("must be text or a number");
  return node_->text;
}

double Field::part(const std::string& written, double lowest, double highest) const {
  // A program wrote it, so a comma is neither a decimal point nor a mark of thousands.
  if (written.find_first_not_of("0123456789.+-eE") != std::string::npos)
    refuse(fmt::format("\"{}\" is no plain number", written.substr(0, 64)));
  double value = 0;
  try {
    value = parse_quantity(written, Kind::number);
  } catch (const Failure& failure) {
    refuse(failure.what());
  }
  if (value < lowest || value > highest)
    refuse(fmt::format("{} must lie from {} to {}", written, lowest, highest));
  return value;
}

void Field::refuse(std::string_view reason) const {
  throw Failure(fmt::format("{}{}{}", path_, path_.ends_with(": ") ? "" : ": ", reason));
}

}  // namespace io
