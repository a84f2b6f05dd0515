title: Mini-Circuits RC-SP4T
protocol: minicircuits
identity: RC-1SP4T-A18
