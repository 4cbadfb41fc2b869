// XML and JSON as one kind of tree, with errors that say where.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace io {

/// An element or a member. The items of a JSON list are so many nodes of the list's name.
struct Node {
  std::string name;
  std::string text{};
  std::vector<Node> children{};
  std::vector<Node> attributes{};
};

/// Nothing if the text is neither XML nor JSON. The root has no name. `file` is for messages.
std::optional<Node> parse_document(std::string_view text, const std::string& file);

/// A node, with the path to it.
class Field {
 public:
  Field(const Node& node, std::string path) : node_(&node), path_(std::move(path)) {}

  /// Whether it is there, and not empty.
  [[nodiscard]] bool has(std::string_view name) const;

  /// The one child of this name. If it is missing or empty, that is refused when it is read.
  [[nodiscard]] Field operator[](std::string_view name) const;

  /// Likewise.
  [[nodiscard]] Field attribute(std::string_view name) const;
  [[nodiscard]] bool is_empty() const;

  /// Every child of this name.
  [[nodiscard]] std::vector<Field> all(std::string_view name, std::size_t most) const;

  /// The items of a list, whether each is wrapped as `item` or not.
  [[nodiscard]] std::vector<Field> items(std::string_view list, std::string_view item,
                                         std::size_t most) const;

  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] double number(double lowest, double highest) const {
    return part(text(), lowest, highest);
  }

  /// A number that is `written` as a part of the text.
  [[nodiscard]] double part(const std::string& written, double lowest, double highest) const;

  [[noreturn]] void refuse(std::string_view reason) const;

 private:
  [[nodiscard]] std::string path_to(std::string_view name) const;

  const Node* node_;
  std::string path_;  ///< at the root, the file's name and ": "
};

}  // namespace io
