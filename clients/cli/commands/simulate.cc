#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/scoring/truth_folder.h"
#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/formats/plots/plot_writer.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

// A benchmark's scenario, whose area grows with its targets.
struct LoadScenario {
  std::string_view name;
  std::string_view description;
  std::uint32_t targets = 0;
  Scenario (*make)(std::uint32_t targets) = nullptr;
};

constexpr auto kLoadScenarios = std::to_array<LoadScenario>(
    {{"load-staring", "the benchmarks' load", 10'000,
      [](std::uint32_t targets) { return StandardLoad(targets, /*rotating=*/false); }},
     {"load-rotating", "the same on a rotating radar", 10'000,
      [](std::uint32_t targets) { return StandardLoad(targets, /*rotating=*/true); }},
     {"load-point-cloud", "vehicles of 50 points", 200,
      [](std::uint32_t targets) { return PointCloudLoad(targets); }},
     {"load-misaligned", "three misaligned radars and ADS-B", 3000, MisalignedLoad}});

std::string ListScenarios() {
  std::string list;
  for (const auto* scenarios : {&ReadyScenarios(), &RoughScenarios()}) {
    for (const ReadyScenario& ready : *scenarios) {
      list += fmt::format("\n  {:16} {}", ready.name, ready.description);
    }
  }
  list += fmt::format("\n  {:16} {}", "random", "another radar and other traffic for each --seed");
  for (const LoadScenario& load : kLoadScenarios) {
    list += fmt::format("\n  {:16} {}; grows with --targets", load.name, load.description);
  }
  return list;
}

Scenario ScenarioCalled(std::string_view name, std::uint64_t seed,
                        std::optional<std::uint32_t> targets) {
  if (name == "random" && targets)
    throw UsageError("a random scene draws its own targets, so leave out --targets");
  for (const LoadScenario& load : kLoadScenarios) {
    if (load.name == name) return load.make(targets.value_or(load.targets));
  }
  try {
    Scenario scenario = NamedScenario(name, seed);
    scenario.traffic.targets = targets.value_or(scenario.traffic.targets);
    return scenario;
  } catch (const std::invalid_argument&) {
    throw UsageError(
        fmt::format("there is no scenario \"{}\". These are:{}", name, ListScenarios()));
  }
}

PlotFields SimulatedColumns(const Scenario& scenario) {
  using enum PlotField;
  PlotFields columns = {kTime, kSensor};
  for (const SimulatedSensor& sensor : scenario.sensors) {
    if (sensor.kind == SimulatedKind::kAdsb) {
      columns.Merge(sensor.geodetic ? PlotFields{kLatitude, kLongitude} : PlotFields{kX, kY});
      columns.Merge({kSigmaPosition, kSource});
    } else {
      columns.Merge(sensor.cartesian ? PlotFields{kX, kY} : PlotFields{kRange, kAzimuth});
    }
    if (sensor.height == HeightReport::kElevation) columns.Add(sensor.cartesian ? kZ : kElevation);
    if (sensor.height == HeightReport::kAltitude) columns.Add(kAltitude);
    if (sensor.sigma_range_rate_mps) columns.Add(kRangeRate);
    if (sensor.identity == IdentityReport::kModeS) columns.Merge({kModeA, kModeS, kCallsign});
  }
  return columns;
}

class SimulateCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Add("SCENARIO", "NAME", name_, "What to simulate (default: terminal):" + ListScenarios());
    flags.Add("--seed", "N", seed_, "The same seed gives the same output (default: 1)");
    flags.Add("--duration", "SECONDS", duration_s_, "How long, in place of the scenario's own")
        ->check(Within(0.001, 1e9));
    flags.Add("--targets", "N", targets_, "How many at a time, in place of the scenario's own")
        ->check(Within(0, 1e6));
    flags.AddSwitch("--ideal", ideal_,
                    "The same targets with no bias, ghost or post, and one plot a look each");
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
    Scenario scenario = ScenarioCalled(name_, seed_, targets_);
    if (ideal_) scenario = WithoutFaults(std::move(scenario));
    scenario.seed = seed_;
    scenario.duration_s = duration_s_.value_or(scenario.duration_s);
    return scenario;
  }

  std::string name_ = "terminal";
  std::uint64_t seed_ = 1;
  std::optional<double> duration_s_;
  std::optional<std::uint32_t> targets_;
  bool ideal_ = false;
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
