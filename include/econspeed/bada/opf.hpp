// Reads a BADA 3 .OPF file: 22 data lines that start with CD, in a fixed order.
#pragma once

#include <econspeed/bada/family3.hpp>
#include <econspeed/bada/text.hpp>

namespace econspeed::detail {

class OpfReader {
 public:
  explicit OpfReader(Complaint& complaint) : complaint_(complaint) {}

  bada::Family3 read(std::string_view text) {
    split(text);
    bada::Family3 aircraft;
    if (!lines_.empty()) read_kind(aircraft);
    // Each line is checked before their count, so that one that is lost or doubled is named.
    for (std::size_t i = 1; i < lines_.size() && i < layout.size(); ++i)
      read_numbers(lines_[i], layout[i]);
    if (lines_.size() != layout.size())
      complaint_.make(lines_.size() > layout.size() ? lines_[layout.size()].place : end_,
                      "an OPF file has 22 CD lines, and this has " + std::to_string(lines_.size()) +
                          (lines_.size() < layout.size() ? ": it is truncated" : ""));
    if (!is_closed_) complaint_.make(end_, "the closing FI line is missing: the file is truncated");
    if (complaint_.message().empty()) fill(aircraft);
    return aircraft;
  }

 private:
  struct Line {
    std::string place;
    std::string_view text;
    std::vector<std::string_view> words = words_of(text);
    std::vector<double> numbers{};
  };

  struct Layout {
    std::string_view label;  ///< the words before the numbers; * is a name, which may have blanks
    std::size_t numbers;
    std::size_t used;  ///< the numbers after these may be blank
  };

  static constexpr std::array<Layout, 22> layout{
      {{"", 0, 0},       {"", 5, 5},       {"", 5, 5},       {"5", 4, 3},      {"1 CR *", 4, 3},
       {"2 IC *", 4, 3}, {"3 TO *", 4, 3}, {"4 AP *", 4, 3}, {"5 LD *", 4, 3}, {"1 RET", 0, 0},
       {"2 EXT", 2, 0},  {"1 UP", 0, 0},   {"2 DOWN", 3, 1}, {"1 OFF", 0, 0},  {"2 ON", 2, 0},
       {"", 5, 5},       {"", 5, 3},       {"", 5, 0},       {"", 2, 2},       {"", 2, 2},
       {"", 5, 1},       {"", 5, 0}}};

  static constexpr std::ptrdiff_t field_width = 10;

  void split(std::string_view text) {
    const char line_end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
    for (std::size_t number = 1; !text.empty(); ++number) {
      std::string_view line = text.substr(0, text.find(line_end));
      text.remove_prefix((std::min)(line.size() + 1, text.size()));
      const std::size_t last = line.find_last_not_of(" \t\r/\x1a");
      if (last == std::string_view::npos) continue;
      line = line.substr(0, last + 1);
      line.remove_prefix(line.find_first_not_of(" \t\r"));
      end_ = "line " + std::to_string(number);
      if (line.starts_with("CC")) continue;
      if (is_closed_) return complaint_.make(end_, "there is more after the closing FI line");
      is_closed_ = line == "FI";
      if (is_closed_) continue;
      if (!line.starts_with("CD"))
        return complaint_.make(end_, "an OPF line starts with CC, CD or FI");
      if (lines_.size() <= layout.size()) lines_.push_back({end_, line.substr(2)});
    }
  }

  void read_kind(bada::Family3& aircraft) {
    const Line& line = lines_[0];
    if (line.words.size() != 5 || lower_case(line.words[2]) != "engines")
      return complaint_.make(line.place,
                             "expected a name, a number, \"engines\", their kind and a wake class");
    aircraft.name = line.words[0];
    complaint_.number(line.place, line.words[1]);
    const std::string engine = lower_case(line.words[3]);
    aircraft.is_turboprop = engine == "turboprop";
    if (engine == "piston")
      return complaint_.make(line.place, "a BADA 3 piston aircraft is not supported");
    if (engine == "electric")
      return complaint_.make(line.place, "an aircraft with electric engines is not supported");
    if (engine != "jet" && !aircraft.is_turboprop)
      complaint_.make(line.place,
                      "the kind of engine " + quoted_text(line.words[3]) + " is not supported");
  }

  /// Whether a word is part of a flap setting's name. That may be a number too, but has no exponent
  /// as a coefficient does, and comes before the stall speed, the line's last figure above 1.
  static bool is_name(const Line& line, std::size_t i, bool is_first, const Layout& expected) {
    const std::string word = lower_case(line.words[i]);
    const std::size_t exponent = word.find('e', word.find('.'));
    if (exponent != std::string::npos &&
        word.find_first_of("+-0123456789", exponent) == exponent + 1)
      return false;
    const std::size_t left = line.words.size() - i;
    return is_first || left > expected.numbers ||
           (left > expected.used && number_in(line.words[i + 1]).value_or(0) > 1);
  }

  /// Whether a field is blank just before word i.
  static bool follows_blank(const Line& line, std::size_t i) {
    const char* const end = i == 0 ? line.text.data() : &line.words[i - 1].back() + 1;
    return line.words[i].data() - end > field_width;
  }

  void read_numbers(Line& line, const Layout& expected) {
    const std::vector<std::string_view> label = words_of(expected.label);
    std::size_t next = 0;
    for (const std::string_view word : label) {
      if (word == "*") {
        while (next < line.words.size() && is_name(line, next, next + 1 == label.size(), expected))
          ++next;
      } else if (next < line.words.size() && line.words[next] == word) {
        ++next;
      } else {
        return complaint_.make(line.place, "expected " + quoted_text(word) +
                                               ": a CD line is missing, extra or out of order");
      }
    }
    const std::size_t found = line.words.size() - next;
    bool is_short = found < expected.used;
    // In a line that is not full, a blank that is not at the end would shift the rest. A name, or
    // the gear's label, is followed by blanks anyway.
    for (std::size_t i = label.size() > 1 ? 1 : 0; i < expected.used && found < expected.numbers;
         ++i)
      is_short = is_short || follows_blank(line, next + i);
    if (is_short || found > expected.numbers)
      return complaint_.make(line.place, "expected " + std::to_string(expected.numbers) +
                                             " numbers, and found " + std::to_string(found));
    for (; next < line.words.size(); ++next)
      line.numbers.push_back(complaint_.number(line.place, line.words[next]));
  }

  void fill(bada::Family3& aircraft) const {
    const auto line = [&](std::size_t number) -> const std::vector<double>& {
      return lines_[number - 1].numbers;
    };
    aircraft.reference_mass = line(2)[0] * units::tonne;
    aircraft.empty_mass = line(2)[1] * units::tonne;
    aircraft.max_mass = line(2)[2] * units::tonne;
    aircraft.limits = {.max_cas = line(3)[0] * units::knot, .max_mach = line(3)[1]};
    aircraft.ceiling = line(3)[2] * units::ft;
    aircraft.altitude_limit = {line(3)[3], line(3)[4], line(2)[4]};
    aircraft.wing_area = line(4)[0];
    aircraft.buffet = {line(4)[1], line(4)[2]};
    aircraft.stall_speed = line(5)[0];
    aircraft.polar = {line(5)[1], line(5)[2]};
    std::copy_n(line(16).begin(), 5, aircraft.thrust.begin());
    std::copy_n(line(17).begin(), 3, aircraft.descent.begin());
    const bool has_flap_and_gear_drag = line(8)[1] != 0 && line(8)[2] != 0 && line(9)[1] != 0 &&
                                        line(9)[2] != 0 && line(13)[0] != 0;
    if (has_flap_and_gear_drag) aircraft.descent[2] = larger<double>(aircraft.descent[2], 8000);
    aircraft.flow = {line(19)[0], line(19)[1], line(20)[0], line(20)[1]};
    aircraft.cruise_flow = line(21)[0];
  }

  Complaint& complaint_;
  std::vector<Line> lines_;
  std::string end_ = "line 1";
  bool is_closed_ = false;
};

}  // namespace econspeed::detail
