"""Reads the files that labs bring: traces, corrections, limits and results forms.

Start at `traces`, `corrections`, `limits` or `form`. A file passes through, in this order:

- `source` and `workbook`: bytes to tidy text. Touchstone then goes its own way, in `touchstone`.
- `families`: which instrument wrote it. `rohde_schwarz`, `blocks` and `ranges` serve some of them.
- `tables`: where its rows of numbers are, by way of `headings`, `rows` and `cells`.
- `interpret`: what they mean, by way of `axis`, `columns`, `settings` and `labels`.
"""
