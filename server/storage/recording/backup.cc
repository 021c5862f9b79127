#include "radartrack/server/storage/recording/backup.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>

#include "radartrack/server/storage/recording/format.h"

namespace radartrack::recording {
namespace {

BackupSummary CheckCopy(const Database& copy) {
  BackupSummary summary;
  for (const StoredScene& scene : ListScenes(copy)) {
    ++summary.scenes;
    const std::int64_t last = LastPosition(copy, scene.id);
    std::int64_t position =
        copy.Integer("SELECT min(position) FROM records WHERE scene = ?", {scene.id});
    for (; position <= last; ++position, ++summary.records) {
      try {
        ReadRecord(copy, scene.id, position);
      } catch (const StorageError& error) {
        throw StorageError(
            fmt::format("scene {:?} was not backed up whole: {}", scene.name, error.what()));
      }
    }
  }
  return summary;
}

BackupSummary WriteCopy(Database& original, const std::filesystem::path& file) {
  original.Run("VACUUM INTO CAST(? AS TEXT)", {std::filesystem::absolute(file).native()});
  Database copy(file, Database::Mode::kWrite);
  // A restored scene goes another way than the original did, so no cursor of that may fit it. An
  // epoch has 53 bits. This commit also brings the whole file to the disk.
  copy.Change([&] { copy.Run("UPDATE scenes SET epoch = (random() & ((1 << 53) - 1)) | 1"); });
  return CheckCopy(copy);
}

void SyncFolder(const std::filesystem::path& folder) {
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  const int error = descriptor < 0 || fsync(descriptor) != 0 ? errno : 0;
  if (descriptor >= 0) close(descriptor);
  if (error != 0)
    throw StorageError(
        fmt::format("{}: {}", folder.string(), std::generic_category().message(error)));
}

}  // namespace

BackupSummary BackUp(const std::filesystem::path& source,
                     const std::filesystem::path& destination) {
  if (!std::filesystem::exists(source / kFileName)) {
    throw StorageError(
        fmt::format("{} is no data folder: it has no {}", source.string(), kFileName));
  }
  Database original(source / kFileName, Database::Mode::kRead);
  CheckFormat(original);
  const std::filesystem::path file = destination / kFileName;
  if (std::filesystem::exists(file) || HasWriteAheadLog(file)) {
    throw StorageError(
        fmt::format("{} holds a recording already: name a new folder", destination.string()));
  }
  if (std::filesystem::create_directories(destination)) {
    std::filesystem::permissions(destination, std::filesystem::status(source).permissions() |
                                                  std::filesystem::perms::owner_all);
  }
  // The file gets its name only once it is whole.
  const std::filesystem::path draft = file.string() + ".partial";
  std::filesystem::remove(draft);
  try {
    BackupSummary summary = WriteCopy(original, draft);
    summary.bytes = std::filesystem::file_size(draft);
    std::filesystem::rename(draft, file);
    SyncFolder(destination);
    return summary;
  } catch (const std::exception& error) {
    std::filesystem::remove(draft);
    throw StorageError(fmt::format("cannot back up {} to {}: {}", source.string(),
                                   destination.string(), error.what()));
  }
}

}  // namespace radartrack::recording
