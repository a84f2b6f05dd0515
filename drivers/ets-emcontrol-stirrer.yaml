extends: ets-emcontrol
title: ETS-Lindgren EMControl, as a stirrer
role: stirrer
unverified: [rotate]  # its position is read back
setup: "{channel}:CR"  # rotation without limits
timing: {settle: 0.25 s}  # until the paddle stops swaying, or is up to speed
commands: {seek: "{channel}:SKP {angle}", rotate: "{channel}:CW"}
