#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace radartrack::server {

// An administrator may also read and ingest.
enum class Role : std::uint8_t { kRead, kIngest, kAdmin };

enum class Verdict : std::uint8_t {
  kAllowed,
  kUnauthenticated,  // No token, or an unknown one.
  kForbidden,        // A known token without the role.
};

using SceneNames = std::set<std::string, std::less<>>;

// Whether a caller has a role, and where.
struct Permit {
  Verdict verdict = Verdict::kAllowed;
  std::optional<SceneNames> scenes;  // If set, only in these.

  // An empty name means the default scene.
  bool Covers(std::string_view scene) const;
};

// Bearer tokens, each with its roles and scenes.
class Tokens {
 public:
  // Adds entries such as "read,ingest:TOKEN" and "ingest@north,south:TOKEN". Throws
  // std::runtime_error, whose message names `source` and never holds a token.
  void Add(std::string_view text, std::string_view source);

  bool empty() const { return entries_.empty(); }
  // Judges an "authorization" header, "Bearer TOKEN". Comparing takes the same time for any token.
  Permit Check(std::string_view authorization, Role role) const;

 private:
  struct Entry {
    std::array<unsigned char, 32> digest{};
    unsigned roles = 0;  // A bit for each.
    std::optional<SceneNames> scenes;
  };

  static Entry ParseEntry(const std::string& word);

  std::vector<Entry> entries_;
};

// What to tell a client that was not allowed.
std::string Explain(Verdict verdict, Role role);
std::string ExplainSceneNotCovered(std::string_view scene);

// Whether the text is printable ASCII without spaces, as a token must be.
bool IsPrintableWord(std::string_view text);

}  // namespace radartrack::server
