extends: innco-co2000
title: innco CO2000 with a mast
state: {speed: 10}
options: {channel: 0, unit: CM, parked_at: 100, limits: [50, 600]}
