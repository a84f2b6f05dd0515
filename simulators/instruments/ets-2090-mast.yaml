extends: ets-2090
title: ETS-Lindgren 2090 with a tower
identity: EMCO,2090-TWR,0,REV 3.11
state: {speed: 10}
options: {parked_at: 100, limits: [50, 600]}
