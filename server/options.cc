#include "radartrack/server/options.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cctype>
#include <cstdlib>

namespace radartrack::server {
namespace {

constexpr int kUsageExitCode = 2;

// Unlike CLI::Range, it refuses NaN.
CLI::Validator Between(double low, double high) {
  return {[low, high](const std::string& text) {
            const double value = std::strtod(text.c_str(), nullptr);
            if (value >= low && value <= high) return std::string();
            return fmt::format("is {}, but must be from {} to {}", text, low, high);
          },
          ""};
}

template <typename Value>
CLI::Option* AddFlag(CLI::App& group, const std::string& name, const std::string& kind,
                     Value& value, const std::string& help) {
  return group.add_option(name, value, help)->type_name(kind)->capture_default_str();
}

void AddServiceFlags(CLI::App& group, ServerOptions& options) {
  AddFlag(group, "--listen", "HOST:PORT", options.listen,
          "Where gRPC listens; port 0 takes a free one");
  AddFlag(group, "--http", "HOST:PORT", options.http.address,
          fmt::format("Where the scope, /metrics and the probes are served, or \"off\" (default: "
                      "{}, if it is free)",
                      kDefaultHttpAddress));
  group
      .add_option("--http-host", options.http.host_names,
                  "A name by which HTTP clients may call the server")
      ->type_name("NAME")
      ->delimiter(',');
  AddFlag(group, "--map", "FILE", options.http.map_file,
          "GeoJSON to draw under the scope's traffic");
  AddFlag(group, "--config", "FILE", options.config_file, "The default scene's scene.toml");
  AddFlag(group, "--scene-dir", "DIR", options.scene_folder, "Run a scene for each NAME.toml here");
  group
      .add_option("--memory-mb", options.scenes.memory_mb,
                  "The memory that the server may use (default: its cgroup's or its own limit, or "
                  "the machine's)")
      ->type_name("MB")
      ->check(Between(32, 1e9));
  AddFlag(group, "--backlog-mb", "MB", options.scenes.backlog_mb,
          "The most updates that a scene holds for a lossless subscriber")
      ->check(Between(1, 1e6));
}

void AddStorageFlags(CLI::App& group, StorageOptions& options) {
  AddFlag(group, "--data-dir", "DIR", options.folder,
          "Keep scenes and their input here, and go on from them after a restart");
  AddFlag(group, "--retention-mb", "MB", options.retention_mb,
          "Remove the oldest input and history beyond this size")
      ->check(Between(1, 1e9));
  AddFlag(group, "--retention-hours", "HOURS", options.retention_hours,
          "Remove input and history that are older than this")
      ->check(Between(1e-4, 1e6));
}

void AddClusterFlags(CLI::App& group, ServerOptions& options) {
  cluster::Location& location = options.cluster.location;
  CLI::Option* kafka =
      AddFlag(group, "--kafka", "BROKERS", location.brokers,
              "Keep scenes in Kafka, and share them with the other servers that do")
          ->excludes("--data-dir");
  AddFlag(group, "--cluster", "NAME", location.name, "Names the cluster's topics and its group")
      ->check(cluster::CheckName)
      ->needs(kafka);
  AddFlag(group, "--kafka-config", "FILE", location.settings_file,
          "librdkafka settings, as KEY=VALUE lines")
      ->needs(kafka);
  AddFlag(group, "--partitions", "COUNT", options.cluster.partitions,
          "Of a new cluster's log: the most servers that can share its scenes")
      ->check(Between(1, 1024))
      ->needs(kafka);
  AddFlag(group, "--advertise", "HOST:PORT", options.cluster.advertise,
          "Where the other servers reach this one (default: --listen)")
      ->needs(kafka);
  AddFlag(group, "--tls-peer-ca", "FILE", options.access.tls_peer_ca_file,
          "The PEM authority that signed the other servers' certificates (default: --tls-cert and "
          "--tls-client-ca)")
      ->needs(kafka, "--tls-cert");
}

void AddFeedFlags(CLI::App& group, FeedOptions& options) {
  const auto add = [&](const std::string& name, std::vector<std::string>& feeds, const char* help) {
    group.add_option(name, feeds, help)->type_name("HOST:PORT[,KEY=VALUE]")->delimiter(';');
  };
  add("--asterix-in", options.asterix_in,
      "Take ASTERIX over UDP, unicast or multicast; keys: scene, interface, from, cat021_edition, "
      "skip");
  add("--cat062-out", options.cat062_out,
      "Send tracks as CAT062 over UDP; keys: scene, interface, id, ttl, service, track_bits, "
      "item245, status_s");
}

void AddAccessFlags(CLI::App& group, AccessOptions& options) {
  AddFlag(group, "--token-file", "FILE", options.token_file,
          "Bearer tokens as ROLE:TOKEN or ROLE@SCENE:TOKEN, with the roles read, ingest and admin");
  AddFlag(group, "--tls-cert", "FILE", options.tls_certificate_file,
          "Serve TLS with this PEM certificate chain");
  AddFlag(group, "--tls-key", "FILE", options.tls_key_file, "The certificate's PEM private key");
  AddFlag(group, "--tls-client-ca", "FILE", options.tls_client_ca_file,
          "Require client certificates signed by this PEM authority");
  group.add_flag("--insecure", options.insecure, "Listen beyond loopback without authentication");
  // This has no flag, because any user of the machine can read a command line.
  if (const char* tokens = std::getenv("RADARTRACK_TOKENS")) options.tokens = tokens;
}

void AddLogFlags(CLI::App& group, LogOptions& options) {
  AddFlag(group, "--log-format", "FORMAT", options.format, "How to write the log")
      ->check(CLI::IsMember({"text", "json"}));
  AddFlag(group, "--log-level", "LEVEL", options.level, "The least that is logged")
      ->check(CLI::IsMember({"info", "warning", "error"}));
}

void NameVariables(CLI::App& program) {
  for (CLI::Option* flag : program.get_options()) {
    if (flag == program.get_help_ptr()) continue;
    std::string name = "RADARTRACK_" + flag->get_single_name();
    for (char& letter : name) letter = letter == '-' ? '_' : std::toupper(letter);
    flag->envname(name);
  }
}

}  // namespace

std::variant<ServerOptions, int> ParseOptions(int argc, const char* const* argv) {
  ServerOptions options;
  CLI::App program("Turns radar plots into tracks, as a gRPC service.", "radartrack-server");
  const auto group = [&](const std::string& name) -> CLI::App& {
    program.option_defaults()->group(name);
    return program;
  };
  AddServiceFlags(group("Service"), options);
  AddStorageFlags(group("Storage"), options.storage);
  AddFeedFlags(group("UDP feeds"), options.feeds);
  AddAccessFlags(group("Access"), options.access);
  AddClusterFlags(group("Cluster"), options);
  AddLogFlags(group("Log"), options.log);
  NameVariables(program);
  group("Options").set_version_flag("--version", "radartrack-server " RADARTRACK_VERSION);
  program.footer(
      "Tokens may also be given in RADARTRACK_TOKENS. SIGHUP reloads tokens and certificates.\n\n"
      "Example:\n  radartrack-server --config scene.toml --data-dir data\n\n"
      "Exit codes: 0 after SIGTERM or SIGINT; 2 for an unknown flag, or a wrong number or choice;\n"
      "1 if it cannot start otherwise, as with a wrong address or file.");
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return program.exit(error) == 0 ? 0 : kUsageExitCode;
  }
  options.feeds.in_cluster = !options.cluster.location.brokers.empty();
  return options;
}

}  // namespace radartrack::server
