#include "io/grib.hpp"

#include "io/failure.hpp"

#ifndef ECONSPEED_HAS_ECCODES

namespace io {

std::vector<GribField> list_fields(const std::filesystem::path& file) {
  throw Failure(file.string() +
                    ": GRIB needs ecCodes, which this build lacks: install it "
                    "(Debian's libeccodes-dev), and build again",
                other_failure);
}

std::vector<std::vector<float>> decode(std::span<const GribField> /*fields*/,
                                       std::span<const std::size_t> /*points*/) {
  return {};  // No field is ever listed.
}

}  // namespace io

#else

#include <eccodes.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <limits>
#include <memory>
#include <string>

namespace io {
namespace {

constexpr long most_grid_points = 30'000'000;  // a global grid of 0.05°

/// ECMWF's numbers for grib_names, which are quicker to look up than the names.
constexpr std::array<long, 3> parameter_ids{131, 132, 130};

/// What ecCodes last had to say.
std::string last_complaint;

/// A failed assertion of ecCodes, which would abort.
struct Corruption {};

class GribHandle {
 public:
  explicit GribHandle(codes_handle* handle) : handle_(handle, codes_handle_delete) {}

  explicit operator bool() const { return handle_ != nullptr; }

  [[nodiscard]] long whole(const char* key) const {
    long value = 0;
    check(codes_get_long(handle_.get(), key, &value));
    return value;
  }

  [[nodiscard]] double number(const char* key) const {
    double value = 0;
    check(codes_get_double(handle_.get(), key, &value));
    return value;
  }

  /// Empty if it has no such key.
  [[nodiscard]] std::string text(const char* key) const {
    std::array<char, 256> value{};
    std::size_t size = value.size();
    return codes_get_string(handle_.get(), key, value.data(), &size) == 0 ? value.data() : "";
  }

  /// Those at `points`, of `count` in all.
  [[nodiscard]] std::vector<float> values(std::span<const std::size_t> points,
                                          std::size_t count) const {
    std::size_t size = 0;
    check(codes_get_size(handle_.get(), "values", &size));
    if (size != count) check(CODES_WRONG_GRID);
    // Only the plainest packing lets one value be read without the others, which pays for a few.
    const bool is_plain = points.size() < count / 200 && text("packingType") == "grid_simple" &&
                          whole("bitmapPresent") == 0;
    static std::vector<double> all;  // Fresh pages would cost as much as the decoding.
    if (!is_plain) {
      all.resize(count);
      check(codes_get_double_array(handle_.get(), "values", all.data(), &size));
    }
    const double missing = number("missingValue");
    std::vector<float> kept;
    kept.reserve(points.size());
    for (const std::size_t point : points) {
      double value = is_plain ? 0 : all[point];
      if (is_plain)
        check(codes_get_double_element(handle_.get(), "values", static_cast<int>(point), &value));
      kept.push_back(value == missing ? std::numeric_limits<float>::quiet_NaN()
                                      : static_cast<float>(value));
    }
    return kept;
  }

  static void check(int error) {
    if (error == CODES_PREMATURE_END_OF_FILE)
      throw Failure("it is truncated, in the middle of a GRIB message");
    if (error == 0) return;
    if (last_complaint.empty()) last_complaint = codes_get_error_message(error);
    throw Corruption{};
  }

 private:
  std::unique_ptr<codes_handle, int (*)(codes_handle*)> handle_;
};

class GribStream {
 public:
  explicit GribStream(const std::filesystem::path& file) : stream_(nullptr, close) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(file, error))
      throw Failure(error ? "cannot be read: " + error.message() : "it must be a plain file");
    stream_.reset(std::fopen(file.c_str(), "rb"));
    if (!stream_) throw Failure(std::string("cannot be read: ") + std::strerror(errno));
    // Without this, a message that holds u and v gives u alone, and no error.
    codes_grib_multi_support_on(nullptr);
    codes_context_set_logging_proc(
        codes_context_get_default(),
        [](const codes_context*, int, const char* message) { last_complaint = message; });
    codes_set_codes_assertion_failed_proc([](const char* message) {
      last_complaint = message;
      throw Corruption{};
    });
  }

  void seek(long offset) { std::fseek(stream_.get(), offset, SEEK_SET); }

  /// False at the end.
  GribHandle next() {
    int error = 0;
    last_complaint.clear();
    GribHandle handle(codes_grib_handle_new_from_file(nullptr, stream_.get(), &error));
    GribHandle::check(error);
    // ecCodes 2.28 gives a message whose sections do not add up, and crashes on the next.
    if (handle && handle.text("7777").empty()) GribHandle::check(CODES_7777_NOT_FOUND);
    return handle;
  }

 private:
  static int close(std::FILE* stream) {
    codes_grib_multi_support_reset_file(nullptr, stream);
    return std::fclose(stream);
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
};

/// work(stream), with the file's name in any failure.
template <std::invocable<GribStream&> Work>
auto with_grib_file(const std::filesystem::path& file, const Work& work) {
  try {
    GribStream stream(file);
    return work(stream);
  } catch (const Failure& failure) {
    throw Failure(file.string() + ": " + failure.what());
  } catch (const Corruption&) {
    throw Failure(file.string() + ": it is damaged or truncated; ecCodes says: " + last_complaint);
  }
}

GribGrid grid_of(const GribHandle& field) {
  if (const std::string type = field.text("gridType"); type != "regular_ll")
    throw Failure("its grid is " + type + ", and not regular in latitude and longitude");
  if (field.whole("alternativeRowScanning") != 0)
    throw Failure("its grid is not regular: the rows run in alternate directions");
  const long rows = field.whole("Nj");
  const long columns = field.whole("Ni");
  if (rows < 1 || columns < 1 || rows > most_grid_points / columns)
    throw Failure("its grid has no points, or over " + std::to_string(most_grid_points));
  const double first = field.number("longitudeOfFirstGridPointInDegrees");
  const double direction = field.whole("iScansNegatively") == 0 ? 1 : -1;
  const double span = direction * (field.number("longitudeOfLastGridPointInDegrees") - first);
  return {static_cast<std::size_t>(rows),
          static_cast<std::size_t>(columns),
          field.number("latitudeOfFirstGridPointInDegrees"),
          field.number("latitudeOfLastGridPointInDegrees"),
          first < 0 ? first + 360 : first,
          direction * (span > 0 ? span : span + 360),
          field.whole("jPointsAreConsecutive") != 0};
}

std::chrono::sys_seconds valid_time_of(const GribHandle& field) {
  using namespace std::chrono;
  const auto date = static_cast<int>(field.whole("validityDate"));  // YYYYMMDD
  const long clock = field.whole("validityTime");                   // hhmm
  return sys_days(year(date / 10'000) / (date / 100 % 100) / (date % 100)) + hours(clock / 100) +
         minutes(clock % 100);
}

/// ecCodes calls a level of GRIB 2 that is no whole hPa "isobaricInPa".
bool is_on_pressure_level(const GribHandle& field) {
  const std::string type = field.text("typeOfLevel");
  return type == "isobaricInhPa" || (type == "isobaricInPa" && field.whole("edition") == 2);
}

/// hPa. The key "level" is rounded to a whole one.
double pressure_of(const GribHandle& field) {
  if (field.whole("edition") == 1) return field.number("level");
  return field.number("scaledValueOfFirstFixedSurface") /
         std::pow(10, field.number("scaleFactorOfFirstFixedSurface") + 2);
}

}  // namespace

std::vector<GribField> list_fields(const std::filesystem::path& file) {
  return with_grib_file(file, [&](GribStream& stream) {
    std::vector<GribField> fields;
    long offset = -1;
    std::size_t place = 0;
    while (const GribHandle field = stream.next()) {
      place = field.whole("offset") == offset ? place + 1 : 0;
      offset = field.whole("offset");
      for (auto one = fields.rbegin(); one != fields.rend() && one->offset == offset; ++one)
        ++one->places;
      const auto* name = std::ranges::find(parameter_ids, field.whole("paramId"));
      if (name == parameter_ids.end() || !is_on_pressure_level(field)) continue;
      fields.push_back({file, offset, place, place + 1,
                        static_cast<std::size_t>(name - parameter_ids.begin()), pressure_of(field),
                        valid_time_of(field), grid_of(field)});
    }
    if (offset < 0) throw Failure("it is not GRIB");
    if (fields.empty()) throw Failure("it has no u, v or t on pressure levels");
    return fields;
  });
}

std::vector<std::vector<float>> decode(std::span<const GribField> fields,
                                       std::span<const std::size_t> points) {
  std::vector<std::vector<float>> values;
  while (values.size() < fields.size()) {
    const GribField& first = fields[values.size()];
    with_grib_file(first.file, [&](GribStream& stream) {
      stream.seek(first.offset);
      // To the end of the message, because ecCodes keeps it until then.
      for (std::size_t place = 0; place < first.places; ++place) {
        const GribHandle handle = stream.next();
        if (!handle) throw Failure("it has changed since it was opened");
        const GribField& next = fields[std::min(values.size(), fields.size() - 1)];
        if (next.place == place && next.offset == first.offset && next.file == first.file)
          values.push_back(handle.values(points, next.grid.rows * next.grid.columns));
      }
    });
  }
  return values;
}

}  // namespace io

#endif
