title: innco CO2000
protocol: innco
identity: innco GmbH/CO2000/{serial}/1.02
options: {channel: 1}
