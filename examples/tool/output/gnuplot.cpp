#include "output/gnuplot.hpp"

#include "io/failure.hpp"
#include "output/process.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <sstream>
#include <utility>

namespace tool {
namespace {

constexpr const char* style = R"(set encoding utf8
set terminal pngcairo size 900,560 font 'sans,11' noenhanced
set datafile separator tab
set datafile commentschars ''
array label[5]
stats 'labels.tsv' using (label[int($1)] = strcol(2), 0) nooutput
set grid linetype -1 linecolor '#e8e8e8'
do for [i=1:5] {
  set linetype i linewidth 2 linecolor rgb word('#0072b2 #d55e00 #009e73 #cc79a7 #e69f00', i)
}

)";

/// Whether a character lies in one of Fontconfig's ranges, such as "20-7e a0".
bool is_covered(const std::string& ranges, unsigned long character) {
  std::istringstream words(ranges);
  for (std::string word; words >> word;) {
    const char* const last = word.c_str() + (word.find('-') + 1);
    if (std::strtoul(word.c_str(), nullptr, 16) <= character &&
        character <= std::strtoul(last, nullptr, 16))
      return true;
  }
  return false;
}

/// gnuplot draws a character that no font has at hundreds of times its size, so each becomes "?".
/// Says whether there was one. Without Fontconfig nothing is known, and all stay.
bool replace_missing_glyphs(std::string& text, const std::filesystem::path& scratch) {
  const auto is_ascii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
  if (std::ranges::all_of(text, is_ascii) ||
      run_program(scratch, "fc-list", {"--format", "%{charset}\n"}) != 0)
    return false;
  const std::string ranges = read_bytes(scratch / "log");
  std::string drawn;
  for (std::size_t i = 0, length = 0; i < text.size(); i += length) {
    // UTF-8: the leading ones of the first byte count the bytes.
    const auto first = static_cast<unsigned char>(text[i]);
    length = static_cast<std::size_t>(std::max(std::countl_one(first), 1));
    const std::string bytes = text.substr(i, length);
    unsigned long character = first & (0x7FU >> length);
    for (const char next : bytes.substr(1))
      character = character << 6U | (static_cast<unsigned char>(next) & 0x3FU);
    drawn += is_ascii(text[i]) || is_covered(ranges, character) ? bytes : "?";
  }
  return std::exchange(text, drawn) != drawn;
}

}  // namespace

std::string data_text(const std::string& text) {
  std::string field;
  for (const char c : printable(text)) {
    field += c == '"' ? "\u201d" : c == '\\' ? "\u2216" : std::string(1, c);
  }
  return field.empty() ? "\u00a0" : field;
}

Files draw(Files files, const std::string& script, const std::vector<std::string>& pictures,
           const std::filesystem::path& directory) {
  if (directory.empty()) throw Failure("--plot: give a directory");
  files.emplace_back("figures.gp", style + script);
  std::filesystem::create_directories(directory);
  const Scratch scratch(directory);
  bool lacks_glyphs = false;
  for (auto& [name, bytes] : files) {
    lacks_glyphs = replace_missing_glyphs(bytes, scratch.path()) || lacks_glyphs;
    write_bytes(scratch.path() / name, bytes);
  }
  if (lacks_glyphs) tell("no font has some characters of a name, so the plot shows ? for them");
  const auto code = run_program(scratch.path(), "gnuplot", {"--default-settings", "figures.gp"});
  if (!code) {
    tell("gnuplot is missing, so only the data and figures.gp are written");
  } else if (code != 0) {
    throw Failure("gnuplot failed: " + read_bytes(scratch.path() / "log"), other_failure);
  } else {
    for (const std::string& name : pictures) {
      files.emplace_back(name, read_bytes(scratch.path() / name));
    }
  }
  for (auto& file : files) file.first = directory / file.first;
  return files;
}

}  // namespace tool
