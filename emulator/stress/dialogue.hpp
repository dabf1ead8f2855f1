#pragma once

#include "drivers/hardship.hpp"
#include "emulator/unit/origin.hpp"

namespace si2emu::stress {

using drivers::Hardship;
using drivers::Side;
using unit::Role;

/// APP's tries to get one telegram through. There are none where the protocol has no handshake.
struct Tries {
  int count = 0;
  Time first{};
  Time last{};
};

/// A telegram that has got through, as far as APP can see.
struct Turn {
  Side from;
  Bytes data;
  Time begun{};  ///< APP's first try, or when the PLC's data began to flow.
  Time time{};   ///< When it was accepted.

  // Of APP's telegrams.
  Tries tries;
  bool met_job = false;  ///< The PLC was ready to send before it had this one.

  // Of the PLC's.
  unit::Origin origin;
  Time ordered{};                     ///< When its job began.
  std::optional<std::size_t> behind;  ///< The turn that it answers, if it answers any.
};

/// What has crossed one line in one run.
struct Dialogue {
  static constexpr std::size_t max_turns = 100'000;

  /// What the line is like.
  struct Line {
    std::string key;
    std::string device;  ///< Empty for a PLC.
    std::vector<Hardship> hardships;
    std::optional<Byte> doubled_byte;
    bool has_handshake = false;  ///< APP acknowledges what it gets.
    RecordsPtr records = no_records();
  };

  Line line;
  std::vector<Turn> turns;
  Tries open_tries;  ///< For a telegram that has never got through.
  Time start{};      ///< Of the steps.
  Time end{};        ///< Of APP.

  /// From that turn until APP next begins a telegram, or ends.
  Duration pause_behind(std::size_t turn) const;
  /// For each turn, the request that it answers.
  std::vector<std::optional<std::size_t>> find_requests() const;
};

}  // namespace si2emu::stress
