#pragma once

#include "emulator/steps/context.hpp"

/// What the steps that send and receive telegrams share.
namespace si2emu::steps {

Key to_option();
Key from_option();
Key express_option();

/// The step's bytes, with `to:` and `express:`.
struct Outgoing {
  std::shared_ptr<const Template> data;
  std::optional<Byte> station;
  bool express = false;

  static Outgoing parse(const StepText& text);
  /// Throws `Failure`.
  drivers::Message fill(const StepContext& context, const std::optional<Request>& request) const {
    return {context.fill(*data, request), station, express};
  }
};

/// Throws `Failure` if the message names a station and the protocol has none.
void check_addressing(const drivers::Message& message, const drivers::Profile& profile);

/// The step's bytes, `any` or `none`, with `code:`, `from:` and `express:`.
struct Expectation {
  Pattern data;  ///< Empty for `none`.
  bool takes_anything = false;
  std::optional<drivers::Code> code = drivers::ok;  ///< Unset for `any`.
  std::optional<Byte> station;
  std::optional<bool> express;

  static Shape shape();
  static Expectation parse(const StepText& text);

  /// `none` without an error code: nothing at all may come.
  bool wants_silence() const { return data.empty() && code == drivers::ok; }
  std::string describe(const drivers::CodeTable& codes) const;
  /// Throws `Failure` unless the delivery is what was expected. It then becomes the `request`.
  void check(const plc::Delivery& delivery, const drivers::CodeTable& codes,
             std::string_view receiver, std::optional<Request>& request) const;
};

/// Gives a failure for each job of a step that has failed without a step expecting that. `keyword`
/// is that of the step which would.
std::vector<Failure> unexpected_job_failures(const unit::JobLog& jobs,
                                             const drivers::CodeTable& codes,
                                             std::string_view keyword);
/// The first few, one to a line, and how many more there are.
std::vector<std::string> list_some(const std::vector<plc::Delivery>& deliveries,
                                   const drivers::CodeTable& codes, const Records& records,
                                   std::uint64_t unlisted = 0);

}  // namespace si2emu::steps
