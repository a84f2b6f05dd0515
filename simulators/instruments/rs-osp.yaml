title: R&S OSP
protocol: osp
identity: Rohde&Schwarz,OSP230,1528.3105K03/{serial},2.10.17
options: {channel: F01M01-01}
