#include "radartrack/server/storage/recording/backup.h"

#include <fmt/core.h>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

class BackupCommand : public Command {
  void Declare(Flags& flags) override {
    flags.Add("DATA_DIR", "", source_, "A server's data folder. The server may be running")
        ->required();
    flags.Add("NEW_DIR", "", destination_, "Where the copy goes")->required();
  }

  void Run() override {
    const recording::BackupSummary copied = recording::BackUp(source_, destination_);
    PrintNote(
        fmt::format("Copied and checked {} and {}, {:.1f} MB. To restore them, start a server with "
                    "--data-dir {}",
                    Counted(copied.scenes, "scenes"), Counted(copied.records, "records"),
                    copied.bytes / 1e6, destination_));
  }

  std::string source_;
  std::string destination_;
};

const Registration<BackupCommand> kBackupCommand(
    {.name = "backup",
     .summary = "Copy a server's data folder, even while it runs",
     .examples = "radartrack backup /var/lib/radartrack /backups/monday"});

}  // namespace
}  // namespace radartrack::cli
