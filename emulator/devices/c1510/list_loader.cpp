#include "emulator/devices/c1510/list_loader.hpp"

#include <utility>

namespace si2emu::devices::c1510 {
namespace {

constexpr std::size_t heading_size = 5;
constexpr std::size_t descriptor_size = 20;
constexpr std::size_t max_descriptors = 254;
constexpr Byte first_part = 0;
constexpr Byte last_part = 2;

std::optional<Descriptor> read_descriptor(ByteView bytes) {
  const auto word = [&](std::size_t index) {
    return make_word(bytes[2 * index + 1], bytes[2 * index]);
  };
  if (word(0) == 0 || word(0) > max_modules || word(1) > 0xFF) return std::nullopt;
  for (std::size_t index = 2; index < descriptor_size / 2; ++index) {
    if (word(index) >= at::end_of_data && word(index) != Descriptor::nowhere) return std::nullopt;
  }
  return Descriptor{bytes[0],
                    bytes[2],
                    {word(2), word(3), word(4), word(5)},
                    {word(6), word(7), word(8), word(9)}};
}

}  // namespace

ListLoader::Result ListLoader::add(ByteView request) {
  const Result result = add_part(request);
  if (result != Result::good) loading_.reset();
  return result;
}

ListLoader::Result ListLoader::add_part(ByteView request) {
  if (request.size() % descriptor_size != heading_size) return Result::bad_length;
  const Byte part = request[3];
  const std::size_t index = request[4] - std::size_t{1};
  if (request[2] != 0 || part > last_part || index >= Images::count) return Result::bad_data;
  if (part == first_part) loading_ = Whole{index};
  if (!loading_ || loading_->index != index) return Result::bad_data;
  for (std::size_t offset = heading_size; offset < request.size(); offset += descriptor_size) {
    const std::optional<Descriptor> descriptor = read_descriptor(request.subspan(offset));
    if (!descriptor) return Result::bad_data;
    if (loading_->list.size() == max_descriptors) return Result::overflow;
    loading_->list.push_back(*descriptor);
  }
  is_whole_ = part == last_part;
  return Result::good;
}

std::optional<ListLoader::Whole> ListLoader::take_whole() {
  if (!is_whole_) return std::nullopt;
  is_whole_ = false;
  return std::exchange(loading_, {});
}

}  // namespace si2emu::devices::c1510
