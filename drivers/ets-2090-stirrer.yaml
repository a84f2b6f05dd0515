extends: ets-2090
title: ETS-Lindgren 2090, as a stirrer
role: stirrer
unverified: [rotate]  # its position is read back
setup: ["*CLS", N2, CR]  # decimals, and rotation without limits
timing: {settle: 0.25 s}  # until the paddle stops swaying, or is up to speed
commands: {seek: "SKP {angle}", rotate: CW}  # always clockwise, so the gears' play does not count
