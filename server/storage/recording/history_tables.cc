#include "radartrack/server/storage/recording/history_tables.h"

#include "radartrack/server/storage/recording/format.h"

namespace radartrack::recording {

void WriteHistory(Database& database, std::int64_t scene, std::int64_t position,
                  v1::HistorySegment segment) {
  std::vector<std::string> bodies;
  for (auto& block : *segment.mutable_blocks())
    bodies.push_back(std::exchange(*block.mutable_body(), {}));
  database.Run("INSERT INTO history (scene, position, span, contents) VALUES (?, ?, ?, ?)",
               {scene, position, segment.span().SerializeAsString(), segment.SerializeAsString()});
  const std::int64_t id = database.Integer("SELECT last_insert_rowid()");
  for (std::int64_t number = 0; number < std::ssize(bodies); ++number) {
    database.Run("INSERT INTO history_blocks VALUES (?, ?, ?)", {id, number, bodies[number]});
  }
}

void TrimHistory(Database& database, std::int64_t scene, std::int64_t position) {
  if (HasOlderFormat(database)) return;
  database.Run(R"(DELETE FROM history_blocks
                  WHERE segment IN (SELECT id FROM history WHERE scene = ? AND position < ?))",
               {scene, position});
  database.Run("DELETE FROM history WHERE scene = ? AND position < ?", {scene, position});
}

std::vector<v1::HistorySpan> ListHistory(const Database& database, std::int64_t scene) {
  std::vector<v1::HistorySpan> spans;
  if (HasOlderFormat(database)) return spans;
  auto rows =
      database.Query("SELECT id, span FROM history WHERE scene = ? ORDER BY position, id", {scene});
  while (rows.Next()) {
    spans.push_back(Decode<v1::HistorySpan>(std::string(rows.Bytes(1))));
    spans.back().set_place(rows.Integer(0));
  }
  return spans;
}

std::optional<std::vector<std::string>> ReadHistory(const Database& database,
                                                    const v1::HistorySpan& span,
                                                    const BlockFilter& wanted) {
  // While this statement is open, those below see the same state of the file.
  auto row = database.Query("SELECT contents FROM history WHERE id = ?", {span.place()});
  if (!row.Next()) return std::nullopt;
  const auto contents = Decode<v1::HistorySegment>(std::string(row.Bytes(0)));
  std::vector<std::string> bodies;
  for (int number = 0; number < contents.blocks_size(); ++number) {
    if (!wanted(contents.blocks(number))) continue;
    auto block = database.Query("SELECT body FROM history_blocks WHERE segment = ? AND number = ?",
                                {span.place(), number});
    if (!block.Next()) database.ThrowDamaged("a block of its history is missing");
    bodies.emplace_back(block.Bytes(0));
  }
  return bodies;
}

}  // namespace radartrack::recording
