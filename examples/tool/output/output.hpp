// Text for people and for programs, and files that appear all at once or not at all.
#pragma once

#include "io/failure.hpp"
#include "io/instant.hpp"
#include "io/samples.hpp"
#include "io/scale.hpp"
#include "io/spelling.hpp"

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tool {

using namespace io;

/// The reader of standard output has gone.
struct ClosedPipe {};

void print(std::string_view text);

/// A line on standard error, for what is no failure.
void tell(std::string_view remark);
void tell_each(const std::vector<std::string>& remarks);

/// With the unit in each column's name.
std::string csv_of(const Table& table);

/// A quoted CSV field that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

/// ", which leaves 42.0%", or nothing for NaN.
std::string charge_text(double charge);

/// A cell of a table, or nothing for NaN.
std::string charge_cell(double charge);

/// "FL350" from 10,000 ft up, and "2000 ft" below.
std::string level_text(double altitude);

std::string read_bytes(const std::filesystem::path& path);
void write_bytes(const std::filesystem::path& path, std::string_view bytes);

/// A fresh directory that goes, with what it holds, when this does.
class Scratch {
 public:
  explicit Scratch(const std::filesystem::path& parent);
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

using Files = std::vector<std::pair<std::filesystem::path, std::string>>;

/// Replaces no file until all are written out beside their places, and `text` is printed.
void save_and_print(const Files& files, std::string_view text);

}  // namespace tool
