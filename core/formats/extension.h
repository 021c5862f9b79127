#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string_view>

namespace radartrack {

// The one of the formats `written` that the extension of `path` names, or else the first. Throws
// FormatError if it names another well-known format, since no program could then open the file.
std::size_t FormatOfExtension(std::string_view path, std::span<const std::string_view> written);
// The same, for an output whose format the extension does not choose.
void RequireNameOf(std::initializer_list<std::string_view> written, std::string_view path);

}  // namespace radartrack
