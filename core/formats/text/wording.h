#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

// Parts of messages to the user.

namespace radartrack {

// `text` in quotes and cut to a length that suits a message.
std::string Quoted(std::string_view text);

// `names` as a list for a message.
std::string QuotedList(std::span<const std::string> names);

// "2 bad rows", or "1 bad row". The noun is the first word of `things` that ends in s, and must
// have a regular plural. An "are" or a "were" after it agrees with it.
std::string Counted(std::uint64_t count, std::string_view things);

}  // namespace radartrack
