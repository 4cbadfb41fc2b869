// Codes with no figures of their own, and the type that stands in for each. The list is
// pycontrails' (Apache-2.0, © Contrails.org and the Breakthrough Energy Foundation).
#pragma once

#include <econspeed/fleet/types.hpp>

#include <array>
#include <string_view>

namespace econspeed::fleet {

/// A type with no model of its own.
struct Synonym {
  std::string_view icao;      ///< its designator
  std::string_view flown_as;  ///< that of the type that stands in
};

/// All of them: see stand_in().
inline constexpr std::array<Synonym, 35> synonyms{
    {{"A178", "E190"}, {"A19N", "A20N"}, {"B701", "B752"}, {"B720", "B752"}, {"B721", "B752"},
     {"B741", "B743"}, {"B74D", "B743"}, {"B74R", "B743"}, {"B74S", "B742"}, {"BLCF", "B77W"},
     {"C141", "A310"}, {"C17", "B764"},  {"C5", "A345"},   {"C5M", "A345"},  {"C919", "A20N"},
     {"CRJ7", "CRJ9"}, {"DC91", "B712"}, {"E3CF", "B762"}, {"E3TF", "B762"}, {"E737", "B738"},
     {"E767", "B763"}, {"IL62", "A30B"}, {"J328", "E135"}, {"KC39", "A321"}, {"MC23", "A20N"},
     {"MD81", "MD82"}, {"MD87", "MD82"}, {"MD88", "MD82"}, {"MD90", "MD83"}, {"NIM", "B738"},
     {"P1", "B38M"},   {"P8", "B738"},   {"R721", "B722"}, {"R722", "B722"}, {"SLCH", "A388"}}};

/// The type that stands in for this ICAO code, in any letter case. Null if there is none, as for a
/// code that find() knows. Its figures and limits are the stand-in's, so tell your user.
[[nodiscard]] constexpr const Type* stand_in(std::string_view icao) {
  for (const Synonym& synonym : synonyms) {
    if (detail::is_code(icao, synonym.icao)) return find(synonym.flown_as);
  }
  return nullptr;
}

}  // namespace econspeed::fleet
