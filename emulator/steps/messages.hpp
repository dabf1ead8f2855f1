#pragma once

#include "emulator/steps/step.hpp"

/// What the steps that send and receive telegrams share.
namespace si2emu::bench {

/// The step's bytes, with `to:` and `express:`.
drivers::Message parse_message(const StepText& text);
/// Throws `Failure` if the message names a station and the protocol has none.
void check_addressing(const drivers::Message& message, const drivers::Profile& profile);

/// The step's bytes, `any` or `none`, with `code:`, `from:` and `express:`.
struct Expectation {
  std::optional<Bytes> data;                        ///< Unset for `any`, and empty for `none`.
  std::optional<drivers::Code> code = drivers::ok;  ///< Unset for `any`.
  std::optional<Byte> station;
  std::optional<bool> express;

  static Expectation parse(const StepText& text);

  /// `none` without an error code: nothing at all may come.
  bool wants_silence() const { return data && data->empty() && code == drivers::ok; }
  std::string describe(const drivers::CodeTable& codes) const;
  /// Throws `Failure` unless the delivery is what was expected.
  void check(const plc::Delivery& delivery, const drivers::CodeTable& codes,
             std::string_view receiver) const;
};

std::string describe(const plc::Delivery& delivery, const drivers::CodeTable& codes);

}  // namespace si2emu::bench
