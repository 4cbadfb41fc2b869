// The files in tests/data.
#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace support {

inline std::string read_data(const std::string& file) {
  std::ostringstream text;
  text << std::ifstream(ECONSPEED_TEST_DATA "/" + file, std::ios::binary).rdbuf();
  return text.str();
}

struct Row {
  std::map<std::string, std::string> text;

  double operator[](const std::string& column) const { return std::stod(text.at(column)); }
};

/// The rows of a CSV file whose column "kind", if it has one, is `kind`.
inline std::vector<Row> read_rows(const std::string& file, const std::string& kind = "") {
  std::ifstream lines(ECONSPEED_TEST_DATA "/" + file);
  std::string header;
  std::getline(lines, header);
  std::vector<Row> rows;
  for (std::string line; std::getline(lines, line);) {
    Row row;
    std::istringstream names(header);
    std::istringstream cells(line);
    for (std::string name; std::getline(names, name, ',');)
      std::getline(cells, row.text[name], ',');
    if (row.text["kind"] == kind) rows.push_back(row);
  }
  return rows;
}

}  // namespace support
