#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace tool {

/// Runs a program in `directory`, without a shell, and gives its exit code. What it prints goes to
/// the file "log" there. Nothing if the program is not installed.
std::optional<int> run_program(const std::filesystem::path& directory, const std::string& program,
                               const std::vector<std::string>& arguments);

}  // namespace tool
