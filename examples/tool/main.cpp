// The econspeed tool: its command line, and its exit codes.
#include "commands/commands.hpp"
#include "io/failure.hpp"
#include "output/output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <algorithm>
#include <csignal>
#include <exception>
#include <string>
#include <vector>

namespace {

struct Option {
  std::string flag;
  std::string help;
  bool required = false;
};

using Options = std::vector<Option>;

const Option aircraft{"--aircraft",
                      "a name from \"econspeed aircraft\", a BADA file or a TOML file", true};
const Option mass{"--mass", "of the whole aircraft, such as \"64 t\"", true};
const Option isa_offset{"--isa-offset", "the temperature above standard, such as \"+10 K\""};
const Option temperature{"--temperature", "as measured, instead of --isa-offset: \"-44 C\""};
const Option crosswind{"--crosswind", "from either side"};
const Option charge{"--charge", "of the battery at the start; 100% unless given"};
const Option min_charge{"--min-charge", "that the battery must keep, such as 30%"};
const Option plot{"--plot", "draw figures into this directory"};
const Option scenario{"scenario", "a TOML file; see docs/tool.md", true};

/// `first`, and then what every command about one leg takes.
Options with_leg(Options first) {
  first.insert(first.end(),
               {{"--distance", "over the ground, such as \"900 nmi\"", true},
                {"--commanded-ci", "the cost index that --ci moves towards"},
                {"--time-constant", "of that move, such as \"2 min\""},
                {"--energy", R"(usable on board, such as "5 t" of fuel or "12 kWh")"},
                charge,
                min_charge,
                isa_offset,
                {"--tailwind", "such as \"30 kt\""},
                {"--headwind", "instead of --tailwind"},
                crosswind,
                {"--track", "with the next two, instead of wind components: \"90 deg\""},
                {"--wind-from", "the direction that the wind blows from"},
                {"--wind-speed", "its speed"},
                {"--min-speed", "true airspeed, or a Mach number such as M0.70"},
                {"--max-speed", "true airspeed, or a Mach number"},
                {"--min-cas", "calibrated airspeed, such as \"250 kt\""},
                {"--max-cas", "calibrated airspeed"},
                {"--min-mach", "such as 0.74"},
                {"--max-mach", "such as 0.78"},
                {"--max-lift-coefficient", "such as 1.2"}});
  return first;
}

Options with_replacements(Options first) {
  first.insert(first.end(), {{"--aircraft", "in place of the file's"},
                             {"--mass", "at the start, in place of the file's"},
                             {"--ci", "in place of the file's, such as \"20 kg/min\""},
                             charge,
                             min_charge});
  return first;
}

CLI::App* add_command(CLI::App& app, const std::string& name, const std::string& purpose,
                      const std::string& example, const Options& options) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->footer("Example:\n  econspeed " + name + " " + example);
  for (const Option& option : options) {
    command->add_option(option.flag, option.help)->required(option.required)->type_name("TEXT");
  }
  return command;
}

void define(CLI::App& app) {
  const std::string solve_example =
      R"(--aircraft A320 --mass "64 t" --altitude FL370 --distance "900 nmi" --ci "20 kg/min")";
  app.footer(
      "Exit codes: 0 success, 2 bad input, 3 infeasible, 1 any other failure.\n\n"
      "Example:\n  econspeed solve " +
      solve_example);
  app.set_version_flag("--version", ECONSPEED_VERSION);
  app.require_subcommand(0, 1);

  const std::string ci_help = R"(the cost index, such as "20 kg/min" or "5 kW")";
  CLI::App* solve =
      add_command(app, "solve", "The best speed for one leg", solve_example,
                  with_leg({aircraft,
                            mass,
                            {"--altitude", "pressure altitude, such as FL370 or \"1 km\"", true},
                            temperature,
                            {"--ci", ci_help},
                            {"--arrival-time", "instead of --ci, such as 2h05min"},
                            {"--not-before", "with --ci: the earliest arrival allowed"},
                            {"--not-after", "with --ci: the latest arrival allowed"},
                            plot}));
  CLI::App* fly =
      add_command(app, "fly", "A route with ATC commands", "examples/scenarios/airliner.toml",
                  with_replacements({scenario, plot}));
  CLI::App* plan = add_command(
      app, "plan", "A whole flight, with restrictions and ATC commands",
      "examples/scenarios/short_haul.toml",
      with_replacements(
          {{"scenario",
            "a TOML file, a SimBrief plan, or a route in .lnmpln, .pln, .fms, .fpl or .gpx; see "
            "docs/tool.md"},
           plot,
           {"--write-scenario", "write the flight and its track to this TOML file, to edit"}}));
  plan->add_option(
          "--weather",
          "a forecast in GRIB, for [[waypoints]] or a SimBrief plan, in place of the file's")
      ->expected(1, -1)
      ->allow_extra_args()
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
      ->type_name("FILE");
  plan->add_option("--geojson", "write the track to this file, or else to standard output")
      ->expected(0, 1)
      ->type_name("[FILE]");
  plan->add_flag("--as-filed")
      ->description("fly the cruise levels of a SimBrief plan or a route file");
  plan->add_flag("--free-route")->description("let every leg leave the geodesic, for the wind");
  plan->get_option("--ci")->description(
      R"(in place of the file's; "0:100:10kg/min" gives time against fuel)");
  CLI::App* levels = add_command(
      app, "levels", "One leg at each of several flight levels",
      R"(--aircraft A320 --mass "64 t" --altitude FL290:FL410:FL20 --distance "900 nmi" --ci "20 kg/min")",
      with_leg({aircraft,
                mass,
                {"--altitude,--levels", "FROM:TO:STEP, such as FL290:FL410:FL20", true},
                {"--ci", ci_help, true}}));
  CLI::App* list =
      add_command(app, "aircraft", "The presets and the types, with their limits", "", {});
  for (CLI::App* command : {fly, plan}) {
    command->add_option("--csv", "write the trace to this file, or else to standard output")
        ->expected(0, 1)
        ->type_name("[FILE]");
    command->add_option("--departure", "in place of the file's, such as 2026-12-24T10:00:00Z")
        ->type_name("TEXT");
    command->add_flag("--force")->description(
        "write over a scenario, a route, a plan, an aircraft or a forecast");
  }
  for (CLI::App* command : {solve, fly, plan, levels, list}) {
    command->add_flag("--json")->description("print one object of SI values");
  }

  add_command(app, "table", "ECON speeds as CSV. A RANGE is one value, or FROM:TO:STEP",
              "--aircraft narrowbody --mass 55t:75t:5t --altitude FL310:FL390:FL20 "
              "--ci 0kg/min:60kg/min:20kg/min",
              {aircraft,
               {"--mass", "RANGE", true},
               {"--altitude", "RANGE", true},
               {"--ci", "RANGE", true},
               {"--tailwind", "RANGE, such as -50kt:50kt:25kt"},
               crosswind,
               isa_offset,
               temperature,
               {"--units", "si, the default, or aviation: flight levels, knots, kg/min, rounded"},
               {"--distance", "1 nmi unless given: the best speed of the moment"}});
}

/// --weather takes every file that follows it, and so the scenario too if that comes next.
void add_forecast(std::vector<std::string> files, io::Flags& flags) {
  if (!flags.contains("scenario")) {
    if (files.size() < 2) throw io::Failure("scenario is required; see --help");
    flags["scenario"] = files.back();
    files.pop_back();
  }
  if (!files.empty()) flags["weather"] = fmt::format("{}", fmt::join(files, std::string(1, '\0')));
}

io::Flags flags_of(const CLI::App& command) {
  io::Flags flags;
  for (const CLI::Option* option : command.parse_order()) {
    std::string key = option->get_single_name();
    std::replace(key.begin(), key.end(), '-', '_');
    flags[key] = option->results().empty() ? "" : option->results().back();
  }
  if (command.get_name() == "plan") add_forecast(command.get_option("--weather")->results(), flags);
  for (const auto& [key, advice] : {std::pair{"plot", "--plot: give a directory"},
                                    {"write_scenario", "--write-scenario: give a file"}}) {
    if (flags.contains(key) && flags[key].starts_with("--"))
      throw io::Failure(advice + (", and not the flag " + flags[key]));
  }
  return flags;
}

io::ExitCode run(int argc, char** argv) {
  CLI::App app("The cruise airspeed with the least direct operating cost.", "econspeed");
  define(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? io::success : io::bad_input;
  }
  if (app.get_subcommands().empty())
    throw io::Failure("give solve, fly, plan, levels, table or aircraft; see --help");
  const CLI::App& command = *app.get_subcommands().front();
  if (command.get_name() == "solve") tool::run_solve(flags_of(command));
  if (command.get_name() == "fly") tool::run_fly(flags_of(command));
  if (command.get_name() == "plan") tool::run_plan(flags_of(command));
  if (command.get_name() == "levels") tool::run_levels(flags_of(command));
  if (command.get_name() == "aircraft") tool::run_aircraft(flags_of(command));
  if (command.get_name() == "table") tool::run_table(flags_of(command));
  return io::success;
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return run(argc, argv);
  } catch (const tool::ClosedPipe&) {
    return io::success;
  } catch (const std::exception& error) {
    tool::tell(error.what());
    const auto* failure = dynamic_cast<const io::Failure*>(&error);
    return failure != nullptr ? failure->code : io::other_failure;
  }
}
