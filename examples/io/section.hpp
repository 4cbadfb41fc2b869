// Settings by key, from a TOML table, the command line or a program, with errors that say where.
#pragma once

#include "io/failure.hpp"
#include "io/instant.hpp"
#include "io/json.hpp"
#include "io/quantity.hpp"
#include "io/spelling.hpp"
#include "io/text_file.hpp"

#include <concepts>
#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace io {

/// Flags by their key: --isa-offset is isa_offset. The values of a list are set apart by zero
/// bytes.
using Flags = std::map<std::string, std::string, std::less<>>;

class Section {
 public:
  explicit Section(const Flags& flags);

  /// A program's keys. Its numbers are SI, whereas a file or a flag names the unit of each.
  static Section of(const Json& keys);

  /// Checks the version of the file.
  Section(const std::filesystem::path& file, const Text& text);

  /// Takes the keys of this TOML that it lacks, in its tables too.
  void add_defaults(const std::string& toml_text);

  /// Takes a program's keys in place of its own, in its tables too. Null removes a key.
  void change(const Json& keys);

  /// A copy of flags or of a program's keys, with such a change.
  [[nodiscard]] Section changed(const Json& keys) const;

  /// As TOML, without its comments.
  [[nodiscard]] std::string written() const;

  /// Refuses any other key, and names the nearest of these.
  void allow(const std::vector<Keys>& groups) const;

  /// Refuses the two keys together.
  void exclude(std::string_view one, std::string_view other) const;

  [[nodiscard]] bool has(std::string_view key) const;
  [[nodiscard]] bool is_true(std::string_view key) const;
  /// A flag that is there, or a key that is true.
  [[nodiscard]] bool is_set(std::string_view key) const;
  /// False if it is left out.
  [[nodiscard]] bool boolean(std::string_view key) const;
  [[nodiscard]] bool is_list(std::string_view key) const;
  [[nodiscard]] bool has_text(std::string_view key) const;

  /// Without the spaces round it.
  [[nodiscard]] std::string text(std::string_view key) const;
  [[nodiscard]] double quantity(std::string_view key, Kind kind, double heating_value = 0) const;

  /// The key's value, if that is a program's number. NaN is refused.
  [[nodiscard]] std::optional<double> si_number(std::string_view key) const;

  /// One text, or a list that is not empty.
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;

  /// parse(text(key)), with the key's place in a failure.
  template <std::invocable<std::string_view> Parse>
  [[nodiscard]] auto parsed(std::string_view key, const Parse& parse) const {
    const std::string written = text(key);
    try {
      return parse(written);
    } catch (const Failure& failure) {
      refuse(key, failure.what());
    }
  }

  /// Sets `field` if the key is there.
  void read(std::string_view key, Kind kind, double& field, double heating_value = 0) const;

  /// Likewise, in s from the start of the flight. See parse_moment().
  void read_moment(std::string_view key, double& field, bool may_be_past = false) const;

  /// Takes the key "departure", of the flags or else its own, for itself and its tables.
  std::optional<Instant> read_departure(const Section& flags);

  /// The key must be a list.
  [[nodiscard]] std::vector<double> quantities(std::string_view key, Kind kind,
                                               std::size_t most) const;
  [[nodiscard]] std::optional<Section> table(std::string_view key) const;
  [[nodiscard]] Section required_table(std::string_view key) const;
  [[nodiscard]] std::vector<Section> tables(std::string_view key, std::size_t most) const;

  /// Where relative paths start.
  [[nodiscard]] std::filesystem::path directory() const { return file_.parent_path(); }

  /// The key as the user writes it.
  [[nodiscard]] std::string spelt(std::string_view key) const;

  [[noreturn]] void refuse(std::string_view key, std::string_view reason) const;

  /// The table as a whole.
  [[noreturn]] void refuse(std::string_view reason) const;

 private:
  struct Table;

  Section(std::shared_ptr<const Table> table, const Section& parent, const std::string& name);

  void check_version() const;

  /// "file:line" of a key, or of the table if it has none such. With no line, the path.
  [[nodiscard]] std::string place_of(std::string_view key) const;

  std::shared_ptr<const Table> table_;
  std::filesystem::path file_;  ///< empty for flags, and for a program's keys
  std::string path_;            ///< of the table in the whole, such as "legs[3]"
  bool is_command_line_ = false;
  std::optional<Instant> departure_;
};

}  // namespace io
