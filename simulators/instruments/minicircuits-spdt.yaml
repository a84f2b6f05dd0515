extends: minicircuits-sp4t
title: Mini-Circuits RC-SPDT
identity: RC-8SPDT-A18
