title: Any SCPI meter
protocol: any_meter
identity: Simulated,{model},{serial},1.0
