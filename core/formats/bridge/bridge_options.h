#pragma once

#include <string>
#include <vector>

namespace radartrack {

// What a log that radartrack-bridge reads cannot say of itself.
struct BridgeOptions {
  std::string dbc;           // The path of the file that describes a CAN log's signals.
  std::string valid_signal;  // A CAN signal that is 0 in a slot with no target.
  // The topics of a bag, the channels of a CAN log, or the sheet of a workbook.
  std::vector<std::string> topics;
};

}  // namespace radartrack
