#include "radartrack/server/storage/data_folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "radartrack/server/storage/recording/format.h"

namespace radartrack::server {
namespace {

[[noreturn]] void ThrowFolderError(const std::filesystem::path& path, int error) {
  throw recording::StorageError(fmt::format("cannot use {} as the data folder: {}", path.string(),
                                            error == EWOULDBLOCK
                                                ? "another radartrack-server is using it"
                                                : std::generic_category().message(error)));
}

int OpenFolder(const std::filesystem::path& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) ThrowFolderError(path, error.value());
  const int descriptor = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0 || access(path.c_str(), W_OK) != 0) ThrowFolderError(path, errno);
  return descriptor;
}

}  // namespace

FileDescriptor::~FileDescriptor() { close(number); }

DataFolder::DataFolder(const std::filesystem::path& path)
    : folder_(OpenFolder(path)), file_(path / recording::kFileName) {
  if (flock(folder_.number, LOCK_EX | LOCK_NB) != 0) ThrowFolderError(path, errno);
  const bool exists = std::filesystem::exists(file_);
  // SQLite would delete the log of a file that is missing or empty.
  if (recording::HasWriteAheadLog(file_) && (!exists || std::filesystem::is_empty(file_))) {
    throw recording::StorageError(fmt::format(
        "{} is damaged: it is missing or empty, but its write-ahead log remains", file_.string()));
  }
  if (exists && access(file_.c_str(), W_OK) != 0) ThrowFolderError(file_, errno);
  if (!exists) CreateRecording();
}

// The file gets its name only once it is whole, so that a crash here leaves no damaged recording.
void DataFolder::CreateRecording() const {
  const std::string draft = file_.string() + ".new";
  std::filesystem::remove(draft);
  {
    recording::Database database(draft, recording::Database::Mode::kCreate);
    recording::CreateTables(database);
  }
  std::filesystem::rename(draft, file_);
  if (fsync(folder_.number) != 0) ThrowFolderError(file_.parent_path(), errno);
}

}  // namespace radartrack::server
