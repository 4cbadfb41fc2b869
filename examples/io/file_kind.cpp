#include "io/file_kind.hpp"

#include "io/section.hpp"

#include <econspeed/bada/read.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <sstream>
#include <string>

namespace io {
namespace {

std::string head_of(const std::filesystem::path& file) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(file, absent)) return "";
  std::string bytes(std::size_t{1} << 20U, '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  return bytes;
}

FileGuess binary_kind(std::string_view bytes) {
  // A bulletin's heading may come first. The eighth byte is the edition.
  const std::size_t grib = bytes.substr(0, 512).find("GRIB");
  if (grib != std::string_view::npos && grib + 7 < bytes.size() &&
      (bytes[grib + 7] == 1 || bytes[grib + 7] == 2))
    return {FileKind::grib, "a GRIB forecast", "give it to \"econspeed plan\" with --weather"};
  constexpr std::array<std::array<std::string_view, 3>, 9> signatures{
      {{"CDF", "NetCDF", "download a forecast as GRIB"},
       {"\x89HDF", "NetCDF", "download a forecast as GRIB"},
       {"PK\x03", "compressed", "unpack it first"},
       {"\x1F\x8B", "compressed", "unpack it first"},
       {"BZh", "compressed", "unpack it first"},
       {"%PDF", "a PDF document", "SimBrief's plans are read as XML or JSON"},
       {"{\\rtf", "rich text", "save it as plain text"},
       {"\x89PNG", "a picture"},
       {"\xFF\xD8\xFF", "a picture"}}};
  for (const auto& [signature, name, use] : signatures) {
    if (bytes.starts_with(signature)) return {FileKind::foreign, name, use};
  }
  return {};
}

/// One line or a few of words in capitals, as in "EDDF N0450F350 ANEKI Y163 NATOR LIRF".
bool is_route_text(const std::string& text) {
  return text.size() < 4096 && text.find(' ') < text.find_last_not_of(" \n") &&
         text.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") < 2 &&
         text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-. \n") == std::string::npos;
}

/// By the keys and the tables that start its lines.
FileGuess toml_kind(const std::string& text) {
  bool describes = false;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines >> std::ws, line);) {
    const std::string key = line.substr(0, line.find_first_of(" \t=.]"));
    for (const char* own :
         {"aircraft", "[aircraft", "[profile", "[[legs", "[[stretches", "[[waypoints"}) {
      if (key == own)
        return {FileKind::scenario, "a scenario",
                R"(give it to "econspeed plan" or "econspeed fly")"};
    }
    describes = describes || key == "kind" || key == "preset";
  }
  if (describes) return {FileKind::aircraft, "an aircraft", "give it with --aircraft"};
  const std::string first = text.substr(0, text.find('\n'));
  const bool is_table = first.find_first_of("=#[") == std::string::npos &&
                        first.find_first_of(",;") != std::string::npos;
  if (is_table) return {FileKind::foreign, "a table in CSV"};
  const bool has_keys = text.empty() || text.find_first_of("=[#") != std::string::npos;
  return has_keys ? FileGuess{} : FileGuess{FileKind::foreign, "text with no keys"};
}

}  // namespace

FileGuess guess_kind(const std::filesystem::path& file) {
  std::string text = head_of(file);
  if (const FileGuess guess = binary_kind(text); guess.kind != FileKind::unknown) return guess;
  // What is left of any of the encodings is ASCII.
  std::erase_if(text, [](char c) { return c == '\0' || static_cast<unsigned char>(c) >= 0x80; });
  text.erase(0, text.find_first_not_of(" \t\r\n"));
  std::ranges::replace(text, '\r', '\n');
  const auto has = [&](const char* words) { return text.find(words) != std::string::npos; };
  const bool is_markup = text.starts_with('<') || text.starts_with('{');
  if (is_markup && (has("navlog") || has("est_tow") || has("<OFP")))
    return {FileKind::simbrief, "a SimBrief plan", "give it to \"econspeed plan\""};
  const std::string opening = lower_case(text.substr(0, 24));
  if (is_markup
          ? has("<LittleNavmap") || has("<SimBase.Document") || has("<flight-plan") || has("<gpx")
          : opening.find("\n3 version") < 4 || opening.find("\n1100 version") < 4)
    return {FileKind::route, "a route",
            R"(give it to "econspeed plan", or name it with route = "FILE")"};
  if (opening.starts_with("[flightplan]") || opening.starts_with("[fscfp]"))
    return {FileKind::foreign, "a plan of Flight Simulator 2004 or FSC",
            "export it as .lnmpln, .fms, .fpl, .gpx or a .pln in XML"};
  if (!is_markup && !has("=") && (has("FPL-") || is_route_text(text)))
    return {FileKind::foreign, "the text of an ICAO flight plan",
            "it names its points and airways but has no coordinates, and there is no navigation "
            "database here; "
            "export the route from your planner as .lnmpln, .pln, .fms, .fpl or .gpx"};
  if (text.starts_with('<') ? has(":ACM") || has("<ACM")
                            : es::bada::format_of(text) == es::bada::Format::opf)
    return {FileKind::bada, "a BADA file", "give an aircraft with --aircraft"};
  if (is_markup) return {FileKind::markup, text.starts_with('<') ? "XML" : "JSON"};
  return toml_kind(text);
}

bool is_input(const std::filesystem::path& file) {
  if (head_of(file).empty()) return false;
  const FileKind kind = guess_kind(file).kind;
  const Keys endings{".toml", ".xml",  ".opf",   ".lnmpln", ".pln", ".fms", ".fpl",
                     ".gpx",  ".grib", ".grib1", ".grib2",  ".grb", ".grb2"};
  return (kind != FileKind::unknown && kind != FileKind::markup && kind != FileKind::foreign) ||
         std::ranges::count(endings, lower_case(file.extension().string())) > 0;
}

void refuse_other_kinds(const std::filesystem::path& file, std::string_view wanted,
                        std::initializer_list<FileKind> kinds) {
  const auto [kind, name, use] = guess_kind(file);
  if (kind == FileKind::unknown || std::ranges::count(kinds, kind) > 0) return;
  throw Failure(fmt::format("{}: it is {}, and not {}{}{}", file.string(), name, wanted,
                            use.empty() ? "" : ": ", use));
}

}  // namespace io
