#pragma once

#include <string>
#include <string_view>

namespace radartrack {

// Appends `text` quoted and escaped. Text that is not UTF-8 is taken for Latin-1.
void AppendJsonString(std::string_view text, std::string& out);

}  // namespace radartrack
