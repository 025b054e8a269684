name: Fertility report
description: Life-table and parity measures, model fits and projections from a table of fertility rates.
create_dir: false
