-- A pandoc filter that sets the tables of a Word report in 9 points, so that a dozen columns fit.

local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" }

local function in_small_type(cell)
  local text = pandoc.utils.stringify(cell):gsub("[\1-\31]", " "):gsub("[&<>]", entities)
  local run = '<w:r><w:rPr><w:sz w:val="18"/></w:rPr><w:t>' .. text .. "</w:t></w:r>"
  return pandoc.Plain({ pandoc.RawInline("openxml", run) })
end

function Table(table)
  return pandoc.walk_block(table, { Plain = in_small_type })
end
