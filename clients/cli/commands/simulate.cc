#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <string>

#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/clients/cli/frame/console.h"
#include "radartrack/clients/cli/frame/output_file.h"
#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr std::string_view kStaringLoad = "load-staring";
constexpr std::string_view kRotatingLoad = "load-rotating";
constexpr std::uint32_t kStandardLoadTargets = 10'000;

std::string ListScenarios() {
  std::string list;
  for (const ReadyScenario& ready : ReadyScenarios()) {
    list += fmt::format("\n  {:14} {}", ready.name, ready.description);
  }
  for (const std::string_view name : {kStaringLoad, kRotatingLoad}) {
    list += fmt::format("\n  {:14} the benchmarks' load; its area grows with --targets", name);
  }
  return list;
}

PlotFields SimulatedColumns(const Scenario& scenario) {
  using enum PlotField;
  PlotFields columns = {kTime, kSensor};
  for (const SimulatedSensor& sensor : scenario.sensors) {
    columns.Merge(sensor.cartesian ? PlotFields{kX, kY} : PlotFields{kRange, kAzimuth});
    if (sensor.height == HeightReport::kElevation) columns.Add(sensor.cartesian ? kZ : kElevation);
    if (sensor.height == HeightReport::kAltitude) columns.Add(kAltitude);
    if (sensor.sigma_range_rate_mps) columns.Add(kRangeRate);
    if (sensor.identity == IdentityReport::kModeS) columns.Merge({kModeA, kModeS, kCallsign});
  }
  return columns;
}

// The files that stand beside a scenario's plots.
class TruthFolder {
 public:
  TruthFolder(const std::filesystem::path& folder, const Scenario& scenario)
      : truth_(folder / "truth.csv"), origins_(folder / "origins.csv") {
    WriteWhole(folder / "scene.toml", FormatSceneToml(SceneConfigFor(scenario)));
    WriteWhole(folder / "cutoff_m.txt", fmt::format("{}\n", scenario.cutoff_m));
    truth_.stream() << "time_s,target,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps\n";
    origins_.stream() << "plot,target\n";
  }

  void Write(const Simulation& scan) {
    for (const auto& [time_s, target, position, velocity] : scan.truth) {
      truth_.stream() << fmt::format("{},{},{},{},{},{},{},{}\n", time_s, target, position.x,
                                     position.y, position.z, velocity.x, velocity.y, velocity.z);
    }
    for (std::size_t i = 0; i < scan.plots.size(); ++i) {
      if (!scan.origins[i]) continue;
      origins_.stream() << fmt::format("{},{}\n", *scan.plots[i].number, *scan.origins[i]);
    }
  }

  void Close() {
    truth_.Close();
    origins_.Close();
  }

 private:
  static void WriteWhole(const std::string& path, const std::string& text) {
    OutputFile file(path);
    file.stream() << text;
    file.Close();
  }

  OutputFile truth_;
  OutputFile origins_;
};

class SimulateCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Add("SCENARIO", "NAME", name_, "What to simulate (default: terminal):" + ListScenarios());
    flags.Add("--seed", "N", seed_, "The same seed gives the same output (default: 1)");
    flags.Add("--duration", "SECONDS", duration_s_, "How long, in place of the scenario's own")
        .Within(0.001, 1e9);
    flags.Add("--targets", "N", targets_, "How many at a time, in place of the scenario's own")
        .Within(0, 1e6);
    flags.Add("--folder", "DIR", folder_,
              "Write plots.csv, truth.csv, origins.csv, scene.toml and cutoff_m.txt there");
    DeclareOutput(flags, output_, "the plots alone");
  }

  void Run() override {
    const Scenario scenario = ChooseScenario();
    Simulator simulator(scenario);
    std::optional<TruthFolder> truth;
    if (!folder_.empty()) {
      if (!output_.empty()) throw UsageError("--folder takes the plots too, so leave out --output");
      std::error_code error;
      std::filesystem::create_directories(folder_, error);
      if (error) {
        throw std::runtime_error(fmt::format("cannot create {}: {}", folder_, error.message()));
      }
      truth.emplace(folder_, scenario);
      output_ = std::filesystem::path(folder_) / "plots.csv";
    }
    OutputFile output(output_);
    const auto writer = MakePlotWriter(ChoosePlotFormat(std::nullopt, output_),
                                       SimulatedColumns(scenario), output.stream());
    std::uint64_t plots = 0;
    Simulation scan;
    while (simulator.Next(scan)) {
      if (truth) truth->Write(scan);
      for (Plot& plot : scan.plots) writer->Write(std::move(plot));
      plots += scan.plots.size();
    }
    writer->Flush();
    output.Close();
    if (!truth) return;
    truth->Close();
    PrintNote(fmt::format("wrote {} over {} s, with the truth, to {}", Counted(plots, "plots"),
                          scan.end_s, folder_));
  }

 private:
  Scenario ChooseScenario() const {
    const auto ready = std::ranges::find(ReadyScenarios(), name_, &ReadyScenario::name);
    Scenario scenario;
    if (ready != ReadyScenarios().end()) {
      scenario = ready->scenario;
      scenario.traffic.targets = targets_.value_or(scenario.traffic.targets);
    } else if (name_ == kStaringLoad || name_ == kRotatingLoad) {
      scenario = StandardLoad(targets_.value_or(kStandardLoadTargets), name_ == kRotatingLoad);
    } else {
      throw UsageError(
          fmt::format("there is no scenario \"{}\". These are:{}", name_, ListScenarios()));
    }
    scenario.seed = seed_;
    scenario.duration_s = duration_s_.value_or(scenario.duration_s);
    return scenario;
  }

  std::string name_ = "terminal";
  std::uint64_t seed_ = 1;
  std::optional<double> duration_s_;
  std::optional<std::uint32_t> targets_;
  std::string folder_;
  std::string output_;
};

const Registration<SimulateCommand> kSimulateCommand(
    {.name = "simulate",
     .summary = "Write a simulated radar's plots, with the truth behind them",
     .examples = "radartrack simulate harbour --seed 7 --folder harbour\n"
                 "radartrack simulate --duration 60 | radartrack track -"});

}  // namespace
}  // namespace radartrack::cli
