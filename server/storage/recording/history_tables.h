#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/recording/v1/checkpoint.pb.h"
#include "radartrack/server/storage/recording/database.h"

// A data folder's history. Each block of a segment is a row, so one track's can be read alone. A
// segment belongs to the record that was the scene's last when it was written, and goes with that.
namespace radartrack::recording {

using BlockFilter = std::function<bool(const v1::HistorySegment::Block&)>;

void WriteHistory(Database& database, std::int64_t scene, std::int64_t position,
                  v1::HistorySegment segment);
// Removes the segments of the records before `position`.
void TrimHistory(Database& database, std::int64_t scene, std::int64_t position);

// The oldest is first.
std::vector<v1::HistorySpan> ListHistory(const Database& database, std::int64_t scene);
// The bodies of the blocks that are `wanted`. Nothing if the segment has been removed.
std::optional<std::vector<std::string>> ReadHistory(const Database& database,
                                                    const v1::HistorySpan& span,
                                                    const BlockFilter& wanted);

}  // namespace radartrack::recording
