#pragma once

#include <deque>

#include "emulator/devices/cp040/image.hpp"

namespace si2emu::devices::cp040 {

/// The module's side of the process image, with its send and receive buffers.
///
/// - It acts when the host's nibble changes. After the last fragment, both pass through idle.
/// - The last fragment to be sent is acknowledged only when its job has ended on the line.
/// - A fragment out of order, or with too little or too much data, gives `bad_length`.
/// - A received telegram keeps its buffer until the host has acknowledged its last fragment.
///   Telegrams that find no buffer are dropped, and leave one `no_buffer` in the queue.
class Backplane {
 public:
  static constexpr std::size_t buffer_bytes = 1024;

  Backplane(std::size_t image_size, std::size_t buffers)
      : from_host(image_size), to_host(image_size), buffers_(buffers) {}

  /// Reacts to `from_host`, and offers what is waiting. True if the host has just asked for a
  /// reset.
  bool update();

  /// A whole telegram from the host, once. `finish_job` must follow.
  std::optional<Bytes> take_job();
  bool has_waiting_job() const { return job_.has_value(); }
  bool is_mid_transfer() const { return bytes_to_come_ > 0; }
  /// `nibble::last`, or an error in its place.
  void finish_job(Byte acknowledgement);

  /// False if it had to be dropped.
  bool add(Received received);
  std::size_t free_bytes() const;
  std::size_t free_buffers() const;
  const std::deque<Received>& waiting() const { return waiting_; }

  Image from_host;
  Image to_host;

 private:
  void on_command(Byte command);
  void offer();

  std::size_t buffers_;
  Byte last_command_ = nibble::idle;
  bool is_resetting_ = false;
  Bytes transfer_;
  std::size_t bytes_to_come_ = 0;
  std::optional<Bytes> job_;
  bool owes_acknowledgement_ = false;
  std::deque<Received> waiting_;
  Bytes unoffered_;
};

}  // namespace si2emu::devices::cp040
