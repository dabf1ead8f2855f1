#include "emulator/cli/output_file.hpp"

#include <fcntl.h>

#include <filesystem>

#include "emulator/cli/terminal.hpp"

namespace si2emu::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_unwritten = 1 << 16;

}  // namespace

int standard_stream_named(const std::string& path) {
  if (path == "/dev/stdout" || path == "/dev/fd/1" || path == "/proc/self/fd/1")
    return STDOUT_FILENO;
  if (path == "/dev/stderr" || path == "/dev/fd/2" || path == "/proc/self/fd/2")
    return STDERR_FILENO;
  return -1;
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (const int stream = standard_stream_named(path_); stream >= 0) {
    descriptor_ = ports::Descriptor(fcntl(stream, F_DUPFD_CLOEXEC, 0));
    return;
  }
  std::error_code ignored;
  fs::create_directories(fs::path(path_).parent_path(), ignored);
  const bool existed = fs::exists(fs::symlink_status(path_, ignored));
  descriptor_ = ports::Descriptor(ports::checked(
      open(path_.c_str(), O_WRONLY | O_CREAT | O_NOCTTY | O_CLOEXEC, 0666), "write " + path_));
  is_new_and_unused_ = !existed;
  can_be_emptied_ = fs::is_regular_file(path_, ignored);
}

OutputFile::~OutputFile() {
  if (is_new_and_unused_) unlink(path_.c_str());
}

void OutputFile::write(std::string_view text) {
  unwritten_ += text;
  if (unwritten_.size() > max_unwritten) flush();
}

bool OutputFile::flush() {
  int error = 0;
  if (holds_old_content_ && can_be_emptied_ &&
      (ftruncate(descriptor_.get(), 0) != 0 || lseek(descriptor_.get(), 0, SEEK_SET) != 0)) {
    error = errno;
  }
  holds_old_content_ = is_new_and_unused_ = false;
  if (error == 0 && !has_failed_) error = write_all(descriptor_.get(), unwritten_);
  unwritten_.clear();
  if (error != 0 && !has_failed_) {
    has_failed_ = true;
    print_error(InputError("cannot write " + path_ + ": " + std::strerror(error))
                    .report(palette_for(STDERR_FILENO)));
  }
  return !has_failed_;
}

void OutputFile::write_draft(std::string_view text) {
  if (!can_be_emptied_) return;
  write(text);
  flush();
  holds_old_content_ = true;
}

}  // namespace si2emu::cli
