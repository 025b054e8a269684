# Turns each vignette in the given folder into a web page beside it, without pandoc.

setwd(commandArgs(trailingOnly = TRUE)[[1]])
for (source in list.files(pattern = "[.]Rmd$")) {
  knitr::opts_chunk$restore()
  knitr::opts_chunk$set(error = FALSE, fig.cap = "")
  text <- knitr::knit(source, envir = new.env(), quiet = TRUE)
  # With its defaults, markdown 2 looks up scripts on the web, and warns when it is offline.
  markdown::mark_html(
    text, output = sub("Rmd$", "html", source), options = list(js_highlight = FALSE),
    meta = list(css = "default", js = character())
  )
  unlink(c(text, "figure"), recursive = TRUE)
}
