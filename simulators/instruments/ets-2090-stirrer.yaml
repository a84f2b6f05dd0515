extends: ets-2090
title: ETS-Lindgren 2090 with a paddle
protocol: ets_stirrer
