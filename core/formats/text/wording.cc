#include "radartrack/core/formats/text/wording.h"

#include <fmt/core.h>

#include <algorithm>

namespace radartrack {
namespace {

bool ReplaceFirst(std::string& text, std::string_view from, std::string_view to) {
  const std::size_t at = text.find(from);
  if (at != std::string::npos) text.replace(at, from.size(), to);
  return at != std::string::npos;
}

std::string Singular(std::string_view things) {
  std::string thing = fmt::format("{} ", things);
  if (!ReplaceFirst(thing, "ches ", "ch ")) ReplaceFirst(thing, "s ", " ");
  ReplaceFirst(thing, " are ", " is ");
  ReplaceFirst(thing, " were ", " was ");
  thing.pop_back();
  return thing;
}

}  // namespace

std::string Quoted(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' '; }, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::string QuotedList(std::span<const std::string> names) {
  constexpr std::size_t kMostShown = 40;
  std::string list;
  for (const std::string& name : names.first(std::min(names.size(), kMostShown))) {
    list += (list.empty() ? "" : ", ") + Quoted(name);
  }
  if (names.size() > kMostShown) list += fmt::format(" and {} more", names.size() - kMostShown);
  return list;
}

std::string Counted(std::uint64_t count, std::string_view things) {
  return fmt::format("{} {}", count, count == 1 ? Singular(things) : things);
}

}  // namespace radartrack
