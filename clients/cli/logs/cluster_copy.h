#pragma once

#include <filesystem>
#include <string_view>

#include "radartrack/server/storage/kafka/location.h"

namespace radartrack::cli {

// A cluster's recording in a temporary data folder, which goes with this object. A reader that has
// opened it reads on.
class ClusterCopy {
 public:
  // If a `scene` is named, others may be left out.
  ClusterCopy(const cluster::Location& location, std::string_view scene);
  ClusterCopy(const ClusterCopy&) = delete;
  ClusterCopy& operator=(const ClusterCopy&) = delete;
  ~ClusterCopy() { Remove(); }

  const std::filesystem::path& folder() const { return folder_; }

 private:
  void Remove() const;

  std::filesystem::path folder_;
};

}  // namespace radartrack::cli
