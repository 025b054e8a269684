# Installs the package from its source folder, with whatever it needs. Used by run.R and test.R.

use_writable_library <- function() {
  if (file.access(.libPaths()[[1]], 2L) != 0L) {
    personal <- path.expand(strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][[1]])
    dir.create(personal, recursive = TRUE, showWarnings = FALSE)
    .libPaths(c(personal, .libPaths()))
  }
}

use_a_mirror <- function() {
  repos <- getOption("repos")
  if (length(repos) == 0L || "@CRAN@" %in% repos) {
    utils::chooseCRANmirror(ind = 1L)
  }
}

# The lowest version of each package that the given fields of DESCRIPTION name.
declared_packages <- function(root, fields) {
  declared <- read.dcf(file.path(root, "DESCRIPTION"), fields)
  entries <- trimws(unlist(strsplit(declared[!is.na(declared)], ",")))
  versions <- ifelse(grepl(">=", entries), gsub(".*>=\\s*|\\)", "", entries), "0.0")
  stats::setNames(versions, sub("\\s*\\(.*", "", entries))
}

absent_packages <- function(wanted) {
  present <- vapply(names(wanted), function(name) {
    nzchar(system.file(package = name)) && utils::packageVersion(name) >= wanted[[name]]
  }, logical(1))
  unique(names(wanted)[!present])
}

# testthat and rmarkdown need fs, which from version 2 needs libuv or cmake. 1.6.6 needs neither.
prepare_fs <- function() {
  if (nzchar(Sys.which("cmake"))) {
    Sys.setenv(USE_BUNDLED_LIBUV = "1")
  } else if (.Platform$pkgType == "source" && length(absent_packages(c(fs = "1.0"))) > 0L) {
    archive <- utils::contrib.url(getOption("repos"), "source")[[1]]
    try(utils::install.packages(paste0(archive, "/Archive/fs/fs_1.6.6.tar.gz"), repos = NULL))
  }
}

install_absent <- function(wanted) {
  absent <- absent_packages(wanted)
  if (length(absent) == 0L) {
    return(invisible())
  }
  message("Installing ", toString(absent), ". From source this takes some minutes, once.")
  use_a_mirror()
  if (any(c("testthat", "rmarkdown") %in% absent)) {
    prepare_fs()
  }
  utils::install.packages(absent, Ncpus = 2L, quiet = TRUE)
  failed <- absent_packages(wanted)
  if (length(failed) > 0L) {
    stop("Could not install ", toString(failed), ": install.packages() shows why.", call. = FALSE)
  }
}

# Does nothing if the sources are as they were last time. `also` names suggested packages to add.
install_fertilis <- function(root, also = character()) {
  use_writable_library()
  suggested <- declared_packages(root, "Suggests")
  install_absent(c(declared_packages(root, c("Imports", "LinkingTo")), suggested[also]))

  folders <- file.path(root, c("R", "src", "inst", "man", "vignettes"))
  files <- list.files(folders, full.names = TRUE, recursive = TRUE)
  files <- files[!tools::file_ext(files) %in% c("o", "so", "dll")]
  sources <- tools::md5sum(c(file.path(root, c("DESCRIPTION", "NAMESPACE")), files))
  library <- .libPaths()[[1]]
  stamp <- file.path(library, "fertilis", "sources.rds")
  if (file.exists(stamp) && identical(readRDS(stamp), sources)) {
    return(invisible())
  }
  message("Compiling and installing fertilis.")
  install_source(root)
  saveRDS(sources, stamp)
}

install_source <- function(root) {
  log <- tempfile()
  Sys.setenv(MAKEFLAGS = Sys.getenv("MAKEFLAGS", "-j2"))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  arguments <- c("CMD", "INSTALL", "-l", shQuote(.libPaths()[[1]]), shQuote(root))
  if (system2(file.path(R.home("bin"), "R"), arguments, stdout = log, stderr = log) != 0L) {
    stop("Could not install fertilis:\n", paste(utils::tail(readLines(log), 12L), collapse = "\n"))
  }
}

# Adds the vignettes to the installed package, if it lacks them. R CMD build would compile the
# package twice more, and needs pandoc.
install_vignettes <- function(root) {
  installed <- file.path(.libPaths()[[1]], "fertilis")
  if (file.exists(file.path(installed, "Meta", "vignette.rds"))) {
    return(invisible())
  }
  message("Knitting the vignettes, once. This takes a minute or two.")
  install_absent(declared_packages(root, "Suggests")[c("knitr", "markdown", "wpp2019")])
  copy <- tempfile("fertilis")
  on.exit(unlink(copy, recursive = TRUE))
  dir.create(copy)
  # R lists the pages of inst/doc as vignettes only if their sources are in the package too.
  parts <- c("DESCRIPTION", "NAMESPACE", "LICENSE", "R", "src", "inst", "man", "vignettes")
  # With their dates, the compiled files are not made again.
  file.copy(file.path(root, parts), copy, recursive = TRUE, copy.date = TRUE)
  folder <- file.path(copy, "inst", "doc")
  dir.create(folder)
  file.copy(list.files(file.path(root, "vignettes"), "[.]Rmd$", full.names = TRUE), folder)
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  knit <- shQuote(c(file.path(root, "inst", "scripts", "knit-vignettes.R"), folder))
  if (system2(file.path(R.home("bin"), "Rscript"), knit, stdout = FALSE) != 0L) {
    stop("Could not knit the vignettes.", call. = FALSE)
  }
  stamp <- readRDS(file.path(installed, "sources.rds"))
  install_source(copy)
  saveRDS(stamp, file.path(installed, "sources.rds"))
}
