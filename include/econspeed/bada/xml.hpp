// Reads a BADA 4 .xml file, by Boost.PropertyTree.
#pragma once

#include <econspeed/bada/family4.hpp>
#include <econspeed/bada/text.hpp>

#include <boost/config.hpp>

// Older Boost uses std::unary_function, which libc++ has removed, unless this macro says so.
#if defined(_LIBCPP_VERSION) && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>

namespace econspeed::detail {

inline constexpr int most_xml_depth = 32;

/// An element, with its path for messages. One that is missing has no children and no value.
class Element {
  using Tree = boost::property_tree::ptree;

 public:
  Element(const Tree* tree, std::string path, Complaint& complaint)
      : tree_(tree), path_(std::move(path)), complaint_(&complaint) {}

  /// Without the namespace prefix.
  static std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

  [[nodiscard]] std::vector<Element> all(std::string_view name) const {
    std::vector<Element> found;
    if (tree_ == nullptr) return found;
    for (const auto& [key, child] : *tree_) {
      if (local(key) == name)
        found.emplace_back(&child, path_ + '/' + std::string(name), *complaint_);
    }
    return found;
  }

  [[nodiscard]] bool has(std::string_view name) const { return !all(name).empty(); }

  Element operator[](std::string_view name) const {
    const std::vector<Element> found = all(name);
    if (found.size() == 1) return found[0];
    Element missing(nullptr, path_ + '/' + std::string(name), *complaint_);
    missing.refuse(found.empty() ? "the element is missing" : "the element appears more than once");
    return missing;
  }

  /// Trimmed.
  [[nodiscard]] std::string text() const {
    const std::string whole = tree_ == nullptr ? "" : tree_->data();
    const std::string kept = whole.substr(0, whole.find_last_not_of(blanks) + 1);
    return kept.substr((std::min)(kept.find_first_not_of(blanks), kept.size()));
  }

  [[nodiscard]] std::string attribute(std::string_view name) const {
    return has("<xmlattr>") && (*this)["<xmlattr>"].has(name) ? (*this)["<xmlattr>"][name].text()
                                                              : "";
  }

  [[nodiscard]] double number() const { return complaint_->number(path_, text()); }

  template <std::size_t Count>
  void read(std::string_view name, std::array<double, Count>& numbers) const {
    const std::vector<Element> found = all(name);
    if (found.size() != Count)
      return refuse("expected " + std::to_string(Count) + " <" + std::string(name) +
                    "> coefficients, and found " + std::to_string(found.size()));
    for (std::size_t i = 0; i < Count; ++i)
      numbers[i] =
          complaint_->number(found[i].path_ + '[' + std::to_string(i + 1) + ']', found[i].text());
  }

  void refuse(const std::string& what) const { complaint_->make(path_, what); }

 private:
  const Tree* tree_;
  std::string path_;
  Complaint* complaint_;
};

/// The parser recurses without a bound, and lets a closing tag have any name. This sees to both.
inline void check_tags(std::string_view text, Complaint& complaint) {
  std::vector<std::string_view> open;
  const auto refuse = [&](std::size_t at, const std::string& what) {
    complaint.make("line " + std::to_string(1 + std::ranges::count(text.substr(0, at), '\n')),
                   what);
  };
  for (std::size_t at = text.find('<'), end = 0; at < text.size(); at = text.find('<', end)) {
    const std::string_view rest = text.substr(at);
    if (rest.starts_with("<!--") || rest.starts_with("<![CDATA[") || rest.starts_with("<?")) {
      end = rest[1] == '?' ? text.find("?>", at + 2)
                           : text.find(rest[2] == '-' ? "-->" : "]]>", at + 4);
    } else if (rest.starts_with("<!")) {
      return refuse(at, "a DOCTYPE is not supported");
    } else {
      // An attribute's value may hold a >.
      for (end = text.find_first_of(">\"'", at); end < text.size() && text[end] != '>';) {
        end = text.find(text[end], end + 1);
        if (end != std::string_view::npos) end = text.find_first_of(">\"'", end + 1);
      }
      if (end == std::string_view::npos) break;
      const bool closes = rest[1] == '/';
      const std::string_view tag = rest.substr(closes ? 2 : 1);
      const std::string_view name = tag.substr(0, tag.find_first_of(" \t\r\n/>"));
      if (name.find_first_of("<\"'") != std::string_view::npos)
        return refuse(at, quoted_text(name) + " is no element's name");
      if (closes && (open.empty() || open.back() != name))
        return refuse(at, "the closing tag " + quoted_text(name) + " does not match");
      if (closes) open.pop_back();
      if (!closes && text[end - 1] != '/') open.push_back(name);
      if (open.size() > most_xml_depth) return refuse(at, "nesting is over the limit of 32 levels");
    }
  }
  if (!open.empty())
    refuse(text.size(),
           "the element " + quoted_text(open.back()) + " is not closed: the file is truncated");
}

inline bada::Rating rating_from(const Element& element) {
  bada::Rating rating{element["kink"].number()};
  element["flat_rating"].read("b", rating.flat);
  element["temp_rating"].read("c", rating.warm);
  return rating;
}

inline void read_airframe(const Element& airframe, bada::Family4& aircraft) {
  aircraft.wing_area = airframe["S"].number();
  std::vector<Element> clean = airframe.all("Configuration");
  std::erase_if(clean, [](const Element& element) { return element.attribute("HLid") != "0"; });
  if (clean.size() != 1) return airframe.refuse("expected one Configuration with HLid=\"0\"");
  const Element polar = clean[0]["LGUP"]["DPM_clean"];
  aircraft.polar_mach = polar["M_max"].number();
  aircraft.drag_scale = polar["scalar"].number();
  polar["CD_clean"].read("d", aircraft.polar);
  if (const Element gear_up = clean[0]["LGUP"]; !gear_up.has("BLM_clean") && gear_up.has("BLM")) {
    const Element most = gear_up["BLM"]["CL_max"];
    aircraft.buffet_machs = {0, 1};
    aircraft.buffet[0] = aircraft.lift_at_rest = most.number();
    if (!(aircraft.lift_at_rest > 0)) most.refuse("it must be positive");
    return;
  }
  const Element buffet = clean[0]["LGUP"]["BLM_clean"];
  aircraft.buffet_machs = {buffet["Mmin"].number(), buffet["Mmax"].number()};
  aircraft.lift_at_rest = buffet["CL_Mach0"].number();
  buffet["CL_clean"].read("bf", aircraft.buffet);
}

inline void read_engines(const Element& engines, bada::Family4& aircraft) {
  aircraft.reference_mass = engines["MREF"].number();
  aircraft.heating_value = engines["LHV"].number();
  aircraft.is_version_4_2 = !engines.has("p_delta") && !engines.has("p_theta");
  if (!aircraft.is_version_4_2) {
    aircraft.pressure_exponent = engines["p_delta"].number();
    aircraft.temperature_exponent = engines["p_theta"].number();
  }
  const Element fan = engines["TFM"];
  fan["CT"].read("a", aircraft.thrust);
  fan["CF"].read("f", aircraft.flow);
  fan["LIDL"]["CT"].read("ti", aircraft.idle);
  fan["LIDL"]["CF"].read("fi", aircraft.idle_flow);
  aircraft.climb = rating_from(fan["MCMB"]);
  aircraft.level = fan.has("MCRZ") ? rating_from(fan["MCRZ"]) : aircraft.climb;
}

/// Past the speeds that it was fitted to, a polar may fall below zero.
inline bool has_negative_drag(const bada::Family4& aircraft) {
  const Air air = isa(0.0);
  const auto in_air = aircraft.in(Conditions{air, 0});
  for (int step = 1; step <= 200; ++step) {
    const double mach = smaller<double>(aircraft.limits.max_mach, 1) * step / 200;
    const auto at = in_air(mach * air.speed_of_sound());
    for (const double lift_coefficient : {0.0, 0.25, 0.5, 1.0}) {
      if (at.drag(lift_coefficient * at.force / in_air.gravity) < 0) return true;
    }
  }
  return false;
}

/// Refuses by name what is not a BADA 4 jet.
inline void check_kind(const Element& root, const std::string& head, Complaint& complaint) {
  const auto has = [&](std::string_view part, std::string_view name) {
    return root.has(part) && root[part].has(name);
  };
  const std::string type = root.has("type") ? root["type"].text() : "";
  if (head.find("badah") != std::string::npos || has("AFCM", "MR_radius") || has("AFCM", "CPreq") ||
      type == "HELICOPTER" || type == "TURBOSHAFT")
    complaint.make("the file", "a helicopter (BADA H) is not supported");
  else if (head.find("bada3") != std::string::npos || has("AFCM", "Clbo") || has("PFM", "CT") ||
           (root.has("mass") && root.has("engine")))
    complaint.make("the file", "BADA 3 as XML is not supported: give the .OPF file");
  else if (type == "ELECTRIC")
    root["type"].refuse("an aircraft with electric engines is not supported");
  else if (type == "TURBOPROP" || type == "PISTON")
    root["type"].refuse(type == "PISTON" ? "a BADA 4 piston aircraft is not supported"
                                         : "a BADA 4 turboprop is not supported");
  else if (root["type"].text() != "JET")
    root["type"].refuse("the kind " + quoted_text(type) + " is not supported: only JET is");
}

inline bada::Family4 read_family4(std::string_view text, Complaint& complaint) {
  bada::Family4 aircraft;
  check_tags(text, complaint);
  namespace tree = boost::property_tree;
  tree::ptree document;
  try {
    std::istringstream stream{std::string(text)};
    if (complaint.message().empty()) read_xml(stream, document, tree::xml_parser::no_comments);
  } catch (const tree::xml_parser_error& error) {
    complaint.make("line " + std::to_string(error.line()),
                   "the XML is malformed or truncated: " + error.message());
  }
  if (document.size() != 1) complaint.make("the file", "expected one root element");
  if (!complaint.message().empty()) return aircraft;
  const std::string shown = quoted_text(Element::local(document.front().first));
  const Element root(&document.front().second, shown.substr(1, shown.size() - 2), complaint);
  // The root's name and its namespace say what a file is, where its elements may not.
  std::string head = document.front().first;
  if (const auto attributes = document.front().second.get_child_optional("<xmlattr>")) {
    const std::size_t colon = head.find(':');
    const std::string key = colon == std::string::npos ? "xmlns" : "xmlns:" + head.substr(0, colon);
    if (const auto space = attributes->find(key); space != attributes->not_found())
      head += ' ' + space->second.data();
  }
  check_kind(root, lower_case(head), complaint);

  aircraft.name = root["model"].text();
  read_airframe(root["AFCM"], aircraft);
  read_engines(root["PFM"], aircraft);
  const Element limits = root["ALM"];
  aircraft.ceiling = limits["GLM"]["hmo"].number() * units::ft;
  aircraft.limits.max_cas = limits["KLM"]["vmo"].number() * units::knot;
  if (limits["KLM"].has("mmo")) aircraft.limits.max_mach = limits["KLM"]["mmo"].number();
  const Element masses = limits["DLM"];
  aircraft.max_mass = masses["MTOW"].number();
  aircraft.empty_mass = masses["OEW"].number();
  for (const auto& [key, limit] : {std::pair{"MFL", &aircraft.fuel_capacity},
                                   {"MLW", &aircraft.max_landing_mass},
                                   {"MZFW", &aircraft.max_zero_fuel_mass}}) {
    // A zero stands for a figure that is unknown.
    if (masses.has(key) && masses[key].number() != 0) *limit = masses[key].number();
  }
  if (aircraft.polar_mach == 1 && aircraft.wing_area > 0 && has_negative_drag(aircraft))
    limits["KLM"].refuse("with an M_max of 1 the drag turns negative: give mmo, or a lower M_max");
  return aircraft;
}

}  // namespace econspeed::detail
