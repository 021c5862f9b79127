#include "radartrack/server/rpc/caller.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "radartrack/server/logging/log.h"
#include "radartrack/server/peers/peer_call.h"

namespace radartrack::server {
namespace {

constexpr auto kStatusNames = std::to_array<const char*>(
    {"OK", "CANCELLED", "UNKNOWN", "INVALID_ARGUMENT", "DEADLINE_EXCEEDED", "NOT_FOUND",
     "ALREADY_EXISTS", "PERMISSION_DENIED", "RESOURCE_EXHAUSTED", "FAILED_PRECONDITION", "ABORTED",
     "OUT_OF_RANGE", "UNIMPLEMENTED", "INTERNAL", "UNAVAILABLE", "DATA_LOSS", "UNAUTHENTICATED"});

}  // namespace

std::optional<std::string> HeaderOf(const grpc::CallbackServerContext& call, const char* name) {
  const auto& metadata = call.client_metadata();
  const auto header = metadata.find(name);
  if (header == metadata.end()) return std::nullopt;
  return std::string(header->second.data(), header->second.size());
}

Caller::Caller(const grpc::CallbackServerContext& call, std::string method, Role role,
               const Access& access, Metrics& metrics)
    : method_(std::move(method)),
      peer_(call.peer()),
      authorization_(HeaderOf(call, "authorization").value_or("")),
      forwarded_(HeaderOf(call, kForwardedHeader)),
      role_(role),
      permit_(access.Check(authorization_, role)),
      access_(access),
      metrics_(metrics) {}

grpc::Status Caller::Login() const {
  if (permit_.verdict == Verdict::kAllowed) return grpc::Status::OK;
  return {permit_.verdict == Verdict::kForbidden ? grpc::PERMISSION_DENIED : grpc::UNAUTHENTICATED,
          Explain(permit_.verdict, role_)};
}

void Caller::Require(std::string_view scene) const {
  if (!permit_.Covers(scene))
    throw Refusal(Refusal::Kind::kForbidden, ExplainSceneNotCovered(scene));
}

grpc::Status Caller::Recheck(const std::optional<std::string>& scene) const {
  const Permit now = access_.Check(authorization_, role_);
  if (now.verdict == Verdict::kAllowed && (!scene || now.Covers(*scene))) return grpc::Status::OK;
  return {
      now.verdict == Verdict::kUnauthenticated ? grpc::UNAUTHENTICATED : grpc::PERMISSION_DENIED,
      "the token has been revoked"};
}

grpc::Status Caller::Conclude(grpc::Status status) const {
  const grpc::StatusCode code = status.error_code();
  ++metrics_.Counter("radartrack_grpc_calls_total", "Calls that have ended, by their status.",
                     {{"method", method_}, {"code", kStatusNames.at(code)}});
  if (code == grpc::PERMISSION_DENIED || code == grpc::UNAUTHENTICATED) {
    ++metrics_.RefusedLogins("grpc");
    LogWarning("access",
               fmt::format("a call from {} was refused: {}", peer_, status.error_message()));
  }
  return status;
}

}  // namespace radartrack::server
