#include "support/catch.hpp"

namespace air_test {

TEST_CASE("isa matches the U.S. Standard Atmosphere 1976") {
  const auto [altitude, pressure, density, temperature] =
      GENERATE(table<double, double, double, double>({{0, 101325, 1.225, 288.15},
                                                      {11'000, 22632.1, 0.363918, 216.65},
                                                      {20'000, 5474.89, 0.088035, 216.65},
                                                      {32'000, 868.019, 0.013225, 228.65}}));
  const es::Air air = es::isa(altitude);
  CHECK_THAT(air.pressure(), WithinRel(pressure, 1e-5));
  CHECK_THAT(air.density, WithinRel(density, 1e-5));
  CHECK_THAT(air.temperature, WithinRel(temperature, 1e-12));
}

TEST_CASE("a temperature offset leaves the pressure unchanged") {
  const es::Air warm = es::isa(es::flight_level(350), 15);
  const es::Air standard = es::isa(35'000 * ft);
  CHECK_THAT(warm.pressure(), WithinRel(standard.pressure(), 1e-14));
  CHECK_THAT(warm.temperature, WithinRel(288.15 - 0.0065 * 10'668 + 15, 1e-14));
}

TEST_CASE("isa is NaN outside its range") {
  CHECK(std::isnan(es::isa(32'001).density));
  CHECK(std::isnan(es::isa(-5'001).density));
  CHECK(std::isnan(es::isa(missing).density));
  CHECK(std::isnan(es::isa(0, -300).density));
}

TEST_CASE("airspeeds convert by the pitot formula, in every direction") {
  const es::Air air = es::isa(GENERATE(0.0, 3e3, 11e3, 15e3, 30e3), GENERATE(-20.0, 0.0, 25.0));
  const double mach = GENERATE(0.05, 0.4, 0.78, 0.99);
  const double tas = mach * std::sqrt(1.4 * 287.05287 * air.temperature);
  const double impact = air.pressure() * std::expm1(3.5 * std::log1p(0.2 * mach * mach));
  const double cas =
      std::sqrt(7 * 287.05287 * 288.15 * std::expm1(std::log1p(impact / 101325) / 3.5));
  CHECK_THAT(es::tas_from_mach(mach, air), WithinRel(tas, 1e-14));
  CHECK_THAT(es::mach_from_tas(tas, air), WithinRel(mach, 1e-14));
  CHECK_THAT(es::cas_from_mach(mach, air), WithinRel(cas, 1e-14));
  CHECK_THAT(es::mach_from_cas(cas, air), WithinRel(mach, 1e-14));
  CHECK_THAT(es::cas_from_tas(tas, air), WithinRel(cas, 1e-14));
  CHECK_THAT(es::tas_from_cas(cas, air), WithinRel(tas, 1e-14));
}

TEST_CASE("airspeeds that have no conversion are NaN") {
  CHECK(std::isnan(es::cas_from_mach(1.2, es::isa(0))));
  CHECK(std::isnan(es::mach_from_cas(300, es::isa(12 * km))));
  CHECK(std::isnan(es::mach_from_tas(-1, es::isa(0))));
  CHECK(std::isnan(es::tas_from_cas(100, es::Air{})));
}

TEST_CASE("a west wind on the four cardinal tracks") {
  const auto [track, tailwind, crosswind] = GENERATE(
      table<double, double, double>({{0, 0, 10}, {90, 10, 0}, {180, 0, -10}, {270, -10, 0}}));
  for (const es::Wind& wind : {es::wind_from_direction(track * degree, 270 * degree, 10),
                               es::wind_from_components(track * degree, 10, 0)}) {
    CHECK_THAT(wind.tailwind, WithinAbs(tailwind, 1e-13));
    CHECK_THAT(wind.crosswind, WithinAbs(crosswind, 1e-13));
  }
  const es::Wind from_north = es::wind_from_direction(track * degree, 0, 10);
  CHECK_THAT(from_north.tailwind, WithinAbs(-crosswind, 1e-13));
  CHECK_THAT(from_north.crosswind, WithinAbs(tailwind, 1e-13));
}

TEST_CASE("cost indices convert to and from watts") {
  CHECK_THAT(es::ci_from_kg_per_min(60), WithinRel(43e6, 1e-15));
  CHECK_THAT(es::ci_to_kg_per_min(42e6, 42e6), WithinRel(60, 1e-15));
  CHECK_THAT(es::ci_to_100lb_per_hour(es::ci_from_kg_per_min(40)), WithinAbs(52.91, 0.005));
  CHECK_THAT(es::ci_from_100lb_per_hour(36), WithinRel(0.45359237 * 43e6, 1e-15));
  CHECK(std::isnan(es::ci_from_kg_per_min(40, -1)));

  const es::FuelAircraft own{.heating_value = 42e6};
  CHECK_THAT(es::ci_from_kg_per_min(60, own), WithinRel(42e6, 1e-15));
  CHECK_THAT(es::ci_to_kg_per_min(42e6, own), WithinRel(60, 1e-15));
  CHECK_THAT(es::ci_from_100lb_per_hour(36, own), WithinRel(0.45359237 * 42e6, 1e-15));
  CHECK_THAT(es::ci_to_100lb_per_hour(0.45359237 * 42e6, own), WithinRel(36, 1e-15));
  CHECK_THAT(es::EnergyPrice::per_kg(0.8, own).money(42e6), WithinRel(0.8, 1e-15));
}

TEST_CASE("prices give a cost index, and the cost in money") {
  const es::EnergyPrice fuel = es::EnergyPrice::per_kg(0.8);
  CHECK_THAT(es::ci_to_kg_per_min(fuel.cost_index(1440)), WithinRel(30, 1e-14));
  CHECK_THAT(fuel.time_price_per_hour(es::ci_from_kg_per_min(30)), WithinRel(1440, 1e-14));
  CHECK_THAT(fuel.money(1000 * 43e6), WithinRel(800, 1e-14));
  CHECK_THAT(es::EnergyPrice::per_kwh(0.25).cost_index(5), WithinRel(20 * kW, 1e-14));
  CHECK(std::isnan(es::EnergyPrice::per_kwh(0).cost_index(5)));
}

TEST_CASE("a propeller's consumption divides by its efficiency") {
  CHECK_THAT(es::propeller_tsfc_per_speed(8e-8, 0.8), WithinRel(1e-7, 1e-15));
  CHECK(std::isnan(es::propeller_tsfc_per_speed(8e-8, 1.1)));
}

}  // namespace air_test
