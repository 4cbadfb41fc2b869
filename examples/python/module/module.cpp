// econspeed._core. Each call works without the GIL, and gives what the tool prints as JSON.
#include "io/cautions.hpp"
#include "io/records.hpp"
#include "io/samples.hpp"
#include "io/wording.hpp"
#include "rows.hpp"
#include "values.hpp"
#include "weather.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>

namespace python {
namespace {

using io::Json;

template <class Number>
requires std::is_arithmetic_v<Number>
using Array = nb::ndarray<Number, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class Number>
std::span<Number> span_of(const Array<Number>& array, std::size_t size) {
  if (array.size() != size) throw io::Failure("the arrays differ in length");
  return {array.data(), size};
}

template <std::invocable Work>
auto without_gil(const Work& work) {
  const nb::gil_scoped_release released;
  return work();
}

/// A record of the tool's JSON, with its notes. Its lists of records are tables.
struct Result {
  Json record;
  std::vector<std::pair<const char*, io::Table>> tables{};

  Result(Json written, const io::Scenario& scenario, const es::Outcome& outcome,
         const io::Notes& more_notes)
      : record(std::move(written)) {
    for (const char* key : {"segments", "phases", "fixes", "commands"}) {
      if (record.contains(key)) tables.emplace_back(key, table_of(std::exchange(record[key], {})));
    }
    io::Notes notes = scenario.notes;
    io::append(notes, more_notes);
    record["notes"] = notes;
    if (!outcome.ok()) record["message"] = io::failure_of(outcome, scenario.departure).what();
  }

  [[nodiscard]] nb::object keys() const {
    nb::object all = to_python(record);
    for (const auto& [key, table] : tables) all[key] = to_python(table);
    return all;
  }
};

Result result_of(const io::Scenario& scenario, const io::PlannedFlight& flight) {
  io::Notes notes = flight.notes;
  io::append(notes, io::cautions(scenario, flight.profile));
  Result result(io::json_of(scenario, flight), scenario, flight.profile, notes);
  result.tables.emplace_back("samples", io::samples_of(scenario, flight.profile));
  return result;
}

/// It refuses a key that one leg does not have.
io::Section question_keys(nb::handle keys) {
  io::Section section = io::Section::of(from_python(keys));
  section.allow({io::start_keys, io::leg_keys, io::weather_keys, io::limit_keys, io::time_keys});
  return section;
}

nb::object solve(nb::handle keys) {
  const io::Scenario question = io::read_question(question_keys(keys));
  const io::Answer found = without_gil([&] { return io::answer(question); });
  return Result(io::json_of(question, found), question, found, io::cautions(question, found))
      .keys();
}

nb::object fly(nb::handle source, nb::handle keywords) {
  const Json file = from_python(source);
  const io::Given given = io::Given::of(from_python(keywords), {});
  const Result done = without_gil([&] {
    const io::Scenario scenario = file.is_string()
                                      ? io::read_scenario(file.get<std::string>(), given)
                                      : io::read_scenario(io::Section::of(file), given);
    const io::LegsFlown flight = io::fly_scenario(scenario);
    Result result(io::json_of(scenario, flight), scenario, flight, io::cautions(scenario, flight));
    result.tables.emplace_back("samples", io::samples_of(scenario, flight));
    return result;
  });
  return done.keys();
}

/// `open_forecast` takes the paths that the key "weather" names.
nb::object plan(nb::handle source, nb::handle keywords, nb::handle open_forecast) {
  const auto open = [&](const std::vector<std::filesystem::path>& files) {
    const nb::gil_scoped_acquire held;
    nb::list paths;
    for (const std::filesystem::path& file : files) paths.append(nb::bytes(file.c_str()));
    return nb::cast<io::Forecast>(open_forecast(paths));
  };
  const Json file = from_python(source);
  const io::Given given = io::Given::of(from_python(keywords), open);
  const Result done = without_gil([&] {
    io::Scenario scenario = file.is_string() ? io::read_trip(file.get<std::string>(), given)
                                             : io::read_trip(io::Section::of(file), given);
    const io::PlannedFlight flight = io::plan_scenario(scenario);
    return result_of(scenario, flight);
  });
  return done.keys();
}

nb::object solve_arrays(nb::handle keys, const std::map<std::string, Array<const double>>& inputs,
                        const std::map<std::string, Array<double>>& outputs,
                        const Array<std::uint8_t>& status, const Array<std::uint8_t>& limit,
                        const Array<std::uint32_t>& message) {
  const std::size_t size = status.size();
  Rows rows{{},
            {},
            {reinterpret_cast<es::Status*>(status.data()), size},
            {reinterpret_cast<es::Limit*>(span_of(limit, size).data()), size},
            span_of(message, size)};
  for (const auto& [key, column] : inputs) rows.inputs[key] = span_of(column, size);
  for (const auto& [key, column] : outputs) rows.outputs[key] = span_of(column, size);
  const Json shared = from_python(keys);
  auto polled = std::chrono::steady_clock::now();
  const auto poll = [&] {
    if (std::chrono::steady_clock::now() - polled < std::chrono::milliseconds(100)) return;
    const nb::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) nb::raise_python_error();
    polled = std::chrono::steady_clock::now();
  };
  const Remarks remarks = without_gil([&] { return solve_rows(shared, rows, poll); });
  return to_python(Json{{"messages", remarks.messages},
                        {"notes", remarks.notes},
                        {"shared", remarks.shared},
                        {"heating_value", remarks.heating_value}});
}

/// into[i] = convert(airspeed[i], the air), where one air may serve all.
template <double (*Convert)(const double&, const es::Air&)>
void convert_speeds(const Array<const double>& airspeed, const Array<const double>& density,
                    const Array<const double>& temperature, const Array<double>& into) {
  const std::size_t step = density.size() == 1 ? 0 : 1;
  const std::span<const double> speeds = span_of(airspeed, into.size());
  const std::span<const double> densities = span_of(density, step == 0 ? 1 : into.size());
  const std::span<const double> temperatures = span_of(temperature, densities.size());
  for (std::size_t i = 0; i < speeds.size(); ++i)
    into.data()[i] = Convert(speeds[i], {densities[i * step], temperatures[i * step]});
}

/// Of each code that a byte can hold.
template <class Enum>
requires std::is_enum_v<Enum> std::vector<std::string_view> names_of() {
  std::vector<std::string_view> names;
  for (int code = 0; code <= UINT8_MAX; ++code) names.push_back(to_string(static_cast<Enum>(code)));
  return names;
}

void raise_failure(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const io::Failure& failure) {
    PyErr_SetObject(PyExc_ValueError, text_object(failure.what()).ptr());
  }
}

void define(nb::module_& core) {
  nb::register_exception_translator(raise_failure);
  core.attr("row_keys") = row_keys;
  core.attr("row_outputs") = row_outputs;
  core.attr("statuses") = names_of<es::Status>();
  core.attr("limits") = names_of<es::Limit>();
  core.attr("uses_avx2") = uses_avx2();
  core.def("aircraft", [] {
    std::vector<std::string> names;
    for (const io::Aircraft& aircraft : io::known_aircraft()) names.push_back(aircraft.name);
    return names;
  });
  core.def("check_keys", [](nb::handle keys) { question_keys(keys); });
  core.def("solve", solve);
  core.def("solve_arrays", solve_arrays);
  core.def("mach", convert_speeds<es::mach_from_tas<double>>,
           nb::call_guard<nb::gil_scoped_release>());
  core.def("calibrated_airspeed", convert_speeds<es::cas_from_tas<double>>,
           nb::call_guard<nb::gil_scoped_release>());
  core.def("fly", fly);
  core.def("plan", plan);
  core.def("no_plan", [] { return result_of({}, {}).keys(); });
  core.def("speed",
           [](std::string_view text) { return io::parse_quantity(text, io::Kind::speed); });
  core.def("temperature",
           [](std::string_view text) { return io::parse_quantity(text, io::Kind::temperature); });
  const nb::class_<io::Forecast> forecast(core, "Forecast");
  core.def("forecast", forecast_of);
}

}  // namespace
}  // namespace python

// NOLINTNEXTLINE(readability-identifier-naming, performance-unnecessary-value-param)
NB_MODULE(_core, core) { python::define(core); }
