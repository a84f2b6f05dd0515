extends: minicircuits-sp4t
title: Mini-Circuits RC-SPDT switch
identity: {pattern: "^MN=RC-.*SPDT"}
channel: {pattern: "[A-H]"}
settings:
  port:
    set: "SET{channel}={value}"
    get: {query: "SWPORT?", type: flag, pattern: '\d+', mask: "{channel}"}
    words: {1: 0, 2: 1}
