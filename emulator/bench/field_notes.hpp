#pragma once

#include "emulator/line/line.hpp"
#include "emulator/notation/record.hpp"
#include "emulator/plc/si2.hpp"

namespace si2emu::bench {

/// Notes each telegram that fits a record in the trace, by its fields.
class FieldNotes final : public plc::Si2Observer, public line::ProbeListener {
 public:
  /// It listens at the near end. Both must outlive it.
  FieldNotes(line::Cable& cable, const Records& records) : cable_(cable), records_(records) {}

 private:
  void job_taken(const drivers::Message& message) override {
    note(line::Direction::from_near, message.data);
  }
  void arrived(const plc::Delivery& entry) override {
    note(line::Direction::from_far, entry.message.data);
  }
  void on_telegram(const drivers::Telegram& telegram) override {
    if (telegram.is_accepted)
      note(telegram.from == drivers::Side::plc ? line::Direction::from_near
                                               : line::Direction::from_far,
           telegram.data);
  }

  void note(line::Direction direction, ByteView data) {
    if (std::optional<Fields> fields = records_.read(data))
      cable_.trace.note_fields(cable_.clock, cable_.names, direction, *std::move(fields));
  }

  line::Cable& cable_;
  const Records& records_;
};

}  // namespace si2emu::bench
