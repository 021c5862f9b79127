#include "radartrack/server/access/first_token.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <openssl/rand.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <system_error>

#include "radartrack/server/access/tls_settings.h"
#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

// The file gets its name only once it is whole, and only its owner may ever read it.
void WriteNewToken(const std::filesystem::path& file) {
  std::array<unsigned char, 24> secret{};
  if (RAND_bytes(secret.data(), secret.size()) != 1)
    throw std::runtime_error("there are no random bytes for a token");
  const std::string text = fmt::format("{:02x}\n", fmt::join(secret, ""));
  std::filesystem::create_directories(file.parent_path());
  const std::string draft = file.string() + ".new";
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
  const bool written = descriptor >= 0 &&
                       write(descriptor, text.data(), text.size()) == std::ssize(text) &&
                       fsync(descriptor) == 0;
  const int error = errno;
  if (descriptor >= 0) close(descriptor);
  if (!written)
    throw std::system_error(error, std::generic_category(), "cannot write " + file.string());
  std::filesystem::rename(draft, file);
}

}  // namespace

void ProvideFirstToken(const std::string& data_folder, AccessOptions& options) {
  if (data_folder.empty() || options.insecure || !options.token_file.empty() ||
      !options.tokens.empty() || !options.tls_client_ca_file.empty()) {
    return;
  }
  const std::filesystem::path file = std::filesystem::absolute(data_folder) / "admin.token";
  if (!std::filesystem::exists(file)) WriteNewToken(file);
  options.tokens = "admin:" + ReadCredentialFile("--data-dir", file);
  LogInfo(fmt::format(
      "no tokens were given, so clients need the administrator's token in {0}. Give that file to "
      "them as --token-file. From a container, get it with: docker cp CONTAINER:{0} .",
      file.string()));
}

}  // namespace radartrack::server
