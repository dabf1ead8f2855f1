#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <functional>
#include <string>

#include "base/bytes.hpp"

namespace si2emu::test {

/// A byte string as in a scenario: `02 41 DLE ETX`, or any other YAML spelling.
Bytes bytes(const std::string& spelling);

/// Runs a scenario in virtual time. Gives "PASS", or else the whole report.
std::string run(const std::string& yaml);

/// The message of the `InputError` that the call throws, or "accepted".
std::string refusal(const std::function<void()>& call);

/// Gives `part` if it is in `text`, and else the text, so that a failed check shows it.
std::string find_in(const std::string& text, const std::string& part);

/// The start of a scenario with a 3964R PLC, up to and including `steps:`.
std::string with_3964r(const std::string& timing = "fast", const std::string& parameters = "");

}  // namespace si2emu::test

#define CHECK_CONTAINS(text, part) CHECK(si2emu::test::find_in(text, part) == (part))
