// From the text of a file to an aircraft, or to the reason why there is none.
#pragma once

#include <econspeed/aircraft/modelled.hpp>
#include <econspeed/bada/opf.hpp>
#include <econspeed/bada/xml.hpp>
#include <econspeed/core/outcome.hpp>

#include <exception>

namespace econspeed::bada {

/// Aircraft that every call takes.
using Aircraft3 = Modelled<Family3>;
/// A BADA 4 aircraft, which every call takes.
using Aircraft4 = Modelled<Family4>;

/// An aircraft from a file, or else the line or the element, and what is wrong there.
template <AircraftPolicy Aircraft>
struct [[nodiscard]] Reading : Outcome {
  std::optional<Aircraft> aircraft{};  ///< if ok()
};

/// What a text starts like. `opf` includes BADA's other text files, which read_opf() refuses.
enum class Format : std::uint8_t {
  other,  ///< no BADA file
  opf,    ///< for read_opf()
  xml,    ///< for read_xml()
};

/// Tells files apart by their content.
[[nodiscard]] inline Format format_of(std::string_view text) noexcept {
  text = detail::without_mark(text);
  text.remove_prefix((std::min)(text.find_first_not_of(detail::blanks), text.size()));
  for (const char* start : {"CC", "CD ", "CD\t", "BADA ", "ERROR RESULTS SUMMARY"}) {
    if (text.starts_with(start)) return Format::opf;
  }
  return text.starts_with('<') ? Format::xml : Format::other;
}

}  // namespace econspeed::bada

namespace econspeed::detail {

/// Longer text is refused unread.
inline constexpr std::size_t most_bada_bytes = std::size_t{1} << 20U;

/// Null unless the text is one of the files that come beside an aircraft's.
inline const char* companion_file(std::string_view text) {
  const std::string_view head = text.substr(0, 2048);
  const auto has = [&](const char* words) { return head.find(words) != std::string_view::npos; };
  if (has("BADA PERFORMANCE FILE RESULTS"))
    return "a .PTD table of results is not an aircraft: give the .OPF or .xml file";
  if (has("BADA PERFORMANCE FILE"))
    return "a .PTF table of results is not an aircraft: give the .OPF or .xml file";
  if (has("AIRLINES PROCEDURES FILE") || has(".APF CC"))
    return "an .APF file of procedures is not an aircraft: give the .OPF file";
  if (has("ERROR RESULTS SUMMARY"))
    return "an .ATF table of errors is not an aircraft: give the .OPF or .xml file";
  if (has("BADA Release Summary"))
    return "a ReleaseSummary is not an aircraft: give one of the files that it lists";
  if (has("BADA SYNONYM FILE") || has("SYNONYM.NEW CC"))
    return "SYNONYM.NEW is not an aircraft: give the .OPF file that it names for your type";
  if (has("GLOBAL PARAMETERS FILE"))
    return "a .GPF file of parameters is not an aircraft: give the .OPF file";
  if (!head.starts_with("BADA ")) return nullptr;
  return "a BADA table of results (.OPT) is not an aircraft: give the .OPF or .xml file";
}

template <AircraftPolicy Aircraft, std::invocable<std::string_view, Complaint&> Read>
bada::Reading<Aircraft> read_bada(std::string_view text, bada::Format format,
                                  const Read& read) noexcept {
  try {
    if (text.size() > most_bada_bytes) return {invalid("the file is over the limit of 1 MiB")};
    if (text.find('\0') != std::string_view::npos)
      return {invalid("the file holds a zero byte: give text in ASCII or UTF-8")};
    const bada::Format found = bada::format_of(text);
    text = without_mark(text);
    if (text.find_first_not_of(blanks) == std::string::npos) return {invalid("the file is empty")};
    const char* refusal = found == bada::Format::opf ? companion_file(text) : nullptr;
    if (refusal != nullptr) return {invalid(refusal)};
    if (found == bada::Format::other)
      return {invalid("the file is neither a BADA 3 .OPF file nor a BADA 4 .xml file")};
    if (found != format)
      return {invalid(
          found == bada::Format::opf
              ? "the file is BADA 3, which read_opf() takes"
              : "the file is XML: read_xml() takes BADA 4, and BADA 3 as XML is not supported")};
    Complaint complaint;
    Aircraft aircraft{read(text, complaint)};
    if (!complaint.message().empty()) return {invalid(complaint.message())};
    Checks checks;
    validate_aircraft(aircraft, checks);
    if (checks.passed()) return {success(), std::move(aircraft)};
    const std::string name = aircraft.name.empty() ? "" : quoted_text(aircraft.name) + ": ";
    return {invalid(name + checks.message())};
  } catch (const std::exception&) {
    return {invalid("out of memory")};  // short enough to need none
  }
}

}  // namespace econspeed::detail

namespace econspeed::bada {

/// A jet or a turboprop, from the text of a BADA 3 .OPF file. Anything else is invalid_input.
inline Reading<Aircraft3> read_opf(std::string_view text) noexcept {
  const auto read = [](auto body, auto& faults) { return detail::OpfReader(faults).read(body); };
  return detail::read_bada<Aircraft3>(text, Format::opf, read);
}

/// A jet, from the text of a BADA 4.2 or 4.3 .xml file. Anything else is invalid_input.
inline Reading<Aircraft4> read_xml(std::string_view text) noexcept {
  return detail::read_bada<Aircraft4>(text, Format::xml, detail::read_family4);
}

}  // namespace econspeed::bada
