title: Mini-Circuits RC-SP4T
protocol: minicircuits
identity: RC-2SP4T-A18
options: {channel: A}
