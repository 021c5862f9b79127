#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cpp/client.h"

namespace radartrack::cli {

// A command that talks to a server. It has the flags that say where the server is and who is
// calling, and turns a failed call into advice and an exit code.
class ServerCommand : public Command {
 public:
  void Declare(Flags& flags) final;
  void Run() final;

 protected:
  virtual void DeclareOwn(Flags& flags) = 0;
  virtual void Talk() = 0;

  // Asks once, and throws unless the server says that it is serving.
  void CheckHealth() const;
  // A client of a server that has just answered. One that is absent may be starting, so it is tried
  // until --timeout. `options` gains the credentials.
  client::Client Connect(client::ClientOptions options) const;

  const std::string& address() const { return address_; }
  std::chrono::milliseconds Timeout() const;

 private:
  client::Client MakeClient(client::ClientOptions options) const;
  std::string Token() const;
  std::optional<client::TlsOptions> Tls() const;

  std::string address_ = "127.0.0.1:50051";
  double timeout_s_ = 10;
  std::string token_file_;
  bool tls_ = false;
  std::string ca_file_;
  std::string certificate_file_;
  std::string key_file_;
};

}  // namespace radartrack::cli
