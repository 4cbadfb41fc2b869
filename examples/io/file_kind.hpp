// What a file is, by its content.
#pragma once

#include "io/failure.hpp"

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <string_view>

namespace io {

enum class FileKind : std::uint8_t {
  unknown,
  scenario,
  aircraft,
  route,
  simbrief,
  bada,
  grib,
  markup,
  foreign
};

struct FileGuess {
  FileKind kind = FileKind::unknown;
  std::string_view name{};  ///< "a GRIB forecast"
  std::string_view use{};   ///< where it belongs, if anywhere
};

/// It never fails: a file that cannot be read is unknown.
FileGuess guess_kind(const std::filesystem::path& file);

/// Whether the file is there, and by its content or its name of a kind that the tool reads.
bool is_input(const std::filesystem::path& file);

/// Throws a Failure if the file is known to be of none of the `kinds`. `wanted` names them.
void refuse_other_kinds(const std::filesystem::path& file, std::string_view wanted,
                        std::initializer_list<FileKind> kinds);

/// read(). Only if that fails is the file's kind guessed, so no guess refuses a good file.
template <std::invocable Read>
auto read_as(const std::filesystem::path& file, std::string_view wanted,
             std::initializer_list<FileKind> kinds, const Read& read) {
  try {
    return read();
  } catch (const Failure&) {
    refuse_other_kinds(file, wanted, kinds);
    throw;
  }
}

}  // namespace io
