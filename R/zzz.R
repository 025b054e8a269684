# Memory can run out on any line, in R or in C++, so every exported function gets one handler for
# it. This runs at installation, after all the other files.
local({
  package <- topenv()
  if (isNamespace(package)) {
    directives <- readLines(file.path(getNamespaceInfo(package, "path"), "NAMESPACE"))
    for (name in sub("^export[(](.*)[)]$", "\\1", grep("^export[(]", directives, value = TRUE))) {
      body(package[[name]]) <- bquote(
        withCallingHandlers(.(body(package[[name]])), error = explain_out_of_memory)
      )
    }
  }
})
