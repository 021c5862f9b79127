#pragma once

#include <filesystem>

#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/core/evaluation/simulator.h"

namespace radartrack::cli {

// Writes the files that stand beside a simulation's plots.
class TruthFolder {
 public:
  TruthFolder(const std::filesystem::path& folder, const Scenario& scenario);

  void Write(const Simulation& scan);
  void Close();

 private:
  OutputFile truth_;
  OutputFile origins_;
};

}  // namespace radartrack::cli
