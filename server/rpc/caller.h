#pragma once

#include <grpcpp/server_context.h>

#include <optional>
#include <string>
#include <string_view>

#include "radartrack/server/access/access.h"
#include "radartrack/server/metrics/metrics.h"

namespace radartrack::server {

std::optional<std::string> HeaderOf(const grpc::CallbackServerContext& call, const char* name);

// Who makes one call, what they may do, and how it ends.
class Caller {
 public:
  Caller(const grpc::CallbackServerContext& call, std::string method, Role role,
         const Access& access, Metrics& metrics);

  // OK if the token has the role, in some scene.
  grpc::Status Login() const;
  // Throws Refusal if it does not have it in `scene`.
  void Require(std::string_view scene) const;
  // OK if the token, as the tokens are now, still has the role in `scene`.
  grpc::Status Recheck(const std::optional<std::string>& scene) const;
  const Permit& permit() const { return permit_; }
  const std::string& peer() const { return peer_; }
  const std::string& authorization() const { return authorization_; }
  // What another server of the cluster said, if it passed this call on.
  const std::optional<std::string>& forwarded() const { return forwarded_; }

  // Counts the call by its `status`, logs it if it was not allowed, and gives that status back.
  grpc::Status Conclude(grpc::Status status) const;

 private:
  std::string method_;
  std::string peer_;
  std::string authorization_;
  std::optional<std::string> forwarded_;
  Role role_;
  Permit permit_;
  const Access& access_;
  Metrics& metrics_;
};

}  // namespace radartrack::server
