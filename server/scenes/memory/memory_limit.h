#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>

// How much memory the system lets this process have.
namespace radartrack::server {

struct MemoryLimit {
  std::size_t bytes = 0;
  std::string_view source;  // For the log: "its cgroup".
  bool shared = false;      // Whether it is the machine's, which other programs need too.
};

// The least of the machine's memory, the cgroup's limit, and the limits on address space and data.
MemoryLimit FindMemoryLimit();

// The least limit of the process's cgroup and those above it, in version 1 or 2. `root` holds proc
// and sys.
std::optional<std::size_t> CgroupMemoryLimit(const std::filesystem::path& root);

// Under a limit on address space, keeps threads from using it up on what they never touch: 8 MB of
// stack and 64 MB of malloc's arena each. Call it before any thread starts.
void SpareAddressSpace();

}  // namespace radartrack::server
