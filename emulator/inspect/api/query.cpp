#include "emulator/inspect/api/query.hpp"

#include <boost/url/url.hpp>

namespace si2emu::inspect {

std::map<std::string, std::string> query_of(std::string_view url, bool plus_is_space) {
  const std::size_t mark = url.find('?');
  if (mark == std::string_view::npos) return {};
  const std::string_view text = url.substr(mark + 1);

  // People paste a token into a URL as it is, so characters that should be escaped are accepted.
  boost::urls::url parsed;
  if (const auto escaped = boost::urls::make_pct_string_view(text)) {
    parsed.set_encoded_query(*escaped);
  } else {
    parsed.set_query(text);
  }

  boost::urls::encoding_opts options;
  options.space_as_plus = plus_is_space;
  std::map<std::string, std::string> query;
  for (const auto& parameter : parsed.encoded_params())
    query[parameter.key.decode(options)] = parameter.value.decode(options);
  return query;
}

}  // namespace si2emu::inspect
