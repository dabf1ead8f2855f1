#pragma once

#include "drivers/rk512/telegram.hpp"
#include "emulator/unit/assignment.hpp"

namespace si2emu::unit {

/// An RK512 job of the PLC's own, as a step or a rule asks for it.
struct Rk512Order {
  static constexpr std::string_view send_key = "rk512.send";
  static constexpr std::string_view fetch_key = "rk512.fetch";

  drivers::rk512::Header header{};  ///< A SEND gets its length when its data is put together.
  std::optional<Template> data;     ///< To send.
  std::optional<Pattern> expected;
  std::optional<Assignment> into;
  drivers::rk512::Error error = drivers::rk512::Error::none;  ///< The one that is expected.
  Span span;

  /// Those that may stand beside `send_key`, or else beside `fetch_key`.
  static Keys options(bool is_send);
  /// `node` is a mapping with one of those two keys. Throws `InputError`.
  static Rk512Order parse(const Node& node, const Vocabulary& vocabulary, RequestKind request);
};

/// Hexadecimal, as the manuals write it. Throws `InputError`.
Byte parse_error_number(const Node& node);

}  // namespace si2emu::unit
