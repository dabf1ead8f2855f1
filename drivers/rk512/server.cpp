#include "drivers/rk512/server.hpp"

#include <algorithm>

namespace si2emu::drivers::rk512 {
namespace {

constexpr Byte data_block_type = 0x01;
constexpr std::size_t block_header_words = 5;
constexpr std::size_t image_bytes = 128;
constexpr std::size_t cell_count = 128;

}  // namespace

Server::Reaction Server::react(ByteView telegram, int baud, Time now) {
  if (now >= job_expires_) job_.reset();
  job_expires_ = now + reaction_time(baud);
  Reaction reaction{{telegram[0] == further_part ? further_part : first_part, 0, 0, 0}};
  const Error error = handle(telegram, reaction);
  return error == Error::none ? reaction : refuse(telegram, error);
}

Server::Reaction Server::refuse(ByteView telegram, Error error) {
  const Role role = role_of(telegram);
  std::string subject = role == Role::command ? describe(telegram) : "a telegram";
  if (role == Role::continuation && job_) subject = "a further part of " + job_->header.describe();
  job_.reset();
  return {{telegram[0] == further_part ? further_part : first_part, 0, 0, static_cast<Byte>(error)},
          error,
          subject + " is refused with " + describe(error)};
}

Error Server::handle(ByteView telegram, Reaction& reaction) {
  const bool goes_on = telegram[0] == further_part;
  if (!goes_on && telegram[0] != first_part) return Error::bad_type;
  const std::size_t data_at = goes_on ? short_header_size : header_size;
  if (telegram.size() < data_at) return Error::bad_length;
  if (goes_on != job_.has_value() || telegram[1] != 0) return Error::out_of_step;
  if (goes_on) {
    reaction.meaning = "a further part of " + job_->header.describe();
    if (telegram[2] != job_->header.command) return Error::bad_command;
    if (telegram[3] != job_->header.type) return Error::bad_type;
  } else {
    const Header header = Header::read(telegram);
    if (!header.has_known_command()) return Error::bad_command;
    if (!header.is_served()) return Error::bad_type;
    reaction.meaning = header.describe();
    if (const Error error = begin_job(header); error != Error::none) return error;
  }
  return move_part(telegram.subspan(data_at), reaction.telegram);
}

Error Server::begin_job(const Header& header) {
  job_ = Job{header};
  if (header.length == 0) return Error::bad_length;
  if (!locate(*job_)) return header.names_block() ? Error::bad_block : Error::bad_address;
  if (header.cpu > 1 && header.cpu != 0x0F) return Error::bad_address;
  if (header.flag_byte == Header::no_flag) return Error::none;
  if (header.flag_bit > 7) return Error::bad_address;
  return (flags_[header.flag_byte] >> header.flag_bit & 1) != 0 ? Error::locked : Error::none;
}

// A programmer may move or delete a block between two parts, so it is looked up for each.
Error Server::move_part(ByteView data, Bytes& fetched) {
  const Header header = job_->header;
  const std::optional<Word> start = locate(*job_);
  if (!start) return Error::bad_block;
  const auto address = static_cast<Word>(*start + job_->done);
  const std::size_t size = std::min(max_data, header.size() - job_->done);
  const std::size_t whole_words = size + size % 2;
  if (header.is_fetch()) {
    if (!data.empty()) return Error::bad_length;
    append(fetched, plc_.read(address, size));
  } else {
    if (data.size() != size && data.size() != whole_words) return Error::bad_length;
    Bytes padded = to_bytes(data.first(size));
    padded.resize(whole_words);
    plc_.write(address, padded);
  }
  job_->done += size;
  if (job_->done < header.size()) return Error::none;
  if (header.flag_byte != Header::no_flag) flags_[header.flag_byte] |= 1 << header.flag_bit;
  job_.reset();
  return Error::none;
}

// Nothing unless the whole job fits into its area.
std::optional<Word> Server::locate(const Job& job) {
  const Header& header = job.header;
  const auto within = [&](std::size_t area, std::size_t area_size, std::size_t offset) {
    return offset + header.size() <= area_size ? std::optional(static_cast<Word>(area + offset))
                                               : std::nullopt;
  };
  if (header.names_block()) {
    const Word body = plc_.block_address({data_block_type, high_byte(header.address)});
    if (header.names_dx() || body < 2) return std::nullopt;
    const std::size_t words =
        std::max<std::size_t>(word_at(plc_.read(body - 2, 2), 0), block_header_words);
    return within(body, 2 * (words - block_header_words),
                  std::size_t{2} * low_byte(header.address));
  }
  const MemoryLayout at = plc_.layout();
  const std::size_t offset = header.address * header.unit();
  if (header.type == 'M') return within(at.flags, flags_.size(), offset);
  if (header.unit() == 1)
    return within(header.type == 'E' ? at.inputs : at.outputs, image_bytes, offset);
  return within(header.type == 'T' ? at.timers : at.counters, 2 * cell_count, offset);
}

}  // namespace si2emu::drivers::rk512
