// Each type's limits, for its heaviest usual variant. The take-off flows are Poll's, under the same
// credit as types.hpp. A maximum mass is the larger of his and that of the source named beside it.
// Type certificates (TCDS) and Airbus's Safety First were read as others quote them. OpenAP,
// FlightDataUtilities and FlightGear are open projects, SimBrief and Honeywell public flight plans,
// and Dorsett is a fit in sci.aeronautics.airliners, 1993. These are estimates: "Poll", "as"
// another type, "unconfirmed", and "estimate", which is 0.57·(MMO + 0.1) at sea level.
#pragma once

#include <array>
#include <limits>
#include <string_view>

namespace econspeed::detail::fleet_limits {

struct Row {
  std::string_view icao;
  double vmo;           ///< kt
  double mtow;          ///< kg
  double mlw;           ///< kg
  double mzfw;          ///< kg
  double tanks;         ///< kg
  double takeoff_flow;  ///< kg/s
};

/// In place of a VMO: it follows from the MMO.
inline constexpr double estimate = 0;
inline constexpr double unknown = std::numeric_limits<double>::infinity();

// Each comment names the source of the VMO, and then that of the masses.
// clang-format off
inline constexpr std::array<Row, 68> rows{{
  {"A20N", 350, 79000, 67400, 64300, 19046, 1.771291826},  // OpenAP; SimBrief
  {"A21N", 350, 97000, 79200, 75600, 18650, 1.771291826},  // OpenAP; unconfirmed
  {"A306", 335, 171700, 140000, 130000, 54500, 5.078666667},  // unconfirmed; unconfirmed
  {"A30B", estimate, 165000, 135333, 126000, unknown, 4.8029},  // estimate; Poll
  {"A310", estimate, 138600, 120682, 111136, unknown, 4.2895},  // estimate; Poll
  {"A313", estimate, 150000, 124000, 114500, unknown, 4.5104},  // estimate; Poll
  {"A318", 350, 68000, 57500, 53667, unknown, 2.060666667},  // OpenAP; OpenAP, Poll's MZFW
  {"A319", 350, 73500, 62500, 58500, 19083, 1.987166667},  // OpenAP; SimBrief, Poll's MTOW
  {"A320", 350, 78000, 66000, 62500, 19323, 2.1462},  // EASA TCDS A.064; SimBrief
  {"A321", 350, 93500, 77800, 73800, 18650, 2.690571429},  // OpenAP; unconfirmed
  {"A332", 330, 233000, 182000, 168593, unknown, 5.93725},  // OpenAP; OpenAP, Poll's MTOW, MZFW
  {"A333", 330, 242000, 187000, 175000, 109185, 5.839875},  // OpenAP; unconfirmed
  {"A338", 330, 242000, 186000, 174769, unknown, 4.956},  // unconfirmed; Poll
  {"A339", 330, 242000, 191000, 179667, unknown, 4.956},  // unconfirmed; Poll
  {"A342", 330, 257000, 182000, 170000, unknown, 5.516},  // FAA TCDS A43NM; Poll
  {"A343", 330, 276000, 190000, 178579, unknown, 5.516},  // FAA TCDS A43NM; OpenAP, Poll's MZFW
  {"A345", 330, 372000, 241875, 226750, unknown, 8.786666667},  // unconfirmed; Poll
  {"A346", 330, 380000, 265000, 251000, 155040, 8.96},  // unconfirmed; unconfirmed
  {"A359", 340, 283000, 207000, 195700, 111000, 5.638},  // Airbus Safety First 21; unconfirmed
  {"A35K", 340, 322000, 236000, 223000, 124651, 7.014},  // unconfirmed; SimBrief
  {"A388", 340, 575000, 394000, 369000, 254000, 10.56933333},  // Airbus Safety First 10; unconfirmed
  {"B37M", 340, 80285, 64977, 61847, unknown, 2.0025},  // OpenAP; Poll
  {"B38M", 340, 82644, 69309, 65952, 20730, 2.0025},  // OpenAP; unconfirmed, Poll's MTOW
  {"B39M", 340, 88314, 71864, 68507, unknown, 2.0025},  // OpenAP; Poll
  {"B3XM", 340, 90000, 74087, 70730, unknown, 2.0025},  // OpenAP; OpenAP, Poll's MLW, MZFW
  {"B712", 340, 54884, 47970, 44452, unknown, 1.8155},  // unconfirmed; Poll
  {"B722", 350, 95000, 72600, 64350, 30600, 3.4058625},  // Dorsett, mode B; unconfirmed, Poll's MZFW
  {"B732", estimate, 52390, 46131, 41731, unknown, 2.302092308},  // estimate; Poll
  {"B733", 340, 62820, 51982, 48300, 16150, 2.014},  // FlightDataUtilities; unconfirmed, Poll's MLW
  {"B734", 340, 68039, 56200, 52465, unknown, 2.054666667},  // OpenAP; OpenAP, Poll's MTOW, MZFW
  {"B735", 340, 60555, 49895, 46538, unknown, 2.014},  // FlightDataUtilities; Poll
  {"B736", 340, 65544, 55130, 51710, 20820, 1.880909091},  // FlightDataUtilities; unconfirmed, Poll's MTOW
  {"B737", 340, 70080, 58600, 55200, 20820, 2.175826087},  // OpenAP; unconfirmed
  {"B738", 340, 79333, 66361, 62732, 20891, 2.432434783},  // OpenAP; SimBrief
  {"B739", 340, 85139, 71350, 67721, 23170, 2.432434783},  // OpenAP; unconfirmed
  {"B742", 375, 371900, 269660, 238780, unknown, 9.1104},  // FlightGear; Poll
  {"B743", 375, 377800, 258060, 243363, unknown, 9.187157895},  // as B742; Poll
  {"B744", 365, 396894, 285760, 246070, 173000, 9.786509804},  // OpenAP; unconfirmed, Poll's MTOW
  {"B748", 365, 447700, 345638, 329308, 193000, 9.808},  // OpenAP; unconfirmed, Poll's MLW, MZFW
  {"B752", 350, 115680, 90890, 83820, 34000, 3.6404},  // OpenAP; unconfirmed, Poll's MLW, MZFW
  {"B753", 350, 122470, 101610, 95260, unknown, 3.6404},  // unconfirmed; Poll
  {"B762", 360, 179169, 128820, 116347, unknown, 4.8587},  // FlightDataUtilities; Poll
  {"B763", 360, 186880, 147871, 140160, 73028, 4.8587},  // OpenAP; SimBrief
  {"B764", 360, 204116, 158757, 149685, unknown, 4.861157895},  // FlightDataUtilities; Poll
  {"B772", 330, 297550, 213180, 195045, 137460, 6.885785714},  // OpenAP; unconfirmed
  {"B773", 330, 299370, 237680, 224530, unknown, 6.869444444},  // OpenAP; Poll
  {"B77L", 330, 347815, 260816, 248115, 145527, 9.01},  // unconfirmed; SimBrief
  {"B77W", 330, 351534, 251290, 237683, 145538, 9.38},  // OpenAP; unconfirmed
  {"B788", 360, 228000, 172365, 161025, unknown, 4.822891892},  // unconfirmed; OpenAP, Poll's MLW, MZFW
  {"B789", 360, 254011, 192777, 181437, 101345, 4.822891892},  // unconfirmed; unconfirmed
  {"B78X", 360, 254011, 201848, 192776, unknown, 5.332568421},  // unconfirmed; Poll
  {"BCS1", 330, 60781, 52844, 50802, unknown, 1.438},  // as BCS3; Poll
  {"BCS3", 330, 70896, 61008, 58060, unknown, 1.438},  // EASA TCDS IM.A.570; Poll
  {"CRJ9", 335, 38330, 33345, 32092, 8822, 1.326366667},  // unconfirmed; unconfirmed, Poll's MLW, MZFW
  {"DC93", estimate, 48988, 44906, 39463, unknown, 2.134},  // estimate; Poll
  {"E135", 320, 20000, 18500, 16000, unknown, 0.7178},  // as E145; Poll
  {"E145", 320, 22000, 19300, 17900, unknown, 0.8244},  // OpenAP; OpenAP, Poll's MZFW
  {"E170", 320, 38600, 33300, 30900, 9525, 1.31516},  // OpenAP; SimBrief
  {"E190", 320, 50300, 43000, 40800, unknown, 1.74},  // OpenAP; OpenAP, Poll's MZFW
  {"E195", 320, 52290, 45000, 42500, 12971, 1.671294118},  // OpenAP; unconfirmed
  {"E290", 320, 56400, 49050, 46700, unknown, 1.3},  // FAA TCDS A57NM; Poll
  {"E295", 320, 61500, 54000, 51850, unknown, 1.42},  // FAA TCDS A57NM; Poll
  {"E75L", 320, 40370, 34100, 32000, 9335, 1.31516},  // OpenAP; Poll, but the tanks unconfirmed
  {"E75S", 320, 40370, 34100, 32000, unknown, 1.31516},  // unconfirmed; Poll
  {"GLF5", 340, 41277, 34156, 24721, 18819, 1.494},  // unconfirmed; Honeywell
  {"MD82", 340, 67812, 58967, 55338, 17760, 2.621},  // unconfirmed; unconfirmed
  {"MD83", 340, 72575, 63276, 55338, unknown, 2.708},  // unconfirmed; Poll
  {"RJ1H", 305, 44225, 40142, 37421, unknown, 1.4312},  // unconfirmed; Poll
}};
// clang-format on

}  // namespace econspeed::detail::fleet_limits
