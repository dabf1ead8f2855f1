#pragma once

#include "drivers/rk512/telegram.hpp"

namespace si2emu::drivers::rk512 {

/// The active side of one job. Its owner sends `telegram`, gives it the reaction, and repeats that
/// until the job is over.
class Client {
 public:
  /// A SEND's `data` has the size that the header names.
  Client(const Header& header, Bytes data) : header_(header), data_(std::move(data)) {}

  Bytes telegram() const;
  /// It must have the role of a reaction.
  void take(ByteView reaction);

  bool is_over() const { return done_ == header_.size() || error_ != Error::none || has_flaw(); }
  const Header& header() const { return header_; }
  /// What has been sent or fetched.
  const Bytes& data() const { return data_; }
  Error error() const { return error_; }
  bool has_flaw() const { return !flaw_.empty(); }
  /// What was wrong with the last reaction, as `find_flaw` says it.
  const std::string& flaw() const { return flaw_; }

 private:
  std::size_t part_size() const;

  Header header_;
  Bytes data_;
  std::size_t done_ = 0;
  Error error_ = Error::none;
  std::string flaw_;
};

}  // namespace si2emu::drivers::rk512
