#include "io/text_file.hpp"

#include "io/failure.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <optional>
#include <string_view>

namespace io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t most_mebibytes = 8;

std::optional<std::string> decode(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

/// From the byte-order mark, or the zero bytes beside the ASCII character that starts any TOML.
const char* evident_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.find("\0\0\0"sv) == 1) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv) || bytes.starts_with("\0\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes.find('\0') == 0) return "UTF-16BE";
  return nullptr;
}

}  // namespace

Text read_text(const std::filesystem::path& path, Notes& notes) {
  constexpr std::size_t most_bytes = most_mebibytes << 20U;
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::string block(1U << 16U, '\0'); file && bytes.size() <= most_bytes;) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    bytes.append(block, 0, static_cast<std::size_t>(file.gcount()));
  }
  if (!file.is_open() || file.bad()) {
    throw Failure(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  }
  if (bytes.size() > most_bytes) {
    throw Failure(fmt::format("{} is over the limit of {} MiB", path.string(), most_mebibytes));
  }

  const char* encoding = evident_encoding(bytes);
  std::optional<std::string> text = decode(bytes, encoding != nullptr ? encoding : "UTF-8");
  if (!text && encoding == nullptr) {
    encoding = "Windows-1252";
    text = decode(bytes, encoding);
  }
  if (!text) {
    throw Failure(
        fmt::format("{} is not text in UTF-8, UTF-16, UTF-32 or Windows-1252", path.string()));
  }

  std::string plain;
  for (std::size_t i = text->starts_with("\xEF\xBB\xBF") ? 3 : 0; i < text->size(); ++i) {
    if (text->compare(i, 2, "\r\n") != 0) plain += (*text)[i] == '\r' ? '\n' : (*text)[i];
  }
  if (encoding != nullptr && encoding == "Windows-1252"sv)
    notes.emplace_back("a file is not UTF-8, so it is read as Windows-1252");
  return {plain, encoding != nullptr ? encoding : "UTF-8"};
}

}  // namespace io
