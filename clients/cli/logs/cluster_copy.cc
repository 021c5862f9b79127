#include "radartrack/clients/cli/logs/cluster_copy.h"

#include <cerrno>
#include <cstdlib>
#include <string>
#include <system_error>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/server/storage/kafka/export.h"
#include "radartrack/server/storage/kafka/kafka.h"

namespace radartrack::cli {

ClusterCopy::ClusterCopy(const cluster::Location& location, std::string_view scene) {
  std::string name = std::filesystem::temp_directory_path() / "radartrack-cluster-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot create " + name);
  }
  folder_ = name;
  cluster::OnWarning([](std::string_view, std::string_view message) { PrintWarning(message); });
  try {
    cluster::Export(location, folder_, scene);
  } catch (...) {
    Remove();
    throw;
  }
}

void ClusterCopy::Remove() const {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

}  // namespace radartrack::cli
