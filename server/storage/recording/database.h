#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <variant>

struct sqlite3;
struct sqlite3_stmt;

namespace radartrack::recording {

// A recording that cannot be read or written. The message names the file and the cause.
class StorageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// An SQLite connection, for one thread at a time. Everything throws StorageError.
class Database {
 public:
  enum class Mode : std::uint8_t { kRead, kWrite, kCreate };
  // Bytes are bound as a blob, and must outlive the statement.
  using Value = std::variant<std::int64_t, std::string_view>;

  class Rows {
   public:
    // Moves to the next row, which at first is the first.
    bool Next();
    std::int64_t Integer(int column) const;
    // Valid until the next row.
    std::string_view Bytes(int column) const;

   private:
    friend class Database;
    Rows(const Database& database, sqlite3_stmt* statement);

    const Database& database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
  };

  // Rolls back at the end of its scope, unless it was committed.
  class Transaction {
   public:
    explicit Transaction(Database& database);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction();

    void Commit() { database_.Run("COMMIT"); }

   private:
    Database& database_;
  };

  Database(std::filesystem::path file, Mode mode);

  Rows Query(std::string_view sql, std::initializer_list<Value> values = {}) const;
  void Run(std::string_view sql, std::initializer_list<Value> values = {});
  // The first column of the first row, or 0.
  std::int64_t Integer(std::string_view sql, std::initializer_list<Value> values = {}) const;

  // Runs `change` in a transaction, and then does as MergeLogOnClose.
  void Change(const std::function<void()>& change);
  // Until this is called, closing leaves the write-ahead log apart, so that merely opening a
  // damaged file changes nothing.
  void MergeLogOnClose();

  [[noreturn]] void ThrowDamaged(std::string_view detail) const;
  const std::filesystem::path& file() const { return file_; }

 private:
  void Check(int result) const;

  std::filesystem::path file_;
  bool unlocked_ = false;  // It is read as immutable.
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

// Whether `file` has a write-ahead log beside it, as it does while in use and after a crash.
bool HasWriteAheadLog(const std::filesystem::path& file);

}  // namespace radartrack::recording
