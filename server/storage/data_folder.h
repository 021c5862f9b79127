#pragma once

#include <filesystem>

namespace radartrack::server {

// A folder that holds a recording, and that no other server can have until this is destroyed or
// the process ends.
class DataFolder {
 public:
  // Creates the folder and the recording if they are missing. Throws recording::StorageError.
  explicit DataFolder(const std::filesystem::path& path);

  const std::filesystem::path& file() const { return file_; }

 private:
  struct Descriptor {
    explicit Descriptor(int opened) : number(opened) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    int number;
  };

  void CreateRecording() const;

  Descriptor folder_;
  std::filesystem::path file_;
};

}  // namespace radartrack::server
