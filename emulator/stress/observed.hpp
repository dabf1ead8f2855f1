#pragma once

#include "emulator/live/app_record.hpp"
#include "emulator/stress/dialogue.hpp"

namespace si2emu::stress {

enum class Ending {
  success,  ///< APP has exited with 0.
  error,    ///< It has exited with another status.
  signal,
  at_work,  ///< We have ended it while it was still talking.
  idle,     ///< We have ended it when it had fallen silent.
};

/// What has become of the hardship.
struct Injection {
  enum class State { not_reached, tried, applied };

  State state = State::not_reached;
  Time began = never;
  Time over = never;            ///< When the line and the PLC were as usual again.
  bool lacks_comeback = false;  ///< APP has not done what the hardship's `comeback` asks.
};

/// Where a step on bytes was met. A hardship changes the bytes, so there the step waits for this.
struct Cue {
  std::size_t telegrams = 0;  ///< Of APP's, with the one that was under way.
  Duration length{};          ///< Of a step that takes a time of its own.
};

/// What the steps have done, as far as the dialogue does not show it.
struct StepsSeen {
  std::vector<Cue> cues;
  std::size_t telegrams_taken = 0;
  Time ended = never;
  bool stopped_at_app = false;  ///< At a step that waits for what APP prints or stores.
};

/// All that one run has shown. Nothing in it is judged yet.
struct Observed {
  live::AppRecord run;
  std::vector<Dialogue> dialogues;  ///< One for each line of the bench.
  StepsSeen steps;
  Injection injection;
  Ending ending = Ending::success;
  Duration silence{};  ///< For which APP had been watched, if it was ended idle.
};

}  // namespace si2emu::stress
