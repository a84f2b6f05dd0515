# It needs no address. Switch it to operate before the run, and off after it.
title: Amplifier with no remote control
role: amplifier
protocol: unwired
