extends: innco-co2000
title: innco CO3000 positioning controller
evidence: unverified
identity: {pattern: CO3000}
channel: {default: DS1}
