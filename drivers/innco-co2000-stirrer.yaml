# No command for continuous rotation is known, so it can only step.
extends: innco-co2000
title: innco CO2000, as a stepped stirrer
role: stirrer
timing: {settle: 0.25 s}  # until the paddle stops swaying
