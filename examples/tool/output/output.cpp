#include "output/output.hpp"

#include "io/failure.hpp"

#include <econspeed/core/units.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <list>
#include <map>
#include <sstream>

namespace tool {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const std::string& target, int error = errno) {
  throw Failure(fmt::format("cannot write {}: {}", target, std::strerror(error)), other_failure);
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return;
  }
  if (errno == EPIPE) throw ClosedPipe{};
  cannot_write("standard output");
}

void tell(std::string_view remark) {
  std::fprintf(stderr, "econspeed: %s\n", printable(remark).c_str());
}

void tell_each(const std::vector<std::string>& remarks) {
  for (const std::string& remark : remarks) tell(remark);
}

std::string csv_text(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_formula = first != std::string_view::npos && text.find_first_of("=+-@") == first;
  std::string field = is_formula ? "\"'" : "\"";
  for (const char c : text) field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string csv_of(const Table& table) {
  static const std::map<std::string, std::string> units{{"time", "_s"},
                                                        {"distance", "_m"},
                                                        {"altitude", "_m"},
                                                        {"airspeed", "_m_s"},
                                                        {"calibrated_airspeed", "_m_s"},
                                                        {"ground_speed", "_m_s"},
                                                        {"vertical_speed", "_m_s"},
                                                        {"tailwind", "_m_s"},
                                                        {"crosswind", "_m_s"},
                                                        {"mass", "_kg"},
                                                        {"energy", "_j"},
                                                        {"cost_index", "_w"},
                                                        {"power", "_w"},
                                                        {"fuel_flow", "_kg_s"}};
  std::string csv;
  for (const Column& column : table)
    csv += column.key + (units.contains(column.key) ? units.at(column.key) : "") + ",";
  csv.back() = '\n';
  for (std::size_t row = 0; row < table.front().values.size(); ++row) {
    for (const auto& [key, kind, values, names] : table) {
      if (kind == Column::Kind::name) {
        const std::string& name = names[static_cast<std::size_t>(values[row])];
        csv += key == "leg" ? csv_text(name) : name;
      } else if (kind == Column::Kind::instant) {
        csv += instant_text(Instant(std::chrono::seconds(std::llround(values[row]))));
      } else if (!std::isnan(values[row])) {
        csv += fmt::format("{}", values[row]);
      }
      csv += ',';
    }
    csv.back() = '\n';
  }
  return csv;
}

std::string charge_text(double charge) {
  return std::isnan(charge) ? "" : fmt::format(", which leaves {:.1f}%", 100 * charge);
}

std::string charge_cell(double charge) {
  return std::isnan(charge) ? "" : fmt::format("{:7.1f}%", 100 * charge);
}

std::string level_text(double altitude) {
  const double feet = std::round(altitude / es::units::ft);
  return feet >= 10'000 ? fmt::format("FL{:.0f}", feet / 100)
                        : fmt::format("{:.0f} ft", feet + 0.0);
}

std::string read_bytes(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw Failure("cannot read " + path.string(), other_failure);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

void write_bytes(const fs::path& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  file << bytes;
  file.close();
  if (!file) cannot_write(path.string());
}

Scratch::Scratch(const fs::path& parent) {
  std::string name = (parent / ".econspeed-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) cannot_write("in " + parent.string());
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void save_and_print(const Files& files, std::string_view text) {
  std::list<Scratch> scratches;
  std::vector<std::pair<fs::path, fs::path>> moves;
  for (const auto& [path, bytes] : files) {
    const bool exists = fs::exists(path);
    if (fs::is_directory(path)) cannot_write(path.string(), EISDIR);
    if (exists && access(path.c_str(), W_OK) != 0) cannot_write(path.string());
    // A device or a pipe is written to, never replaced.
    if (exists && !fs::is_regular_file(path)) {
      write_bytes(path, bytes);
      continue;
    }
    const fs::path target = fs::weakly_canonical(fs::absolute(path));
    const fs::path staged = scratches.emplace_back(target.parent_path()).path() / target.filename();
    write_bytes(staged, bytes);
    if (exists) fs::permissions(staged, fs::status(target).permissions());
    moves.emplace_back(staged, target);
  }
  try {
    print(text);
  } catch (const ClosedPipe&) {
    // The reader has seen all that it wants, which is no failure.
  }
  for (const auto& [staged, target] : moves) fs::rename(staged, target);
}

}  // namespace tool
