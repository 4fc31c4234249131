#include "harness/scenario/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "harness/files.hpp"
#include "harness/report/console.hpp"
#include "harness/scenario/encoding.hpp"
#include "models/text.hpp"

namespace fieldbench {
namespace {

constexpr std::size_t largest_file = 16 << 20;
constexpr std::size_t most_cells = 2'000'000;

char separator_of(std::string_view text) {
  const auto last_row = text.substr(0, text.find_last_not_of("\n\t ;,\"") + 1);
  std::string row;  // Without what is in quotes.
  bool quoted = false;
  for (const char c : last_row.substr(last_row.rfind('\n') + 1)) {
    quoted = quoted != (c == '"');
    row += quoted ? '"' : c;
  }
  for (const char candidate : {';', '\t'}) {
    if (trim(row).find(candidate) != std::string_view::npos) return candidate;
  }
  return ',';
}

/// Throws if a quote is not closed on its line.
std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quoted && line.substr(i).starts_with("\"\"")) {
      cells.back() += line[i++];
    } else if (line[i] == '"' && (quoted || trim(cells.back()).empty())) {
      quoted = !quoted;
    } else if (line[i] == separator && !quoted) {
      cells.emplace_back();
    } else if (line.substr(i).starts_with("\u00A0")) {
      cells.back() += ' ';
      ++i;
    } else {
      cells.back() += line[i];
    }
  }
  if (quoted) throw InputError("a quote is not closed on its line");
  for (auto& cell : cells) cell = std::string(trim(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::string text_of(const std::string& path) {
  const auto bytes = read_file(path, largest_file);
  try {
    return decode_text(path, bytes, "");
  } catch (const InputError&) {
    auto text = decode_text(path, bytes, "WINDOWS-1252");  // Excel's "CSV" in western Europe.
    print_error(path + ": warning: it is not UTF-8, and is read as Windows-1252");
    return text;
  }
}

}  // namespace

Csv Csv::load(const std::string& path) {
  const auto text = text_of(path);
  Csv csv{separator_of(text), {}};
  if (std::ranges::count(text, csv.separator) + 2 * std::ranges::count(text, '\n') >
      static_cast<std::ptrdiff_t>(most_cells)) {
    throw InputError(fmt::format(
        "{}: too many rows or columns; expected at most {} cells, with a row counting as one more",
        path, most_cells));
  }
  std::string_view rest = text;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const auto line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    if (trim(line).starts_with('#') || line.starts_with("sep=")) continue;
    try {
      auto cells = cells_of(line, csv.separator);
      if (!cells.empty()) csv.rows.push_back({number, std::move(cells)});
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}:{}: {}", path, number, error.what()));
    }
  }
  return csv;
}

std::string DecimalSign::with_point(std::string number) {
  const auto mark = number.find_first_of(".,");
  if (mark == std::string::npos) return number;
  if (sign_ != 0 && sign_ != number[mark]) {
    throw InputError(
        fmt::format("'{}' has '{}', but the numbers before it have '{}' as their decimal sign",
                    number, number[mark], sign_));
  }
  sign_ = number[mark];
  if (separator_ != ',' && number.find_first_of(".,", mark + 1) == std::string::npos)
    number[mark] = '.';
  return number;
}

}  // namespace fieldbench
