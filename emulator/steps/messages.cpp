#include "emulator/steps/messages.hpp"

#include <fmt/core.h>

#include "emulator/notation/byte_string.hpp"
#include "emulator/notation/values.hpp"

namespace si2emu::bench {

drivers::Message parse_message(const StepText& text) {
  drivers::Message message{parse_bytes(text.argument)};
  if (const Node* to = text.option("to")) message.station = parse_number(*to, 0, 255);
  if (const Node* express = text.option("express")) message.express = parse_flag(*express);
  return message;
}

void check_addressing(const drivers::Message& message, const drivers::Profile& profile) {
  if (!profile.addressed && (message.station || message.express)) {
    throw Failure{
        fmt::format("'to' and 'express' are for SINEC L1, and the driver is '{}'", profile.name)};
  }
}

Expectation Expectation::parse(const StepText& text) {
  Expectation expected;
  if (!text.argument.is("any")) {
    expected.data = text.argument.is("none") ? Bytes{} : parse_bytes(text.argument);
  }
  if (const Node* code = text.option("code")) expected.code = parse_code_or_any(*code);
  if (const Node* from = text.option("from")) expected.station = parse_number(*from, 0, 31);
  if (const Node* express = text.option("express")) expected.express = parse_flag(*express);
  if (expected.wants_silence() && !text.argument.is("none")) {
    text.argument.refuse("there are no bytes in this step", "write none, if nothing may come");
  }
  return expected;
}

std::string Expectation::describe(const drivers::CodeTable& codes) const {
  if (wants_silence()) return "nothing";
  const std::string text = data ? show_bytes(*data) : "any telegram";
  return code.value_or(drivers::ok) == drivers::ok
             ? text
             : text + ", with the code " + codes.describe(*code);
}

void Expectation::check(const plc::Delivery& delivery, const drivers::CodeTable& codes,
                        std::string_view receiver) const {
  const drivers::Message& message = delivery.message;
  if (wants_silence() || delivery.code != code.value_or(delivery.code)) {
    const std::string_view what = wants_silence()       ? "something"
                                  : code == drivers::ok ? "an error"
                                                        : "another code";
    throw Failure{fmt::format("{} received {}", receiver, what),
                  expected_and_actual(describe(codes), bench::describe(delivery, codes))};
  }
  if (data && *data != message.data) {
    throw Failure{fmt::format("{} received other data", receiver),
                  compare_bytes(*data, message.data)};
  }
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
}

std::string describe(const plc::Delivery& delivery, const drivers::CodeTable& codes) {
  std::string text = show_bytes(delivery.message.data);
  if (delivery.message.station) text += fmt::format(", from station {}", *delivery.message.station);
  if (delivery.code != drivers::ok) text += ", with the code " + codes.describe(delivery.code);
  return text;
}

}  // namespace si2emu::bench
