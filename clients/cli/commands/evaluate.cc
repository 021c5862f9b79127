#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/logs/log_flags.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/clients/cli/output/output_file.h"
#include "radartrack/clients/cli/scoring/score_files.h"
#include "radartrack/core/evaluation/leap_scorer.h"
#include "radartrack/core/evaluation/track_scorer.h"
#include "radartrack/core/formats/extension.h"
#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/text/printable.h"

namespace radartrack::cli {
namespace {

constexpr double kDefaultCutoffM = 1000;

enum class ScoreFormat : std::uint8_t { kTable, kJson };
constexpr auto kScoreFormatNames = std::to_array<std::string_view>({"table", "json"});

struct ScoreLine {
  std::string_view name;
  std::optional<double> value;
  int decimals = 0;
  std::string_view meaning;
  std::optional<std::string> text;  // In place of the value.
};

std::vector<ScoreLine> LinesOf(const TrackScore& score, double cutoff_m) {
  return {
      {"gospa_m", score.gospa_m, 2, "the whole error; its square is the sum of the next three's"},
      {"gospa_localisation_m", score.gospa_localisation_m, 2, "from tracks beside their targets"},
      {"gospa_missed_m", score.gospa_missed_m, 2, "from targets with no track"},
      {"gospa_false_m", score.gospa_false_m, 2, "from tracks with no target"},
      {"cutoff_m", cutoff_m, 2, "a track any further from a target is not that target's"},
      {"position_rmse_m", score.position_rmse_m, 2, ""},
      {"velocity_rmse_mps", score.velocity_rmse_mps, 2, ""},
      {"targets_per_scan", score.targets_per_scan, 2, ""},
      {"missed_per_scan", score.missed_per_scan, 2, ""},
      {"false_per_scan", score.false_per_scan, 2, ""},
      {"switches", score.switches, 0, "times that a target changed track"},
      {"targets", score.targets, 0, ""},
      {"targets_tracked", score.targets_tracked, 0, "had a track at some time"},
      {"time_to_confirm_s", score.time_to_confirm_s, 2, "mean wait for a target's first track"},
      {"inside_ellipse_share", score.inside_ellipse_share, 3, "of targets in their 95% ellipses"},
  };
}

std::vector<ScoreLine> LinesOf(const IdentityScore& score) {
  return {
      {"idf1", score.idf1, 4, "1 if each target's plots, and no others, are on one track"},
      {"plots_tracked", score.plots_tracked, 4, "share of the targets' plots on confirmed tracks"},
      {"breaks", score.breaks, 0, "plots on another track than their target's previous one"},
      {"targets_labelled", score.targets, 0, ""},
  };
}

// A target's name is given as a number if it is one.
std::vector<ScoreLine> LinesOfWorst(const TrackScore& score, const std::string& name) {
  ScoreLine worst{"worst_target", std::nullopt, 0, "the target that went without a track the most"};
  const bool is_number = name.size() < 16 && name.find_first_not_of("0123456789") == name.npos;
  if (is_number) {
    worst.value = std::stod(name);
  } else {
    worst.text = name;
  }
  return {{"targets_hidden", score.targets_hidden, 0, "had no track on most of their scans"},
          worst,
          {"worst_missed_share", score.worst_missed_share, 3, "of its scans on which it had none"}};
}

// Without a cut-off there is no telling what a leap is.
std::vector<ScoreLine> LinesOf(const std::optional<LeapScorer>& scorer) {
  if (!scorer) return {{"leaps", std::nullopt, 0, "needs --cutoff"}};
  const LeapScore score = scorer->Score();
  return {
      {"leaps", score.leaps, 0, "times that a track moved three cut-offs off its course"},
      {"ids", score.ids, 0, "tracks that were ever confirmed"},
  };
}

// JSON keeps every digit.
void WriteScore(const std::vector<ScoreLine>& lines, ScoreFormat format, std::ostream& stream) {
  for (const ScoreLine& line : lines) {
    if (format == ScoreFormat::kJson) {
      std::string value = line.value ? fmt::format("{}", *line.value) : line.text ? "" : "null";
      if (line.text) AppendJsonString(*line.text, value);
      stream << fmt::format("{}\"{}\": {}{}", &line == &lines.front() ? "{" : ", ", line.name,
                            value, &line == &lines.back() ? "}\n" : "");
    } else {
      const auto value = line.value ? fmt::format("{:.{}f}", *line.value, line.decimals)
                                    : Printable(line.text.value_or("unknown"));
      stream << fmt::format("{:21}{:>10}{}{}\n", line.name, value, line.meaning.empty() ? "" : "  ",
                            line.meaning);
    }
  }
}

class EvaluateCommand : public Command {
 public:
  void Declare(Flags& flags) override {
    flags.Add("TRACKS", "FILE", tracks_, "A track CSV, or - for standard input")->required();
    flags.Add("--truth", "FILE", truth_,
              "A CSV of time_s,target,x_m,y_m,vx_mps,vy_mps, or a folder with a truth.csv");
    flags
        .Add("--cutoff", "METRES", cutoff_m_,
             "How far a track may be from its target (default: cutoff_m.txt beside the truth or "
             "origins)")
        ->check(Within(kMinCutoffM, kMaxCutoffM));
    flags.Add("--origins", "FILE", origins_, "A CSV of plot,target, to score identities by");
    flags.AddChoice("--format", kScoreFormatNames, format_, "How to print (default: table)");
    DeclareOutput(flags, output_, "the score");
    DeclareTextFlags(flags, text_);
  }

  void Run() override {
    if (truth_.empty() && origins_.empty() && !cutoff_m_) {
      throw UsageError("give --truth, --origins or both, or --cutoff alone to count ids and leaps");
    }
    if (std::filesystem::is_directory(truth_)) truth_ = std::filesystem::path(truth_) / "truth.csv";
    RequireNameOf({"text", "json"}, output_);
    OutputFile output(output_, {tracks_, truth_, origins_});

    Truth truth;
    std::optional<TrackScorer> positions;
    if (!truth_.empty()) {
      truth = ReadTruth(truth_, text_);
      positions.emplace(SettleCutoff());
    }
    IdentityScorer identities;
    if (!origins_.empty()) ReadOrigins(origins_, text_, identities);
    if (!cutoff_m_) cutoff_m_ = ReadCutoffBeside(origins_);
    std::optional<LeapScorer> leaps;
    if (cutoff_m_) leaps.emplace(*cutoff_m_);
    ReadTracks(tracks_, text_, !origins_.empty(), [&](const TrackUpdate& update) {
      if (positions) positions->Add(update);
      if (leaps) leaps->Add(update);
      identities.Add(update);
    });

    std::vector<ScoreLine> lines;
    std::vector<ScoreLine> joins;
    std::vector<ScoreLine> worst;
    const auto append = [&](const std::vector<ScoreLine>& more) {
      lines.insert(lines.end(), more.begin(), more.end());
    };
    if (positions) {
      positions->Compare(truth.states);
      const TrackScore score = positions->Score();
      append(LinesOf(score, *cutoff_m_));
      joins.push_back({"joins", score.joins, 0, "times that a track changed target"});
      worst = LinesOfWorst(score, truth.names.at(score.worst_target.value()));
      if (score.targets_tracked == 0) {
        PrintWarning("no track came near a target: do the files share a clock and a frame?");
      }
    }
    if (!origins_.empty()) {
      const IdentityScore score = identities.Score();
      append(LinesOf(score));
      joins.push_back({"joins_labelled", score.joins, 0,
                       "plots of another target than their track's previous one"});
    }
    append(joins);
    append(LinesOf(leaps));
    append(worst);
    WriteScore(lines, format_, output.stream());
    output.Close();
  }

 private:
  double SettleCutoff() {
    if (!cutoff_m_) cutoff_m_ = ReadCutoffBeside(truth_);
    if (!cutoff_m_) {
      PrintWarning(fmt::format(
          "using a cut-off of {} m, which suits aircraft; --cutoff sets another", kDefaultCutoffM));
      cutoff_m_ = kDefaultCutoffM;
    }
    return *cutoff_m_;
  }

  std::string tracks_;
  std::string truth_;
  std::optional<double> cutoff_m_;
  std::string origins_;
  ScoreFormat format_ = ScoreFormat::kTable;
  std::string output_;
  TextOptions text_;
};

const Registration<EvaluateCommand> kEvaluateCommand(
    {.name = "evaluate",
     .summary = "Score tracks against the truth",
     .examples = "radartrack evaluate tracks.csv --truth harbour/truth.csv\n"
                 "radartrack evaluate tracks.csv --origins harbour/origins.csv --format json"});

}  // namespace
}  // namespace radartrack::cli
