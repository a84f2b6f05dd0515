extends: innco-co2000
title: innco CO3000
identity: innco systems,CO3000,{serial},1.03
options: {channel: DS1, answers: true}
