#include "radartrack/server/access/tokens.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <strings.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "radartrack/core/formats/text/encoding.h"
#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/server/access/address.h"

namespace radartrack::server {
namespace {

constexpr auto kRoleNames = std::to_array<std::string_view>({"read", "ingest", "admin"});
constexpr std::size_t kMinTokenBytes = 16;
constexpr std::size_t kMaxTokenBytes = 512;

// Tokens are compared by their digests, so that the time taken tells nothing of their lengths.
std::array<unsigned char, SHA256_DIGEST_LENGTH> DigestOf(std::string_view token) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

unsigned BitOf(Role role) { return 1U << static_cast<unsigned>(role); }

// 0 if any of the roles is unknown.
unsigned ParseRoles(const std::string& text) {
  unsigned roles = 0;
  std::istringstream names(text);
  for (std::string name; std::getline(names, name, ',');) {
    const auto* found = std::ranges::find(kRoleNames, name);
    if (found == kRoleNames.end()) return 0;
    roles |= BitOf(static_cast<Role>(found - kRoleNames.begin()));
  }
  return roles;
}

bool FitsAHeader(std::string_view token) {
  return token.size() >= kMinTokenBytes && token.size() <= kMaxTokenBytes && IsPrintableWord(token);
}

SceneNames ParseSceneNames(const std::string& text) {
  SceneNames scenes;
  std::istringstream names(text + ',');
  for (std::string name; std::getline(names, name, ',');) {
    if (name.empty()) throw std::invalid_argument("@ and each comma after it need a scene's name");
    name = UndoPercentEscapes(name);
    if (!IsUtf8(name)) throw std::invalid_argument("a scene's name is not UTF-8: save the file so");
    scenes.insert(name);
  }
  return scenes;
}

}  // namespace

bool IsPrintableWord(std::string_view text) {
  return std::ranges::all_of(text, [](char byte) { return byte > ' ' && byte <= '~'; });
}

bool Permit::Covers(std::string_view scene) const {
  return !scenes || scenes->contains(scene.empty() ? "default" : scene);
}

Tokens::Entry Tokens::ParseEntry(const std::string& word) {
  const std::size_t colon = word.find(':');
  const std::size_t roles_end = word.find_first_of("@:");
  const unsigned roles = colon == std::string::npos ? 0 : ParseRoles(word.substr(0, roles_end));
  if (roles == 0) {
    throw std::invalid_argument(
        "an entry must be ROLE:TOKEN or ROLE@SCENE:TOKEN, where ROLE is read, ingest or admin, or "
        "several with commas between");
  }
  const std::string token = word.substr(colon + 1);
  if (!FitsAHeader(token)) {
    throw std::invalid_argument(
        fmt::format("a token must be from {} to {} printable ASCII characters", kMinTokenBytes,
                    kMaxTokenBytes));
  }
  Entry entry{DigestOf(token), roles};
  if (roles_end < colon) {
    entry.scenes = ParseSceneNames(word.substr(roles_end + 1, colon - roles_end - 1));
  }
  return entry;
}

void Tokens::Add(std::string_view text, std::string_view source) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  if (text.find('\0') != std::string_view::npos) {
    throw std::runtime_error(fmt::format("{} is UTF-16 or binary: save it as UTF-8", source));
  }
  const std::size_t before = entries_.size();
  std::string unix_text(text);
  // Or a comment would run on over the entries after it.
  if (text.find('\n') == std::string_view::npos) std::ranges::replace(unix_text, '\r', '\n');
  std::istringstream lines(unix_text);
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::istringstream words(line);
    for (std::string word; words >> word && !word.starts_with('#');) {
      try {
        entries_.push_back(ParseEntry(word));
      } catch (const std::invalid_argument& error) {
        throw std::runtime_error(fmt::format("{}, line {}: {}", source, number, error.what()));
      }
    }
  }
  if (entries_.size() == before) throw std::runtime_error(fmt::format("{} holds no token", source));
}

Permit Tokens::Check(std::string_view authorization, Role role) const {
  constexpr std::string_view kScheme = "bearer ";
  Permit permit{Verdict::kUnauthenticated, SceneNames()};
  if (authorization.size() < kScheme.size() ||
      strncasecmp(authorization.data(), kScheme.data(), kScheme.size()) != 0) {
    return permit;
  }
  const auto digest = DigestOf(authorization.substr(kScheme.size()));
  for (const Entry& entry : entries_) {
    if (CRYPTO_memcmp(digest.data(), entry.digest.data(), digest.size()) != 0) continue;
    if ((entry.roles & (BitOf(role) | BitOf(Role::kAdmin))) == 0) {
      if (permit.verdict != Verdict::kAllowed) permit.verdict = Verdict::kForbidden;
      continue;
    }
    permit.verdict = Verdict::kAllowed;
    if (!entry.scenes) permit.scenes.reset();
    if (permit.scenes) permit.scenes->insert(entry.scenes->begin(), entry.scenes->end());
  }
  return permit;
}

std::string Explain(Verdict verdict, Role role) {
  const std::string_view name = kRoleNames.at(static_cast<std::size_t>(role));
  return verdict == Verdict::kForbidden
             ? fmt::format("the token does not have the role {}", name)
             : fmt::format("a known bearer token with the role {} is needed", name);
}

std::string ExplainSceneNotCovered(std::string_view scene) {
  return fmt::format("the token is limited to other scenes than {:?}",
                     scene.empty() ? "default" : scene.substr(0, 100));
}

}  // namespace radartrack::server
