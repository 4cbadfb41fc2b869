// On invented aircraft. `tests/run bada FOLDER` compares real files with their own tables.
#include "bada/tables.hpp"
#include "support/catch.hpp"
#include "support/columns.hpp"
#include "support/data.hpp"
#include "support/grid.hpp"
#include "support/hard_problems.hpp"
#include "support/search.hpp"

#include <econspeed/bada.hpp>
#include <econspeed/profile.hpp>

#include <locale>

namespace bada_test {
namespace {

const std::string jet = support::read_data("invented/jet.OPF");
const std::string turboprop = support::read_data("invented/turboprop.OPF");
const std::string twin = support::read_data("invented/twin.xml");

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(text.find(from) != std::string::npos);
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string without(std::string text, const std::string& element) {
  const std::size_t start = text.find('<' + element + '>');
  const std::string closing = "</" + element + '>';
  REQUIRE(start != std::string::npos);
  return text.erase(start, text.find(closing) + closing.size() - start);
}

struct DecimalComma : std::numpunct<char> {
  [[nodiscard]] char do_decimal_point() const override { return ','; }
  [[nodiscard]] char do_thousands_sep() const override { return '.'; }
  [[nodiscard]] std::string do_grouping() const override { return "\3"; }
};

template <class Reading>
double cost_of(const Reading& reading) {
  CAPTURE(reading.message);
  REQUIRE(reading.ok());
  return es::solve(*reading.aircraft, {60e3}, {500 * km, es::isa(9 * km)},
                   es::CostIndex::constant(10 * MW))
      .cost;
}

}  // namespace

TEST_CASE("BADA 3's formulas, worked by hand") {
  // At 20,000 ft, ISA+20, 300 kt and 60 t.
  const es::Conditions conditions{es::isa(20'000 * ft, 20), 20'000 * ft};
  const double v = 300 * knot;
  const double force = 0.5 * conditions.air.density * v * v;
  const es::bada::Aircraft3 fan = es::bada::read_opf(jet).aircraft.value();
  const auto fan_air = fan.in(conditions);
  const auto at = fan_air(v);
  const double thrust = 145'000 * (1 - 20.0 / 48 + 9e-11 * 4e8) * (1 - 0.008 * 10);
  CHECK_THAT(
      at.drag(60e3),
      WithinRel(force * 120 * 0.024 + 0.04 * std::pow(60e3 * 9.80665, 2) / (force * 120), 1e-12));
  CHECK_THAT(at.climb_thrust(), WithinRel(thrust, 1e-12));
  CHECK_THAT(at.max_thrust(), WithinRel(0.95 * thrust, 1e-12));
  CHECK_THAT(at.idle_thrust(), WithinRel(0.01 * thrust, 1e-12));
  CHECK_THAT(at.consumption(40e3) * 60, WithinRel(0.96 * 0.68 * (1 + 3.0 / 11) * 40, 1e-12));
  CHECK_THAT(at.idle_consumption() * 60, WithinRel(12 * (1 - 2.0 / 7), 1e-12));
  CHECK_THAT(es::ceiling(fan, 70e3, 20).value / ft, WithinAbs(34'500 - 45 * 10 + 0.3 * 4000, 0.01));
  const es::SpeedEnvelope low = es::speed_envelope(fan, {50e3}, {.air = es::isa(3 * km)});
  CHECK_THAT(es::cas_from_tas(low.least_speed, es::isa(3 * km)),
             WithinRel(1.3 * 146 * knot * std::sqrt(50.0 / 60), 1e-9));

  const es::bada::Aircraft3 prop = es::bada::read_opf(turboprop).aircraft.value();
  const auto prop_air = prop.in(conditions);
  CHECK_THAT(prop_air(v).climb_thrust(),
             WithinRel((5.2e6 * (1 - 20.0 / 46) / 300 + 2400) * (1 - 0.009 * 12), 1e-12));
  CHECK_THAT(prop_air(v).consumption(10e3) * 60,
             WithinRel(1.02 * 3.6 * (1 - 3.0 / 18) * 0.3 * 10, 1e-12));
}

TEST_CASE("BADA 4 gets its global minimum, scalar and batch") {
  const es::bada::Aircraft4 aircraft = es::bada::read_xml(twin).aircraft.value();
  support::Random random(1);
  std::vector<support::Case<es::bada::Aircraft4>> cases(1500);
  for (auto& c : cases) {
    c = support::airline_leg(aircraft, random);
    c.ci.commanded *= 3;
    if (random.chance(0.3)) c = support::hardened_airline_leg(c, random);
  }
  support::Table table(cases);
  REQUIRE(table.with_every_result().solve().ok());
  int second_minima = 0;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    CAPTURE(i);
    const es::Solution found = cases[i].solve();
    const char* fault = support::fault_against_grid(cases[i], found, random);
    CHECK(std::string(fault == nullptr ? "" : fault).empty());
    REQUIRE(table.status[i] == found.status);
    if (!found.ok()) continue;
    CHECK_THAT(table.airspeed[i], WithinRel(found.airspeed, 1e-6));
    const double top = oracle::envelope(cases[i]).high;
    second_minima += found.airspeed < 0.99 * top &&
                             oracle::cost(cases[i], top) < oracle::cost(cases[i], 0.999 * top)
                         ? 1
                         : 0;
  }
  CHECK(second_minima > 50);
}

TEST_CASE("BADA 4 meets an arrival time, and both families fly whole flights") {
  const support::Case<es::bada::Aircraft4> c{
      es::bada::read_xml(twin).aircraft.value(), {60e3}, {}, es::CostIndex::constant(15 * MW)};
  const std::vector<es::Leg> legs{{700 * km, es::isa(10 * km), -20},
                                  {600 * km, es::isa(11 * km), 10}};
  const es::ArrivalWindow window = es::arrival_window(c.aircraft, c.state, legs);
  for (const double delay : {30, 100, 200, 600}) {
    const es::ArrivalSolution found =
        es::meet_arrival_time(c.aircraft, c.state, legs, window.earliest + delay);
    CHECK_THAT(found.energy,
               WithinRel(oracle::least_energy(c, legs, window.earliest + delay), 1e-4));
  }

  const es::Trip trip{{{500 * nmi}}, 2000 * ft,
                      missing,       2000 * ft,
                      missing,       es::cruise_levels(es::Direction::westbound, 3 * km, 13 * km)};
  for (const es::Profile& found :
       {es::plan_profile(c.aircraft, c.state, trip, c.ci),
        es::plan_profile(*es::bada::read_opf(jet).aircraft, c.state, trip, c.ci),
        es::plan_profile(*es::bada::read_opf(turboprop).aircraft, {20e3}, trip,
                         es::CostIndex::constant(2 * MW))}) {
    CAPTURE(found.message);
    CHECK(found.status == es::Status::optimal);
  }
}

TEST_CASE("version 4.2 has fixed exponents, and its idle flow is divided by the root of theta") {
  const std::string exponents = "<p_delta>0.98</p_delta><p_theta>0.55</p_theta>";
  const auto older = es::bada::read_xml(replaced(twin, exponents, "")).aircraft.value();
  const auto newer =
      es::bada::read_xml(replaced(twin, exponents, "<p_delta>1</p_delta><p_theta>0.5</p_theta>"))
          .aircraft.value();
  const es::Conditions conditions{es::isa(11e3), 11e3};
  CHECK(older.in(conditions)(230.0).consumption(4e4) ==
        newer.in(conditions)(230.0).consumption(4e4));
  CHECK_THAT(older.in(conditions)(230.0).idle_consumption() * std::sqrt(216.65 / 288.15),
             WithinRel(newer.in(conditions)(230.0).idle_consumption(), 1e-14));
}

TEST_CASE("BADA 4's tanks and its limits on the load are read") {
  const auto reading = es::bada::read_xml(
      replaced(twin, "<OEW>", "<MLW>61000</MLW><MZFW>58000</MZFW><MFL>9000</MFL><OEW>"));
  REQUIRE(reading.ok());
  CHECK(
      (reading.aircraft->max_landing_mass == 61e3 && reading.aircraft->max_zero_fuel_mass == 58e3));
  check_failure(es::solve(*reading.aircraft, {70e3}, {6000 * km, es::isa(10 * km)},
                          es::CostIndex::constant(0)),
                es::Status::infeasible, "tanks");
}

TEST_CASE("how a file was saved changes nothing") {
  const auto check = [](const auto& read, const std::string& text) {
    const double expected = cost_of(read(text));
    for (const std::string& other : {replaced(text, "\n", "\r\n"), "\xEF\xBB\xBF" + text,
                                     replaced(text, "\n", " \t \n"), replaced(text, "   ", "\t")}) {
      CHECK(cost_of(read(other)) == expected);
    }
    const std::locale usual =
        std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
    const auto abroad = read(text);
    std::locale::global(usual);
    CHECK(cost_of(abroad) == expected);
  };
  check(es::bada::read_opf, jet);
  check(es::bada::read_xml, twin);
  CHECK(cost_of(
            es::bada::read_xml(replaced(replaced(twin, "bada40:", "ns2:"), ":bada40=", ":ns2="))) ==
        cost_of(es::bada::read_xml(twin)));
}

TEST_CASE("what the formats allow changes nothing") {
  const double usual = cost_of(es::bada::read_opf(jet));
  const std::string blank(10, ' ');
  for (const std::string& text :
       {replaced(jet, "engines  Jet", "ENGINES  jET"), replaced(jet, "Flap20", "22.5deg"),
        replaced(jet, "Clean", "0.0deg"), replaced(jet, ".00000E+00", blank),
        replaced(replaced(jet, "Clean", "Flap 0"), ".00000E+00", blank),
        replaced(replaced(jet, ".27000E+03   .70000E+00", ""), ".15000E+00   .30000E+00", ""),
        replaced(jet, ".14600E+03", "146")}) {
    CHECK(cost_of(es::bada::read_opf(text)) == usual);
  }
  CHECK(es::bada::read_opf(replaced(turboprop, "Turboprop", "TURBOPROP")).aircraft->is_turboprop);

  // The economy speed lies inside the limits, and under M_max.
  const double inside = cost_of(es::bada::read_xml(twin));
  const std::string no_mmo = without(twin, "mmo");
  const auto pole = [](const std::string& text) {
    return replaced(without(text, "M_max"), "<scalar>", "<M_max>1</M_max><scalar>");
  };
  for (const std::string& text :
       {replaced(twin, "<Mmin>0.3", "<Mmin>0"), pole(twin), no_mmo,
        replaced(twin, "<bada40:", "<!-- from bada3, not badaH --><bada40:")}) {
    CHECK_THAT(cost_of(es::bada::read_xml(text)), WithinRel(inside, 1e-12));
  }
  CHECK(es::bada::read_xml(no_mmo).aircraft->limits.max_mach == 1);
  // With neither, nothing bounds the speeds at which this polar is nonsense.
  check_failure(es::bada::read_xml(pole(no_mmo)), es::Status::invalid_input, "give mmo");
}

TEST_CASE("a plain CL_max is the buffet limit at every Mach number") {
  const auto aircraft = es::bada::read_xml(replaced(without(twin, "BLM_clean"), "</LGUP>",
                                                    "<BLM><CL_max>1.1</CL_max></BLM></LGUP>"))
                            .aircraft.value();
  const es::Air air = es::isa(9 * km);
  CHECK_THAT(es::speed_envelope(aircraft, {60e3}, {.air = air}).least_speed,
             WithinRel(std::sqrt(2 * 1.2 * 60e3 * 9.80665 / (air.density * 130 * 1.1)), 1e-9));
}

TEST_CASE("the check of ECON.OPT fails on another aircraft's table") {
  const es::bada::Family4 type = es::bada::read_xml(twin).aircraft.value();
  const es::Leg leg{1, es::isa(9 * km)};
  std::string table = "CCI| 0\n";
  for (const double weight : {1.5, 2.0, 2.5}) {
    const support::Case<es::bada::Aircraft4> c{
        {type}, {weight * type.max_mass * leg.air.pressure() / 101'325}, leg, {}};
    // The least fuel, on finer and finer grids.
    const auto fuel = [&](double mach) {
      return oracle::energy(c, es::tas_from_mach(mach, leg.air));
    };
    double best = 0.6;
    for (const double step : {1e-2, 1e-3, 1e-4, 1e-5}) {
      const double middle = best;
      for (int i = -20; i <= 20; ++i)
        best = fuel(middle + i * step) < fuel(best) ? middle + i * step : best;
    }
    table += std::to_string(weight) + "| " + std::to_string(best) + "\n";
  }
  CHECK(check::compare_econ(type, table).compared == 3);
  CHECK(check::compare_econ(type, table).differing == 0);
  es::bada::Family4 wrong = type;
  wrong.wing_area = 200;
  CHECK(check::compare_econ(wrong, table).differing == 3);
}

TEST_CASE("a bad file is refused with its line or its element") {
  const auto opf = [](const std::string& text, std::string_view words) {
    check_failure(es::bada::read_opf(text), es::Status::invalid_input, words);
  };
  opf(replaced(jet, "Jet", "Piston"), "line 2: a BADA 3 piston");
  opf(replaced(jet, ".34500E+03", ".345OOE+03"), "line 6: \".345OOE+03\" is not a number");
  opf(replaced(jet, ".34500E+03", ""), "line 6: expected 5 numbers, and found 4");
  opf(replaced(jet, ".34500E+03", "1 2"), "line 6: expected 5 numbers, and found 6");
  opf(replaced(jet, "CD 1 UP", "CC"), "line 18");
  opf("CC AIRLINES PROCEDURES FILE /\n", ".APF");
  opf("BADA PERFORMANCE FILE\n", ".PTF");
  opf(replaced(jet, ".15000E+01", std::string(10, ' ')), "line 8: expected 4 numbers, and found 3");
  opf(replaced(jet, ".12000E+03", std::string(10, ' ')), "line 8: expected 4 numbers, and found 3");
  opf(replaced(jet, "Jet", "Electric"), "electric engines");
  opf("", "empty");
  opf("\xEF\xBB\xBF \r\n", "empty");
  opf("\n ERROR RESULTS SUMMARY for INVJ__\n", ".ATF");
  opf("BADA Release Summary File\n", "ReleaseSummary");
  opf("CC  BADA SYNONYM FILE /\nCD * INVJ  Nobody  INVJ__ /\nFI\n", "SYNONYM.NEW");
  opf(twin, "BADA 3 as XML");
  opf(jet + std::string(1 << 20, ' '), "over the limit");

  const auto xml = [](const std::string& text, std::string_view words) {
    check_failure(es::bada::read_xml(text), es::Status::invalid_input, words);
  };
  xml(replaced(twin, "JET", "TURBOPROP"), "turboprop");
  xml(replaced(twin, "JET", "PISTON"), "piston");
  xml(replaced(twin, "JET", "ELECTRIC"), "electric engines");
  xml("", "empty");
  xml(replaced(twin, "bada40", "badaH"), "helicopter");
  xml(replaced(twin, "bada40", "bada3"), "BADA 3 as XML");
  xml(replaced(twin, "<bf>1.45</bf>", ""), "CL_clean: expected 5 <bf> coefficients, and found 4");
  xml(replaced(twin, "<bf>1.45</bf>", "<bf>1,45</bf>"), "bf[1]: \"1,45\" is not a number");
  xml(replaced(twin, "<S>130</S>", "<S/>"), "AFCM/S");
  xml(replaced(twin, "<p_theta>0.55</p_theta>", ""), "p_theta: the element is missing");
  xml(replaced(std::string(200'000, 'a'), "aaaaaaaaaa", "<a>"), "nesting");

  for (std::size_t length = 0; length < jet.rfind("FI"); length += 7)
    CHECK(!es::bada::read_opf(jet.substr(0, length)).ok());
  for (std::size_t length = 0; length < twin.rfind('>'); length += 29)
    CHECK(!es::bada::read_xml(twin.substr(0, length)).ok());
}

}  // namespace bada_test
