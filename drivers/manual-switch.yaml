title: Switch or patch panel worked by hand
role: switch
protocol: manual
settings:
  port: {set: "Select port {value}."}
