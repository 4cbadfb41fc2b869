// The [delay] of a scenario.
#include "io/scenario.hpp"

#include <fmt/format.h>

#include <cmath>

namespace io {
namespace {

constexpr std::size_t most_delay_points = 200;

/// Sums of money, which may name their currency if all name the same.
class Money {
 public:
  double parse(std::string_view text) {
    const std::string plain = normalised(text);
    const std::size_t first = plain.find_first_of("0123456789.-");
    const std::size_t end = plain.find_last_of("0123456789") + 1;
    if (first >= end) throw Failure("give a sum of money, such as 500");
    std::string currency = plain.substr(0, first) + plain.substr(end);
    std::erase(currency, ' ');
    for (const auto& [sign, code] :
         {std::pair{"€", "eur"}, {"$", "usd"}, {"£", "gbp"}, {"¥", "jpy"}})
      currency = currency == sign ? code : currency;
    if (!currency.empty() &&
        (currency.size() != 3 ||
         currency.find_first_not_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos))
      throw Failure(fmt::format("\"{}\" is no sum of money; give one such as 500 or 500 EUR",
                                text.substr(0, 64)));
    if (!currency.empty() && !currency_.empty() && currency != currency_)
      throw Failure("give the price and the costs in one currency");
    if (!currency.empty()) currency_ = currency;
    return parse_quantity(plain.substr(first, end - first), Kind::number);
  }

 private:
  std::string currency_;
};

/// For each joule, from "0.85/kg" or "850 per t".
double parse_price(std::string_view text, double heating_value, Money& money) {
  const std::size_t slash = std::min(text.find('/'), text.find(" per "));
  const std::string amount = slash == std::string_view::npos
                                 ? ""
                                 : normalised(text.substr(slash + (text[slash] == '/' ? 1 : 5)));
  const std::optional<double> energy = quantity_if(
      amount.find_first_of("123456789") == 0 ? amount : "1 " + amount, Kind::energy, heating_value);
  if (!energy)
    throw Failure(heating_value > 0 ? R"(give a price for each kg, lb, t or kWh, such as "0.85/kg")"
                                    : R"(give a price for each kWh, such as "0.30/kWh")");
  return money.parse(text.substr(0, slash)) / *energy;
}

}  // namespace

void read_delay(const Section& whole, Scenario& scenario) {
  if (!whole.has("delay")) return;
  const Section section = whole.required_table("delay");
  section.allow({{"scheduled_time", "energy_price", "costs"}});
  for (const char* key : {"scheduled_time", "costs"}) {
    if (!section.has(key)) section.refuse(key, "missing");
  }
  es::DelayCost& delay = scenario.trip.delay;
  section.read_moment("scheduled_time", delay.scheduled_time, true);
  Money money;
  const std::optional<double> per_joule = section.si_number("energy_price");
  scenario.energy_price =
      per_joule ? *per_joule : section.parsed("energy_price", [&](std::string_view text) {
        return parse_price(text, scenario.aircraft.heating_value(), money);
      });
  if (!(scenario.energy_price > 0)) section.refuse("energy_price", "must be positive");
  for (const Section& point : section.tables("costs", most_delay_points)) {
    point.allow({{"delay", "cost"}});
    delay.costs.push_back(
        {point.quantity("delay", Kind::time), point.parsed("cost", [&](std::string_view text) {
           return money.parse(text);
         }) / scenario.energy_price});
  }
  if (delay.costs.empty())
    section.refuse("costs", R"(give at least one, such as {delay = "15 min", cost = 500})");
  if (std::isnan(scenario.ci.initial) && !whole.has("commanded_ci") && !whole.has("time_constant"))
    scenario.ci = es::CostIndex::constant(0);
}

}  // namespace io
