library(testthat)
library(fertilis)

test_check("fertilis")
