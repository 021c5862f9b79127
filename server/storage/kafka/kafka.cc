#include "radartrack/server/storage/kafka/kafka.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <fstream>
#include <future>
#include <mutex>
#include <thread>

namespace radartrack::cluster {
namespace {

std::atomic<void (*)(std::string_view, std::string_view)> warning_sink = nullptr;

std::string Trimmed(std::string text) {
  text.erase(text.find_last_not_of(" \t\r") + 1);
  return text.erase(0, text.find_first_not_of(" \t"));
}

void ReadFile(const std::string& path, Settings& settings) {
  std::ifstream file(path);
  std::string line;
  for (int number = 1; std::getline(file, line); ++number) {
    if (number == 1 && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    line = Trimmed(line);
    // A zero byte or a lone carriage return would hide the settings after it.
    if (line.find_first_of(std::string_view("\0\r", 2)) != std::string::npos) {
      throw std::runtime_error("--kafka-config: save " + path + " as UTF-8, with LF line ends");
    }
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t equals = line.find('=');
    const std::string key = Trimmed(line.substr(0, equals));
    const std::string value = Trimmed(line.substr(equals + 1));
    const Config trial(rd_kafka_conf_new());
    if (equals == std::string::npos ||
        rd_kafka_conf_set(trial.get(), key.c_str(), value.c_str(), nullptr, 0) != 0) {
      throw std::runtime_error(fmt::format(
          "--kafka-config: line {} of {} is not a KEY=VALUE that librdkafka takes (without quotes)",
          number, path));
    }
    settings[key] = value;
  }
  if (!file.eof()) throw std::runtime_error("--kafka-config: cannot read " + path);
}

// A setting has one name here, or its two names would be applied in the order of the alphabet.
void ResolveAliases(Settings& settings) {
  for (const auto& [alias, name] : {std::pair("request.required.acks", "acks"),
                                    std::pair("metadata.broker.list", "bootstrap.servers"),
                                    std::pair("queue.buffering.max.ms", "linger.ms"),
                                    std::pair("delivery.timeout.ms", "message.timeout.ms")}) {
    for (const std::string& key :
         {std::string(alias), fmt::format("topic.{}", alias), fmt::format("topic.{}", name)}) {
      if (auto given = settings.extract(key)) settings[name] = given.mapped();
    }
  }
}

// Calls fail as if the brokers were away when a login is refused, so that is remembered a while.
class LoginRefusal {
 public:
  static void Note(const char* words) {
    const std::scoped_lock lock(mutex_);
    words_ = words;
    time_ = std::chrono::steady_clock::now();
  }

  static std::string Recent() {
    const std::scoped_lock lock(mutex_);
    return std::chrono::steady_clock::now() - time_ < std::chrono::seconds(10) ? words_ : "";
  }

 private:
  static inline std::mutex mutex_;
  static inline std::string words_;
  static inline std::chrono::steady_clock::time_point time_;
};

void LogComplaint(const rd_kafka_t* /*client*/, int level, const char* facility, const char* text) {
  constexpr int kWarningLevel = 4;
  if (std::string_view(text).find("SASL authentication error") != std::string_view::npos)
    LoginRefusal::Note(text);
  // Producers and consumers share the settings, and each would complain of the other's.
  if (level > kWarningLevel || std::string_view(facility) == "CONFWARN") return;
  Warn(fmt::format("Kafka {}", facility), fmt::format("Kafka: {}", text));
}

bool IsLasting(rd_kafka_resp_err_t error) {
  constexpr auto kLasting = std::to_array(
      {RD_KAFKA_RESP_ERR_TOPIC_AUTHORIZATION_FAILED, RD_KAFKA_RESP_ERR_GROUP_AUTHORIZATION_FAILED,
       RD_KAFKA_RESP_ERR_CLUSTER_AUTHORIZATION_FAILED, RD_KAFKA_RESP_ERR_POLICY_VIOLATION,
       RD_KAFKA_RESP_ERR_INVALID_CONFIG, RD_KAFKA_RESP_ERR_INVALID_REPLICATION_FACTOR,
       RD_KAFKA_RESP_ERR_INVALID_PARTITIONS, RD_KAFKA_RESP_ERR_INVALID_SESSION_TIMEOUT,
       RD_KAFKA_RESP_ERR__FATAL});
  return std::ranges::count(kLasting, error) > 0;
}

}  // namespace

int TimeoutMs(rd_kafka_t* client) {
  std::array<char, 32> value{};
  std::size_t size = value.size();
  rd_kafka_conf_get(rd_kafka_conf(client), "socket.timeout.ms", value.data(), &size);
  return std::max(5000, std::stoi(value.data()));
}

void Check(rd_kafka_resp_err_t error, const std::string& action, const char* words) {
  constexpr int kFirstVersionWithSoundScram = 0x020601ff;
  if (error == RD_KAFKA_RESP_ERR_NO_ERROR) return;
  std::string message = fmt::format("Kafka: cannot {}: {}", action, rd_kafka_err2str(error));
  if (words != nullptr && !message.ends_with(words)) message += fmt::format(" ({})", words);
  if (IsLasting(error)) throw Denied(message);
  std::string login = LoginRefusal::Recent();
  if (login.empty()) throw Outage(message);
  if (login.find("SCRAM") != std::string::npos &&
      rd_kafka_version() < kFirstVersionWithSoundScram) {
    login += fmt::format(
        ". This librdkafka, {}, cannot log in to Kafka 4 by SCRAM even with the right "
        "password: build with 2.6.1 or later, or use PLAIN over TLS",
        rd_kafka_version_str());
  }
  throw Denied("Kafka refuses the login: " + login);
}

// Closing a consumer would wait for as long as Kafka is away.
void DestroyClient(rd_kafka_t* client) {
  std::packaged_task<void()> destroy(
      [client] { rd_kafka_destroy_flags(client, RD_KAFKA_DESTROY_F_NO_CONSUMER_CLOSE); });
  const std::future<void> destroyed = destroy.get_future();
  std::thread(std::move(destroy)).detach();
  destroyed.wait_for(std::chrono::milliseconds(500));
}

void OnWarning(void (*warn)(std::string_view, std::string_view)) { warning_sink = warn; }

void Warn(std::string_view topic, std::string_view message) {
  if (const auto warn = warning_sink.load()) warn(topic, message);
}

Settings ReadSettings(const Location& location) {
  if (location.brokers.empty()) throw std::runtime_error("no Kafka broker is named");
  if (const std::string fault = CheckName(location.name); !fault.empty()) {
    throw std::runtime_error("a cluster's name " + fault);
  }
  Settings settings{
      {"fetch.error.backoff.ms", "100"},
      {"heartbeat.interval.ms", "100"},
      {"linger.ms", "0"},
      {"message.timeout.ms", "5000"},
      {"queued.max.messages.kbytes", "16384"},
      {"reconnect.backoff.max.ms", "1000"},
      {"socket.nagle.disable", "true"},
      {"socket.timeout.ms", "3000"},
      {"topic.metadata.refresh.interval.ms", "1000"},
  };
  if (!location.settings_file.empty()) ReadFile(location.settings_file, settings);
  ResolveAliases(settings);
  const Settings fixed{
      {"acks", "all"},
      {"allow.auto.create.topics", "false"},
      {"auto.offset.reset", "error"},
      {"bootstrap.servers", location.brokers},
      {"check.crcs", "true"},
      {"delivery.report.only.error", "false"},
      {"enable.auto.commit", "false"},
      {"enable.idempotence", "false"},  // The log's keys do its work, and outlast a producer.
      {"enable.partition.eof", "false"},
      {"partition.assignment.strategy", "range"},
  };
  for (const auto& [key, value] : fixed) {
    const auto [given, added] = settings.insert({key, value});
    if (added || given->second == value) continue;
    Warn(key, fmt::format("--kafka-config: {} stays {}", key, value));
    given->second = value;
  }
  settings.erase("group.id");
  return settings;
}

Config MakeConfig(const Settings& settings) {
  Config config(rd_kafka_conf_new());
  rd_kafka_conf_set_log_cb(config.get(), LogComplaint);
  for (const auto& [key, value] : settings) {
    if (rd_kafka_conf_set(config.get(), key.c_str(), value.c_str(), nullptr, 0) != 0) {
      throw std::runtime_error("librdkafka refuses the setting " + key);
    }
  }
  return config;
}

Client Open(rd_kafka_type_t type, Config config) {
  std::array<char, 512> error{};
  rd_kafka_conf_t* const given = config.release();
  Client client(rd_kafka_new(type, given, error.data(), error.size()));
  if (client) return client;
  config.reset(given);
  throw std::runtime_error(fmt::format("--kafka-config: {}", error.data()));
}

std::string_view KeyOf(const rd_kafka_message_t& message) {
  return {static_cast<const char*>(message.key), message.key_len};
}

std::string_view ValueOf(const rd_kafka_message_t& message) {
  return {static_cast<const char*>(message.payload), message.len};
}

}  // namespace radartrack::cluster
