#pragma once

#include <string>
#include <vector>

namespace fieldbench {

/// A table as spreadsheets and loggers write it.
struct Csv {
  struct Row {
    std::size_t line;
    std::vector<std::string> cells;  ///< Trimmed, without empty ones at the end.
  };

  /// Throws InputError, with the file and line.
  static Csv load(const std::string& path);

  char separator = ',';   ///< Tab, semicolon or comma: as the last row shows.
  std::vector<Row> rows;  ///< Without empty ones, and those that begin with #.
};

/// One file has one. A comma is taken as one only where it cannot separate cells.
class DecimalSign {
 public:
  explicit DecimalSign(char separator) : separator_(separator) {}

  /// Throws InputError if the number has the other sign than those before it.
  std::string with_point(std::string number);

 private:
  char separator_;
  char sign_ = 0;
};

}  // namespace fieldbench
