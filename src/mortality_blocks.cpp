#include "mortality_blocks.h"

#include <string>

namespace fertilis {
namespace {

SEXP element_of_type(const Rcpp::List& list, const char* name, int type) {
  SEXP element = list.containsElementNamed(name) ? SEXP(list[name]) : R_NilValue;
  if (element != R_NilValue && TYPEOF(element) != type) {
    Rcpp::stop(std::string("wrong type of vector: ") + name);
  }
  return element;
}

}  // namespace

Span<const int> integers_in(const Rcpp::List& list, const char* name) {
  SEXP element = element_of_type(list, name, INTSXP);
  return {element == R_NilValue ? nullptr : INTEGER(element), Rf_length(element)};
}

Values doubles_in(const Rcpp::List& list, const char* name) {
  SEXP element = element_of_type(list, name, REALSXP);
  return {element == R_NilValue ? nullptr : REAL(element), Rf_length(element)};
}

MortalityBlocks::MortalityBlocks(const Rcpp::List& blocks)
    : offsets_(integers_in(blocks, "offsets")), sex_(integers_in(blocks, "sex")) {
  const Rcpp::List columns = blocks["columns"];
  const auto column = [&](const char* name) { return doubles_in(columns, name); };
  all_ = {Sex::total,   column("age"), column("width"),  column("mx"),
          column("qx"), column("ax"),  column("lx"),     column("Lx"),
          column("ex"), column("Tx"),  column("deaths"), column("exposure")};
}

Mortality MortalityBlocks::operator[](int i) const {
  const auto part = [&](Values all) {
    return all.empty() ? all : all.slice(offsets_[i], groups(i));
  };
  return {static_cast<Sex>(sex_[i]),
          part(all_.age),
          part(all_.width),
          part(all_.mx),
          part(all_.qx),
          part(all_.ax),
          part(all_.lx),
          part(all_.Lx),
          part(all_.ex),
          part(all_.Tx),
          part(all_.deaths),
          part(all_.exposure)};
}

}  // namespace fertilis
