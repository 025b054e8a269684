#ifndef FERTILIS_TABLE_BLOCKS_H
#define FERTILIS_TABLE_BLOCKS_H

#include <Rcpp/Lightest>

#include <initializer_list>
#include <string>
#include <vector>

#include "core/fertility/schedule.h"
#include "core/numeric/status.h"
#include "new_vector.h"
#include "threads.h"

// The C++ side of R/table-blocks.R. Make these objects on R's thread; any thread may index them.
namespace fertilis {

// One numeric column of a blocks list. column[i] holds the values of block i. A column as long as
// the first block is shared by all.
class BlockColumn {
 public:
  BlockColumn(const Rcpp::List& blocks, const std::string& name);
  int size() const { return offsets_.size() - 1; }
  Values operator[](int i) const {
    return {values_ + (shared_ ? 0 : offsets_[i]), offsets_[i + 1] - offsets_[i]};
  }

 private:
  Span<const int> offsets_;
  const double* values_;
  bool shared_;
};

class Schedules {
 public:
  explicit Schedules(const Rcpp::List& blocks, const std::string& rate = "asfr")
      : age_(blocks, "age"), width_(blocks, "width"), rate_(blocks, rate) {}
  int size() const { return rate_.size(); }
  Schedule operator[](int i) const { return {age_[i], width_[i], rate_[i]}; }

 private:
  BlockColumn age_;
  BlockColumn width_;
  BlockColumn rate_;
};

// The rows of a result that belong to one block.
class ResultRows {
 public:
  ResultRows(double* const* columns, int first, int size)
      : columns_(columns), first_(first), size_(size) {}
  int size() const { return size_; }
  Output column(int j) const { return {columns_[j] + first_, size_}; }

  // Sets one row from the first column on. An undefined value becomes NA.
  void set(int row, std::initializer_list<double> values) const;

  // Writes first, first + 1, ... down column j, starting again after every period rows.
  void count_from(int j, double first, int period) const;

  // Sets every column from j on to NA.
  void set_missing_from(int j, int column_count) const;

 private:
  double* const* columns_;
  int first_;
  int size_;
};

// Numeric result columns, with a run of rows and a status for each block. R's from_blocks() turns
// what compute() returns into a data frame.
class BlockResult {
 public:
  // rows_of(i) gives the number of rows of block i. The first `labels` columns, such as age, say
  // what a row is about, and keep their values when the block has no result.
  template <typename RowCount>
  BlockResult(int blocks, RowCount rows_of, const std::vector<std::string>& names, int labels = 0)
      : offsets_(new_vector<Rcpp::IntegerVector>(blocks + 1)), labels_(labels) {
    int* offset = offsets_.begin();
    offset[0] = 0;
    for (int i = 0; i < blocks; ++i) offset[i + 1] = add_rows(offset[i], rows_of(i));
    allocate(names);
  }

  // One row for each block.
  BlockResult(int blocks, const std::vector<std::string>& names);

  // Calls body(i, rows), which returns a Status, for each block on the threads. A block that is
  // missing or infeasible gets NA.
  template <typename Body>
  Rcpp::List compute(int threads, const Body& body) {
    parallel_for(static_cast<int>(status_.size()), threads,
                 [&](int i) { finish(i, body(i, rows(i))); });
    return as_list();
  }

  // The parts of compute(), for blocks that are computed several at a time.
  ResultRows rows(int i) const {
    const int* offset = offsets_.begin();
    return {cells_.data(), offset[i], offset[i + 1] - offset[i]};
  }
  void finish(int i, Status outcome) {
    if (failed(outcome)) rows(i).set_missing_from(labels_, static_cast<int>(cells_.size()));
    status_.begin()[i] = static_cast<int>(outcome);
  }
  Rcpp::List as_list() const;

 private:
  static int add_rows(int so_far, double more);
  void allocate(const std::vector<std::string>& names);

  Rcpp::IntegerVector offsets_;
  Rcpp::IntegerVector status_;
  Rcpp::List columns_;
  std::vector<double*> cells_;
  int labels_ = 0;
};

}  // namespace fertilis

#endif
