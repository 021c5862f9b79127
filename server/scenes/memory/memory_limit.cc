#include "radartrack/server/scenes/memory/memory_limit.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

namespace radartrack::server {
namespace {

constexpr std::size_t kSpareStackBytes = 1 << 20;

// Nothing if the file is missing, or says "max".
std::optional<std::size_t> FirstNumberIn(const std::filesystem::path& file) {
  std::size_t number = 0;
  return std::ifstream(file) >> number ? std::optional(number) : std::nullopt;
}

std::optional<std::size_t> ResourceLimit(int resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur;
}

}  // namespace

MemoryLimit FindMemoryLimit() {
  const std::size_t page_bytes = sysconf(_SC_PAGESIZE);
  MemoryLimit least{sysconf(_SC_PHYS_PAGES) * page_bytes, "the machine's memory", true};
  const auto consider = [&](std::optional<std::size_t> bytes, std::string_view source) {
    if (bytes && *bytes < least.bytes) least = {*bytes, source};
  };
  consider(CgroupMemoryLimit("/"), "its cgroup");
  consider(ResourceLimit(RLIMIT_DATA), "its limit on data");
  if (const auto bytes = ResourceLimit(RLIMIT_AS)) {
    // The libraries are mapped whole, and count against it.
    const std::size_t mapped = FirstNumberIn("/proc/self/statm").value_or(0) * page_bytes;
    consider(*bytes - std::min(mapped, *bytes / 2), "its limit on address space");
  }
  return least;
}

std::optional<std::size_t> CgroupMemoryLimit(const std::filesystem::path& root) {
  std::optional<std::size_t> least;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is ID:CONTROLLERS:PATH, and has no controllers in version 2.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool unified = controllers.empty();
    if (!unified && controllers.find("memory") == std::string::npos) continue;
    // A container may see its own group at the top, whatever the path says.
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    for (const auto& part : std::filesystem::path(path)) {
      folder /= part.relative_path();
      const auto bytes = FirstNumberIn(folder / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (bytes) least = std::min(*bytes, least.value_or(*bytes));
    }
  }
  return least;
}

void SpareAddressSpace() {
  if (!ResourceLimit(RLIMIT_AS) && !ResourceLimit(RLIMIT_DATA)) return;
  mallopt(M_ARENA_MAX, 1);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kSpareStackBytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}

}  // namespace radartrack::server
