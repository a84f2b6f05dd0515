extends: innco-co2000
title: innco CO2000 with a paddle
