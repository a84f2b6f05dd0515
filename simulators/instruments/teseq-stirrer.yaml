title: Teseq stirrer
protocol: teseq
identity: ""  # it has none
