#include "io/legs.hpp"

#include "io/wording.hpp"

namespace io {

Scenario read_question(const Section& section) {
  for (const char* key : {"ci", "commanded_ci", "time_constant", "not_before", "not_after"})
    section.exclude("arrival_time", key);
  Scenario scenario = read_start(section);
  es::Leg& leg = scenario.legs.emplace_back(read_leg(section));
  section.read("not_before", Kind::time, leg.not_before);
  section.read("not_after", Kind::time, leg.not_after);
  if (section.has("arrival_time")) {
    // For the plots: a flight at the least energy, which is given the time at its start.
    scenario.ci = es::CostIndex::constant(0);
    scenario.commands = {
        {.at_distance = 0, .arrival_time = section.quantity("arrival_time", Kind::time)}};
  } else if (!section.has("ci")) {
    section.refuse("ci", "missing; give it, or " + section.spelt("arrival_time"));
  }
  return scenario;
}

Answer bare_answer(const es::AnyAircraft& aircraft, const Scenario& question) {
  Answer found{question.commands.empty()
                   ? es::ArrivalSolution{es::solve_route(aircraft, question.state, question.legs,
                                                         question.ci)}
                   : es::meet_arrival_time(aircraft, question.state, question.legs,
                                           question.commands[0].arrival_time)};
  if (found.ok()) found.leg = found.legs[0];
  return found;
}

Answer answer(const Scenario& question) {
  Answer found = bare_answer(question.aircraft.model(), question);
  found.message = worded(found.cause, question, true);
  return found;
}

LegsFlown fly_scenario(const Scenario& scenario) {
  LegsFlown flight = es::fly(scenario.aircraft.model(), scenario.state, scenario.legs, scenario.ci,
                             scenario.commands, scenario.trip.delay);
  flight.message = worded(flight.message, scenario, true);
  return flight;
}

}  // namespace io
