title: Field probe read by hand
role: probe
protocol: manual
queries:
  field: Type the field in V/m, as X Y Z with spaces between, or the total alone.
