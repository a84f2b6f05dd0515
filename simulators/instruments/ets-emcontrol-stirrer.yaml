extends: ets-emcontrol
title: ETS-Lindgren EMControl with a paddle
protocol: emcontrol_stirrer
