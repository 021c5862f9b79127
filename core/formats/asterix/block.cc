#include "radartrack/core/formats/asterix/block.h"

#include "radartrack/core/formats/asterix/record.h"

namespace radartrack::asterix {

bool StartsWithSoundBlock(Bytes bytes) {
  const Bytes block = FirstBlock(bytes);
  const Profile* const profile = block.empty() ? nullptr : FindProfile(block[0]);
  if (profile == nullptr || !FirstSource(block)) return false;
  RecordCursor cursor(*profile, block);
  for (Record record; cursor.Next(record);) {
    if (!record[Field::kDescriptor] && !record[Field::kMessageType] && !record[Field::kPolar]) {
      return false;
    }
  }
  return !cursor.damaged();
}

bool IsWholeBlocks(Bytes bytes) {
  do {
    const Bytes block = FirstBlock(bytes);
    if (block.empty()) return false;
    bytes = After(bytes, block.size());
  } while (!bytes.empty());
  return true;
}

}  // namespace radartrack::asterix
