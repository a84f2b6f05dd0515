title: Simulated operator
protocol: json_lines
identity: gtemlab,simulated operator
