// bada_check FOLDER: reads each .OPF and .xml file under FOLDER, and holds it against the tables
// beside it: NAME.PTD or NAME_ISA*.PTD, and an ECON.OPT that names the aircraft.
#include "bada/tables.hpp"

#include <filesystem>
#include <fstream>
#include <set>

namespace {

namespace es = econspeed;
namespace fs = std::filesystem;

std::string read(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

template <class Reading>
void compare(const fs::path& file, const Reading& reading, check::Tally& total) {
  if (!reading.ok()) {
    std::printf("%s is refused: %s\n", file.string().c_str(), reading.message.c_str());
    // A kind that is not supported is no fault of the reader.
    if (!reading.message.ends_with("is not supported")) ++total.differing;
    return;
  }
  const auto report = [&](const fs::path& table, const check::Tally& tally) {
    std::printf("%s against %s: %d figures, %d differ, %d excused, %d rows skipped\n",
                file.filename().string().c_str(), table.filename().string().c_str(), tally.compared,
                tally.differing, tally.excused, tally.skipped);
    total.compared += tally.compared;
    // A table in which nothing is found has not been checked.
    total.differing += tally.compared == 0 ? 1 : tally.differing;
  };
  const std::string name = file.stem().string();
  const fs::directory_iterator folder(file.parent_path());
  for (const fs::path& table : std::set<fs::path>(begin(folder), end(folder))) {
    if (table.extension() == ".PTD" &&
        (table.stem() == name || table.stem().string().starts_with(name + "_ISA"))) {
      report(table, check::compare_ptd(*reading.aircraft, read(table)));
    }
    if constexpr (requires { reading.aircraft->polar_mach; }) {
      if (table.filename() != "ECON.OPT") continue;
      const std::vector<std::string> words = check::words_in(read(table));
      if (std::ranges::count(words, reading.aircraft->name) > 0)
        report(table, check::compare_econ(*reading.aircraft, read(table)));
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2 || !fs::is_directory(argv[1])) {
    std::fputs("give a folder of BADA files\n", stderr);
    return 2;
  }
  check::Tally total;
  const fs::recursive_directory_iterator folder(argv[1]);
  for (const fs::path& file : std::set<fs::path>(begin(folder), end(folder))) {
    if (file.extension() == ".OPF") compare(file, es::bada::read_opf(read(file)), total);
    if (file.extension() == ".xml") compare(file, es::bada::read_xml(read(file)), total);
  }
  std::printf("%d figures compared, %d differ\n", total.compared, total.differing);
  return total.compared > 0 && total.differing == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "a folder or a table cannot be read: %s\n", error.what());
  return 2;
}
