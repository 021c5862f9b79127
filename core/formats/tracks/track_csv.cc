#include <algorithm>

#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/text/text_buffer.h"
#include "radartrack/core/formats/tracks/track_formats.h"

namespace radartrack {
namespace {

// A run of cells that hold numbers. It keeps its place in a register, which the buffer cannot,
// since to the compiler any byte that is written might be one of the buffer's own members.
class NumberCells {
 public:
  NumberCells(TextBuffer& text, std::size_t most) : text_(text), next_(text.RoomForNumbers(most)) {}
  NumberCells(const NumberCells&) = delete;
  NumberCells& operator=(const NumberCells&) = delete;
  ~NumberCells() { text_.KeepUpTo(next_); }

  void Empty() { *next_++ = ','; }
  void Count(std::optional<std::uint64_t> count) {
    Empty();
    if (count) next_ = number_text::WriteCount(next_, *count);
  }
  [[gnu::always_inline]] void Fixed(double value, int decimals) {
    Empty();
    next_ = number_text::WriteFixed(next_, value, decimals);
  }
  [[gnu::always_inline]] void Metres(const Vector3& vector) {
    Fixed(vector.x, kMetreDecimals);
    Fixed(vector.y, kMetreDecimals);
    Fixed(vector.z, kMetreDecimals);
  }

 private:
  TextBuffer& text_;
  char* next_;
};

class TrackCsvWriter final : public TrackWriter {
 public:
  explicit TrackCsvWriter(std::ostream& stream) : out_(stream) {
    out_.Put(
        "time_s,track_id,status,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,plot,"
        "cov_xx_m2,cov_xy_m2,cov_yy_m2,cov_zz_m2,latitude_deg,longitude_deg,speed_mps,course_deg,"
        "mode_a,mode_s,callsign,sensor,frame,reason,plot_count,length_m,width_m,mmsi,"
        "target_flags,target_class,class_probability,orientation_deg\n");
  }

  void Write(const TrackUpdate& update) override {
    out_.PutExact(update.time_s);
    Cell().PutCount(update.track_id);
    Cell().Put(Name(update.status));
    WriteState(update);
    WriteCovariance(update);
    WriteGroundState(update);
    WriteNames(update);
    WriteTarget(update);
    out_.Put('\n');
  }

  void Flush() override { out_.Flush(); }

 private:
  TextBuffer& Cell() {
    out_.Put(',');
    return out_;
  }

  void WriteState(const TrackUpdate& update) {
    NumberCells cells(out_, 7);
    cells.Metres(update.position_m);
    cells.Metres(update.velocity_mps);
    cells.Count(update.plot);
  }

  void WriteCovariance(const TrackUpdate& update) {
    using enum StateCovariance::Index;
    const StateCovariance& covariance = update.covariance;
    const int decimals = VarianceDecimals(std::min(covariance(kX, kX), covariance(kY, kY)));
    NumberCells cells(out_, 4);
    cells.Fixed(covariance(kX, kX), decimals);
    cells.Fixed(covariance(kX, kY), decimals);
    cells.Fixed(covariance(kY, kY), decimals);
    if (update.has_height) {
      cells.Fixed(covariance(kZ, kZ), VarianceDecimals(covariance(kZ, kZ)));
    } else {
      cells.Empty();
    }
  }

  void WriteGroundState(const TrackUpdate& update) {
    NumberCells cells(out_, 4);
    if (update.geodetic) {
      cells.Fixed(update.geodetic->latitude_deg, kLatitudeDecimals);
      cells.Fixed(update.geodetic->longitude_deg, kLatitudeDecimals);
    } else {
      cells.Empty();
      cells.Empty();
    }
    cells.Fixed(GroundSpeedMps(update), kMetreDecimals);
    cells.Fixed(CourseDeg(update), kCourseDecimals);
  }

  void WriteNames(const TrackUpdate& update) {
    Cell();
    if (update.mode_a) out_.PutModeA(*update.mode_a);
    Cell();
    if (update.mode_s) out_.PutModeS(*update.mode_s);
    Cell().PutCsvText(update.callsign);
    Cell().PutCsvText(update.sensor);
    Cell().PutCsvText(update.frame);
    Cell().Put(update.status == TrackStatus::kDeleted ? Name(update.deletion_reason)
                                                      : Name(update.health.reset_reason));
  }

  void WriteTarget(const TrackUpdate& update) {
    {
      NumberCells cells(out_, 4);
      cells.Count(update.plot_count);
      cells.Fixed(update.length_m, kMetreDecimals);
      cells.Fixed(update.width_m, kMetreDecimals);
      cells.Count(update.mmsi);
    }
    Cell();
    if (update.flags != TargetFlags()) out_.Put(FlagWords(update.flags));
    Cell().Put(ClassName(update));
    NumberCells cells(out_, 2);
    cells.Fixed(update.class_probability, 2);
    update.length_m > 0 ? cells.Fixed(update.orientation_deg, kCourseDecimals) : cells.Empty();
  }

  TextBuffer out_;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackCsvWriter(std::ostream& stream) {
  return std::make_unique<TrackCsvWriter>(stream);
}

}  // namespace radartrack
