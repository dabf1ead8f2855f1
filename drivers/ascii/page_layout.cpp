#include "drivers/ascii/page_layout.hpp"

#include <utility>

namespace si2emu::drivers::ascii {

Bytes PageLayout::lay_out(ByteView text) {
  for (const Byte character : text) add(character);
  return std::exchange(output_, {});
}

void PageLayout::add(Byte character) {
  const bool has_pages = text_lines_per_page() > 0;
  const bool ends_cr_lf = after_cr_ && character == control::lf;
  after_cr_ = character == control::cr;
  if (has_pages && !page_is_open_) begin_page();
  if (has_pages && character == control::ff) {
    for (; text_lines_ < text_lines_per_page(); ++text_lines_) add_line("");
    end_page();
  }
  output_.push_back(character);
  if (has_pages && character == control::lf && ++text_lines_ == text_lines_per_page()) {
    end_page();
    owes_margin_ = ends_cr_lf;
  } else if (ends_cr_lf) {
    add_margin();
  }
}

void PageLayout::begin_page() {
  page_is_open_ = true;
  text_lines_ = 0;
  ++page_number_;
  for (const std::string& header : settings_.headers) add_line(header);
  if (settings_.number_on_top) add_number();
  if (owes_margin_) add_margin();
  owes_margin_ = false;
}

void PageLayout::end_page() {
  page_is_open_ = false;
  if (!settings_.number_on_top) add_number();
  for (const std::string& footer : settings_.footers) add_line(footer);
}

void PageLayout::add_line(std::string_view text) {
  append(output_, bytes_of(text));
  append(output_, bytes_of("\r\n"));
}

void PageLayout::add_number() {
  add_margin();
  add_line(std::to_string(page_number_));
}

void PageLayout::add_margin() { output_.insert(output_.end(), settings_.left_margin, ' '); }

}  // namespace si2emu::drivers::ascii
