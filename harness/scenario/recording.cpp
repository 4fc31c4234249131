#include "harness/scenario/recording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <span>

#include "harness/scenario/csv.hpp"
#include "models/date.hpp"
#include "models/text.hpp"

namespace fieldbench {
namespace {

using Cells = std::vector<std::string>;

/// Spreadsheets count days from 1900. These are the years 1982 to 2064.
constexpr double least_day_number = 30'000;
constexpr double most_day_number = 60'000;

/// About 142 years, so that the difference of two times fits a Duration.
constexpr double latest_time_s = 4.5e9;

bool is_figure(const std::string& cell) {
  return cell.find_first_of("0123456789") != std::string::npos &&
         cell.find_first_not_of("0123456789+-.,:/eET ") == std::string::npos;
}

/// Headings may be numbers too, but not the first of them.
bool is_data(const Csv::Row& row) {
  const auto& first = row.cells.front();
  return is_figure(first) || DateReader::is_date(first) ||
         (row.cells.size() > 1 && !first.empty() &&
          std::isdigit(static_cast<unsigned char>(first.front())) != 0);
}

/// "Time (ms)" has the words "time" and "ms".
Cells words_of(const std::string& heading) {
  Cells words(1);
  for (const char c : lower_case(heading)) {
    if (c >= 'a' && c <= 'z') {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.size() > 1 && words.back().empty()) words.pop_back();
  return words;
}

bool names_time(const std::string& heading) {
  constexpr std::array<std::string_view, 6> names{"time",     "timestamp", "date",
                                                  "datetime", "zeit",      "datum"};
  return std::ranges::count(names, words_of(heading).front()) > 0;
}

std::optional<Duration> unit_in(const std::string& heading) {
  static const std::map<std::string, Duration> units{
      {"us", 1us},       {"ms", 1ms}, {"s", 1s},     {"sec", 1s}, {"seconds", 1s}, {"min", 1min},
      {"minutes", 1min}, {"h", 1h},   {"hours", 1h}, {"d", 24h},  {"days", 24h}};
  const auto found = units.find(words_of(heading).back());
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

class Reader {
 public:
  Reader(const std::string& path, DateReader::Order dates)
      : path_(path), csv_(Csv::load(path)), dates_(dates) {}

  Samples read(std::string_view column) {
    const auto first = std::ranges::find_if(csv_.rows, is_data);
    if (first == csv_.rows.end()) {
      throw InputError(path_ + ":1: expected rows of a time and a value, such as 0,7.2");
    }
    // The row above the data has the headings; any above that are a title.
    const bool headed = first != csv_.rows.begin() && std::prev(first)->cells.size() > 1;
    auto row = headed ? std::prev(first) : first;
    try {
      width_ = row->cells.size();
      if (headed) {
        pick_columns(row->cells, column);
      } else if (width_ > 2 || !column.empty()) {
        throw InputError("expected a row of headings, to pick a column by");
      }
      for (const auto& each : std::span(first, csv_.rows.end())) {
        if (each.cells.size() > time_index_) dates_.learn_from(each.cells[time_index_]);
      }
      for (row = first; row != csv_.rows.end(); ++row) add(row->cells);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}:{}: {}", path_, row->line, error.what()));
    }
    return std::move(samples_);
  }

 private:
  void pick_columns(Cells headings, std::string_view column) {
    const auto time = std::ranges::find_if(headings, names_time);
    time_index_ = time == headings.end() ? 0 : time - headings.begin();
    unit_ = unit_in(headings[time_index_]);
    headings.erase(headings.begin() + static_cast<std::ptrdiff_t>(time_index_));
    std::size_t index = 0;
    if (!column.empty()) {
      const auto wanted = lower_case(column);
      const auto matches = std::ranges::count(headings, wanted, lower_case);
      if (matches == 0) throw InputError(unknown_name("column", column, headings));
      if (matches > 1) throw InputError(fmt::format("several columns are headed '{}'", column));
      index = std::ranges::find(headings, wanted, lower_case) - headings.begin();
    } else if (headings.size() > 1) {
      throw InputError(fmt::format("there are several columns; give 'column' as one of {}",
                                   fmt::join(headings, ", ")));
    }
    value_index_ = index < time_index_ ? index : index + 1;
  }

  void add(const Cells& cells) {
    if (cells.size() <= value_index_ || cells[value_index_].empty())
      throw InputError("the value is missing");
    if (cells.size() <= time_index_ || cells[time_index_].empty())
      throw InputError("the time is missing");
    if (cells.size() > width_) {
      throw InputError(
          fmt::format("{} cells, where {} are expected; with decimal commas, separate "
                      "the cells by semicolons",
                      cells.size(), width_));
    }
    const auto time = time_in(cells[time_index_]);
    if (samples_.empty()) start_ = time;
    if (!samples_.empty() && time - start_ <= samples_.back().time) {
      throw InputError(
          fmt::format("the time '{}' is not later than the one before", cells[time_index_]));
    }
    samples_.push_back({time - start_, number_in(cells[value_index_])});
  }

  double number_in(const std::string& text) { return parse_number(sign_.with_point(text)); }

  Duration time_in(const std::string& text) {
    const bool is_date = DateReader::is_date(text) ||
                         text.find_first_of(":/") != std::string::npos ||
                         std::ranges::count(text, '-') > 1 || std::ranges::count(text, '.') > 1;
    if (dated_.value_or(is_date) != is_date) {
      throw InputError(fmt::format("'{}' is not the same kind of time as those before it", text));
    }
    dated_ = is_date;
    if (is_date) return dates_.read(text).time_since_epoch();
    if (std::isalpha(static_cast<unsigned char>(text.back())) != 0) return parse_duration(text);
    const double number = number_in(text);
    if (!unit_ && samples_.empty() && number >= least_day_number && number <= most_day_number) {
      throw InputError(
          fmt::format("'{}' may be seconds, or a spreadsheet's day number; head the "
                      "column 'time (s)' or 'time (d)'",
                      text));
    }
    const double seconds = number * to_seconds(unit_.value_or(1s));
    if (std::abs(seconds) > latest_time_s)
      throw InputError(fmt::format("the time '{}' is too large", text));
    return from_seconds(seconds);
  }

  const std::string& path_;
  Csv csv_;
  DateReader dates_;
  std::size_t width_ = 0;
  std::size_t time_index_ = 0;
  std::size_t value_index_ = 1;
  std::optional<Duration> unit_;
  Samples samples_;
  Duration start_{};
  DecimalSign sign_{csv_.separator};
  std::optional<bool> dated_;
};

}  // namespace

Samples load_recording(const std::string& path, std::string_view column, DateReader::Order dates) {
  return Reader(path, dates).read(column);
}

}  // namespace fieldbench
