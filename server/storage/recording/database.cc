#include "radartrack/server/storage/recording/database.h"

#include <fmt/core.h>
#include <sqlite3.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace radartrack::recording {
namespace {

constexpr int kBusyTimeoutMs = 2000;

// A reader of a file at rest takes part in SQLite's locking, in case a server starts meanwhile. For
// that it makes an empty log, and takes it away again, so it needs the right to write in the
// folder.
bool MakesOwnLog(const std::filesystem::path& file, Database::Mode mode) {
  return mode == Database::Mode::kRead && !HasWriteAheadLog(file) &&
         access(file.c_str(), W_OK) == 0 &&
         access(std::filesystem::absolute(file).parent_path().c_str(), W_OK) == 0;
}

// Without that right, a file at rest is read as immutable.
std::string UriOf(const std::filesystem::path& file, Database::Mode mode) {
  std::string uri = "file://";
  for (const char byte : std::filesystem::absolute(file).string()) {
    uri += byte == '/' ? "/" : fmt::format("%{:02x}", static_cast<unsigned char>(byte));
  }
  if (mode == Database::Mode::kCreate) return uri + "?mode=rwc";
  if (mode == Database::Mode::kWrite) return uri + "?mode=rw";
  return uri + (HasWriteAheadLog(file) ? "?mode=ro" : "?mode=ro&immutable=1");
}

}  // namespace

bool HasWriteAheadLog(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::exists(file.string() + "-wal", ignored);
}

Database::Rows::Rows(const Database& database, sqlite3_stmt* statement)
    : database_(database), statement_(statement, sqlite3_finalize) {}

bool Database::Rows::Next() {
  errno = 0;
  const int result = sqlite3_step(statement_.get());
  if (result != SQLITE_ROW && result != SQLITE_DONE) database_.Check(result);
  return result == SQLITE_ROW;
}

std::int64_t Database::Rows::Integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

std::string_view Database::Rows::Bytes(int column) const {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
  const std::size_t size = sqlite3_column_bytes(statement_.get(), column);
  return bytes == nullptr ? "" : std::string_view(bytes, size);
}

Database::Transaction::Transaction(Database& database) : database_(database) {
  database_.Run("BEGIN IMMEDIATE");
}

Database::Transaction::~Transaction() {
  sqlite3* connection = database_.connection_.get();
  if (sqlite3_get_autocommit(connection) == 0) {
    sqlite3_exec(connection, "ROLLBACK", nullptr, nullptr, nullptr);
  }
}

Database::Database(std::filesystem::path file, Mode mode)
    : file_(std::move(file)), connection_(nullptr, sqlite3_close) {
  sqlite3* connection = nullptr;
  const bool own_log = MakesOwnLog(file_, mode);
  unlocked_ = mode == Mode::kRead && !own_log && !HasWriteAheadLog(file_);
  errno = 0;
  const int result =
      sqlite3_open_v2(UriOf(file_, own_log ? Mode::kWrite : mode).c_str(), &connection,
                      SQLITE_OPEN_URI | SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, nullptr);
  connection_.reset(connection);
  Check(result);
  Check(sqlite3_busy_timeout(connection, kBusyTimeoutMs));
  Check(sqlite3_db_config(connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, own_log ? 0 : 1, nullptr));
  Check(sqlite3_db_config(connection, SQLITE_DBCONFIG_ENABLE_VIEW, 0, nullptr));
}

Database::Rows Database::Query(std::string_view sql, std::initializer_list<Value> values) const {
  sqlite3_stmt* statement = nullptr;
  errno = 0;
  Check(sqlite3_prepare_v2(connection_.get(), sql.data(), sql.size(), &statement, nullptr));
  Rows rows(*this, statement);
  int index = 0;
  for (const Value& value : values) {
    if (const auto* bytes = std::get_if<std::string_view>(&value)) {
      Check(sqlite3_bind_blob64(statement, ++index, bytes->empty() ? "" : bytes->data(),
                                bytes->size(), SQLITE_STATIC));
    } else {
      Check(sqlite3_bind_int64(statement, ++index, std::get<std::int64_t>(value)));
    }
  }
  return rows;
}

void Database::Run(std::string_view sql, std::initializer_list<Value> values) {
  for (Rows rows = Query(sql, values); rows.Next();) {
  }
}

std::int64_t Database::Integer(std::string_view sql, std::initializer_list<Value> values) const {
  Rows rows = Query(sql, values);
  return rows.Next() ? rows.Integer(0) : 0;
}

void Database::Change(const std::function<void()>& change) {
  Transaction transaction(*this);
  change();
  transaction.Commit();
  MergeLogOnClose();
}

void Database::MergeLogOnClose() {
  Check(sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr));
}

void Database::ThrowDamaged(std::string_view detail) const {
  if (unlocked_ && HasWriteAheadLog(file_)) {
    throw StorageError(fmt::format("a server started on {} while it was being read: read it again",
                                   file_.string()));
  }
  throw StorageError(fmt::format("{} is damaged: {}", file_.string(), detail));
}

void Database::Check(int result) const {
  if (result == SQLITE_OK) return;
  const int system_error = errno;
  std::string cause = sqlite3_errmsg(connection_.get());
  if (result == SQLITE_CORRUPT || result == SQLITE_NOTADB) ThrowDamaged(cause);
  if ((result == SQLITE_IOERR || result == SQLITE_CANTOPEN) && system_error != 0) {
    cause += fmt::format(" ({})", std::generic_category().message(system_error));
  }
  throw StorageError(fmt::format("{}: {}", file_.string(), cause));
}

}  // namespace radartrack::recording
