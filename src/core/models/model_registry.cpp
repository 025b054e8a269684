#include <stdexcept>

#include "core/models/model.h"

namespace fertilis {

Model coale_trussell_model();
Model gompertz_model();
Model hadwiger_model();
Model gamma_model();
Model beta_model();
Model peristera_kostaki_model();
Model quadratic_spline_model();

const std::vector<Model>& all_models() {
  static const std::vector<Model> models = {
      coale_trussell_model(), gompertz_model(),          hadwiger_model(),        gamma_model(),
      beta_model(),           peristera_kostaki_model(), quadratic_spline_model()};
  return models;
}

const Model& model_named(std::string_view name) {
  for (const Model& model : all_models()) {
    if (model.name == name) return model;
  }
  throw std::invalid_argument("unknown model");
}

}  // namespace fertilis
