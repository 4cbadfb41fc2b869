#include "output/process.hpp"

#include <boost/version.hpp>

// Boost 1.88 moved this interface.
#if BOOST_VERSION >= 108800
#include <boost/process/v1.hpp>
namespace process = boost::process::v1;
#else
#define BOOST_ASIO_HAS_STD_INVOKE_RESULT 1  // Boost 1.74 does not see that libc++ has it
#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/io.hpp>
#include <boost/process/search_path.hpp>
#include <boost/process/start_dir.hpp>
namespace process = boost::process;
#endif

namespace tool {

std::optional<int> run_program(const std::filesystem::path& directory, const std::string& program,
                               const std::vector<std::string>& arguments) {
  const auto found = process::search_path(program);
  if (found.empty()) return std::nullopt;
  process::child child(found, process::args(arguments), process::start_dir(directory.string()),
                       (process::std_out & process::std_err) > (directory / "log").string());
  child.wait();
  return child.exit_code();
}

}  // namespace tool
