// Words and numbers in a file, whatever the host's locale.
#pragma once

#include <econspeed/core/number.hpp>

#include <locale>
#include <sstream>

namespace econspeed::detail {

inline constexpr std::string_view blanks = " \t\r\n\f\v";

inline std::string_view without_mark(std::string_view text) {
  return text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0);
}

inline std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(blanks); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(blanks, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(blanks, end);
  }
  return words;
}

/// A finite decimal number, and nothing else. Not every standard library has from_chars for it.
inline std::optional<double> number_in(std::string_view word) {
  if (word.size() > 128 || word.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    return std::nullopt;
  std::istringstream stream{std::string(word)};
  stream.imbue(std::locale::classic());
  double value = 0;
  if (!(stream >> value) || !stream.eof() || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// Of ASCII letters alone.
inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// For a message: short, printable and in quotes.
inline std::string quoted_text(std::string_view text) {
  std::string result = "\"";
  for (const char c : text.substr(0, 40)) result += c >= ' ' && c <= '~' ? c : '?';
  return result + '"';
}

/// Keeps the first thing that is wrong with a file. Reading goes on, and its result is dropped.
class Complaint {
 public:
  void make(const std::string& where, const std::string& what) {
    if (message_.empty()) message_ = where + ": " + what;
  }

  double number(const std::string& where, std::string_view word) {
    const std::optional<double> value = number_in(word);
    if (!value) make(where, quoted_text(word) + " is not a number");
    return value.value_or(std::nan(""));
  }

  [[nodiscard]] const std::string& message() const { return message_; }

 private:
  std::string message_;
};

}  // namespace econspeed::detail
