#include "emulator/steps/messages.hpp"

#include <fmt/core.h>

#include "emulator/notation/values.hpp"
#include "emulator/unit/description.hpp"

namespace si2emu::steps {

Key to_option() { return {"to", shape::number(unit::destinations), "The destination on a bus."}; }
Key from_option() { return {"from", shape::number(unit::sources), "The source on a bus."}; }
Key express_option() { return {"express", shape::flag(), "Whether it is an express message."}; }

Outgoing Outgoing::parse(const StepText& text) {
  Outgoing message{std::make_shared<const Template>(
      Template::parse(text.argument, text.vocabulary(), {.exists = true}))};
  if (const Node* to = text.option("to")) message.station = parse_number(*to, unit::destinations);
  if (const Node* express = text.option("express")) message.express = parse_flag(*express);
  return message;
}

void check_addressing(const drivers::Message& message, const drivers::Profile& profile) {
  if (!profile.addressed && (message.station || message.express)) {
    throw Failure{
        fmt::format("'to' and 'express' are for a bus, and the driver is '{}'", profile.name)};
  }
}

Shape Expectation::shape() {
  return shape::either({shape::words({"any", "none"}), Pattern::shape()});
}

Expectation Expectation::parse(const StepText& text) {
  const bool takes_anything = text.argument.is("any");
  Expectation expected{
      takes_anything
          ? Pattern::for_anything(text.records())
          : Pattern::parse(text.argument.is("none") ? Node::list() : text.argument, text.records()),
      takes_anything};
  if (const Node* code = text.option("code")) expected.code = parse_code_or_any(*code);
  if (const Node* from = text.option("from")) expected.station = parse_number(*from, unit::sources);
  if (const Node* express = text.option("express")) expected.express = parse_flag(*express);
  if (expected.wants_silence() && !text.argument.is("none")) {
    text.argument.refuse("there are no bytes in this step", "write none, if nothing may come");
  }
  return expected;
}

std::string Expectation::describe(const drivers::CodeTable& codes) const {
  if (wants_silence()) return "nothing";
  const std::string text = takes_anything ? "any telegram" : data.describe();
  return code.value_or(drivers::ok) == drivers::ok
             ? text
             : text + ", with the code " + codes.describe(*code);
}

void Expectation::check(const plc::Delivery& delivery, const drivers::CodeTable& codes,
                        std::string_view receiver, std::optional<Request>& request) const {
  const drivers::Message& message = delivery.message;
  if (wants_silence() || delivery.code != code.value_or(delivery.code)) {
    const std::string_view what = wants_silence()       ? "something"
                                  : code == drivers::ok ? "an error"
                                                        : "another code";
    throw Failure{
        fmt::format("{} received {}", receiver, what),
        expected_and_actual(describe(codes), unit::describe(delivery, codes, data.records()))};
  }
  if (!data.matches(message.data))
    throw data.mismatch(fmt::format("{} received other data", receiver), message.data);
  if (station && station != message.station) {
    throw Failure{"the message came from another station",
                  expected_and_actual(std::to_string(*station),
                                      message.station ? std::to_string(*message.station)
                                                      : "none, as this driver has no stations")};
  }
  if (express && *express != message.express) {
    throw Failure{message.express ? "the message came as express"
                                  : "the message did not come as express"};
  }
  if (delivery.has_data()) data.keep(message.data, request);
}

std::vector<Failure> unexpected_job_failures(const unit::JobLog& jobs,
                                             const drivers::CodeTable& codes,
                                             std::string_view keyword) {
  std::vector<Failure> failures;
  for (const auto& [code, step] : jobs.unexpected_failures()) {
    failures.push_back(
        {.message = "this telegram's send job ended with " + codes.describe(code),
         .hint = fmt::format("if that is intended, add '{}: 0x{:02X}' behind it", keyword, code),
         .span = step});
  }
  return failures;
}

std::vector<std::string> list_some(const std::vector<plc::Delivery>& deliveries,
                                   const drivers::CodeTable& codes, const Records& records,
                                   std::uint64_t unlisted) {
  constexpr std::size_t most = 5;
  std::vector<std::string> lines;
  for (const plc::Delivery& delivery : deliveries) {
    if (lines.size() == most) break;
    lines.push_back(unit::describe(delivery, codes, records));
  }
  unlisted += deliveries.size() - lines.size();
  if (unlisted > 0) lines.push_back(fmt::format("and {} more", unlisted));
  return lines;
}

}  // namespace si2emu::steps
