#pragma once

#include <cstdint>
#include <filesystem>

namespace radartrack::recording {

struct BackupSummary {
  std::uint64_t scenes = 0;
  std::uint64_t records = 0;
  std::uint64_t bytes = 0;
};

// Copies the data folder `source` as it is at one moment, even while a server writes to it, and
// checks every record of the copy. `destination` becomes a data folder, and must not be one yet.
// Throws StorageError, and then leaves no recording there.
BackupSummary BackUp(const std::filesystem::path& source, const std::filesystem::path& destination);

}  // namespace radartrack::recording
