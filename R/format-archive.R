# Zip archives and compressed streams. R reads both without complaint when they are cut short or
# damaged, so their checksums are compared here.

zip_members <- function(input) {
  members <- or_damaged(utils::unzip(input$path, list = TRUE), input)
  members$stored <- members$Name
  members$Name <- sub("^(\\./)+", "", chartr("\\", "/", decode_text(members$Name)$text))
  members
}

zip_format <- function(input) {
  names <- zip_members(input)$Name
  if (any(grepl("^xl/workbook[^/]*xml$", names))) {
    return("xlsx")
  }
  if ("[Content_Types].xml" %in% names) {
    abort_format(input, "an office document of another kind than xls, xlsx or ods")
  }
  if ("content.xml" %in% names) "ods" else "zip"
}

# The input, moved on to the archive's one table.
unpack_zip <- function(input) {
  names <- zip_members(input)$Name
  files <- which(!grepl("/$|^__MACOSX|(^|/)\\.", names))
  chosen <- files
  # What comes with a table: its description first, and then what may be data if it stands alone.
  asides <- c("meta_?data|read_?me|licen[cs]e|\\.(pdf|docx?|html?|xml|do|dct|map|fr[qw])$", "json$")
  for (aside in asides) {
    chosen <- if (length(chosen) > 1L) chosen[!grepl(aside, tolower(names[chosen]))] else chosen
  }
  if (!is.null(input$member)) {
    chosen <- which(sub("^\\./", "", input$member) == names | sub(".*/", "", names) == input$member)
  }
  if (length(chosen) != 1L) {
    abort_file(
      input$name, "member", "is an archive of {length(files)} file{?s}: {few(names[files])}.",
      i = "Choose one with {.arg member}."
    )
  }
  input$path <- unzip_member(input, names[[chosen]])
  input$member <- names[[chosen]]
  input$name <- sub(".*/", "", input$member)
  input
}

# The path of an unpacked copy of the member `name`.
unzip_member <- function(input, name) {
  members <- zip_members(input)
  at <- match(tolower(name), tolower(members$Name))
  at <- c(which(members$Name == name), at)[[1]]
  if (is.na(at)) {
    abort_damaged(input, paste("it lacks its part", name))
  }
  check_size(members$Length[[at]], input, file.size(input$path))
  path <- or_damaged(copy_stream(unz(input$path, members$stored[[at]], "rb"), input), input)
  # The directory ends the archive. Each entry has its checksum 16 bytes after its signature.
  directory <- bytes_from(input$path, file.size(input$path) - 2^17 - 1024 * nrow(members))
  entries <- utils::tail(grepRaw("PK\001\002", directory, fixed = TRUE, all = TRUE), nrow(members))
  if (!identical(directory[entries[at] + 16:19], checksum_and_length(path)[1:4])) {
    abort_damaged(input, paste("the checksum of", name, "is wrong"))
  }
  path
}

# A member of an office document, as one string.
member_text <- function(input, name) {
  path <- unzip_member(input, name)
  on.exit(unlink(path))
  or_damaged(rawToChar(first_bytes(path, Inf)), input)
}

unpack_stream <- function(input) {
  path <- or_damaged(copy_stream(gzfile(input$path, "rb"), input), input)
  if (input$format == "gzip" && !gzip_is_whole(input$path, path)) {
    abort_damaged(input, "its length or its checksum is wrong")
  }
  if (input$format == "bzip2") {
    or_damaged(memDecompress(first_bytes(input$path, Inf), "bzip2"), input)
  }
  input$path <- path
  input
}

# gzip ends on the checksum and the length of what it holds, and padding may follow. In files that
# were joined, these are of the last part alone.
gzip_is_whole <- function(packed, plain) {
  end <- bytes_from(packed, file.size(packed) - 2^16)
  if (length(grepRaw(checksum_and_length(plain), end, fixed = TRUE)) > 0L) {
    return(TRUE)
  }
  trailer <- utils::tail(end, 8L)
  last_part <- sum(as.integer(utils::tail(end, 4L)) * 256^(0:3))
  if (last_part == 0) {
    return(identical(utils::tail(end, 10L), as.raw(c(3L, integer(9L)))))
  }
  offset <- file.size(plain) - last_part
  offset > 0 && identical(checksum_and_length(plain, offset), trailer)
}

# The CRC-32 and the length of a file from `offset` on, as the eight bytes that zlib writes.
checksum_and_length <- function(path, offset = 0) {
  copy <- paste0(path, ".gz")
  on.exit(unlink(copy))
  source <- file(path, "rb", raw = TRUE)
  seek(source, offset)
  copy_pieces(source, gzfile(copy, "wb", compression = 0L))
  bytes_from(copy, file.size(copy) - 8)
}

# The limits are checked on the way, so that they hold whatever size the archive claims.
copy_stream <- function(source, input) {
  path <- tempfile(tmpdir = input$scratch)
  copy_pieces(source, file(path, "wb"), function(size) {
    check_size(size, input, file.size(input$path))
  })
  path
}

copy_pieces <- function(source, target, check = identity) {
  force(source)
  on.exit(close(source))
  force(target)
  on.exit(close(target), add = TRUE)
  size <- 0
  while (length(piece <- readBin(source, "raw", 2^20)) > 0L) {
    size <- size + length(piece)
    check(size)
    writeBin(piece, target)
  }
}
