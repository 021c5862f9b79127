#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace radartrack::test {

// A fresh folder that is removed, with all in it, at the end of its scope.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string Path(std::string_view name) const { return path_ / name; }

  // Writes the file `name` and returns its path.
  std::string Write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

std::string ReadFile(const std::filesystem::path& path);

// The folder of third-party recordings that RADARTRACK_DATA names. Tests skip without it.
std::optional<std::filesystem::path> DataFolder();

}  // namespace radartrack::test
