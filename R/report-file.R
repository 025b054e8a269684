# From a finished report to its file: a web page, a Word document, or a part of a knitted document.

# Checks where the report is to go, before any work. Returns its format: "html" or "word".
report_format <- function(file, overwrite) {
  if (is.null(file)) {
    knitting <- isTRUE(getOption("knitr.in.progress"))
    return(if (knitting && !knitr::is_html_output()) "word" else "html")
  }
  check_report_file(file, check_flag(overwrite))
  ending <- tolower(tools::file_ext(file))
  if (ending == "docx") {
    check_pandoc()
    return("word")
  }
  if (ending %in% c("pdf", "doc", "odt", "rtf")) {
    fertilis_warn("file", c(
      "{.file {file}} will be a web page, in spite of its name.",
      i = "End the name with {.file .html} or {.file .docx}. A browser can print the page to PDF."
    ))
  }
  "html"
}

check_report_file <- function(file, overwrite) {
  check_string(file)
  if (dir.exists(file) || file.access(dirname(file), 2L) != 0L || !dir.exists(dirname(file))) {
    fertilis_abort("file", c(
      "Cannot write the report to {.file {file}}.",
      i = "{.arg file} must name a file in a folder that exists and that you may write to."
    ))
  }
  if (file.exists(file) && !overwrite) {
    fertilis_abort("file_exists", c(
      "{.file {file}} already exists.",
      i = "Choose another name, or replace it with {.code overwrite = TRUE}."
    ))
  }
}

check_pandoc <- function() {
  if (!requireNamespace("rmarkdown", quietly = TRUE)) {
    fertilis_abort("package", c(
      "A Word report needs the rmarkdown package.",
      i = "Install it with {.code install.packages(\"rmarkdown\")}."
    ))
  }
  if (!rmarkdown::pandoc_available("2.0")) {
    fertilis_abort("package", c(
      "A Word report needs the program pandoc, version 2 or later.",
      i = "RStudio includes it. Otherwise install it with {.code apt install pandoc},
           {.code brew install pandoc} or {.code winget install pandoc}, and restart R."
    ))
  }
}

# `body` is HTML. Returns the path, or without one the report itself.
deliver_report <- function(report, title, body, file) {
  document <- structure(
    list(title = title, body = body, format = report$format),
    class = "fertilis_report"
  )
  if (is.null(file)) {
    return(document)
  }
  # Written beside the target and then renamed, so that the target is never half written.
  partial <- tempfile(".report", tmpdir = dirname(file))
  on.exit(unlink(partial))
  if (report$format == "word") {
    convert_report(document, "docx", partial)
  } else {
    write_utf8(web_page(document), partial)
  }
  if (!file.rename(partial, file)) {
    fertilis_abort("file", "Could not write {.file {file}}. Is the disk full, or the file in use?")
  }
  invisible(file)
}

write_utf8 <- function(lines, file) {
  writeBin(charToRaw(paste(c(as_utf8(lines), ""), collapse = "\n")), file)
}

styled_body <- function(document, title) {
  style <- readLines(system.file("report.css", package = "fertilis", mustWork = TRUE))
  c("<style>", style, "</style>", "<div class=\"fertilis\">", title, document$body, "</div>")
}

web_page <- function(document) {
  c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<head>", "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    element("title", escaped(document$title)), "</head>", "<body>", "<main>",
    if (document$format == "html") {
      styled_body(document, element("h1", escaped(document$title)))
    } else {
      # The title is the document's own, so its sections are the top level.
      gsub("(</?h)2>", "\\11>", document$body)
    },
    "</main>", "</body>", "</html>"
  )
}

convert_report <- function(document, to, file) {
  page <- tempfile(fileext = ".html")
  converted <- tempfile()
  on.exit(unlink(c(page, converted)))
  write_utf8(web_page(document), page)
  filter <- c("--lua-filter", system.file("word-tables.lua", package = "fertilis"))
  rmarkdown::pandoc_convert(
    page, to, "html-native_divs-native_spans", converted, options = if (to == "docx") filter
  )
  file.copy(converted, file)
}

#' @export
print.fertilis_report <- function(x, ...) {
  cat(x$title, "\nA report that appears when it is knitted. Give `file` to write it instead.\n")
  invisible(x)
}

#' @rawNamespace S3method(knitr::knit_print, fertilis_report, knit_report)
knit_report <- function(x, ...) {
  if (x$format == "html") {
    lines <- c("", "```{=html}", styled_body(x, NULL), "```", "")
  } else {
    markdown <- tempfile()
    on.exit(unlink(markdown))
    convert_report(x, "markdown", markdown)
    lines <- readLines(markdown, encoding = "UTF-8")
  }
  knitr::asis_output(paste(lines, collapse = "\n"))
}
