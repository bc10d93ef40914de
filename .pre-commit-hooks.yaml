- id: sphaerica-review
  name: sphaerica review
  description: Find the wrong line in a derivation.
  entry: sphaerica review
  language: python
  files: \.(tex|md|rst|qmd|ipynb)$
  require_serial: true # it uses every core itself
